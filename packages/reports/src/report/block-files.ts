import { plotSvg } from '../plot.js';
import { csvTable } from '../tables/csv.js';
import { latexTable } from '../tables/latex.js';
import type { Block } from './model.js';

export interface BlockFile {
  readonly path: string;
  readonly format: string;
  readonly mediaType: string;
  readonly text: string;
}

/** A table as CSV and LaTeX, or a plot as SVG. */
export function filesOf(block: Block): BlockFile[] {
  if (block.kind === 'plot') {
    const text = plotSvg(block.plot);
    return [{ path: `${block.path}.svg`, format: 'SVG', mediaType: 'image/svg+xml', text }];
  }
  if (block.kind !== 'table' || !block.path) return [];
  const { path, rows } = block;
  return [
    { path: `${path}.csv`, format: 'CSV', mediaType: 'text/csv', text: csvTable(rows) },
    {
      path: `${path}.tex`,
      format: 'LaTeX',
      mediaType: 'text/x-tex',
      text: latexTable(rows, { digits: block.digits }),
    },
  ];
}
