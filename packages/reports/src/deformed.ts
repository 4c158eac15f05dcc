import { InputError } from '@cutfem/expressions';
import type { Drawing } from './data.js';
import { checkDrawing } from './drawing.js';

/** The default makes the largest displacement about this share of the body's size. */
const VISIBLE_SHARE = 0.1;

/** The largest difference between two of some vectors, along any axis. */
function span(values: Float64Array, dim: number): number {
  const ranges = Array.from({ length: dim }, (_, axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (let at = axis; at < values.length; at += dim) {
      if (values[at] < low) low = values[at];
      if (values[at] > high) high = values[at];
    }
    return high - low;
  });
  return Math.max(...ranges);
}

/** The body moved by one of its fields, times `scale`. By default that is a round number which shows the motion. */
export function deformed(
  drawing: Drawing,
  field: string,
  scale?: number,
): { drawing: Drawing; scale: number } {
  checkDrawing(drawing);
  const { dim, spaceDim = dim, points } = drawing;
  const { values } =
    drawing.fields.find(({ name, components }) => name === field && components === spaceDim) ?? {};
  if (!values) throw new InputError(`The drawing has no displacement "${field}".`);
  const visible = (VISIBLE_SHARE * span(points, spaceDim)) / span(values, spaceDim);
  const factor = scale ?? (Number.isFinite(visible) ? Number(visible.toPrecision(1)) : 1);
  const moved = points.map((x, at) => x + factor * (values[at] || 0));
  return { drawing: { ...drawing, points: moved, gridLines: undefined }, scale: factor };
}
