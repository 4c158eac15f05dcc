import { Field } from '@cutfem/assembly';
import type { MethodChoice } from '@cutfem/forms';
import { atLeast, atMost, type Check, within } from '../checks.js';
import { column, groupBy, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { spread } from '../statistics.js';
import { convergencePlot, onEachMesh, orders, ratios, sweepPlot } from './common.js';
import {
  type Errors,
  type FlowerCase,
  flowerErrors,
  refinements,
  relativeErrors,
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
  return { ...relativeErrors(u), rawL2: relativeErrors(new Field(u.space, u.coefficients)).l2 };
}

/** At every angle, the H¹ error is within 20% of that of the method with its defaults. */
function matchesStandard(
  rows: readonly { cells: number; h1: number; standardH1: number }[],
): Check[] {
  return onEachMesh(rows, (own, label) => {
    const farthest = ratios(own, 'h1', 'standardH1').reduce((a, b) =>
      Math.abs(a - 1) >= Math.abs(b - 1) ? a : b,
    );
    return [within(`${label} farthest H1 ratio to ${METHOD}`, farthest, 1, { relative: 0.2 })];
  });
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
  checks: (rows) =>
    onEachMesh(rows, (own, label) => [
      atMost(
        `${label} largest H1 ratio to Dirichlet`,
        Math.max(...ratios(own, 'h1', 'dirichletH1')),
        2,
      ),
      atMost(`${label} L2 spread modulo constants`, spread(column(own, 'l2')), 3),
      atLeast(`${label} raw L2 spread`, spread(column(own, 'rawL2')), 1),
    ]),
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
  measure: (place) => besideStandard('cutfem-neumann', place),
  checks(rows) {
    const spreads = groupBy(rows, 'cells').map(([, own]) => spread(column(own, 'l2')));
    return [
      ...matchesStandard(rows),
      atMost(
        'L2 spread modulo constants, finest mesh against coarsest',
        spreads.at(-1),
        spreads[0],
      ),
    ];
  },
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
