// The cascade: presentation attributes, then style sheets, then the style attribute.

import { InputError } from '@cutfem/expressions';
import { append } from '@cutfem/geometry';
import { quoted } from '../planar/curves.js';
import type { Element } from './document.js';

/** An element's attributes, overridden by its styles. */
export type Properties = Readonly<Record<string, string | undefined>>;

interface Declaration {
  readonly name: string;
  readonly value: string;
  readonly isImportant: boolean;
}

/** The tests on one element, and whether the compound before it must match that element's parent. */
interface Compound {
  readonly tests: ((element: Element) => boolean)[];
  readonly isChild: boolean;
}

interface Rule {
  readonly compounds: readonly Compound[];
  readonly specificity: number;
  readonly order: number;
  readonly declarations: readonly Declaration[];
}

/** The properties that bear on the shape or on a note. */
const READ =
  /^(fill(-rule|-opacity)?|stroke|opacity|display|visibility|clip-(path|rule)|mask|overflow|font-size|transform(-origin|-box)?|[cr]?[xy]|r|d|width|height)$/;
const MAX_TESTS = 2e7;

function declarationsOf(text: string): Declaration[] {
  return text.split(';').flatMap((own) => {
    const colon = own.indexOf(':');
    const name = own.slice(0, Math.max(0, colon)).trim().toLowerCase();
    const [value, flag] = own.slice(colon + 1).split('!');
    if (!READ.test(name) || value.trim() === '') return [];
    return { name, value: value.trim(), isImportant: flag !== undefined };
  });
}

const withoutComments = (text: string): string =>
  text.replace(/\/\*[\s\S]*?(?:\*\/|$)|<!--|-->/g, '');
const classesOf = ({ attributes }: Element): string[] => attributes.class?.split(/\s+/) ?? [];

const WORD = String.raw`(?:[\w\u0080-\uffff-]|\\[^\da-f])+`;
const SIMPLE = new RegExp(
  String.raw`\s*(>)\s*|(\s+)|([.#:]?)(${WORD}|\*)|\[(${WORD})(?:=["']?([^\]"']*)["']?)?\]`,
  'giy',
);
const PSEUDO_CLASSES = new Map<string, (element: Element) => boolean>([
  ['root', ({ parent }) => !parent],
  ['first-child', (element) => element.parent?.children[0] === element],
  ['last-child', (element) => element.parent?.children.at(-1) === element],
  ...['hover', 'focus', 'active', 'target'].map((name) => [name, () => false] as const),
]);

/** `key` is something that the element itself must have. Nothing, for a selector that is not understood. */
function selectorOf(
  text: string,
): { compounds: Compound[]; specificity: number; key: string } | undefined {
  if (text.length > 1000) return undefined;
  const compounds: Compound[] = [{ tests: [], isChild: false }];
  let [specificity, key, length] = [0, '*', 0];
  for (const [all, child, space, sign, word, attribute, value] of text.matchAll(SIMPLE)) {
    length += all.length;
    if (child || space) {
      compounds.push({ tests: [], isChild: Boolean(child) });
      key = '*';
      continue;
    }
    if (word === '*') continue;
    const name = word?.replace(/\\(.)/g, '$1');
    let test: ((element: Element) => boolean) | undefined;
    if (attribute)
      test = ({ attributes }) =>
        value === undefined ? attribute in attributes : attributes[attribute] === value;
    else if (sign === '#') test = ({ attributes }) => attributes.id === name;
    else if (sign === '.') test = (element) => classesOf(element).includes(name);
    else if (sign === ':') test = PSEUDO_CLASSES.get(name);
    else test = ({ tag }) => tag === name;
    if (!test) return undefined;
    compounds[compounds.length - 1].tests.push(test);
    specificity += sign === '#' ? 1e6 : sign === '' ? 1 : 1e3;
    if (word && sign !== ':') key = sign + name;
  }
  return length === text.length && length > 0 ? { compounds, specificity, key } : undefined;
}

/** The selectors and the body of each rule that holds on any screen. */
function* blocksOf(sheet: string): Generator<[string, string]> {
  const preludes: string[] = [];
  let [from, closed] = [0, 0];
  const isClosed = (prelude: string): boolean => !/^@(layer\b|media\s+(all|screen)$)/.test(prelude);
  for (const { 0: mark, index } of sheet.matchAll(/[{}]/g)) {
    const text = sheet.slice(from, index);
    from = index + 1;
    if (mark === '{') {
      preludes.push(text.slice(text.lastIndexOf(';') + 1).trim());
      closed += Number(isClosed(preludes[preludes.length - 1]));
      continue;
    }
    const prelude = preludes.pop();
    if (prelude === undefined) continue;
    closed -= Number(isClosed(prelude));
    if (closed === 0 && !prelude.startsWith('@')) yield [prelude, text];
  }
}

export class Styles {
  readonly notes: string[] = [];
  private readonly rules = new Map<string, Rule[]>();
  private readonly known = new Map<Element, Properties>();
  private tests = 0;

  constructor(sheets: readonly string[]) {
    const unknown: string[] = [];
    let order = 0;
    for (const sheet of sheets.map(withoutComments)) {
      for (const [selectors, body] of blocksOf(sheet)) {
        const declarations = declarationsOf(body);
        if (declarations.length === 0) continue;
        for (const text of selectors.split(',')) {
          const selector = selectorOf(text.trim());
          if (selector)
            append(this.rules, selector.key, { ...selector, order: order++, declarations });
          else unknown.push(text.trim());
        }
      }
    }
    if (unknown.length > 0)
      this.notes.push(
        `Ignored styles whose selectors are not understood, such as ${quoted(unknown[0])}.`,
      );
    if (sheets.some((sheet) => sheet.includes('@import')))
      this.notes.push('A style sheet imports another, which was not opened.');
  }

  of(element: Element): Properties {
    const known = this.known.get(element);
    if (known) return known;
    const { tag, attributes } = element;
    const keys = ['*', tag, `#${attributes.id}`, ...classesOf(element).map((name) => `.${name}`)];
    const declarations = [...new Set(keys)]
      .flatMap((key) => this.rules.get(key) ?? [])
      .filter(({ compounds }) => this.matches(element, compounds, compounds.length - 1))
      .sort((a, b) => a.specificity - b.specificity || a.order - b.order)
      .flatMap((rule) => rule.declarations)
      .concat(declarationsOf(withoutComments(attributes.style ?? '')))
      .sort((a, b) => Number(a.isImportant) - Number(b.isImportant));
    this.spend(5 * declarations.length);
    const properties = { ...attributes };
    for (const { name, value } of declarations) {
      // On other elements, a size is that of a box on a web page.
      const isPageSize = /^(width|height)$/.test(name) && tag !== 'rect';
      if (!isPageSize) properties[name] = value;
    }
    this.known.set(element, properties);
    return properties;
  }

  private matches(element: Element, compounds: readonly Compound[], k: number): boolean {
    const { tests, isChild } = compounds[k];
    this.spend(1 + tests.length * (1 + (element.attributes.class?.length ?? 0) / 20));
    if (!tests.every((test) => test(element))) return false;
    if (k === 0) return true;
    for (let above = element.parent; above; above = isChild ? undefined : above.parent)
      if (this.matches(above, compounds, k - 1)) return true;
    return false;
  }

  private spend(tests: number): void {
    this.tests += tests;
    if (this.tests > MAX_TESTS)
      throw new InputError('The style sheets have too many rules for this many elements.');
  }
}
