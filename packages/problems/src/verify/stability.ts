// The checks on shifted grids: conditioning, coercivity, and how much the error depends on the cut.

import { conditioningOf, indefiniteField, isDiffusive } from '@cutfem/assembly';
import { brief, type Finding, findingMaker } from './finding.js';
import type { Outcome, Trial } from './trial.js';

/** One of an audit's shifted grids. */
export type ShiftRow = Outcome & {
  /** The shift of the inner planes along each axis, in cells. */
  readonly shift: readonly number[];
  /** The smallest volume fraction of a cut cell. */
  readonly smallestCut: number;
  /** The condition number of the matrix, scaled to remove the fields' units. */
  readonly condition: number;
  /** The field with the weakest equation. */
  readonly weakest: string;
  /** A field whose energy can be negative. */
  readonly indefinite?: string;
};

/**
 * The largest allowed ratio of condition numbers between shifts. Stabilised forms vary by up to a
 * hundred, and unstabilised ones without bound.
 */
const MAX_CONDITION_SPREAD = 1e4;
const MAX_CONDITION = 1e15;
const MAX_ERROR_SPREAD = 10;
/** If no cut is smaller, the grids cannot show that a ghost penalty is missing. */
const SMALL_CUT = 0.02;
/** A refinement so large that a penalty that does not grow as 1/h becomes negligible. */
const EXTREME_REFINEMENT = 1e12;
const PENALTY_FACTORS = [2, 4, 8, 16, 32, 64, 128, 256, 512, 1024];

export async function measureShift(trial: Trial, shift: readonly number[]): Promise<ShiftRow> {
  const { domain, form, functions } = trial;
  const smallestCut = domain.cutCells.elements.reduce(
    (least, element) => Math.min(least, domain.volumeFraction(element)),
    1,
  );
  const indefinite = indefiniteField(form, functions);
  return {
    shift,
    smallestCut,
    ...conditioningOf(form, functions),
    indefinite,
    ...(await trial.solveManufactured()),
  };
}

const smallestCutOf = (rows: readonly ShiftRow[]): number =>
  Math.min(...rows.map(({ smallestCut }) => smallestCut));

function scope(rows: readonly ShiftRow[]): string {
  return rows.length === 1
    ? 'On this grid'
    : `On ${rows.length} shifted grids, with cuts down to ${brief(smallestCutOf(rows))} of a cell`;
}

export function checkConditioning(rows: readonly ShiftRow[]): Finding {
  const sorted = rows.toSorted((a, b) => (a.condition < b.condition ? -1 : 1));
  const [best, worst] = [sorted[0], sorted[sorted.length - 1]];
  const range =
    rows.length === 1
      ? `is ${brief(best.condition)}`
      : `runs from ${brief(best.condition)} to ${brief(worst.condition)}`;
  const found = `${scope(rows)}, the condition number ${range}.`;
  if (worst.condition <= Math.min(MAX_CONDITION, MAX_CONDITION_SPREAD * best.condition)) {
    const smallest = smallestCutOf(rows);
    if (rows.length === 1 || smallest <= SMALL_CUT || smallest === 1)
      return { name: 'conditioning', status: 'passed', message: found };
    const reason =
      "No shift left a sliver, as when the boundary is close to the box's walls. Widen the box.";
    return { name: 'conditioning', status: 'unchecked', message: `${found} ${reason}` };
  }
  const cause =
    worst.smallestCut < 1
      ? `Nothing controls "${worst.weakest}" on small cuts: a ghost penalty is missing or too weak. On faces it must cover every derivative up to the field's degree.`
      : 'The matrix is singular to rounding: a condition may be missing, or the spaces may not be a stable pair.';
  return { name: 'conditioning', status: 'fault', message: `${found} ${cause}` };
}

/**
 * Checks that the energy is positive, and finds how much larger a penalty must be if it is not.
 * `trialAt` rebuilds a row's trial, so that they need not all be kept. `refinement` is how many
 * times finer than the shifted grids the finest grid is, among the audit's and the file's own.
 */
export function checkCoercivity(
  first: Trial,
  rows: readonly ShiftRow[],
  trialAt: (row: ShiftRow) => Trial,
  { hasGhostFault, refinement }: { hasGhostFault: boolean; refinement: number },
): Finding {
  const finding = findingMaker('coercivity');
  if (!Object.keys(first.form.fields).some((name) => isDiffusive(first.form, name)))
    return finding(
      'unchecked',
      'No field diffuses over the domain itself, so there is no energy to check.',
    );
  const failed = rows.filter(({ indefinite }) => indefinite);
  if (failed.length === 0) {
    const failsWhenFiner = ({ form, functions }: Trial, by: number): boolean =>
      indefiniteField(form, functions, { refinement: by }) !== undefined;
    // Only a custom form is tested for growth as 1/h. A built-in method may compute its penalty
    // from the grid, without h in its formula.
    if (first.problem.equation !== 'custom' || !failsWhenFiner(first, EXTREME_REFINEMENT))
      return finding(
        'passed',
        'The energy is positive on every grid: the penalty is large enough.',
      );
    const opening = 'The penalty does not grow as 1/h';
    return rows.some((row) => failsWhenFiner(trialAt(row), refinement))
      ? finding(
          'fault',
          `${opening}, and is too small for a grid ${brief(refinement)} times finer than the shifted ones. Divide it by h.`,
        )
      : finding(
          'note',
          `${opening}. It is large enough here, but on some finer grid the energy can be negative.`,
        );
  }
  const found = `The energy of "${failed[0].indefinite}" can be negative, on ${failed.length} of ${rows.length} grids.`;
  if (hasGhostFault)
    return finding(
      'fault',
      `${found} No penalty is large enough on small cuts, so mend the ghost penalty first.`,
    );
  let factors = PENALTY_FACTORS;
  for (const row of failed) {
    const { form, functions } = trialAt(row);
    while (factors.length > 0 && indefiniteField(form, functions, { factor: factors[0] }))
      factors = factors.slice(1);
  }
  return finding(
    'fault',
    factors.length > 0
      ? `${found} The penalty is too small: ${factors[0]} times as much is enough on these grids, and twice that leaves a margin.`
      : `${found} A larger penalty does not mend it: the ghost penalty or the penalty is missing, far too small, or of the wrong sign.`,
  );
}

export function checkRobustness(trial: Trial, rows: readonly ShiftRow[]): Finding {
  const finding = findingMaker('robustness');
  const failed = rows.filter(({ failure }) => failure);
  if (failed.length > 0)
    return finding(
      'fault',
      `There is no answer on ${failed.length} of ${rows.length} grids. ${failed[0].failure}`,
    );
  if (rows.length < 2 || trial.judged.length === 0)
    return finding('unchecked', 'The grid cuts nothing, or cannot be shifted.');
  const spreads = trial.judged.map((name) => {
    const errors = rows.map((row) => Number(row.errors?.[name][trial.normOf(name)]));
    return { name, spread: Math.max(...errors) / Math.min(...errors) };
  });
  const { name, spread } = spreads.reduce((worst, own) =>
    own.spread > worst.spread ? own : worst,
  );
  const found = `The error of "${name}" varies by a factor of ${brief(spread)} between the shifted grids.`;
  return spread <= MAX_ERROR_SPREAD
    ? finding('passed', found)
    : finding('fault', `${found} The answer depends on where the boundary cuts the grid.`);
}
