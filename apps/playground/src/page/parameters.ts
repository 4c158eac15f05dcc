// The numbers among a problem's parameters, and the ranges of their sliders.

import { formula, isConstant } from '@cutfem/expressions';
import { isMap, isScalar, parseDocument } from 'yaml';

export interface NumericParameter {
  readonly name: string;
  readonly value: number;
  /** The offsets of its value in the text. */
  readonly from: number;
  readonly to: number;
}

/** The value of a number, or of a formula such as `pi/6` that uses no other name. */
function constantIn(text: string): number | undefined {
  try {
    const {
      shape,
      items: [item],
    } = formula(text, { dim: 3 });
    return shape.length === 0 && isConstant(item) && Number.isFinite(item.value)
      ? item.value
      : undefined;
  } catch {
    return undefined;
  }
}

/** The text at the same offsets, without what may derail YAML: all before the section, and the indices in formulas. */
function readable(text: string): string {
  const start = Math.max(0, text.search(/^parameters *:/im));
  const rest = text
    .slice(start)
    .replace(/(?<=[\w)*/+])(\[[^[\]\n]*\])+/g, ({ length }) => '?'.repeat(length));
  return `${' '.repeat(start)}\n`.slice(1) + rest;
}

/** It reads what it can of a text with faults, which the worker reports. */
export function numericParameters(text: string): NumericParameter[] {
  const { contents } = parseDocument(readable(text), { schema: 'failsafe' });
  const isSection = (key: unknown): boolean =>
    isScalar(key) && /^parameters$/i.test(String(key.value));
  const section = isMap(contents) && contents.items.find(({ key }) => isSection(key))?.value;
  if (!isMap(section)) return [];
  return section.items.flatMap(({ key, value: node }) => {
    if (!isScalar(key) || !isScalar(node) || !node.range || node.type?.startsWith('BLOCK'))
      return [];
    const value = constantIn(String(node.value));
    const [from, to] = node.range;
    return value === undefined ? [] : { name: String(key.value), value, from, to };
  });
}

const STEPS = 50;

/** From near zero to twice the value, keeping its sign. */
export function sliderRange({
  name,
  value,
}: NumericParameter): Record<'min' | 'max' | 'step', number> {
  if (/^poisson$/i.test(name) && value >= 0 && value < 0.5)
    return { min: 0, max: 0.49, step: 0.01 };
  if (value === 0) return { min: -1, max: 1, step: 1 / STEPS };
  const step = Number((Math.abs(value) / STEPS).toPrecision(3));
  const far = Number((2 * STEPS * step).toPrecision(3));
  return value > 0 ? { min: step, max: far, step } : { min: -far, max: -step, step };
}
