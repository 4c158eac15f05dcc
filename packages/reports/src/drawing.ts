import { InputError } from '@cutfem/expressions';
import type { Drawing } from './data.js';

/** Refuses a drawing whose arrays do not fit together. */
export function checkDrawing(drawing: Drawing): void {
  const { dim, spaceDim = dim, points, simplices, fields, gridLines } = drawing;
  if (dim !== 2 && dim !== 3) {
    throw new InputError(`A drawing has dimension 2 or 3, not ${dim}.`);
  }
  const count = points.length / spaceDim;
  if (!Number.isInteger(count) || simplices.length % (dim + 1) !== 0) {
    throw new InputError(
      `A ${dim}D drawing needs ${spaceDim} coordinates per point and ${dim + 1} points per simplex.`,
    );
  }
  if (simplices.length === 0) throw new InputError('The drawing is empty.');
  if (!points.every(Number.isFinite) || gridLines?.every(Number.isFinite) === false) {
    throw new InputError('The drawing has a point whose coordinates are not finite.');
  }
  const stray = simplices.find((point) => point < 0 || point >= count);
  if (stray !== undefined) {
    throw new InputError(`A simplex uses point ${stray}, but the drawing has ${count} points.`);
  }
  if (drawing.normals && drawing.normals.length !== points.length)
    throw new InputError('The drawing needs one normal for each point.');
  for (const { name, components, values } of fields) {
    if (values.length !== components * count) {
      throw new InputError(
        `Field "${name}" has ${values.length} values, not ${components} for each of ${count} points.`,
      );
    }
  }
}
