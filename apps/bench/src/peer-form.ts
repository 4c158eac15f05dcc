// Solves one case with the peer's own form and parameters, as a user would write them, and prints
// the result as `cutfem solve --json` does. The argument is the case, as JSON.

import {
  cut,
  errorNorms,
  ghostPenalty,
  grid,
  lagrange,
  levelSet,
  solve,
  weakForm,
} from '@cutfem/cutfem';
import { type BallCase, ballProblem } from './ball.js';

const ballCase: BallCase = JSON.parse(process.argv[2]);
const { degree, cells } = ballCase;
const { box, shape, exact } = ballProblem(ballCase);

const start = performance.now();
const domain = cut(grid({ box, cells }), levelSet(shape));
const form = weakForm({
  fields: { u: { space: lagrange(domain, degree), test: 'v' } },
  data: { g: exact, f: '-laplacian(g)', gamma: 5 * degree * (degree + 1) },
})
  .add(domain.interior, 'dot(grad(u), grad(v)) - f*v')
  .add(domain.boundary, '-dn(u)*v - dn(v)*(u - g) + gamma/h*(u - g)*v')
  .add(ghostPenalty('u', { strength: 0.2 }));
const { u, report } = await solve(form, { tolerance: 1e-10 });

const errors = { u: errorNorms(u, exact) };
const seconds = { total: (performance.now() - start) / 1000 };
const peakMemoryMb = process.resourceUsage().maxRSS / 1024;
console.log(JSON.stringify({ dofs: report.dofs, errors, seconds, peakMemoryMb }));
