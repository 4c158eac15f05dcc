// Solves the GetFEM peer's flow with its form and parameters, and prints the result as
// `cutfem solve --json` does. The argument is the number of cells per side.

import { cut, errorNorms, grid, lagrange, levelSet, solve, weakForm } from '@cutfem/cutfem';
import { FLOW, HOLE, SQUARE } from './holed-square.js';

const start = performance.now();
const mesh = grid({ box: SQUARE, cells: Number(process.argv[2]), type: 'simplicial' });
const domain = cut(mesh, levelSet(HOLE));
const circle = domain.boundary.on(domain.cutCells).where('hypot(x - 0.5, y - 0.5) < 0.3');
const walls = domain.boundary.where('hypot(x - 0.5, y - 0.5) > 0.3');
const form = weakForm({
  fields: {
    u: {
      space: lagrange(domain, 2, { components: 2 }),
      test: 'v',
      fixed: [{ on: walls, value: 'g' }],
    },
    p: { space: lagrange(domain, 1), test: 'q' },
  },
  data: { g: FLOW.u, f: `2*pi^2*g + grad(${FLOW.p})` },
})
  .add(domain.interior, 'inner(grad(u), grad(v)) - p*div(v) - q*div(u) - dot(f, v)')
  .add(circle, 'dot(u - g, 40/h*v - dn(v) + q*n) - dot(dn(u) - p*n, v)')
  .add(
    domain.ghostFaces,
    `0.1*h*dot(jump(dn(u)), jump(dn(v))) + 0.015*h^3*dot(jump(dn(u, 2)), jump(dn(v, 2)))
     - 0.01*h^3*jump(dn(p))*jump(dn(q))`,
  );
const { u, p, report } = await solve(form);

const errors = { u: errorNorms(u, FLOW.u), p: errorNorms(p, FLOW.p) };
const seconds = { ...report.seconds, total: (performance.now() - start) / 1000 };
const peakMemoryMb = process.resourceUsage().maxRSS / 1024;
console.log(JSON.stringify({ dofs: report.dofs, errors, seconds, peakMemoryMb }));
