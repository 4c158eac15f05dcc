// The columns of a table, and the notation of their numbers.

import { checkOptions } from '@cutfem/expressions';
import type { Row } from '../data.js';
import { formatNumbers } from '../numbers.js';

const FEWEST_DIGITS = 4;
const MOST_DIGITS = 8;

/** How a table writes its numbers. */
export interface TableOptions {
  /** Rounds each number by itself to this many significant digits. By default a column has one notation, with the digits that tell its entries apart. */
  readonly digits?: number;
}

export interface Cell {
  /** On one line. */
  readonly text: string;
  readonly isNumber: boolean;
}

export interface Column {
  /** The heading, then one cell per row. */
  readonly cells: readonly Cell[];
  readonly isNumeric: boolean;
}

/** In the order first seen. */
export function columnNames(rows: readonly Row[]): string[] {
  return [...new Set(rows.flatMap((row) => Object.keys(row)))];
}

/** A row that lacks a column called `constructor` must not show Object's. */
export function entryOf(row: Row, name: string): Row[string] {
  return Object.hasOwn(row, name) ? row[name] : undefined;
}

/** `owner` is the function that was given the options. */
export function columnsOf(
  owner: string,
  rows: readonly Row[],
  options: TableOptions = {},
): Column[] {
  checkOptions(owner, options, ['digits']);
  const { digits } = options;
  return columnNames(rows).map((name) => {
    const values = rows.map((row) => entryOf(row, name));
    const numbers = values.filter((value) => typeof value === 'number');
    const format = digits
      ? (value: number) => formatNumbers(value, digits)
      : numberFormat(numbers.filter(Number.isFinite));
    const textOf = (value: Row[string]): string => {
      if (typeof value === 'number') return Number.isFinite(value) ? format(value) : String(value);
      if (typeof value === 'boolean') return value ? 'yes' : 'no';
      return (value ?? '').replace(/\p{Cc}+/gu, ' ');
    };
    const cells = [name, ...values].map((value) => ({
      text: textOf(value),
      isNumber: typeof value === 'number',
    }));
    return { cells, isNumeric: numbers.length > 0 };
  });
}

/** From columns to lines, the heading first. */
export function transposed<T>(columns: readonly (readonly T[])[]): T[][] {
  return (columns[0] ?? []).map((_, line) => columns.map((cells) => cells[line]));
}

/** One notation for a whole column, so that its decimal points line up. */
function numberFormat(values: readonly number[]): (value: number) => string {
  if (values.every((value) => Number.isInteger(value) && Math.abs(value) < 1e9)) return String;
  const sizes = values.map(Math.abs).filter((size) => size > 0);
  const smallest = sizes.reduce((a, b) => Math.min(a, b));
  const largest = sizes.reduce((a, b) => Math.max(a, b));
  const digits = significantDigits(values);
  if (smallest < 1e-2 || largest >= 1e6) {
    return (value) => value.toExponential(digits - 1).replace(/e([+-])(\d)$/, 'e$10$2');
  }
  let decimals = Math.max(0, digits - 1 - Math.floor(Math.log10(smallest)));
  const exactWith = (places: number): boolean =>
    values.every((value) => Number(value.toFixed(places)) === value);
  while (decimals > 0 && exactWith(decimals - 1)) decimals--;
  return (value) => value.toFixed(decimals);
}

/** Few digits for round parameters, and enough to tell a converging sequence's terms apart. */
function significantDigits(values: readonly number[]): number {
  for (let digits = 1; digits < FEWEST_DIGITS; digits++) {
    if (values.every((value) => Number(value.toPrecision(digits)) === value)) return digits;
  }
  const distinct = (digits: number): number =>
    new Set(values.map((value) => value.toPrecision(digits))).size;
  let digits = FEWEST_DIGITS;
  while (distinct(digits) < distinct(MOST_DIGITS) && digits < MOST_DIGITS) digits++;
  return digits;
}
