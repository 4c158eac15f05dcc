import type { Norms } from '@cutfem/assembly';
import { brief, type Finding, findingMaker } from './finding.js';
import type { Outcome, Trial } from './trial.js';

/** One grid of an audit's refinement. */
export type RefinementRow = Outcome & { readonly cells: number; readonly dofs: number };

export const MANUFACTURED = 'a manufactured solution';

/**
 * How far an observed order may fall below the expected one. It fluctuates, since each grid cuts
 * the shape differently.
 */
const SLACK = 0.3;
/** An error below this is rounding, since the manufactured solution is of size 1. */
const ROUNDING = 1e-11;

/**
 * The higher of two observed orders: over the last refinement, and over all of them. Either alone
 * may be low by chance.
 */
function observedOrder(rows: readonly RefinementRow[], name: string, norm: keyof Norms): number {
  const last = rows[rows.length - 1];
  const from = (row: RefinementRow): number =>
    Math.log(Number(row.errors?.[name][norm]) / Number(last.errors?.[name][norm])) /
    Math.log(last.cells / row.cells);
  return Math.max(from(rows[0]), from(rows[rows.length - 2]));
}

/**
 * Judges the observed orders. `against` names the solution in messages. If `excuse` is given, low
 * orders are a note with that explanation, and not a fault.
 */
export function checkOrders(
  trial: Trial,
  rows: readonly RefinementRow[],
  against: string,
  excuse?: string,
): Finding {
  const finding = findingMaker('orders');
  const failed = rows.find(({ failure }) => failure);
  if (failed)
    return finding(
      'fault',
      `There is no answer on ${failed.cells} cells, for ${against}. ${failed.failure}`,
    );
  const finest = rows[rows.length - 1].errors ?? {};
  const volume = trial.domain.interior.size();
  const names = trial.judged.filter((name) => finest[name]?.l2 > ROUNDING * Math.sqrt(volume));
  if (rows.length < 2) return finding('unchecked', 'This mesh cannot be refined.');
  if (names.length === 0)
    return finding(
      'unchecked',
      `The errors against ${against} are at rounding level. Use coarser grids.`,
    );
  const expected = trial.expectedOrder;
  const orders = names.map((name) => {
    const norm = trial.normOf(name);
    const order = observedOrder(rows, name, norm);
    const l2 = observedOrder(rows, name, 'l2');
    const text =
      norm === 'h1'
        ? `${order.toFixed(1)} in H1 and ${l2.toFixed(1)} in L2`
        : `${l2.toFixed(1)} in L2`;
    return {
      text: `"${name}" converges at order ${text}`,
      isLow: !(order >= expected - SLACK),
      lacksGain: norm === 'h1' && l2 < expected + 1 - SLACK,
    };
  });
  const found = `Against ${against}, ${orders.map(({ text }) => text).join(', and ')}.`;
  if (excuse && orders.some(({ isLow }) => isLow)) return finding('note', `${found} ${excuse}`);
  if (orders.some(({ isLow }) => isLow))
    return finding(
      'fault',
      `${found} These spaces should give ${brief(expected)}. If nothing else is at fault, try finer grids.`,
    );
  if (orders.some(({ lacksGain }) => lacksGain))
    return finding(
      'note',
      `${found} L2 gains less than a whole order, as when the symmetric term, such as -dn(v)*(u - g), is missing or reversed.`,
    );
  return finding('passed', found);
}
