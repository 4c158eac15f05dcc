// The default methods for Stokes and Darcy flow, on shapes that cut the grid anyhow.

import { errorNorms, type Field, integrate, solve } from '@cutfem/assembly';
import { darcy, type MethodChoice, stokes } from '@cutfem/forms';
import { ball, block } from '@cutfem/geometry';
import { cut, type Domain } from '@cutfem/meshes';
import { atLeast, atMost } from './checks.js';
import { conditioningPlots } from './conditioning.js';
import { cubeGrid } from './grids.js';
import { conditionOf } from './measurements.js';
import { column, groupBy, rowsWhere, seriesBy } from './rows.js';
import { defineStudy, type Study } from './runner.js';
import { fittedSlope, spread } from './statistics.js';

const TYPES = ['cartesian', 'simplicial'] as const;
const RING = ball([0.03, -0.02], 0.9).subtract(ball([0.2, 0.1], 0.3));
/** It is harmonic, so the flow has no source. */
const HEAD = 'exp(x)*sin(y + 0.4)';
const HEAD_FLOW = '-exp(x)*[sin(y + 0.4), cos(y + 0.4)]';
const EDDY = { u: '[2*sin(3*x)*cos(2*y + 1), -3*cos(3*x)*sin(2*y + 1)]', p: 'cos(2*x + 3*y)' };

const stokesConvergence = defineStudy({
  id: 'nitsche/stokes',
  title: "Nitsche's method for Stokes flow: orders at degrees 1 to 3",
  cases: (size) =>
    [1, 2, 3].flatMap((degree) =>
      (size === 'quick' ? [16, 32] : [16, 32, 64, 128]).map((cells) => ({
        degree,
        cells,
        h: 2 / cells,
      })),
    ),
  async measure({ degree, cells }) {
    const domain = cut(cubeGrid(2, [-1, 1], cells), RING);
    const { u, p } = await solve(stokes(domain, { degree, exact: EDDY, method: 'nitsche' }));
    return { ...errorNorms(u, EDDY.u), pressure: errorNorms(p, EDDY.p).l2 };
  },
  checks: (rows) =>
    groupBy(rows, 'degree').flatMap(([degree, own]) => [
      atLeast(`Stokes, p = ${degree}: L2 order of u`, fittedSlope(own, 'h', 'l2'), degree + 0.8),
      atLeast(`Stokes, p = ${degree}: H1 order of u`, fittedSlope(own, 'h', 'h1'), degree - 0.1),
      atLeast(
        `Stokes, p = ${degree}: order of the pressure`,
        fittedSlope(own, 'h', 'pressure'),
        degree - 0.1,
      ),
    ]),
  plots: (rows) => [
    {
      title: 'Stokes flow in a ring',
      xLabel: 'h',
      yLabel: 'L2 error of the velocity',
      series: seriesBy(rows, 'h', 'l2', 'degree'),
      slopes: [2, 3, 4],
    },
  ],
});

/** The pressure is given on the right of the domain, and the flux on the left. */
function seepage(domain: Domain, degree: number, ghost: string): ReturnType<typeof darcy> {
  const method: MethodChoice = { name: 'divergence-preserving', ghost };
  const boundary = [{ where: 'x > 0.1', dirichlet: 'exact' }, { neumann: 'exact' }];
  return darcy(domain, { degree, method, boundary, exact: { p: HEAD } });
}

const darcyConvergence = defineStudy({
  id: 'unfitted-darcy/convergence',
  title: 'Unfitted Darcy flow: orders 1 to 3, and conservation of mass',
  cases: (size) =>
    TYPES.flatMap((type) =>
      [1, 2, 3].flatMap((degree) =>
        (size === 'quick' ? [12, 24] : [12, 24, 48, 96]).map((cells) => ({
          type,
          degree,
          cells,
          h: 2 / cells,
        })),
      ),
    ),
  async measure({ type, degree, cells }) {
    const domain = cut(cubeGrid(2, [-1, 1], cells, type), RING);
    const leak = (u: Field): number => Math.sqrt(integrate(domain.interior, 'div(u)^2', { u }));
    const { u, p } = await solve(seepage(domain, degree, 'divergence'));
    const control = cells === 12 ? await solve(seepage(domain, degree, 'pressure')) : undefined;
    return {
      velocity: errorNorms(u, HEAD_FLOW).l2,
      pressure: errorNorms(p, HEAD).l2,
      divergence: leak(u),
      ordinaryDivergence: control && leak(control.u),
    };
  },
  checks: (rows) => [
    ...groupBy(rows, 'type').flatMap(([type, own]) =>
      groupBy(own, 'degree').flatMap(([degree, sweep]) =>
        (['velocity', 'pressure'] as const).map((field) =>
          atLeast(
            `${type}, degree ${degree}: order of the ${field}`,
            fittedSlope(sweep, 'h', field),
            degree - 0.15,
          ),
        ),
      ),
    ),
    atMost('largest norm of div u', Math.max(...column(rows, 'divergence')), 1e-9),
    atLeast(
      'control, an ordinary ghost penalty: least norm of div u',
      Math.min(...column(rowsWhere(rows, { cells: 12 }), 'ordinaryDivergence')),
      1e-6,
    ),
  ],
  plots: (rows) =>
    groupBy(rows, 'type').map(([type, own]) => ({
      title: `Darcy flow in a ring, on a ${type} grid`,
      xLabel: 'h',
      yLabel: 'L2 error of the velocity',
      series: seriesBy(own, 'h', 'velocity', 'degree'),
      slopes: [1, 2, 3],
    })),
});

/** On a square that reaches a share of a cell past the grid's lines. */
function conditionAt(degree: number, cells: number, share: number, ghost: string): number {
  const half = 0.75 + (2 * share) / cells;
  const domain = cut(cubeGrid(2, [-1, 1], cells), block([-half, -half], [half, half]));
  const form = seepage(domain, degree, ghost);
  return conditionOf(form);
}

const darcyConditioning = defineStudy({
  id: 'unfitted-darcy/conditioning',
  title: 'Unfitted Darcy flow: the condition number against the cut and the cell size',
  cases: (size) =>
    [1, 2].flatMap((degree) => [
      ...[0.5, 1e-1, 1e-2, 1e-4, 1e-8, 1e-12].map((share) => ({
        sweep: 'cut',
        degree,
        cells: 8,
        share,
      })),
      ...(size === 'quick' ? [8, 16, 24] : [8, 16, 32, 64]).map((cells) => ({
        sweep: 'h',
        degree,
        cells,
        share: 1e-6,
      })),
    ]),
  measure({ sweep, degree, cells, share }) {
    const isControl = sweep === 'cut' && degree === 1 && share >= 1e-4;
    return {
      condition: conditionAt(degree, cells, share, 'divergence'),
      unstabilised: isControl ? conditionAt(degree, cells, share, 'none') : undefined,
    };
  },
  checks(rows) {
    const [control] = rowsWhere(rows, { sweep: 'cut', degree: 1, share: 1e-4 });
    return [
      ...groupBy(rows, 'degree').flatMap(([degree, own]) => [
        atMost(
          `degree ${degree}: spread over the cuts`,
          spread(column(rowsWhere(own, { sweep: 'cut' }), 'condition')),
          10,
        ),
        // A fitted mixed method has h⁻¹, and a weak flux condition makes that at most h⁻².
        atMost(
          `degree ${degree}: exponent of growth`,
          fittedSlope(rowsWhere(own, { sweep: 'h' }), 'cells', 'condition'),
          2.2,
        ),
      ]),
      atLeast(
        'control, cut of 1e-4: without the ghost penalty over with it',
        Number(control.unstabilised) / control.condition,
        1e3,
      ),
    ];
  },
  plots: (rows) => conditioningPlots('Darcy flow', rows, 'unstabilised', [1, 2]),
});

export const flowStudies: readonly Study[] = [
  stokesConvergence,
  darcyConvergence,
  darcyConditioning,
];
