import { type Field, interpolate } from '@cutfem/assembly';
import type { CellSet } from '@cutfem/meshes';
import { atLeast, atMost, between, within } from '../checks.js';
import { relativeErrors } from '../measurements.js';
import { column, groupBy, rowsWhere, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { median, spread } from '../statistics.js';
import { convergencePlot, onEachMesh, orders, spreadsOf, sweepPlot } from './common.js';
import { EXACT, flowerErrors, refinements, solveFlower, sweep } from './flower.js';

const METHOD = 'no-cut-dirichlet';

/** The largest error at the nodes of the cut cells, over the largest at any node. */
function bandShare(u: Field): number {
  const { space } = u;
  const error = interpolate(space, `abs(u - ${EXACT})`, { u }).coefficients;
  const largest = ({ elements }: CellSet): number =>
    elements.reduce(
      (most, element) => Math.max(most, ...Array.from(space.nodesOf(element), (i) => error[i])),
      0,
    );
  return largest(space.domain.cutCells) / largest(space.domain.active);
}

export const dirichletConvergence = defineStudy({
  id: 'no-cut/dirichlet-convergence',
  title: 'Dirichlet data on whole cells: orders on the flower',
  cases: (size) => refinements(size === 'quick' ? [16, 32, 64, 128] : [16, 32, 64, 128, 256]),
  async measure(parameters) {
    const u = await solveFlower('dirichlet', METHOD, parameters);
    return { ...relativeErrors(u, EXACT), bandShare: bandShare(u) };
  },
  checks: (rows) => [
    ...orders(rows),
    atLeast('N = 16: largest error in the band, over the largest', rows[0]?.bandShare, 1),
  ],
  plots: (rows) => [convergencePlot('no-cut-dirichlet on the flower', rows)],
});

export const dirichletRotation = defineStudy({
  id: 'no-cut/dirichlet-rotation',
  title: 'Dirichlet data on whole cells: the error as the flower turns',
  cases: sweep,
  measure: (parameters) => flowerErrors('dirichlet', METHOD, parameters),
  checks(rows) {
    const spreads = spreadsOf(rows, 'h1');
    return [
      ...onEachMesh(rows, (own, label) => [
        atMost(`${label} H1 spread`, spread(column(own, 'h1')), 1.3),
        atMost(`${label} L2 spread`, spread(column(own, 'l2')), 3),
      ]),
      atMost('H1 spread on the finest mesh, against the coarsest', spreads.at(-1), spreads[0]),
    ];
  },
  plots: (rows) => [sweepPlot('no-cut-dirichlet as the flower turns', rows, ['h1', 'l2'])],
});

export const dirichletParameters = defineStudy({
  id: 'no-cut/dirichlet-parameters',
  title: 'Dirichlet data on whole cells: the error against both penalties',
  cases(size) {
    const gammas = size === 'quick' ? [1e-3, 1, 100] : [1e-3, 1e-2, 0.1, 1, 10, 100];
    return gammas.flatMap((gamma) => [1e-4, 1e-3, 1e-2, 0.1, 1].map((sigma) => ({ gamma, sigma })));
  },
  measure: ({ gamma, sigma }) =>
    flowerErrors(
      'dirichlet',
      { name: METHOD, penalty: gamma, ghostStrength: sigma },
      { cells: 32 },
    ),
  checks(rows) {
    const [standard] = rowsWhere(rows, { gamma: 1, sigma: 0.01 });
    const weak = rows.filter(({ gamma }) => gamma <= 1);
    const small = weak.filter(({ sigma }) => sigma <= 0.1);
    const growth = groupBy(weak, 'gamma').flatMap(([, own]) =>
      own.slice(1).map((row, i) => row.h1 / own[i].h1),
    );
    const worst = Math.max(...column(small, 'h1')) / standard.h1;
    return [
      atMost('gamma <= 1, sigma <= 0.1: largest H1 error over the default', worst, 2),
      atLeast('gamma <= 1: least H1 growth as sigma rises tenfold', Math.min(...growth), 0.95),
    ];
  },
  plots: (rows) =>
    (['h1', 'l2'] as const).map((norm) => ({
      title: 'no-cut-dirichlet against its penalties, N = 32',
      xLabel: 'sigma',
      yLabel: `relative ${norm.toUpperCase()} error`,
      series: seriesBy(rows, 'sigma', norm, 'gamma'),
    })),
});

const BASELINES = [
  'cutfem-p0-multiplier',
  'cutfem-nitsche-symmetric',
  'cutfem-nitsche-antisymmetric',
];

export const cutfemComparison = defineStudy({
  id: 'no-cut/cutfem-comparison',
  title: 'Dirichlet data: whole cells against three classical CutFEM methods',
  cases: (size) =>
    sweep(size)
      .filter(({ cells }) => size === 'full' || cells > 16)
      .flatMap((place) => [METHOD, ...BASELINES].map((method) => ({ method, ...place }))),
  measure: ({ method, ...place }) => flowerErrors('dirichlet', method, place),
  checks: (rows) =>
    onEachMesh(rows, (own, label) => {
      const typical = (method: string, norm: 'h1' | 'l2'): number =>
        median(column(rowsWhere(own, { method }), norm));
      return BASELINES.flatMap((method) => {
        const h1 = typical(method, 'h1') / typical(METHOD, 'h1');
        const gain = typical(METHOD, 'l2') / typical(method, 'l2');
        return [
          within(`${label} median H1, ${method} over no-cut`, h1, 1, { relative: 0.25 }),
          between(`${label} median L2, no-cut over ${method}`, gain, 1, 4),
        ];
      });
    }),
  plots: (rows) =>
    groupBy(rows, 'cells').map(([cells, own]) => ({
      title: `Dirichlet methods as the flower turns, N = ${cells}`,
      xLabel: 'angle',
      yLabel: 'relative L2 error',
      xScale: 'linear',
      series: seriesBy(own, 'angle', 'l2', 'method'),
    })),
});
