// Curves and faces on a mapped grid. A closed grid has several charts, and each cell is cut in its own.

import { InputError } from '@cutfem/expressions';
import { EmptyShapeError, type PullBack, type Ranges } from '@cutfem/geometry';
import type { Cell } from './cell.js';
import type { Background, CellCut, Cutter, Triangulation } from './cutter.js';
import { ExactCutter } from './implicit/exact-cutter.js';

interface Chart {
  readonly window: Ranges;
  readonly cutter: Cutter;
}

class ChartCutter implements Cutter {
  constructor(private readonly charts: readonly Chart[]) {}

  get triangulation(): Triangulation | undefined {
    const all = this.charts.flatMap(({ cutter }) => cutter.triangulation ?? []);
    if (all.length === 0) return undefined;
    return all.reduce((a, b) => ({
      cells: a.cells + b.cells,
      volumeError: a.volumeError + b.volumeError,
    }));
  }

  within(low: Float64Array, high: Float64Array): boolean | Cutter {
    const holder = this.charts.find(({ window }) =>
      window.every(([from, to], i) => from <= low[i] && high[i] <= to),
    );
    if (holder) return holder.cutter.within(low, high);
    const mayMeet = ({ window, cutter }: Chart): boolean =>
      window.every(([from, to], i) => from <= high[i] && low[i] <= to) &&
      cutter.within(low, high) !== false;
    return this.charts.some(mayMeet) && this;
  }

  cut(cell: Cell): CellCut {
    const { centre } = cell;
    const holder = this.charts.find(({ window }) =>
      window.every(([from, to], i) => from <= centre[i] && centre[i] <= to),
    );
    return (holder ?? this.charts[0]).cutter.cut(cell);
  }
}

/** `cutterIn` pulls the shape back to one chart, and gives its cutter there. */
export function cutterOnCharts(
  whole: PullBack,
  background: Background,
  cutterIn: (chart: PullBack) => Cutter,
): Cutter {
  const nothing = new ExactCutter(false, background);
  const charts = whole.charts().map((chart) => {
    const { window = [] } = chart;
    try {
      return { window, cutter: cutterIn(chart) };
    } catch (error) {
      if (!(error instanceof EmptyShapeError)) throw error;
      return { window, cutter: nothing };
    }
  });
  if (charts.every(({ cutter }) => cutter === nothing))
    throw new InputError('The domain is empty: the shape has no part in the image of the map.');
  return charts.length === 1 ? charts[0].cutter : new ChartCutter(charts);
}
