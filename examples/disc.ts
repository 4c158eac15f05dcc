// −Δu = 4 on the unit disc, with u = 0 on its rim, by Nitsche's method. The solution is 1 − x² − y².
import { cut, ghostPenalty, grid, lagrange, levelSet, solve, weakForm } from 'cutfem';

const mesh = grid({
  box: [
    [-1.2, 1.2],
    [-1.2, 1.2],
  ],
  cells: 64,
});
const domain = cut(mesh, levelSet('x^2 + y^2 - 1'));

const form = weakForm({
  fields: { u: { space: lagrange(domain, 2), test: 'v' } },
  data: { f: 4, g: 0 },
})
  .add(domain.interior, 'dot(grad(u), grad(v)) - f*v')
  .add(domain.boundary, '-dn(u)*v - dn(v)*(u - g) + 30/h*(u - g)*v')
  .add(ghostPenalty('u'));

const { u } = await solve(form);
console.log(u.at([0, 0]));
