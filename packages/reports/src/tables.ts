import type { Row } from './data.js';

const FEWEST_DIGITS = 4;
const MOST_DIGITS = 8;

interface Column {
  /** The heading, then one cell per row, all of one width. */
  readonly cells: readonly string[];
  readonly numeric: boolean;
  readonly width: number;
}

/** A table for the terminal, with no final newline. Columns come in the order first seen. */
export function textTable(rows: readonly Row[]): string {
  const columns = layOut(rows, oneLine, 1);
  const rules = columns.map(({ width }) => '-'.repeat(width));
  return lines(columns, rules, (cells) => cells.join('  ').trimEnd());
}

/** A GitHub-flavoured Markdown table, with no final newline. Text is shown as it is written. */
export function markdownTable(rows: readonly Row[]): string {
  const literal = (text: string): string => oneLine(text).replace(/[\\`*_[\]<>|&~$]/g, '\\$&');
  const columns = layOut(rows, literal, 3);
  const rules = columns.map(({ width, numeric }) => '-'.repeat(width - 1) + (numeric ? ':' : '-'));
  return lines(columns, rules, (cells) => `| ${cells.join(' | ')} |`);
}

function oneLine(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ');
}

function lines(columns: Column[], rules: string[], join: (cells: string[]) => string): string {
  if (columns.length === 0) return '';
  const [heading, ...body] = columns[0].cells.map((_, i) => columns.map(({ cells }) => cells[i]));
  return [heading, rules, ...body].map(join).join('\n');
}

function layOut(rows: readonly Row[], quote: (text: string) => string, minWidth: number): Column[] {
  const names = new Set(rows.flatMap((row) => Object.keys(row)));
  return [...names].map((name) => {
    const values = rows.map((row) => row[name]);
    const numbers = values.filter((value) => typeof value === 'number');
    const format = numberFormat(numbers.filter(Number.isFinite));
    const texts = [name, ...values].map((value) => {
      if (typeof value === 'number') return Number.isFinite(value) ? format(value) : String(value);
      if (typeof value === 'boolean') return value ? 'yes' : 'no';
      return quote(String(value ?? ''));
    });
    const width = texts.reduce((widest, text) => Math.max(widest, text.length), minWidth);
    const numeric = numbers.length > 0;
    const cells = texts.map((text) => (numeric ? text.padStart(width) : text.padEnd(width)));
    return { cells, numeric, width };
  });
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
