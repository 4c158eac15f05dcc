import { InputError, spelling, suggestion } from '@cutfem/expressions';
import type { Keys, MappingKey } from '@cutfem/forms';

/**
 * A node of a problem file. Scalars are kept as text, so that numbers and formulas are read in the
 * same way.
 */
export interface Item {
  readonly content: string | null | readonly Item[] | ReadonlyMap<string, Item>;
  /** Where it was given: `file:line`, or another source such as an override. */
  readonly origin: string;
  /** In a list, the first text such as `0,5`, which may be one number with a decimal comma. */
  readonly comma?: string;
  /** Present if an override set this item. `replaced` is what the file had in its place. */
  readonly override?: { readonly replaced?: Item };
}

/** Where in a problem a fault is. */
export interface Place {
  /** `file:line`, or where else the entry was given. */
  readonly origin: string;
  /** The formula at fault, and the offset of the offending character in it. */
  readonly formula?: { readonly text: string; readonly position: number };
}

/** An error whose message already says where its cause is. Its `brief` lacks the file and the line. */
export class LocatedError extends InputError {
  /** `path` is the key at fault, if there is one. */
  constructor(
    readonly place: Place,
    reason: string,
    path = '',
  ) {
    const brief = path ? `${path}: ${reason}` : reason;
    super(place.origin ? `${place.origin}: ${brief}` : brief, {
      subject: path || undefined,
      brief,
    });
  }
}

/**
 * The entries of a mapping, typed from the description of its keys. A key with an `example` is
 * required, so its entry is never undefined.
 */
export type Entries<Own extends Keys> = {
  readonly [Name in keyof Own]: Own[Name] extends { readonly example: string }
    ? Entry
    : Entry | undefined;
};

/** An item with its key, such as `boundary[0].dirichlet`. Its readers check it and name it in errors. */
export class Entry {
  constructor(
    readonly item: Item,
    readonly path = '',
  ) {}

  get isList(): boolean {
    return Array.isArray(this.item.content);
  }

  get isMap(): boolean {
    return this.item.content instanceof Map;
  }

  /** The last key of the path. */
  get key(): string {
    return this.path.slice(this.path.lastIndexOf('.') + 1);
  }

  error(reason: string, formula?: Place['formula']): LocatedError {
    const { origin, comma } = this.item;
    const hint = comma ? ` If "${comma}" has a decimal comma, write a point.` : '';
    return new LocatedError({ origin, formula }, reason + hint, this.path);
  }

  private expected(wanted: string): LocatedError {
    const { content } = this.item;
    if (content === null) return this.error(`The value is missing: give ${wanted}.`);
    const collection = this.isList ? 'a list' : 'a mapping';
    const found = typeof content === 'string' ? JSON.stringify(content.slice(0, 60)) : collection;
    const lacksSpace = typeof content === 'string' && /^\w+:\S/.test(content);
    const hint = lacksSpace ? ' Put a space after the colon.' : '';
    return this.error(`Expected ${wanted}, but found ${found}.${hint}`);
  }

  /** The text in Unicode's composed form, so that accented names match however they were typed. */
  text(wanted = 'a word'): string {
    return this.verbatim(wanted).normalize();
  }

  verbatim(wanted: string): string {
    if (typeof this.item.content !== 'string') throw this.expected(wanted);
    return this.item.content;
  }

  /** Whether it is this word, in any letter case. */
  is(word: string): boolean {
    const { content } = this.item;
    return typeof content === 'string' && content.toLowerCase() === word.toLowerCase();
  }

  /** One of some words, in any letter case. */
  choice<Word extends string>(words: readonly Word[]): Word {
    const word = spelling(this.text(`one of ${words.join(', ')}`), words);
    if (words.includes(word as Word)) return word as Word;
    throw this.error(
      `Unknown value "${word}".${suggestion(word, words)} The choices are ${words.join(', ')}.`,
    );
  }

  flag(): boolean {
    const word = this.text('true or false').toLowerCase();
    if (word !== 'true' && word !== 'false') throw this.expected('true or false');
    return word === 'true';
  }

  list(wanted = 'a list'): Entry[] {
    const content = this.item.content ?? [];
    if (!Array.isArray(content)) throw this.expected(wanted);
    return content.map((item, index) => new Entry(item, `${this.path}[${index}]`));
  }

  /** The entries of a mapping, in the order written, less those that an override removed. Keys that are `builtIn` may have any letter case. */
  named(wanted = 'a mapping of "key: value"', builtIn: readonly string[] = []): Map<string, Entry> {
    const content = this.item.content ?? new Map<string, Item>();
    if (!(content instanceof Map)) throw this.expected(wanted);
    const prefix = this.path && `${this.path}.`;
    const kept = [...content].filter(([, item]) => !(item.override && item.content === null));
    const entries = new Map<string, Entry>();
    for (const [written, item] of kept) {
      const key = spelling(written, builtIn);
      const entry = new Entry(item, prefix + key);
      if (entries.has(key)) throw entry.error(`The key "${key}" is given twice.`);
      entries.set(key, entry);
    }
    return entries;
  }

  /** The entry under a built-in key, which the file may write in any letter case. */
  get(key: string): Entry | undefined {
    return this.named(undefined, [key]).get(key);
  }

  /** The entries of a mapping that may have only the given keys. */
  keys<Key extends string>(known: readonly Key[]): Partial<Record<Key, Entry>> {
    const entries = this.named(`a mapping with the keys ${known.join(', ')}`, known);
    for (const [key, entry] of entries) {
      if (known.includes(key as Key)) continue;
      const hint = splitHint(key, entry) || suggestion(key, known);
      throw entry.error(`Unknown key "${key}".${hint} The keys here are ${known.join(', ')}.`);
    }
    return Object.fromEntries(entries) as Partial<Record<Key, Entry>>;
  }

  /**
   * The entries of a mapping. Throws if it has a key that the description lacks, or lacks a
   * required one.
   */
  read<Own extends Keys>({ keys }: Pick<MappingKey<Own>, 'keys'>): Entries<Own> {
    const entries = this.keys(Object.keys(keys));
    for (const [name, { example }] of Object.entries(keys))
      if (example !== undefined && !entries[name]) this.missing(name, example);
    return entries as Entries<Own>;
  }

  missing(key: string, example: string): never {
    throw this.error(`"${key}" is missing. Add it, as in "${key}: ${example}".`);
  }

  /** This entry and all beneath it. */
  *walk(): Generator<Entry> {
    yield this;
    const children = this.isList ? this.list() : this.isMap ? this.named().values() : [];
    for (const child of children) yield* child.walk();
  }
}

/**
 * A hint for an unknown key with no value. Within `{ }`, such a key is usually the rest of the
 * previous value, which a comma cut off.
 */
function splitHint(key: string, { item }: Entry): string {
  if (item.content !== null || /^\p{L}+$/u.test(key)) return '';
  if (key.includes(':')) return ' Put a space after the colon.';
  return ' A comma ended the value before it: close its brackets, or write a decimal comma as a point.';
}
