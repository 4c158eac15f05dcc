// Sections 5.1 and 5.3. The plots' values are lost, so the bounds are those of best approximation.

import type { Plot } from '@cutfem/reports';
import { atLeast, type Check, holds } from '../checks.js';
import { remembered } from '../measurements.js';
import { groupBy, seriesBy } from '../rows.js';
import { defineStudy, type StudySize } from '../runner.js';
import { fittedSlope } from '../statistics.js';
import { degreesOf, errorsOf, isCoercive } from './manufactured.js';

type Errors = Awaited<ReturnType<typeof errorsOf>>;
type Refinement = { pair: string; cells: number; h: number };

const PAIRS = ['P1/P0', 'P2/P0', 'P2/P1', 'P3/P1', 'Q1/Q0', 'Q2/Q0', 'Q2/Q1', 'Q3/Q1'];
const GAMMA = 0.03;
/** Enough to keep the sides coercive with that γ₀. */
const GHOST = 0.02;
/** The pairs of the deviation. */
const ERRATIC = ['P3/P1', 'Q2/Q0'];

function refinements(size: StudySize): Refinement[] {
  const meshesFor = (pair: string): number[] => {
    if (size === 'quick') return [10, 40];
    return degreesOf(pair)[0] === 3 ? [10, 20, 40] : [10, 20, 40, 80];
  };
  const pairs = size === 'quick' ? ['P2/P0', 'Q2/Q1'] : PAIRS;
  return pairs.flatMap((pair) => meshesFor(pair).map((cells) => ({ pair, cells, h: 1 / cells })));
}

/** The stabilised study compares itself with the plain one's runs. */
const plainErrors = remembered((pair: string, cells: number) =>
  errorsOf({ pair, cells, gamma: 0 }),
);

/** The multiplier's check comes first. */
function orderChecks(label: string, rows: readonly (Refinement & Errors)[]): Check[] {
  const [k, l] = degreesOf(rows[0].pair);
  const best = Math.min(k, l + 1.5);
  const order = (name: keyof Errors): number => fittedSlope(rows, 'h', name);
  return [
    atLeast(`${label}: multiplier's order`, order('multiplier'), Math.min(k - 0.5, l + 1) - 0.3),
    atLeast(`${label}: H1 order`, order('h1'), best - 0.2),
    atLeast(`${label}: L2 order`, order('l2'), best + 0.6),
    // A trace costs half an order.
    atLeast(`${label}: order of the tractions' mismatch`, order('mismatch'), best - 0.8),
  ];
}

function orderPlots(title: string, rows: readonly (Refinement & Errors)[]): Plot[] {
  return (['h1', 'multiplier'] as const).map((name) => ({
    title,
    xLabel: 'h',
    yLabel: name === 'h1' ? 'relative H1 error' : 'relative error of the multiplier',
    series: seriesBy(rows, 'h', name, 'pair'),
  }));
}

export const plainConvergence = defineStudy({
  id: 'crack-gluing/convergence-plain',
  title: 'Orders of glued cracks, unstabilised',
  cases: refinements,
  measure: ({ pair, cells }) => plainErrors(pair, cells),
  // P1/P0 may lock, and is only reported.
  checks: (rows) =>
    groupBy(rows, 'pair').flatMap(([pair, own]) =>
      pair === 'P1/P0' ? [] : orderChecks(pair, own),
    ),
  plots: (rows) => orderPlots('Unstabilised', rows),
});

export const stabilisedConvergence = defineStudy({
  id: 'crack-gluing/convergence-stabilised',
  title: 'Orders of glued cracks, with γ₀ = 0.03',
  cases: (size) =>
    (size === 'quick' ? [false] : [false, true]).flatMap((hasGhost) =>
      refinements(size).map((own) => ({ hasGhost, ...own })),
    ),
  async measure(own) {
    const trial = { ...own, gamma: GAMMA, ghost: own.hasGhost ? GHOST : undefined };
    return {
      ...(await errorsOf(trial)),
      plainH1: (await plainErrors(own.pair, own.cells)).h1,
      coercive: await isCoercive(trial),
    };
  },
  checks: (rows) =>
    groupBy(rows, 'hasGhost').flatMap(([hasGhost, all]) =>
      groupBy(all, 'pair').flatMap(([pair, own]) => {
        const label = `${pair}, ${hasGhost ? 'ghost penalty' : 'as published'}`;
        const checks = orderChecks(label, own);
        if (!hasGhost && ERRATIC.includes(pair)) {
          const isIndefinite = own.every(({ coercive }) => !coercive);
          return [checks[0], holds(`${label}: the sides are indefinite`, isIndefinite)];
        }
        const gain = fittedSlope(own, 'h', 'h1') - fittedSlope(own, 'h', 'plainH1');
        return [...checks, atLeast(`${label}: H1 order, less the unstabilised one`, gain, -0.3)];
      }),
    ),
  plots: (rows) =>
    orderPlots(
      'With γ₀ = 0.03 and no ghost penalty',
      rows.filter(({ hasGhost }) => !hasGhost),
    ),
  deviations: [
    {
      claim: 'With γ₀ = 0.03 the orders are nearly those without stabilisation.',
      measured:
        'They are for six pairs of eight, and for every multiplier. With P3/P1 and Q2/Q0 the H1 error is erratic, and on the finest mesh 6 and 11 times the unstabilised one.',
      evidence:
        'Slivers make the sides indefinite there, against the assumption of the proof. A ghost penalty of 0.02 keeps them coercive, and all eight pairs then meet every bound.',
    },
  ],
});
