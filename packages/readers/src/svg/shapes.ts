// The outlines of paths and basic shapes, in their own user units.

import { InputError } from '@cutfem/expressions';
import { type Bezier, circle, type Point, polyline, segment } from '@cutfem/geometry';
import { moved, translation } from '../planar/affine.js';
import { pathLoops } from './path.js';
import type { Properties } from './style.js';
import { type Box, lengthOf, numbersOf, type Viewport, wrongCount } from './values.js';

export const SHAPES = new Set(['path', 'rect', 'circle', 'ellipse', 'polygon', 'polyline', 'line']);

/** A length property. Its name says which side of the viewport a percentage is of. */
export function measure(own: Properties, name: string, viewport: Viewport): number | undefined {
  const { width, height, fontSize } = viewport;
  const side = /x|width/.test(name) ? width : height;
  const whole = name === 'r' ? Math.hypot(width, height) / Math.SQRT2 : side;
  const value = lengthOf(own[name], whole, fontSize);
  if (/^(r.?|width|height)$/.test(name) && (value ?? 0) < 0)
    throw new InputError(`Its ${name} is ${value}, but must not be negative.`);
  return value;
}

export function rectangle([x, y, width, height]: Box, rx = 0, ry = 0): Bezier[] {
  const [a, b] = rx > 0 && ry > 0 ? [Math.min(rx, width / 2), Math.min(ry, height / 2)] : [0, 0];
  const centres: Point[] = [
    [x + width - a, y + height - b],
    [x + a, y + height - b],
    [x + a, y + b],
    [x + width - a, y + b],
  ];
  if (a === 0) return centres.map((corner, k) => segment(corner, centres[(k + 1) % 4]));
  const corners = circle([0, 0], [a, b]).pieces.flatMap((quarter, k) =>
    moved([quarter], translation(centres[k][0], centres[k][1])),
  );
  return corners.flatMap((corner, k) => [corner, segment(corner.end, corners[(k + 1) % 4].start)]);
}

function polygonLoops(text: string): Bezier[][] {
  const numbers = numbersOf(text);
  if (numbers.length % 2 === 1) throw wrongCount('The list of points', text);
  const points = Array.from({ length: numbers.length / 2 }, (_, k) =>
    numbers.slice(2 * k, 2 * k + 2),
  );
  return points.length < 3 ? [] : [[...polyline(points, true).pieces]];
}

export function shapeLoops(tag: string, own: Properties, viewport: Viewport): Bezier[][] {
  if (tag === 'path')
    return pathLoops((own.d ?? '').replace(/^\s*(?:none\s*$|path\(["'](.*)["']\))/s, '$1'));
  if (tag === 'polygon' || tag === 'polyline') return polygonLoops(own.points ?? '');
  if (tag === 'line') return [];
  const length = (name: string): number | undefined => measure(own, name, viewport);
  const given = (tag === 'circle' ? ['r', 'r'] : ['rx', 'ry']).map(length);
  const [rx, ry] = [given[0] ?? given[1] ?? 0, given[1] ?? given[0] ?? 0];
  if (tag === 'rect') {
    const box = ['x', 'y', 'width', 'height'].map((name) => length(name) ?? 0);
    return box[2] > 0 && box[3] > 0 ? [rectangle(box, rx, ry)] : [];
  }
  const centre = [length('cx') ?? 0, length('cy') ?? 0];
  return rx > 0 && ry > 0 ? [[...circle(centre, [rx, ry]).pieces]] : [];
}
