import type { Value } from '@cutfem/assembly';
import {
  FormulaError,
  nameSpelling,
  namesIn,
  plainNumber,
  RESERVED_NAMES,
  spelling,
  suggestion,
} from '@cutfem/expressions';
import type { Entry, Item } from '../file/entry.js';
import { about } from '../file/locate.js';

const NAME = /^(?!.*[⁰¹²³⁴-⁹])[\p{L}_][\p{L}\p{N}_]*$/u;
const KEYWORDS = [...RESERVED_NAMES, 'π', 'and', 'or', 'not', 'exact', 'free', '__proto__'];
/** These names are built in, but a parameter may redefine them. */
const PREDEFINED = ['e', 'I', 'h', 'hn'];
const MISPLACED = new Map([
  ['free', ' It may stand only in the list of a "dirichlet".'],
  ['exact', ' It may stand only as a whole source or boundary value, in a file that has "exact".'],
]);
const MAX_CHAIN = 50;

/** Refuses a name that formulas could not refer to. */
export function checkName(name: string, entry: Entry): void {
  if (KEYWORDS.includes(name)) throw entry.error(`The name "${name}" is built in. Choose another.`);
  if (NAME.test(name)) return;
  throw entry.error(`"${name}" is not a name: use letters, digits and "_", with no digit first.`);
}

function unknownName(name: string, entry: Entry, known: Iterable<string>): Error {
  const text = entry.text();
  const words = [...text.matchAll(/[\p{L}\p{N}_]+/gu)];
  const position = words.find(([word]) => word === name)?.index ?? 0;
  const advice =
    MISPLACED.get(name) ?? (suggestion(name, known) || ' Define it under "parameters".');
  return entry.error(new FormulaError(`Unknown name "${name}".${advice}`, text, position).message, {
    text,
    position,
  });
}

/**
 * The words in the formulas that overrides have replaced or removed. A parameter that only those
 * used is not reported as unused.
 */
function wordsInReplaced({ content, override }: Item, isReplaced = false): string[] {
  const before = override?.replaced ? wordsInReplaced(override.replaced, true) : [];
  if (typeof content === 'string')
    return isReplaced ? before.concat(content.split(/[^\p{L}\p{N}_]+/u)) : before;
  const children = [...(content?.values() ?? [])];
  return before.concat(children.flatMap((child) => wordsInReplaced(child, isReplaced)));
}

/** The file's `parameters`, and a record of which formula uses which name. */
export class Parameters {
  readonly entries: Map<string, Entry>;
  /**
   * The parameters' values. Formulas are kept as text, so that in a custom form they may use the
   * fields. A built-in name that the file writes in another letter case is added as an alias of
   * that name.
   */
  readonly data: Record<string, Value> = {};
  private readonly mentions: { readonly entry: Entry; readonly names: Set<string> }[] = [];
  private readonly needs = new Map<string, string[]>();
  private readonly usedByFile: string[] = [];

  /**
   * `ofEquation` names the parameters that the equation reads. The file may write them in any
   * letter case, unless it has the exact spelling too.
   */
  constructor(
    private readonly root: Entry,
    section: Entry | undefined,
    private readonly ofEquation: readonly string[] = [],
  ) {
    const written = section?.named();
    const respelled = ofEquation.filter((name) => !written?.has(name));
    this.entries = section?.named(undefined, respelled) ?? new Map();
    for (const [name, entry] of this.entries) {
      checkName(name, entry);
      const needs: string[] = [];
      this.needs.set(name, needs);
      this.data[name] = this.read(entry, needs);
    }
    const depths = new Map<string, number>();
    for (const name of this.entries.keys()) this.depthOf(name, [], depths);
  }

  /**
   * Reads a number, a formula's text or nested lists of these, and adds the names in it to `uses`.
   */
  read(entry: Entry, uses: string[] = this.usedByFile): Value {
    if (entry.isList) {
      const items = entry.list().map((item) => this.read(item, uses));
      if (items.length === 0) throw entry.error('The list is empty.');
      return items;
    }
    const text = entry.text('a number, a formula or a list');
    const number = plainNumber(text);
    if (number !== undefined) return number;
    const names = about(entry, entry, () => namesIn(text));
    this.mentions.push({ entry, names });
    for (const name of names) {
      const meant = this.entries.has(name) ? name : spelling(name, this.ofEquation);
      if (meant !== name && this.entries.has(meant)) this.data[name] = meant;
      uses.push(name, meant);
    }
    return text;
  }

  /** Gives a parameter a formula that was put together from several entries. Messages point at `entry`, unless it has its own. */
  define(name: string, entry: Entry, text: string): void {
    checkName(name, entry);
    if (!this.entries.has(name)) this.entries.set(name, entry);
    this.data[name] = text;
    this.needs.set(name, [...about(entry, entry, () => namesIn(text))]);
    this.depthOf(name, [], new Map());
  }

  /** Every formula that has been read. */
  get formulas(): Entry[] {
    return this.mentions.map(({ entry }) => entry);
  }

  /** Refuses a parameter with one of these names. */
  reserve(names: readonly string[], meaning: string): void {
    for (const name of names) {
      const entry = this.entries.get(name);
      if (entry) throw entry.error(`"${name}" is ${meaning}. Give the parameter another name.`);
    }
  }

  /**
   * Checks that every name is defined and every parameter is used. Call it after the whole file is
   * read.
   */
  check(builtIn: readonly string[], ownNames: readonly string[]): void {
    const { data, ofEquation } = this;
    const known = new Set([...Object.keys(data), ...builtIn, ...ownNames, ...RESERVED_NAMES]);
    for (const { entry, names } of this.mentions) {
      for (const name of names) {
        if (known.has(name) || PREDEFINED.includes(name)) continue;
        const meant = nameSpelling(name, [...builtIn, ...RESERVED_NAMES, ...PREDEFINED]);
        if (meant === name || this.entries.has(meant) || ownNames.includes(meant))
          throw unknownName(name, entry, known);
        data[name] = meant;
      }
    }
    const used = new Set([...ofEquation, ...this.usedByFile, ...wordsInReplaced(this.root.item)]);
    for (const name of used) for (const other of this.needs.get(name) ?? []) used.add(other);
    const unused = [...this.entries].filter(([name]) => !used.has(name));
    if (unused.length === 0) return;
    // Blame an unused parameter that no other needs, since the rest may be unused only because of
    // it.
    const needed = new Set([...this.needs.values()].flat());
    const [name, entry] = unused.find(([own]) => !needed.has(own)) ?? unused[0];
    const candidates = entry.item.override ? [...ofEquation, ...this.entries.keys()] : ofEquation;
    const own = ofEquation.length > 0 ? ` The equation takes ${ofEquation.join(', ')}.` : '';
    const advice = suggestion(name, candidates) || ` Use it in a formula or remove it.${own}`;
    throw entry.error(`The parameter "${name}" is unused.${advice}`);
  }

  private depthOf(name: string, chain: readonly string[], depths: Map<string, number>): number {
    const entry = this.entries.get(name);
    if (!entry) return 0;
    if (chain.includes(name)) {
      const circle = [...chain.slice(chain.indexOf(name)), name].join(' → ');
      throw entry.error(`"${name}" is defined in terms of itself: ${circle}.`);
    }
    let depth = depths.get(name) ?? 1;
    if (!depths.has(name) && chain.length < MAX_CHAIN) {
      for (const other of this.needs.get(name) ?? [])
        depth = Math.max(depth, 1 + this.depthOf(other, [...chain, name], depths));
    }
    if (chain.length + depth > MAX_CHAIN)
      throw entry.error(`Parameters are defined through more than ${MAX_CHAIN} others.`);
    depths.set(name, depth);
    return depth;
  }
}
