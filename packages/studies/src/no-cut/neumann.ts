import { Field } from '@cutfem/assembly';
import type { MethodChoice } from '@cutfem/forms';
import { atLeast, atMost, type Check, nearOne } from '../checks.js';
import { relativeErrors } from '../measurements.js';
import { column, groupBy, rowsWhere, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { convergencePlot, onEachMesh, orders, ratios, spreadsOf, sweepPlot } from './common.js';
import {
  type Errors,
  EXACT,
  type FlowerCase,
  flowerErrors,
  refinements,
  solveFlower,
  sweep,
} from './flower.js';

const METHOD = 'no-cut-neumann';

/** `rawL2` keeps the constant that a zero mean over the active cells gives the solution. */
async function errorsOf(
  method: MethodChoice,
  place: FlowerCase,
): Promise<Errors & { rawL2: number }> {
  const u = await solveFlower('neumann', method, place);
  return {
    ...relativeErrors(u, EXACT),
    rawL2: relativeErrors(new Field(u.space, u.coefficients), EXACT).l2,
  };
}

/** The mesh that is too coarse for the petals' tips. */
const UNRESOLVED = 16;
/** Errors within this share of each other are practically the same. */
const ALIKE = 0.2;

/** At every angle, the H¹ error is within 20% of that of the method with its defaults. */
function matchesStandard(
  rows: readonly { cells: number; h1: number; standardH1: number }[],
): Check[] {
  return onEachMesh(rows, (own, label) => [
    nearOne(`${label} farthest H1 ratio to ${METHOD}`, ratios(own, 'h1', 'standardH1'), ALIKE),
  ]);
}

async function besideStandard(
  method: MethodChoice,
  place: FlowerCase,
): Promise<Errors & { rawL2: number; standardH1: number }> {
  const standard = await flowerErrors('neumann', METHOD, place);
  return { ...(await errorsOf(method, place)), standardH1: standard.h1 };
}

export const neumannConvergence = defineStudy({
  id: 'no-cut/neumann-convergence',
  title: 'Neumann data on whole cells: orders on the flower, modulo constants',
  cases: (size) => refinements(size === 'quick' ? [16, 32, 64, 128] : [16, 32, 64, 128, 256]),
  measure: (parameters) => flowerErrors('neumann', METHOD, parameters),
  checks: (rows) => orders(rows),
  plots: (rows) => [convergencePlot('no-cut-neumann on the flower', rows)],
});

export const neumannRotation = defineStudy({
  id: 'no-cut/neumann-rotation',
  title: 'Neumann data on whole cells: the error as the flower turns',
  cases: sweep,
  async measure(place) {
    const dirichlet = await flowerErrors('dirichlet', 'no-cut-dirichlet', place);
    return { ...(await errorsOf(METHOD, place)), dirichletH1: dirichlet.h1 };
  },
  checks(rows) {
    const raw = spreadsOf(rows, 'rawL2');
    const corrected = spreadsOf(rows, 'l2');
    return [
      ...onEachMesh(rows, (own, label) => {
        const largest = Math.max(...ratios(own, 'h1', 'dirichletH1'));
        return [atMost(`${label} largest H1 ratio to Dirichlet`, largest, 2)];
      }),
      // The paper's erratic L² errors, which do not fade, come from the unmatched constant.
      atLeast('raw L2 spread, finest mesh against coarsest', raw.at(-1), raw[0]),
      atMost(
        'finest mesh: L2 spread modulo constants, against raw',
        corrected.at(-1),
        Number(raw.at(-1)),
      ),
    ];
  },
  plots: (rows) => [sweepPlot('no-cut-neumann as the flower turns', rows, ['rawL2', 'l2'])],
});

export const neumannScaledGradDiv = defineStudy({
  id: 'no-cut/neumann-scaled-graddiv',
  title: 'Neumann data on whole cells: a grad-div weight of 10 h^2',
  cases: sweep,
  measure: (place) => besideStandard({ name: METHOD, gradDiv: 10, gradDivPower: 2 }, place),
  checks: (rows) => matchesStandard(rows),
  plots: (rows) => [sweepPlot('Grad-div weights 10 h² and 1', rows, ['h1', 'standardH1'])],
});

export const neumannCutfem = defineStudy({
  id: 'no-cut/neumann-cutfem',
  title: 'Neumann data: classical CutFEM against whole cells',
  cases: sweep,
  async measure(place) {
    const errors = await besideStandard('cutfem-neumann', place);
    if (place.cells > UNRESOLVED) return { ...errors, consistentRatio: undefined };
    const cutfem = await flowerErrors('polygonNeumann', 'cutfem-neumann', place);
    const standard = await flowerErrors('polygonNeumann', METHOD, place);
    return { ...errors, consistentRatio: cutfem.h1 / standard.h1 };
  },
  checks(rows) {
    const spreads = spreadsOf(rows, 'l2');
    const consistent = column(rowsWhere(rows, { cells: UNRESOLVED }), 'consistentRatio');
    return [
      nearOne(`N = ${UNRESOLVED}, with the polygon's normal: farthest H1 ratio`, consistent, ALIKE),
      ...matchesStandard(rows.filter(({ cells }) => cells > UNRESOLVED)),
      atMost('L2 spread, finest mesh against coarsest', spreads.at(-1), spreads[0]),
    ];
  },
  deviations: [
    {
      claim: 'The H1 errors of CutFEM and of the whole-cell method are practically the same.',
      measured:
        'They agree within 8% for N = 32 and 64. For N = 16, CutFEM is up to 45% worse at some angles.',
      evidence:
        "At N = 16 the polygon misses the petals' tips, so data made with the true normal are far from its own flux. " +
        "With the polygon's normal in the data, the two methods agree within 20% at every angle.",
    },
  ],
  plots: (rows) => [sweepPlot('cutfem-neumann as the flower turns', rows, ['rawL2', 'l2'])],
});

const RANGES = {
  gradDiv: [1e-3, 1e-2, 0.1, 1, 10],
  ghostStrength: [1e-4, 1e-3, 1e-2, 0.1],
  fluxPenalty: [1, 10, 100],
};

export const neumannParameters = defineStudy({
  id: 'no-cut/neumann-parameters',
  title: 'Neumann data on whole cells: the error against each parameter',
  cases: () =>
    Object.entries(RANGES).flatMap(([parameter, values]) =>
      values.map((value) => ({ parameter, value })),
    ),
  measure: ({ parameter, value }) =>
    flowerErrors('neumann', { name: METHOD, [parameter]: value }, { cells: 32 }),
  checks(rows) {
    const [standard] = rows.filter((row) => row.parameter === 'gradDiv' && row.value === 1);
    return groupBy(rows, 'parameter').map(([parameter, own]) => {
      const worst = Math.max(...column(own, 'h1')) / standard.h1;
      return atMost(`${parameter}: largest H1 error over the default`, worst, 2);
    });
  },
  plots: (rows) => [
    {
      title: 'no-cut-neumann against its parameters, N = 32',
      xLabel: 'value',
      yLabel: 'relative H1 error',
      series: seriesBy(rows, 'value', 'h1', 'parameter'),
    },
  ],
});
