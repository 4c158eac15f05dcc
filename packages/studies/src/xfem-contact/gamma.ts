// Sweeps of the stabilisations' weight, which is gamma·h/(λ + 2μ).

import { SolveError } from '@cutfem/expressions';
import { atLeast, atMost, holds } from '../checks.js';
import { column, groupBy, rowsWhere } from '../rows.js';
import { defineStudy, type StudySize } from '../runner.js';
import { spread } from '../statistics.js';
import { sweepPlot } from './common.js';
import {
  type Errors,
  errorsAgainstReference,
  gammaLimit,
  LOAD,
  trescaErrors,
} from './measurements.js';
import { BARBOSA_HUGHES, LINEAR_PAIRS, type Pair, PROJECTION } from './problems.js';

type Swept = { readonly pair: Pair; readonly cells: number; readonly gamma: number };
type Outcome = Partial<Errors> & {
  /** Of K − K_γ, relative to K. */
  readonly leastEigenvalue: number;
  readonly coercive: boolean;
  readonly converged: boolean;
};

function sweep(pairs: readonly Pair[], size: StudySize): Swept[] {
  const [cells, gammas] =
    size === 'quick'
      ? [10, [1e-4, 1e-2, 0.2, 1, 10]]
      : [33, [1e-6, 1e-3, 1e-2, 0.05, 0.2, 1, 3, 10]];
  return pairs.flatMap((pair) => gammas.map((gamma) => ({ pair, cells, gamma })));
}

/** Past the limit the inequality is not monotone, and Newton's method may find no solution. */
async function measureResidual({ gamma, ...spaces }: Swept, size: StudySize): Promise<Outcome> {
  const leastEigenvalue = 1 - gamma / gammaLimit(LOAD, spaces);
  const coercive = leastEigenvalue > 0;
  try {
    const errors = await errorsAgainstReference({ ...BARBOSA_HUGHES, gamma }, spaces, size);
    return { leastEigenvalue, coercive, converged: true, ...errors };
  } catch (error) {
    if (coercive || !(error instanceof SolveError)) throw error;
    return { leastEigenvalue, coercive, converged: false };
  }
}

/** A ratio of errors below this counts as no influence. */
const NOTABLE = 1.1;

const steps = (errors: readonly number[]): number[] =>
  errors.slice(1).map((error, k) => error / errors[k]);

const best = (rows: readonly Partial<Errors>[]): number => Math.min(...column(rows, 'lambda'));

export const gammaPressure = defineStudy({
  id: 'xfem-contact/gamma-pressure',
  title: 'Barbosa–Hughes multipliers: the error of the contact pressure against gamma',
  cases: (size) => sweep(size === 'quick' ? ['P1/P0'] : LINEAR_PAIRS, size),
  measure: measureResidual,
  checks: (rows) =>
    groupBy(rows, 'pair').flatMap(([pair, own]) => {
      const errors = column(rowsWhere(own, { coercive: true }), 'lambda');
      const last = errors[errors.length - 1];
      const beyond = rowsWhere(own, { coercive: false }).map(({ lambda = Infinity }) => lambda);
      return [
        atMost(`${pair}, coercive: largest step of the error`, Math.max(...steps(errors)), 1),
        atLeast(`${pair}, coercive: first error over the last`, errors[0] / last, NOTABLE),
        holds(
          `control, ${pair}, beyond: the error rises again, or no solution is found`,
          steps([last, ...beyond]).some((step) => step > NOTABLE),
        ),
      ];
    }),
  plots: (rows) => [
    sweepPlot('Barbosa–Hughes multipliers', rowsWhere(rows, { converged: true }), 'lambda', 'pair'),
  ],
});

export const gammaDisplacement = defineStudy({
  id: 'xfem-contact/gamma-displacement',
  title: 'Barbosa–Hughes multipliers with P1/P0: the error of the displacement against gamma',
  cases: (size) => sweep(['P1/P0'], size).filter(({ gamma }) => gamma < 1),
  measure: measureResidual,
  checks: (rows) => [
    holds(
      'every gamma is coercive',
      rows.every(({ coercive }) => coercive),
    ),
    atMost('spread of the L2 error', spread(column(rows, 'l2')), NOTABLE),
    atMost('spread of the H1 error', spread(column(rows, 'h1')), NOTABLE),
  ],
});

export const gammaAndPatch = defineStudy({
  id: 'xfem-friction/gamma-and-patch',
  title: 'Local projection: the error of the tractions against gamma and the size of patches',
  cases(size) {
    const meshes =
      size === 'quick'
        ? [{ cells: 10, gammas: [1e-6, 1e-4, 1, 1e3] }]
        : [
            { cells: 18, gammas: [1e-6, 1e-4, 1e-2, 1, 30, 1e3] },
            { cells: 62, gammas: [1e-6, 1e-4, 1, 1e3] },
          ];
    const pairs: readonly Pair[] = size === 'quick' ? ['P1/P1'] : LINEAR_PAIRS;
    return meshes.flatMap(({ cells, gammas }) =>
      pairs.flatMap((pair) =>
        [1, 2].flatMap((patchSize) => {
          const curve = `${pair}, ${patchSize}h`;
          return gammas.map((gamma) => ({ cells, pair, patchSize, curve, gamma }));
        }),
      ),
    );
  },
  measure: ({ gamma, patchSize, ...spaces }) =>
    trescaErrors({ ...PROJECTION, gamma, patchSize }, spaces),
  checks: (rows) =>
    groupBy(rows, 'cells').flatMap(([cells, onMesh]) => [
      ...groupBy(onMesh, 'pair').map(([pair, own]) =>
        atMost(
          `N = ${cells}, ${pair}: spread of the best error over the sizes of patch`,
          spread(groupBy(own, 'patchSize').map(([, curve]) => best(curve))),
          2,
        ),
      ),
      ...groupBy(onMesh, 'curve').flatMap(([curve, own]) => {
        const label = `N = ${cells}, ${curve}: error at the`;
        const [first, last] = [own[0], own[own.length - 1]].map(({ lambda }) => lambda / best(own));
        const rise = atLeast(`${label} largest gamma, over the best`, last, 1.5);
        const plateau = spread(column(own.slice(0, 2), 'lambda'));
        return [
          atMost(`N = ${cells}, ${curve}: spread of the error up to gamma = 1e-4`, plateau, 1.5),
          atLeast(`${label} least gamma, over the best`, first, 2),
          ...(own[0].pair === 'P1/P1' ? [rise] : []),
        ];
      }),
    ]),
  plots: (rows) =>
    groupBy(rows, 'cells').map(([cells, own]) =>
      sweepPlot(`Local projection, N = ${cells}`, own, 'lambda', 'curve'),
    ),
  deviations: [
    {
      claim:
        'The error of the tractions is flat in gamma and then rises, and on a coarse mesh the projection has no influence.',
      measured:
        'Between the plateau and the rise it falls to less than half, near gamma = 1, on the coarse mesh too.',
      evidence:
        "For P1/P0 the plateau is the plain method's error, so the fall is the loss of the spurious modes that the thesis reports. Its load is not known.",
    },
  ],
});
