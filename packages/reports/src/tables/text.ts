import type { Row } from '../data.js';
import { type Column, columnsOf, type TableOptions, transposed } from './columns.js';

/** A column's cells at one width, with a rule under the heading. */
function padded(
  { cells, isNumeric }: Column,
  quote: (text: string) => string,
  minWidth: number,
  ruleEnd: string,
): string[] {
  const texts = cells.map(({ text }) => quote(text));
  const width = texts.reduce((widest, text) => Math.max(widest, text.length), minWidth);
  return texts
    .map((text) => (isNumeric ? text.padStart(width) : text.padEnd(width)))
    .toSpliced(1, 0, ruleEnd.padStart(width, '-'));
}

/** A table for the terminal, with no final newline. Columns come in the order first seen. */
export function textTable(rows: readonly Row[], options?: TableOptions): string {
  const columns = columnsOf('textTable', rows, options).map((column) =>
    padded(column, String, 1, '-'),
  );
  return transposed(columns)
    .map((cells) => cells.join('  ').trimEnd())
    .join('\n');
}

/** A GitHub-flavoured Markdown table, with no final newline. Text is shown as it is written. */
export function markdownTable(rows: readonly Row[], options?: TableOptions): string {
  const literal = (text: string): string => text.replace(/[\\`*_[\]<>|&~$]/g, '\\$&');
  const columns = columnsOf('markdownTable', rows, options).map((column) =>
    padded(column, literal, 3, column.isNumeric ? ':' : '-'),
  );
  return transposed(columns)
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}
