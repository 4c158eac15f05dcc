// The region that a drawing fills. Its loops may cross, touch, repeat or enclose nothing.

import { formatPoint, InputError } from '@cutfem/expressions';
import type { Point } from '../../shape.js';
import { type Bezier, type Bounds, enclose } from '../bezier.js';
import { checkMagnitude } from '../curve.js';
import { Region } from '../region.js';
import { arrange, Effort } from './arrangement.js';
import { boundaryOf } from './boundary.js';
import { turningPoints } from './monotone.js';
import { Vertices } from './vertices.js';

export type FillRule = 'nonzero' | 'evenodd';

/** Closed loops under a rule, or what any of several drawings fill, or what both of two do. */
export type Drawing =
  | { readonly loops: readonly (readonly Bezier[])[]; readonly rule: FillRule }
  | { readonly union: readonly Drawing[] }
  | { readonly clipped: Drawing; readonly by: Drawing };

/**
 * Points this near, as a share of the size, are one. Features of just that size can leave the
 * boundary open, and then the next is tried.
 */
const TOLERANCES = [1e-9, 7e-9, 1.3e-10, 6e-8, 5e-7];

const NO_BOUNDS: Bounds = [Infinity, Infinity, -Infinity, -Infinity];

export function boundsOf(curves: readonly Bezier[]): Bounds {
  return curves.reduce((bounds, curve) => enclose(bounds, curve.bounds), NO_BOUNDS);
}

/** Of the curves themselves, and not of their control points. */
export function tightBoundsOf(curves: readonly Bezier[]): Bounds {
  const extremes = curves.flatMap((curve) => turningPoints(curve).map((t) => curve.at(t)));
  return extremes.reduce<Bounds>((bounds, [x, y]) => enclose(bounds, [x, y, x, y]), NO_BOUNDS);
}

/** The longer side of some curves' box, but never so little that a billionth of it is rounding. */
export function scaleOf(curves: readonly Bezier[]): number {
  if (curves.length === 0) return 1;
  const bounds = boundsOf(curves);
  const largest = Math.max(...bounds.map(Math.abs));
  checkMagnitude(largest === 0 ? 1 : largest);
  return Math.max(bounds[2] - bounds[0], bounds[3] - bounds[1], 1e-4 * largest) || 1;
}

function traced(
  curves: readonly Bezier[],
  isFilled: (winding: number) => boolean,
  effort: Effort,
  scale?: number,
): Bezier[][] {
  if (curves.length === 0) return [];
  let place: Point = [];
  for (const share of TOLERANCES) {
    const vertices = new Vertices(share * (scale ?? scaleOf(curves)));
    const edges = arrange(curves, vertices, effort);
    const { loops, fault } = boundaryOf(edges, vertices, isFilled, effort);
    if (!fault) return loops;
    place = fault;
  }
  throw new InputError(
    `The outline could not be traced: curves nearly coincide at ${formatPoint(place)}. Make them meet exactly, or cross clearly.`,
  );
}

/** They wind once round what is filled, so a sum of them counts the drawings that fill a point. */
function loopsOf(drawing: Drawing, effort: Effort): Bezier[][] {
  if ('loops' in drawing) {
    const isFilled = (winding: number): boolean =>
      (drawing.rule === 'evenodd' ? winding % 2 : winding) !== 0;
    return traced(drawing.loops.flat(), isFilled, effort);
  }
  if ('union' in drawing) {
    const parts = drawing.union.map((own) => loopsOf(own, effort)).filter((own) => own.length > 0);
    return parts.length === 1 ? parts[0] : traced(parts.flat(2), (winding) => winding > 0, effort);
  }
  const both = [drawing.by, drawing.clipped].map((own) => loopsOf(own, effort).flat());
  if (both.some((curves) => curves.length === 0)) return [];
  // A clip may be far larger than what it clips.
  const scales = both.map(scaleOf);
  const scale = Math.max(Math.min(...scales), 1e-4 * Math.max(...scales));
  return traced(both.flat(), (winding) => winding > 1, effort, scale);
}

/** Nothing, if the drawing fills no area. */
export function filledRegion(drawing: Drawing): Region | undefined {
  const loops = loopsOf(drawing, new Effort());
  return loops.length > 0 ? new Region(loops) : undefined;
}
