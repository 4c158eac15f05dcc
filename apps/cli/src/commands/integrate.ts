import { InputError } from '@cutfem/expressions';
import { integrateGeometry } from '@cutfem/problems';
import { formatNumbers } from '@cutfem/reports/summaries';
import { loadGeometry } from '../geometry.js';
import type { PluginFlags } from '../plugins.js';
import { type OutputFlags, Results } from '../results.js';
import { labelled, progress, warn } from '../terminal.js';

interface Flags extends OutputFlags, PluginFlags {
  readonly box?: number[][];
  readonly of: string;
  readonly cells?: number[];
  readonly order?: number;
  readonly rule?: string;
}

function describeCells(cells: number | readonly number[]): string {
  return typeof cells === 'number' ? `${cells} cells per side` : `${cells.join(' × ')} cells`;
}

export async function run(geometry: string, flags: Flags): Promise<void> {
  const { box, cells, order, rule } = flags;
  const file = await loadGeometry(geometry, flags);
  if (!box && !file)
    throw new InputError('A level set needs a --box round it, as in --box -1,1,-1,1.');
  const results = new Results('integrate', [geometry.trim()], flags, file?.source);
  const sums = integrateGeometry(file?.shape ?? geometry.trim(), {
    box: box ?? file?.box,
    of: flags.of,
    cells: cells?.length === 1 ? cells[0] : cells,
    order,
    rule: rule ?? file?.rule,
    onProgress: progress(),
  });
  const result = {
    ...sums,
    unit: file?.unit,
    warnings: [...(file?.notes ?? []), ...sums.warnings],
  };
  const { volume, boundary, points, boundaryPoints } = result;
  const summary = labelled([
    ['volume', volume === null ? 'none: the integrand needs a normal' : formatNumbers(volume, 13)],
    ['boundary', formatNumbers(boundary, 13)],
    ['points', `${points} inside, ${boundaryPoints} on the boundary`],
    ['rule', `order ${result.order}, ${describeCells(result.cells)}`],
  ]);
  warn(result.warnings);
  results.publish(result, summary);
  results.announce();
}
