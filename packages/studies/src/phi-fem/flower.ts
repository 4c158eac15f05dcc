// The errors of section 5.1.

import type { Plot } from '@cutfem/reports';
import { atMost, type Check, nearOne } from '../checks.js';
import { ratios, spreadsOf, sweepPlot } from '../no-cut/common.js';
import type { Errors } from '../no-cut/flower.js';
import { rowsWhere, seriesBy } from '../rows.js';
import { defineStudy, type Study } from '../runner.js';
import { FLOWER, meshes, phiFemErrors, turns } from './cases.js';
import { optimal, spreadAtMost, worstConverges } from './common.js';

type Refined = Errors & { readonly l: number; readonly h: number };

/** Both of the degrees l that the theory allows are optimal, and the higher is better in L². */
function degreeChecks(rows: readonly Refined[], k: number): Check[] {
  const [lower, higher] = [k + 1, k + 2].map((l) => rowsWhere(rows, { l }));
  const gains = higher.map(({ l2 }, i) => l2 / lower[i].l2);
  return [
    ...optimal(lower, k, `l = ${k + 1}:`),
    ...optimal(higher, k, `l = ${k + 2}:`),
    atMost(`largest L2 ratio of l = ${k + 2} to l = ${k + 1}`, Math.max(...gains), 1),
  ];
}

function degreePlots(rows: readonly Refined[], k: number): Plot[] {
  const plot = (norm: keyof Errors, slope: number): Plot => ({
    title: `φ-FEM of degree ${k} on the flower`,
    xLabel: 'h',
    yLabel: `relative ${norm.toUpperCase()} error`,
    series: seriesBy(rows, 'h', norm, 'l'),
    slopes: [slope],
  });
  return [plot('l2', k + 1), plot('h1', k)];
}

export const flowerP1 = defineStudy({
  id: 'phi-fem/flower-p1',
  title: 'φ-FEM of degree 1 on the flower, with level sets of degree l',
  cases(size) {
    const counts = size === 'quick' ? [16, 32, 64] : [16, 32, 64, 128, 256];
    return [2, 3].flatMap((l) => meshes(FLOWER, counts).map((mesh) => ({ l, ...mesh })));
  },
  measure: (setUp) => phiFemErrors(FLOWER, setUp),
  checks: (rows) => degreeChecks(rows, 1),
  plots: (rows) => degreePlots(rows, 1),
});

export const flowerP2 = defineStudy({
  id: 'phi-fem/flower-p2',
  title: 'φ-FEM of degree 2 on the flower, with level sets of degree l',
  cases(size) {
    // l = 2 is outside the theory: it is shown, and nothing is asked of it.
    const [degrees, counts] =
      size === 'quick'
        ? [
            [3, 4],
            [32, 64],
          ]
        : [
            [2, 3, 4],
            [16, 32, 64, 128],
          ];
    return degrees.flatMap((l) => meshes(FLOWER, counts).map((mesh) => ({ l, ...mesh })));
  },
  async measure({ cells, l }) {
    const setUp = { cells, l, k: 2 };
    // Footnote 2, at the default degree of the level set.
    const other = l === 4 ? await phiFemErrors(FLOWER, { ...setUp, continuousP: true }) : undefined;
    const errors = await phiFemErrors(FLOWER, setUp);
    return { ...errors, continuousL2: other?.l2, continuousH1: other?.h1 };
  },
  checks(rows) {
    const continuous = rowsWhere(rows, { l: 4 }).map(({ h, continuousL2, continuousH1 }) => ({
      h,
      l2: Number(continuousL2),
      h1: Number(continuousH1),
    }));
    return [...degreeChecks(rows, 2), ...optimal(continuous, 2, 'l = 4, continuous p:')];
  },
  plots: (rows) => degreePlots(rows, 2),
});

/** The set-up of Figure 4. */
const QUADRATIC = { l: 2, gamma: 20 };

export const flowerRotationL2 = defineStudy({
  id: 'phi-fem/flower-rotation-l2',
  title: 'φ-FEM with a quadratic level set: the error as the flower turns',
  cases: (size) => turns(size, [16, 32, 64]),
  measure: (place) => phiFemErrors(FLOWER, { ...place, ...QUADRATIC }),
  checks: (rows) => [
    ...spreadAtMost(
      rows.filter(({ cells }) => cells >= 32),
      'h1',
      1.3,
    ),
    ...worstConverges(rows),
  ],
  plots: (rows) => [
    sweepPlot('L² error as the flower turns, l = 2', rows, ['l2']),
    sweepPlot('H¹ error as the flower turns, l = 2', rows, ['h1']),
  ],
});

export const flowerRotationL3 = defineStudy({
  id: 'phi-fem/flower-rotation-l3',
  title: 'φ-FEM with a cubic level set: the error as the flower turns',
  cases: (size) => turns(size, size === 'quick' ? [16, 64] : [16, 32, 64]),
  async measure(place) {
    const { l2, h1 } = await phiFemErrors(FLOWER, { ...place, ...QUADRATIC });
    return { ...(await phiFemErrors(FLOWER, place)), quadraticL2: l2, quadraticH1: h1 };
  },
  checks(rows) {
    const finest = rowsWhere(rows, { cells: 64 });
    const spreads = spreadsOf(rows, 'l2');
    const [quadratic] = spreadsOf(finest, 'quadraticL2');
    return [
      nearOne('N = 64: farthest H1 ratio to l = 2', ratios(finest, 'h1', 'quadraticH1'), 0.1),
      atMost('N = 64: L2 spread, against l = 2', spreads.at(-1), quadratic),
      atMost('N = 64: L2 spread, against N = 16', spreads.at(-1), spreads[0]),
      ...worstConverges(rows),
    ];
  },
  plots: (rows) => [
    sweepPlot('L² error as the flower turns, l = 3 and l = 2', rows, ['l2', 'quadraticL2']),
    sweepPlot('H¹ error as the flower turns, l = 3', rows, ['h1']),
  ],
});

/** Figures 6 and 7. */
function sensitivity(parameter: 'sigma' | 'gamma', symbol: string): Study {
  return defineStudy({
    id: `phi-fem/${parameter}-sensitivity`,
    title: `φ-FEM on the flower: the error against ${symbol}`,
    cases(size) {
      const values =
        size === 'quick' ? [1e-6, 1e-3, 0.1, 10] : [1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10];
      return [32, 64].flatMap((cells) => values.map((value) => ({ cells, value })));
    },
    measure: ({ cells, value }) => phiFemErrors(FLOWER, { cells, [parameter]: value }),
    checks: (rows) => [
      ...spreadAtMost(rows, 'h1', 1.5),
      ...spreadAtMost(rows, 'l2', 4),
      ...worstConverges(rows),
    ],
    plots: (rows) =>
      (['l2', 'h1'] as const).map((norm) => ({
        title: `φ-FEM against ${symbol}`,
        xLabel: symbol,
        yLabel: `relative ${norm.toUpperCase()} error`,
        series: seriesBy(rows, 'value', norm, 'cells'),
      })),
  });
}

export const sigmaSensitivity = sensitivity('sigma', 'σ');
export const gammaSensitivity = sensitivity('gamma', 'γ');
