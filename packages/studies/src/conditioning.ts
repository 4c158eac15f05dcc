// A method's condition number as a cut shrinks and as the grid is refined, beside a control without its cure.
import type { Plot } from '@cutfem/reports';
import { rowsWhere, seriesBy } from './rows.js';

interface Conditioned {
  /** `cut` or `h`. */
  readonly sweep: string;
  readonly degree: number;
  readonly cells: number;
  readonly share: number;
  readonly condition: number;
}

/** `control` is the column of the control, and `slopes` are those to show under refinement. */
export function conditioningPlots<R extends Conditioned>(
  subject: string,
  rows: readonly R[],
  control: keyof R,
  slopes: number[],
): Plot[] {
  const [cuts, refined] = ['cut', 'h'].map((sweep) => rowsWhere<Conditioned>(rows, { sweep }));
  const controls = rows.filter((row) => row[control]);
  return [
    {
      title: `${subject} as a cut shrinks, N = ${cuts[0].cells}`,
      xLabel: 'share of the cut cells inside',
      yLabel: 'condition number',
      series: [
        ...seriesBy(cuts, 'share', 'condition', 'degree'),
        ...seriesBy(controls, 'share', control),
      ],
    },
    {
      title: `${subject} under refinement`,
      xLabel: 'cells per side',
      yLabel: 'condition number',
      series: seriesBy(refined, 'cells', 'condition', 'degree'),
      slopes,
    },
  ];
}
