// JavaScript drops a misspelt option in silence, so every exported function checks its own.

import { InputError } from './errors.js';
import { suggestion } from './suggestion.js';

/** Makes the compiler refuse a list of keys that leaves out one of the options' type. */
type Complete<Options, Listed> = [Exclude<keyof Options, Listed>] extends [never]
  ? unknown
  : { readonly missing: Exclude<keyof Options, Listed> };

/**
 * Refuses options that are not an object, or that have a key which is not `known`. `owner` is what
 * messages call their taker, such as `grid`. A key whose value is `undefined` counts as absent.
 */
export function checkOptions<Options extends object, const Key extends keyof Options & string>(
  owner: string,
  options: Options,
  known: readonly Key[] & Complete<Options, Key>,
): void {
  checkKeys(owner, options, known);
}

/** As {@link checkOptions}, for keys that are only known when the program runs. */
export function checkKeys(owner: string, options: object, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new InputError(
      `The options of ${owner} must be an object, such as { ${known[0]}: … }, not ${describe(options)}.`,
    );
  }
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined || known.includes(key)) continue;
    throw new InputError(
      `Unknown option "${key}" of ${owner}.${suggestion(key, known)} Its options are ${known.join(', ')}.`,
      { subject: key },
    );
  }
}

function describe(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'string' ? `"${value}"` : String(value);
}
