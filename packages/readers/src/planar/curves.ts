// What the readers of drawings share.

import { InputError } from '@cutfem/expressions';
import { Bezier, distance, type Point, segment } from '@cutfem/geometry';
import { counted } from '../shape-file.js';

export const MAX_CURVES = 200_000;
/** Counting every copy. */
export const MAX_ELEMENTS = 1_000_000;
export const MAX_NESTING = 200;

export function checkCount(count: number, limit: number, what: string): void {
  if (count <= limit) return;
  throw new InputError(`The drawing has more than ${limit} ${what}, which is the limit.`);
}

/**
 * The circular arc between two points that turns anticlockwise through `turn`. It is built from the
 * chord, since the centre of a nearly straight arc is too far away to give its points any digits.
 */
export function arcBetween(start: Point, end: Point, turn: number): Bezier[] {
  if (!Number.isFinite(turn)) throw new InputError('An arc is too large or too small to compute.');
  if (Math.abs(turn) < 1e-14 || distance(start, end) === 0) return [segment(start, end)];
  const beside = (share: number): Point => [
    (start[0] + end[0] + share * (end[1] - start[1])) / 2,
    (start[1] + end[1] - share * (end[0] - start[0])) / 2,
  ];
  if (Math.abs(turn) <= Math.PI / 2 + 1e-6)
    return [Bezier.through([start, beside(Math.tan(turn / 2)), end], [1, Math.cos(turn / 2), 1])];
  const middle = beside(Math.tan(turn / 4));
  return [...arcBetween(start, middle, turn / 2), ...arcBetween(middle, end, turn / 2)];
}

/** Counts what a reader leaves out, by kind. */
export class Tally {
  private readonly counts = new Map<string, number>();

  add(kind: string): void {
    this.counts.set(kind, (this.counts.get(kind) ?? 0) + 1);
  }

  /** As in "2 strokes, 1 image". */
  list(plural?: (kind: string) => string): string {
    return [...this.counts]
      .slice(0, 20)
      .map(([kind, count]) => counted(count, kind, plural?.(kind)))
      .join(', ');
  }
}

/** A piece of the user's file, short enough for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

/** The pattern of a decimal number, whose exponent may be Fortran's. */
export const NUMBER = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?`;

/** Of text that matches {@link NUMBER}. */
export function numberFrom(text: string): number {
  const value = Number(text.replace(/d/i, 'e'));
  if (Math.abs(value) <= 1e50) return value;
  throw new InputError(`${quoted(text)} is too large: the limit is 1e50.`);
}

export function notNumber(text: string, expected = 'a number'): InputError {
  return new InputError(
    /^[+-]?[\d.]*,\d+(?:e[+-]?\d+)?[a-z%]*$/i.test(text)
      ? `${quoted(text)} has a decimal comma. Write numbers with a decimal point.`
      : `${quoted(text)} is not ${expected}.`,
  );
}
