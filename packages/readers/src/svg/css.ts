// The declarations and rules in CSS text that bear on a drawing's shape.

import type { CssNode, ParseOptions } from 'css-tree';
import parse from 'css-tree/parser';

export interface Declaration {
  readonly name: string;
  readonly value: string;
  readonly isImportant: boolean;
}

export interface Rule {
  /** With commas between them. */
  readonly selectors: string;
  readonly declarations: readonly Declaration[];
}

/** Counts work against a limit, in units of about one test of an element. */
export type Spend = (tests: number) => void;

/** The properties that bear on the shape or on a note. */
const READ =
  /^(fill(-rule|-opacity)?|stroke|opacity|display|visibility|clip-(path|rule)|mask|overflow|font-size|transform(-origin|-box)?|[cr]?[xy]|r|d|width|height)$/;

const childrenOf = (node: CssNode | null): CssNode[] =>
  node && 'children' in node && node.children ? node.children.toArray() : [];

/** Values and selectors are left as text, which still has its comments. */
const textOf = (node: CssNode | null): string =>
  node?.type === 'Raw' ? node.value.replace(/\/\*[\s\S]*?(?:\*\/|$)/g, '').trim() : '';

/** The parser passes over a fault as a browser does, but reads the whole text again to place it. */
function parsed(text: string, context: ParseOptions['context'], spend: Spend): CssNode {
  return parse(text, {
    context,
    parseValue: false,
    parseRulePrelude: false,
    parseAtrulePrelude: false,
    onParseError: () => spend(100 + text.length / 10),
  });
}

function declarationsIn(block: CssNode): Declaration[] {
  return childrenOf(block).flatMap((node) => {
    if (node.type !== 'Declaration') return [];
    const [name, value] = [node.property.toLowerCase(), textOf(node.value)];
    return READ.test(name) && value ? { name, value, isImportant: Boolean(node.important) } : [];
  });
}

/** Of a `style` attribute. */
export function declarationsOf(text: string, spend: Spend): Declaration[] {
  return declarationsIn(parsed(text, 'declarationList', spend));
}

function rulesIn(parent: CssNode | null): Rule[] {
  return childrenOf(parent).flatMap((node) => {
    if (node.type === 'Rule')
      return { selectors: textOf(node.prelude), declarations: declarationsIn(node.block) };
    const holds =
      node.type === 'Atrule' &&
      /^(layer .*|media (all|screen))$/is.test(`${node.name} ${textOf(node.prelude)}`);
    return holds ? rulesIn(node.block) : [];
  });
}

/** Those of a style sheet that hold on any screen, in order. */
export function rulesOf(sheet: string, spend: Spend): Rule[] {
  const rules = rulesIn(parsed(sheet, 'stylesheet', spend));
  return rules.filter(({ declarations }) => declarations.length > 0);
}
