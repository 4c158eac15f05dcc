/**
 * A copy of lists and plain objects, to any depth, that no later change to the caller's can reach.
 * Parameters, fields and all else are kept as they are, so that they are still followed.
 */
export function snapshot<T>(value: T): T {
  if (Array.isArray(value)) return Object.freeze(value.map(snapshot)) as T;
  if (value?.constructor !== Object) return value;
  const entries = Object.entries(value).map(([name, own]) => [name, snapshot(own)]);
  return Object.freeze(Object.fromEntries(entries)) as T;
}
