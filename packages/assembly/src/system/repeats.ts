// Finds the matrix rows that are shifted copies of earlier ones, before any is assembled. Row r is a
// copy of row r − p if equally many sites add to both, and each site that adds to r has the same
// element matrix as the site before it, with all of its unknowns p further on.

import { sourcesOf } from '@cutfem/solvers';
import type { LocalSystem } from './local-system.js';

const IRREGULAR = -1;

/**
 * The amount by which every unknown of a site exceeds that of the site before, or `IRREGULAR` if
 * there is no one such amount.
 */
function shiftOf(unknowns: Int32Array, before: Int32Array): number {
  const shift = unknowns[0] - before[0];
  for (let i = 1; i < unknowns.length; i++) if (unknowns[i] - before[i] !== shift) return IRREGULAR;
  return shift > 0 ? shift : IRREGULAR;
}

/** The stored row that each one repeats, or itself. */
export function repeatedRows(locals: readonly LocalSystem[], rows: number): Int32Array {
  const periods = new Int32Array(rows);
  const counts = new Int32Array(rows);
  for (const local of locals.filter(({ hasMatrix }) => hasMatrix)) {
    const { coefficients: unknowns, siteCount, keys } = local;
    const before = new Int32Array(unknowns.length);
    let lastKey: string | undefined;
    for (let index = 0; index < siteCount; index++) {
      local.number(index);
      const key = keys.keyOf(index);
      const shift = key !== undefined && key === lastKey ? shiftOf(unknowns, before) : IRREGULAR;
      lastKey = key;
      for (let i = 0; i < unknowns.length; i++) {
        const row = unknowns[i];
        before[i] = row;
        periods[row] = counts[row]++ === 0 || periods[row] === shift ? shift : IRREGULAR;
      }
    }
  }
  for (let row = 0; row < rows; row++) {
    if (periods[row] > 0 && counts[row] !== counts[row - periods[row]]) periods[row] = IRREGULAR;
  }
  return sourcesOf(periods);
}
