import { solve } from '@cutfem/assembly';
import { poisson } from '@cutfem/forms';
import { ball } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { relativeErrors } from '../measurements.js';
import { rowsWhere, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { convergencePlot, orders } from './common.js';
import { flowerErrors, refinements } from './flower.js';

export const ballDiffusion = defineStudy({
  id: 'no-cut/ball-diffusion',
  title: 'A varying conductivity in the unit ball, on whole tetrahedra',
  cases: (size) =>
    (size === 'quick' ? [10, 16] : [10, 20, 40]).map((cells) => ({ cells, h: 2.2 / cells })),
  async measure({ cells }) {
    const side = [-1.1, 1.1];
    const mesh = grid({ box: [side, side, side], cells, type: 'simplicial' });
    const exact = 'cos(pi/2*hypot(x, y, z))';
    // The centre, where the derived source is 0/0, is a vertex and so never a quadrature point.
    const form = poisson(cut(mesh, ball([0, 0, 0], 1).interpolated(1)), {
      method: 'no-cut-diffusion',
      degree: 1,
      conductivity: '1/(1 + hypot(x, y, z))',
      boundary: [{ dirichlet: 0 }],
      exact,
    });
    return relativeErrors((await solve(form)).u, exact);
  },
  checks: (rows) => orders(rows),
  plots: (rows) => [convergencePlot('no-cut-diffusion in the ball', rows)],
});

/**
 * With the least orders in H¹ and L². For P₂ the paper proves 2 and 2.5. It does not analyse (42),
 * whose term κ(∂u/∂n, ∂v/∂n) on Γ is not adjoint consistent: duality then gains nothing, and the L²
 * order is that of H¹. It returns to 2 once κ is well below h.
 */
const VARIANTS = {
  'robin-flux': { name: 'no-cut-robin-flux', condition: 'robin', degree: 1, least: [0.9, 1.8] },
  'robin-nitsche': {
    name: 'no-cut-robin-nitsche',
    condition: 'robin',
    degree: 1,
    least: [0.9, 0.9],
  },
  'robin-nitsche, kappa = 1e-4': {
    name: 'no-cut-robin-nitsche',
    condition: 'stiffRobin',
    degree: 1,
    least: [0.9, 1.8],
  },
  'dirichlet-pk': {
    name: 'no-cut-dirichlet',
    condition: 'dirichlet',
    degree: 2,
    least: [1.8, 2.4],
  },
  'neumann-pk': { name: 'no-cut-neumann', condition: 'neumann', degree: 2, least: [1.8, 2.4] },
} as const;
const NAMES = Object.keys(VARIANTS) as (keyof typeof VARIANTS)[];

export const robinAndPk = defineStudy({
  id: 'no-cut/robin-and-pk',
  title: 'Robin data and degree 2 on whole cells: orders on the flower',
  cases: (size) =>
    NAMES.flatMap((method) =>
      refinements(
        size === 'quick'
          ? [24, 48, 96].map((n) => n / VARIANTS[method].degree)
          : [16, 32, 64, 128, 256],
      ).map((mesh) => ({
        method,
        degree: VARIANTS[method].degree,
        ...mesh,
      })),
    ),
  measure: ({ method, ...place }) =>
    flowerErrors(VARIANTS[method].condition, VARIANTS[method].name, place),
  checks: (rows) =>
    NAMES.flatMap((method) => {
      const [h1, l2] = VARIANTS[method].least;
      return orders(rowsWhere(rows, { method }), method, h1, l2);
    }),
  plots: (rows) =>
    (['h1', 'l2'] as const).map((norm) => ({
      title: 'Robin data at degree 1, and the others at degree 2',
      xLabel: 'h',
      yLabel: `relative ${norm.toUpperCase()} error`,
      series: seriesBy(rows, 'h', norm, 'method'),
      slopes: norm === 'h1' ? [1, 2] : [1, 2, 3],
    })),
});
