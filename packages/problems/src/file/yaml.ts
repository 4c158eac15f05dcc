import { isAlias, isMap, isScalar, isSeq, LineCounter, type Node, parseDocument } from 'yaml';
import { type Item, LocatedError } from './entry.js';
import { shield, unshield } from './shield.js';

/**
 * The most values in a file. Each use of an alias counts in full, since nested aliases grow
 * exponentially.
 */
const MAX_ITEMS = 100_000;
const MAX_DEPTH = 20;

const ADVICE: Readonly<Record<string, string>> = {
  TAB_AS_INDENT: 'Indent with spaces.',
  BAD_DQ_ESCAPE: 'Write a path with "/", or without double quotes.',
  MULTIPLE_DOCS: 'A file holds one problem.',
};
const GENERAL_ADVICE = 'Check the indentation and the brackets, or put the value in quotes.';

/** Parses YAML or JSON. `originOf` says how messages refer to a line. */
export function parseYaml(text: string, originOf: (line: number) => string): Item {
  const lineCounter = new LineCounter();
  const document = parseDocument(shield(text), {
    schema: 'failsafe',
    merge: true,
    lineCounter,
    prettyErrors: false,
    uniqueKeys: false,
  });
  const originAt = (offset = 0): string => originOf(lineCounter.linePos(offset).line);
  for (const { code, message, pos } of document.errors) {
    // The parser reports a tab that follows spaces as some other error, on that line or the one
    // before.
    const { line } = lineCounter.linePos(pos[0]);
    const isTabbed = (own: number): boolean =>
      /^ +\t\s*\S/.test(text.slice(lineCounter.lineStarts[own - 1] ?? text.length));
    const tabbed =
      /^(BAD_INDENT|BLOCK_AS_IMPLICIT_KEY)$/.test(code) && [line, line + 1].find(isTabbed);
    if (tabbed)
      throw new LocatedError(
        { origin: originOf(tabbed) },
        `Invalid YAML: A tab indents this line. Indent with spaces.`,
      );
    const cause = code === 'MULTIPLE_DOCS' ? 'A second document begins' : unshield(message);
    throw new LocatedError(
      { origin: originAt(pos[0]) },
      `Invalid YAML or JSON: ${cause}. ${ADVICE[code] ?? GENERAL_ADVICE}`,
    );
  }

  const anchors = new Map<string, { content: Item['content']; size: number }>();
  let count = 0;

  function contentOf(node: Node | null, origin: string, depth: number): Item['content'] {
    if (isAlias(node)) {
      const target = anchors.get(node.source);
      if (!target) throw new LocatedError({ origin }, `No anchor "&${node.source}" comes before.`);
      count += target.size;
      return target.content;
    }
    if (isSeq<Node>(node)) return node.items.map((item) => convert(item, item, depth + 1));
    if (isScalar(node)) {
      const value = unshield(String(node.value ?? '')).trim();
      return value === '' || (node.type === 'PLAIN' && /^(null|Null|NULL|~)$/.test(value))
        ? null
        : value;
    }
    if (!isMap<Node, Node>(node)) return null;
    const items = new Map<string, Item>();
    const merged: Item[] = [];
    for (const { key, value } of node.items) {
      // The parser gives the merge key `<<` a symbol for its value.
      if (isScalar(key) && typeof key.value === 'symbol') {
        const item = convert(value, key, depth + 1);
        merged.push(...(Array.isArray(item.content) ? item.content : [item]));
        continue;
      }
      const name = convert(key, key, depth + 1);
      if (typeof name.content !== 'string')
        throw new LocatedError({ origin: name.origin }, `A key must be a word.`);
      const word = name.content.normalize();
      if (items.has(word))
        throw new LocatedError({ origin: name.origin }, `The key "${word}" is given twice.`);
      items.set(word, convert(value, key, depth + 1));
    }
    // A map's own keys take precedence over merged ones, and earlier merges over later ones.
    for (const { content, origin: place } of merged) {
      if (!(content instanceof Map))
        throw new LocatedError(
          { origin: place },
          `"<<" merges a map, such as *name, or a list of maps.`,
        );
      for (const [word, item] of content) if (!items.has(word)) items.set(word, item);
    }
    return items;
  }

  /**
   * Finds a possible decimal comma: YAML reads `[0,5, 1]` as three numbers. That may be intended,
   * so it is mentioned only if the list causes an error.
   */
  function commaIn(node: Node | null): string | undefined {
    if (!isSeq(node) || !node.flow || !node.range) return undefined;
    return /(?<![\d.])\d+,\d+(?![\d.])/.exec(text.slice(node.range[0], node.range[1]))?.[0];
  }

  function convert(node: Node | null, start: Node | null, depth: number): Item {
    const origin = originAt(start?.range?.[0]);
    if (depth > MAX_DEPTH)
      throw new LocatedError({ origin }, `The file is nested more than ${MAX_DEPTH} deep.`);
    const before = count++;
    const content = contentOf(node, origin, depth);
    if (count > MAX_ITEMS) {
      throw new LocatedError(
        { origin },
        `The file has more than ${MAX_ITEMS} values, counting each use of an alias.`,
      );
    }
    if (node?.anchor) anchors.set(node.anchor, { content, size: count - before });
    return { content, origin, comma: commaIn(node) };
  }

  return convert(document.contents, document.contents, 0);
}
