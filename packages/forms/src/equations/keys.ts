// Descriptions of the keys of a problem file. The file's reader, its JSON Schema and the manual's
// tables all come from them, so a key is written down once.

/** What any key may have. */
export interface KeyOptions {
  /** An example for the error message if the key is missing. Giving one makes the key required. */
  readonly example?: string;
  /** Its default, as the manual states it. For an equation's coefficient, one that is a number is filled in. */
  readonly default?: string;
  /** The one dimension in which it applies. */
  readonly dim?: 2 | 3;
  /** Whether the word `exact` may stand for it, to derive it from the exact solution. */
  readonly mayBeExact?: boolean;
}

/** Keys by name. */
export type Keys = Readonly<Record<string, Key>>;

/** A key whose value is a mapping with keys of its own. */
export interface MappingKey<Own extends Keys = Keys> extends KeyOptions {
  /** Which sort of value it has. */
  readonly kind: 'mapping';
  /** One line on what it means. */
  readonly summary: string;
  /** The keys that the mapping may have. */
  readonly keys: Own;
}

/** What one key of a problem file holds and means. Make one with a function of {@link key}. */
export type Key =
  | MappingKey
  | (KeyOptions & { readonly summary: string } & (
        | { readonly kind: 'value' | 'number' | 'text' | 'flag' }
        | { readonly kind: 'choice'; readonly words: readonly string[] }
        | { readonly kind: 'list'; readonly item: Key }
        | { readonly kind: 'named'; readonly each?: Key; readonly keys: Keys }
        | { readonly kind: 'either'; readonly forms: readonly Key[] }
        | { readonly kind: 'reference'; readonly name: string; readonly target: () => Key }
      ));

type Plain = <const Options extends KeyOptions = object>(
  summary: string,
  options?: Options,
) => Key & Options;

const plain = (kind: 'value' | 'number' | 'text' | 'flag'): Plain =>
  ((summary: string, options?: KeyOptions) => ({ kind, summary, ...options })) as Plain;

/** Makes the descriptions of keys. Each function takes a line on what the key means. */
export const key = {
  /** A number, a formula of position, or lists of those. */
  value: plain('value'),
  /** A constant, which may be written as a formula of the parameters. */
  number: plain('number'),
  /** A name or other text. */
  text: plain('text'),
  /** `true` or `false`. */
  flag: plain('flag'),
  /** One of some words. */
  choice: (summary: string, words: readonly string[], options?: KeyOptions): Key => ({
    kind: 'choice',
    summary,
    words,
    ...options,
  }),
  /** A list of like items. */
  list: (summary: string, item: Key, options?: KeyOptions): Key => ({
    kind: 'list',
    summary,
    item,
    ...options,
  }),
  /** A mapping with these keys and no others. */
  mapping: <Own extends Keys>(
    summary: string,
    keys: Own,
    options?: KeyOptions,
  ): MappingKey<Own> => ({
    kind: 'mapping',
    summary,
    keys,
    ...options,
  }),
  /** @internal A mapping whose keys the user chooses, beside any that are known. */
  named: (summary: string, each?: Key, keys: Keys = {}): Key => ({
    kind: 'named',
    summary,
    each,
    keys,
  }),
  /** @internal A value that may be written in any of several ways. */
  either: (summary: string, ...forms: Key[]): Key => ({ kind: 'either', summary, forms }),
  /** @internal A description that may contain itself, as a union of shapes does. */
  reference: (summary: string, name: string, target: () => Key): Key => ({
    kind: 'reference',
    summary,
    name,
    target,
  }),
  /** @internal The same key, required. */
  required: <Own extends Key>(own: Own, example: string): Own & { readonly example: string } => ({
    ...own,
    example,
  }),
};
