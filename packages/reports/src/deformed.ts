import { InputError } from '@cutfem/expressions';
import type { Drawing } from './data.js';
import { checkDrawing } from './drawing.js';
import { extent } from './numbers.js';

/** The default makes the largest displacement about this share of the body's size. */
const VISIBLE_SHARE = 0.1;

/** The largest difference between two of some vectors, along any axis. */
function span(values: Float64Array, dim: number): number {
  const ranges = Array.from({ length: dim }, (_, axis) => {
    const [low, high] = extent(values, axis, dim);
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
  return { drawing: displaced(drawing, values, factor), scale: factor };
}

/** The grid does not move with the body, and is left out. */
export function displaced(drawing: Drawing, by: Float64Array, scale: number): Drawing {
  const points = drawing.points.map((x, at) => x + scale * (by[at] || 0));
  return { ...drawing, points, gridLines: undefined, cutCells: undefined };
}
