// The default method's own guarantee, on a shape with corners.

import { errorNorms, solve } from '@cutfem/assembly';
import { poisson } from '@cutfem/forms';
import { ball, block } from '@cutfem/geometry';
import { cut } from '@cutfem/meshes';
import { atLeast } from './checks.js';
import { cubeGrid } from './grids.js';
import { groupBy, seriesBy } from './rows.js';
import { defineStudy } from './runner.js';
import { fittedSlope } from './statistics.js';

const SHAPE = block([-0.7, -0.55], [0.7, 0.55])
  .rotate(0.4)
  .subtract(ball([0.5, 0.4], 0.45));
const EXACT = 'sin(3*x + 1)*cos(2*y)';

export const nitscheConvergence = defineStudy({
  id: 'nitsche/convergence',
  title: "Nitsche's method, symmetric and not: orders at degrees 1 to 4",
  cases: (size) =>
    ['nitsche', 'nitsche-nonsymmetric'].flatMap((method) =>
      [1, 2, 3, 4].flatMap((degree) =>
        (size === 'quick' ? [12, 24] : [12, 24, 48, 96]).map((cells) => ({
          method,
          degree,
          cells,
          h: 2 / cells,
        })),
      ),
    ),
  async measure({ method, degree, cells }) {
    const domain = cut(cubeGrid(2, [-1, 1], cells), SHAPE);
    const { u } = await solve(poisson(domain, { method, degree, exact: EXACT }));
    return errorNorms(u, EXACT);
  },
  checks: (rows) =>
    groupBy(rows, 'method').flatMap(([method, own]) =>
      groupBy(own, 'degree').flatMap(([degree, sweep]) => {
        const isSymmetric = method === 'nitsche';
        const label = `${isSymmetric ? 'symmetric' : 'skew'} form, p = ${degree}`;
        // Without adjoint consistency, duality gains only half an order.
        return [
          atLeast(
            `${label}: L2 order`,
            fittedSlope(sweep, 'h', 'l2'),
            degree + (isSymmetric ? 0.9 : 0.4),
          ),
          atLeast(`${label}: H1 order`, fittedSlope(sweep, 'h', 'h1'), degree - 0.1),
        ];
      }),
    ),
  plots: (rows) =>
    groupBy(rows, 'method').map(([method, own]) => ({
      title: `${method} on a shape with corners`,
      xLabel: 'h',
      yLabel: 'L2 error',
      series: seriesBy(own, 'h', 'l2', 'degree'),
      slopes: [2, 3, 4, 5],
    })),
});
