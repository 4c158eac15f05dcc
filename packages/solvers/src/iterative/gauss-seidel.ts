import { Colouring, Groups } from '../parallel/colouring.js';
import { runKernel } from '../parallel/kernel-job.js';
import type { StencilMatrix } from '../stencil-matrix.js';

/** Improves the matrix's own vector x, for its own b. The backward pass is the adjoint of the forward one. */
export type Smoother = (forward: boolean) => void;

/** The vectors of a level, in its matrix's arena. `scales` is the inverse of the diagonal, or 0 in a row that is not swept. */
export function vectorsOf({
  stored,
}: StencilMatrix): Record<'x' | 'work' | 'b' | 'scales' | 'cutScales', Float64Array> {
  const [x, work, b, scales, cutScales] = stored.workVectors;
  return { x, work, b, scales, cutScales };
}

/** Adds the columns of a range of rows. */
export function addColumns(
  { stored: { rowStart, columnIndex }, sources }: StencilMatrix,
  from: number,
  to: number,
  groups: Groups,
): void {
  for (let row = from; row < to; ) {
    const source = sources[row];
    let end = row + 1;
    if (source === row) groups.add(columnIndex, rowStart[row], rowStart[row + 1]);
    else {
      while (end < to && sources[end] !== end) end++;
      // Every row of a run has the offsets of one of its first few.
      for (let own = row; own < end && (own === row || sources[own] !== source); own++) {
        const shift = own - sources[own];
        for (let k = rowStart[sources[own]]; k < rowStart[sources[own] + 1]; k++)
          groups.addRange(
            columnIndex[k] + shift,
            Math.min(columnIndex[k] + shift + end - 1 - own, sources.length - 1),
          );
      }
    }
    row = end;
  }
}

/** Ranges of rows are swept in an order that lets threads take several at once, however many there are. */
export function gaussSeidel(matrix: StencilMatrix): (scales: Float64Array) => Smoother {
  const { rows, cuts, stored } = matrix;
  const colouring = new Colouring(rows);
  const groups = new Groups(rows);
  for (let task = 0; task + 1 < cuts.length; task++) {
    groups.addRange(cuts[task], cuts[task + 1] - 1);
    const writes = groups.take();
    if (cuts.length > 2) addColumns(matrix, cuts[task], cuts[task + 1], groups);
    colouring.add(writes, groups.take());
  }
  const [ahead, back] = [colouring.schedule(), colouring.schedule(true)];
  const { x, work, b } = vectorsOf(matrix);
  return (scales) => (forward) => {
    const vectors = [scales, b, x, work].map(({ byteOffset }) => byteOffset);
    runKernel(
      stored.arena,
      'stencilSweep',
      cuts,
      [...matrix.addresses, ...vectors, forward ? 1 : -1],
      forward ? ahead : back,
    );
  };
}
