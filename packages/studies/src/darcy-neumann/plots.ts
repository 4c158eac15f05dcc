import type { Plot } from '@cutfem/reports';
import { column } from '../rows.js';
import { curvesOf, type Run } from './problems.js';

export function plotOf<R extends Run>(
  rows: readonly R[],
  name: keyof R,
  by: 'k' | 'j',
  labels: Pick<Plot, 'title' | 'yLabel' | 'slopes'>,
): Plot {
  const series = curvesOf(rows, by).map(([label, own]) => ({
    label: label.replace('nitsche-', ''),
    x: own.map(({ cells }) => 1 / cells),
    y: column(own, name),
  }));
  return { ...labels, xLabel: '1 / cells', series };
}
