import type { Row } from '../data.js';
import { type Cell, type Column, columnsOf, type TableOptions, transposed } from './columns.js';
import { escapeLatex } from './latex-text.js';

/** A column with longer text is set as paragraphs. */
const LONGEST_LINE = 40;

function typeset({ text, isNumber }: Cell): string {
  if (!isNumber || text === 'NaN') return escapeLatex(text);
  const formula = text
    .replace(/e([+-]\d+)$/, (_, power) => `\\times10^{${Number(power)}}`)
    .replace('Infinity', '\\infty');
  return `$${formula}$`;
}

function alignment({ cells, isNumeric }: Column): string {
  if (cells.some(({ text }) => text.length > LONGEST_LINE)) return 'p{0.4\\linewidth}';
  return isNumeric ? 'r' : 'l';
}

/** A `tabular` to `\input` in a document. It is all ASCII and needs no package, and its text is shown as it is written. */
export function latexTable(rows: readonly Row[], options?: TableOptions): string {
  const columns = columnsOf('latexTable', rows, options);
  if (columns.length === 0) return '';
  const [heading, ...body] = transposed(columns.map(({ cells }) => cells.map(typeset))).map(
    (cells) => `${cells.join(' & ')} \\\\`,
  );
  const start = `\\begin{tabular}{${columns.map(alignment).join('')}}`;
  return [start, '\\hline', heading, '\\hline', ...body, '\\hline', '\\end{tabular}\n'].join('\n');
}
