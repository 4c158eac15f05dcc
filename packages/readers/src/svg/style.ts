// The cascade: presentation attributes, then style sheets, then the style attribute.

import { InputError } from '@cutfem/expressions';
import { append } from '@cutfem/geometry';
import { quoted } from '../planar/curves.js';
import { type Declaration, declarationsOf, rulesOf, type Spend } from './css.js';
import type { Element } from './document.js';
import { keysOf, type Selector, selectorsOf } from './selectors.js';

/** An element's attributes, overridden by its styles. */
export type Properties = Readonly<Record<string, string | undefined>>;

interface FiledRule extends Selector {
  readonly order: number;
  readonly declarations: readonly Declaration[];
}

const MAX_TESTS = 2e7;

export class Styles {
  readonly notes: string[] = [];
  private readonly rules = new Map<string, FiledRule[]>();
  private readonly known = new Map<Element, Properties>();
  /** By the text of a `style` attribute, which editors repeat on many elements. */
  private readonly inline = new Map<string, readonly Declaration[]>();
  private tests = 0;

  private readonly spend: Spend = (tests) => {
    this.tests += tests;
    if (this.tests > MAX_TESTS)
      throw new InputError(
        'The style sheets have too many faults, or too many rules for this many elements.',
      );
  };

  constructor(sheets: readonly string[]) {
    const unknown: string[] = [];
    const rules = sheets.flatMap((sheet) => rulesOf(sheet, this.spend));
    for (const [order, { selectors, declarations }] of rules.entries()) {
      for (const selector of selectorsOf(selectors, this.spend)) {
        this.spend(100);
        if (typeof selector === 'string') unknown.push(selector);
        else append(this.rules, selector.key, { ...selector, order, declarations });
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
    const candidates = [...keysOf(element)].flatMap((key) => this.rules.get(key) ?? []);
    const declarations = candidates
      .filter(({ matches }) => matches(element))
      .sort((a, b) => a.specificity - b.specificity || a.order - b.order)
      .flatMap((rule) => rule.declarations)
      .concat(this.inlineOf(attributes.style ?? ''))
      .sort((a, b) => Number(a.isImportant) - Number(b.isImportant));
    this.spend(candidates.length + 5 * declarations.length);
    const properties = { ...attributes };
    for (const { name, value } of declarations) {
      // On other elements, a size is that of a box on a web page.
      const isPageSize = /^(width|height)$/.test(name) && tag !== 'rect';
      if (!isPageSize) properties[name] = value;
    }
    this.known.set(element, properties);
    return properties;
  }

  private inlineOf(text: string): readonly Declaration[] {
    const declarations = this.inline.get(text) ?? declarationsOf(text, this.spend);
    this.inline.set(text, declarations);
    return declarations;
  }
}
