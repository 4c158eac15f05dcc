import type { Row } from '../data.js';
import { columnNames, entryOf } from './columns.js';

/** What a spreadsheet takes for the start of a formula, in the full-width forms too. */
const FORMULA = /^[\t\r\n]|^\s*[=+\-@＝＋－＠]/;

function field(value: Row[string]): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'boolean' || Number.isFinite(value)) return String(value);
  const text = String(value);
  // Where the separator is ";", a spreadsheet may begin a cell there in spite of the quotes.
  const inert = text.replace(/([;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])/g, "$1'");
  return `"${FORMULA.test(text) ? "'" : ''}${inert.replaceAll('"', '""')}"`;
}

/**
 * A table as CSV, after RFC 4180, with numbers in full precision. Text is quoted, and text that a
 * spreadsheet would run as a formula gets a `'` before it.
 */
export function csvTable(rows: readonly Row[]): string {
  const names = columnNames(rows);
  if (names.length === 0) return '';
  const lines = [names, ...rows.map((row) => names.map((name) => entryOf(row, name)))];
  return lines.map((values) => `${values.map(field).join(',')}\r\n`).join('');
}
