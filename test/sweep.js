// `npm test` runs a part of each large sweep, with every kind of case in it. CUTFEM_SWEEP=1 runs
// the whole, as `.ci/run` does, and a greater number multiplies the random cases.
const SWEEP = Number(process.env.CUTFEM_SWEEP ?? 0);
if (!Number.isInteger(SWEEP) || SWEEP < 0)
  throw new Error(`CUTFEM_SWEEP is a whole number, not "${process.env.CUTFEM_SWEEP}".`);

/** The cases to run: all of them, or those that `isKept(item, index)` selects for `npm test`. */
export const sweep = (cases, isKept) => (SWEEP > 0 ? cases : cases.filter(isKept));

/** How many of `count` random cases to run. */
export const runs = (count) => (SWEEP > 0 ? SWEEP * count : Math.ceil(count / 4));
