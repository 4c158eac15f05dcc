// What all kinds of shape share, and the checks of the numbers that users make them from.

import { InputError } from '@cutfem/expressions';

/** A region of space. Shapes know nothing of grids; each kind has a cutter in `quadrature`. */
export interface Shape {
  /** What messages call this kind of shape. */
  readonly kind: string;
  /** The names of the parts of its boundary, which conditions may use. */
  readonly parts?: readonly string[];
  /** A box that holds it, where one is known. */
  readonly box?: Box;
}

/** Two or three coordinates. */
export type Point = readonly number[];

/** The low and high end of each axis: `[[x0, x1], [y0, y1]]`, with a third pair in 3D. */
export type Box = readonly (readonly number[])[];

/** A checked copy: shapes are built when they are cut, and the caller's list may change before. */
export function pointOf(given: Point, what: string, dim?: number): Point {
  const point = Array.isArray(given) || ArrayBuffer.isView(given) ? Array.from(given) : undefined;
  const lengths = dim === undefined ? [2, 3] : [dim];
  if (point && lengths.includes(point.length) && point.every(Number.isFinite)) return point;
  const found = point ? `[${point.join(', ')}]` : String(given);
  throw new InputError(`${what} must be ${lengths.join(' or ')} finite numbers, not ${found}.`);
}

export function checkPositive(value: number, what: string): void {
  if (!(Number.isFinite(value) && value > 0))
    throw new InputError(`${what} must be positive, not ${value}.`);
}

export function checkAngle(angle: number): void {
  if (!Number.isFinite(angle)) throw new InputError(`An angle must be finite, not ${angle}.`);
}

/** A region or a solid has come out with nothing in it, as the intersection of two that lie apart does. */
export class EmptyShapeError extends InputError {}
