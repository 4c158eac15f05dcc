import { integrate, type Value } from '@cutfem/assembly';
import { atLeast, atMost, between, holds, within } from '../checks.js';
import { groupBy, rowsWhere, seriesBy } from '../rows.js';
import { type Deviation, defineStudy } from '../runner.js';
import { convergencePlots, MARGIN, noise, orderOf, orders, refinements } from './common.js';
import {
  barbosaHughes,
  degreeOf,
  errors,
  errorsOf,
  localProjection,
  type Outcome,
  outcome,
  PAIRS,
  type Pair,
  PLAIN,
  solveCase,
} from './problems.js';

const MESHES = [20, 40, 80, 160];

const SINGULAR_P2: Deviation = {
  claim: 'Plain P1/P2 has a solution, which locks and has H1 order 1/2.',
  measured: 'Its matrix is singular. P1/P1 shows the locking and the order.',
  evidence:
    'The traces of P2 include those of P1 and more, so some multiplier is orthogonal to every test function. Both stabilisations converge with the same spaces.',
};

const TREATMENTS = {
  plain: PLAIN,
  'Barbosa–Hughes': barbosaHughes(0.1),
  'local projection': localProjection(1),
};

/** A flattened u has a small gradient on Γ_D: `steepness` is its L² norm there, over the true one. */
type Locking = Outcome & { readonly steepness?: number };

export const locking = defineStudy({
  id: 'local-projection/locking-2d',
  title: 'Boundary multipliers: locking on the flower, and its two cures',
  cases: (size) =>
    (size === 'quick' ? [40] : [20, 40, 80]).flatMap((cells) => [
      { method: 'plain' as const, pair: 'P1/P2' as Pair, cells },
      ...(['plain', 'Barbosa–Hughes', 'local projection'] as const).map((method) => ({
        method,
        pair: 'P1/P1' as Pair,
        cells,
      })),
    ]),
  async measure({ method, ...place }): Promise<Locking> {
    if (place.pair === 'P1/P2') return outcome('flower', TREATMENTS[method], place);
    const solved = await solveCase('flower', TREATMENTS[method], place);
    const squared = (u: Value): number => integrate(solved.part, 'norm(grad(u))^2', { u });
    const steepness = Math.sqrt(squared(solved.u) / squared(solved.exact));
    return { ...errorsOf(solved), singular: false, steepness };
  },
  checks(rows) {
    const [rich, plain, ...cures] = rowsWhere(rows, { cells: 40 });
    return [
      holds('control, plain P1/P2: the matrix is singular', rich.singular),
      atMost('control, plain P1/P1: steepness of u on the boundary', plain.steepness, 0.5),
      noise('plain P1/P1', [plain]),
      ...cures.flatMap(({ method, steepness, lambda = Number.NaN }) => [
        within(`${method}: steepness of u on the boundary`, steepness, 1, { absolute: 0.25 }),
        atLeast(
          `${method}: plain multiplier error over its own`,
          Number(plain.lambda) / lambda,
          10,
        ),
      ]),
    ];
  },
  plots(rows) {
    const own = rowsWhere(rows, { pair: 'P1/P1' });
    const common = { title: 'P1/P1 on the flower', xLabel: 'cells' };
    return [
      {
        ...common,
        yLabel: 'relative multiplier error',
        series: seriesBy(own, 'cells', 'lambda', 'method'),
      },
      {
        ...common,
        yLabel: 'gradient of u on the boundary, over the true one',
        yScale: 'linear',
        series: seriesBy(own, 'cells', 'steepness', 'method'),
      },
    ];
  },
  deviations: [SINGULAR_P2],
});

export const plain2d = defineStudy({
  id: 'local-projection/plain-2d',
  title: 'The plain multiplier on the flower: which pairs converge',
  cases: (size) =>
    size === 'quick'
      ? [...refinements(['P1/P0', 'P1/P1', 'Q2/Q1'], [20, 80]), ...refinements(['P1/P2'], [20])]
      : refinements(PAIRS, MESHES),
  measure: (place) => outcome('flower', PLAIN, place),
  checks: (rows) =>
    groupBy(rows, 'pair').flatMap(([pair, own]) => {
      const k = degreeOf(pair);
      if (pair === 'P1/P2')
        return [
          holds(
            'control, P1/P2: every matrix is singular',
            own.every(({ singular }) => singular),
          ),
        ];
      if (pair === 'P1/P0' || pair === 'P1/P1')
        return [
          between(`control, ${pair}: H1 order`, orderOf(own, 'h1'), 0.5 - MARGIN, 0.8),
          noise(pair, own),
        ];
      return orders(pair, own, { l2: k + 1 - MARGIN, h1: k - MARGIN, lambda: k === 1 ? 0.8 : 1.4 });
    }),
  plots: (rows) =>
    convergencePlots('plain-multiplier on the flower', rows, {
      h1: [0.5, 1, 2],
      l2: [1, 2, 3],
      lambda: [1, 2],
    }),
  deviations: [SINGULAR_P2],
});

export const barbosaHughes2d = defineStudy({
  id: 'local-projection/barbosa-hughes-2d',
  title: 'The Barbosa–Hughes multiplier on the flower: orders of every pair',
  cases: (size) =>
    size === 'quick'
      ? refinements(['P1/P0', 'P1/P2', 'P2/P1', 'Q2/Q1'], [40, 96])
      : refinements(PAIRS, MESHES),
  measure: (place) => errors('flower', barbosaHughes(0.1 / degreeOf(place.pair) ** 2), place),
  checks: (rows) =>
    groupBy(rows, 'pair').flatMap(([pair, own]) => {
      const k = degreeOf(pair);
      return orders(pair, own, { l2: k + 1 - MARGIN, h1: k - MARGIN, lambda: k === 1 ? 0.8 : 1.4 });
    }),
  plots: (rows) =>
    convergencePlots('barbosa-hughes-multiplier on the flower', rows, {
      h1: [1, 2],
      l2: [2, 3],
      lambda: [1, 2],
    }),
});

/** The petals' tips have the radius 0.019. Orders are fitted where a patch, 2h, is about as short. */
const RESOLVED = 80;

export const projection2d = defineStudy({
  id: 'local-projection/projection-2d',
  title: 'The local projection multiplier on the flower: orders of every pair',
  cases(size) {
    const counts = size === 'quick' ? [80, 160] : [...MESHES, 320];
    const [means, linear]: (readonly Pair[])[] =
      size === 'quick' ? [['P1/P1', 'Q2/Q1'], ['Q2/Q1']] : [PAIRS, ['P2/P1', 'Q2/Q1']];
    return [
      ...refinements(means, counts).map((own) => ({
        label: `${own.pair}`,
        ...own,
        projectionDegree: 0,
      })),
      ...refinements(linear, counts).map((own) => ({
        label: `${own.pair}, linear`,
        ...own,
        projectionDegree: 1,
      })),
    ];
  },
  measure: ({ projectionDegree, ...place }) =>
    errors('flower', { ...localProjection(1), projectionDegree }, place),
  checks: (rows) =>
    groupBy(
      rows.filter(({ cells }) => cells >= RESOLVED),
      'label',
    ).flatMap(([label, own]) => {
      const [{ pair, projectionDegree }] = own;
      if (degreeOf(pair) === 1)
        return orders(label, own, { l2: 2 - MARGIN, h1: 1 - MARGIN, lambda: 0.8 });
      // Order 2 in H^(−1/2) gives the multiplier 3/2 in L².
      if (projectionDegree === 1)
        return orders(label, own, { l2: 3 - MARGIN, h1: 2 - MARGIN, lambda: 1.4 });
      return [
        ...orders(label, own, { h1: 1.5 - MARGIN }),
        within(`${label} multiplier order, at its cap`, orderOf(own, 'lambda'), 1, {
          absolute: MARGIN,
        }),
      ];
    }),
  plots: (rows) =>
    convergencePlots(
      'local-projection-multiplier on the flower',
      rows,
      { h1: [1, 2], l2: [2, 3], lambda: [1, 2] },
      'label',
    ),
  deviations: [
    {
      claim:
        'With the means of patches, the multiplier of P2/P1 beats the order 1 that limits Q2/Q1.',
      measured: 'Both have order 1.',
      evidence:
        'The thesis derives this cap for both, and gives no reason for the exception. With a linear projection and no other change, both exceed order 3/2.',
    },
  ],
});
