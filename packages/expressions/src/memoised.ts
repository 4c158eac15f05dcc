/** How much a {@link memoised} function remembers. */
export interface MemoOptions<Argument, Result> {
  /** The greatest total size. Past it, everything is forgotten. Default 256. */
  readonly capacity?: number;
  /** Default 1. */
  readonly sizeOf?: (result: Result) => number;
  /** Arguments with the same key have the same result. Default: the argument itself. */
  readonly keyOf?: (argument: Argument) => unknown;
}

/**
 * A pure function that remembers its results, up to a bound. Callers share a result, so none may
 * change it. A hit is one look-up with no record of recency, since hot loops ask for Gauss rules.
 */
export function memoised<Argument, Result>(
  compute: (argument: Argument) => Result,
  { capacity = 256, sizeOf, keyOf }: MemoOptions<Argument, Result> = {},
): (argument: Argument) => Result {
  const results = new Map<unknown, Result>();
  let total = 0;
  return (argument) => {
    const key = keyOf ? keyOf(argument) : argument;
    const known = results.get(key);
    if (known !== undefined) return known;
    const result = compute(argument);
    const size = sizeOf?.(result) ?? 1;
    if (size > capacity) return result;
    if (total + size > capacity) {
      results.clear();
      total = 0;
    }
    results.set(key, result);
    total += size;
    return result;
  };
}

/** A pure function of an object, which remembers each result for as long as that object lives. */
export function memoisedWeakly<Argument extends object, Result>(
  compute: (argument: Argument) => Result,
): (argument: Argument) => Result {
  const results = new WeakMap<Argument, Result>();
  return (argument) => {
    if (!results.has(argument)) results.set(argument, compute(argument));
    return results.get(argument) as Result;
  };
}
