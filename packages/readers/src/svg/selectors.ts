// CSS selectors, as tests of a document's elements.

import Specificity from '@bramus/specificity';
import { compile, type Options } from 'css-select';
import { isTraversal, parse, stringify, type Selector as Token } from 'css-what';
import type { Spend } from './css.js';
import type { Element } from './document.js';

export interface Selector {
  readonly matches: (element: Element) => boolean;
  /** One number that orders selectors as their counts of ids, classes and types do. */
  readonly specificity: number;
  /** Something that the element itself must have, as one of its {@link keysOf}. */
  readonly key: string;
}

/** In characters. It also keeps each count of a specificity below 1000. */
const LONGEST = 1000;

/** Rules are filed under these, so that an element is tested against few of them. */
export function keysOf({ tag, attributes }: Element): Set<string> {
  const classes = attributes.class?.split(/\s+/) ?? [];
  return new Set(['*', tag, `#${attributes.id}`, ...classes.map((name) => `.${name}`)]);
}

function keyOf(tokens: readonly Token[]): string {
  const keys = tokens.slice(tokens.findLastIndex(isTraversal) + 1).flatMap((token) => {
    if (token.type === 'tag') return token.name;
    // Only `#name` and `.name` are marked so.
    if (token.type !== 'attribute' || token.ignoreCase !== 'quirks') return [];
    return (token.name === 'id' ? '#' : '.') + token.value;
  });
  return keys.at(-1) ?? '*';
}

/** Each step through the tree is counted, since selectors may take very many. */
function optionsFor(spend: Spend): Options<Element, Element> {
  const counted = <T>(result: T, length = 0): T => {
    spend(1 + length / 20);
    return result;
  };
  const listed = (elements: Element[]): Element[] => counted(elements, elements.length);
  return {
    xmlMode: true,
    relativeSelector: false,
    // Nobody points at a drawing that is being read.
    pseudos: { focus: () => false, target: () => false },
    adapter: {
      isTag: (_): _ is Element => true,
      getName: ({ tag }) => counted(tag),
      getParent: ({ parent }) => counted(parent ?? null),
      getChildren: ({ children }) => listed(children),
      getSiblings: (element) => listed(element.parent?.children ?? [element]),
      getAttributeValue: ({ attributes }, name) =>
        counted(attributes[name], attributes[name]?.length),
      hasAttrib: ({ attributes }, name) => counted(name in attributes),
      getText: () => '',
      removeSubsets: (elements) => elements,
    },
  };
}

/** Each selector of a list, or its text if it is not understood. */
export function selectorsOf(list: string, spend: Spend): (Selector | string)[] {
  const options = optionsFor(spend);
  const compiled = (tokens: Token[]): Selector | string => {
    const text = stringify([tokens]);
    if (text.length > LONGEST) return text;
    try {
      const [ids, classes, types] = Specificity.calculate(text)[0].toArray();
      const specificity = 1e6 * ids + 1e3 * classes + types;
      return { specificity, key: keyOf(tokens), matches: compile([tokens], options) };
    } catch {
      return text;
    }
  };
  try {
    return parse(list).map(compiled);
  } catch {
    return [list];
  }
}
