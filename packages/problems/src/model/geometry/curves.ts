// Curves and loops in a problem file.

import { describeShape } from '@cutfem/expressions';
import { type Key, type Keys, key } from '@cutfem/forms';
import {
  arc,
  arcThrough,
  type Curve,
  circle,
  nurbs,
  type Point,
  polyline,
  type Region,
  region,
} from '@cutfem/geometry';
import type { Entry } from '../../file/entry.js';
import { about } from '../../file/locate.js';
import type { Formulas } from '../formulas.js';
import { SPLINE_KEYS } from './splines.js';

export function readPoints(entry: Entry, dim: number, formulas: Formulas): Point[] {
  return entry.list('a list of points').map((item) => formulas.point(item, dim));
}

export function readList(entry: Entry, formulas: Formulas): number[] {
  return entry.list('a list of numbers').map((item) => formulas.number(item));
}

function readRadius(entry: Entry, formulas: Formulas): number | Point {
  const { shape, values } = formulas.numbers(entry);
  if (shape.length === 0) return values[0];
  if (shape.length === 1 && shape[0] === 2) return values;
  throw entry.error(`A radius is a number, or two half-axes, not ${describeShape(shape)}.`);
}

export const NAME: Key = key.text('A name, which a "where" can use as a condition');

const CIRCLE = key.mapping('A circle or an ellipse', {
  centre: key.value('The centre', { default: 'the origin' }),
  radius: key.value('The radius, or the two half-axes of an ellipse', { example: '1' }),
});

const ARC = key.mapping('By its angles', {
  ...CIRCLE.keys,
  from: key.number('The first angle, in radians', { example: '0' }),
  to: key.number('The last angle, in radians', { example: 'pi/2' }),
});

const NURBS = key.mapping('A NURBS curve', {
  ...SPLINE_KEYS,
  points: key.required(SPLINE_KEYS.points, '[[0, 0], [1, 1], [2, 0]]'),
});

/** One kind of curve or shape: the description of its key, and its reader. */
export type Kind<Context, Result> = readonly [Key, (entry: Entry, context: Context) => Result];

export function keysOfKinds(kinds: Readonly<Record<string, readonly [Key, unknown]>>): Keys {
  return Object.fromEntries(Object.entries(kinds).map(([name, [own]]) => [name, own]));
}

const readCentre = (entry: Entry | undefined, formulas: Formulas): Point =>
  entry ? formulas.point(entry, 2) : [0, 0];

const CURVES: Readonly<Record<string, Kind<Formulas, Curve>>> = {
  line: [
    key.value('The points of a polyline'),
    (entry, formulas) => polyline(readPoints(entry, 2, formulas), false),
  ],
  polygon: [
    key.value('The corners of a closed polygon'),
    (entry, formulas) => polyline(readPoints(entry, 2, formulas), true),
  ],
  circle: [
    CIRCLE,
    (entry, formulas) => {
      const { centre, radius } = entry.read(CIRCLE);
      return circle(readCentre(centre, formulas), readRadius(radius, formulas));
    },
  ],
  arc: [
    key.either('An arc of a circle or an ellipse', ARC, key.value('Three points on it')),
    (entry, formulas) => {
      if (entry.isList) {
        const points = readPoints(entry, 2, formulas);
        if (points.length !== 3)
          throw entry.error('Give three points: its start, one on the way, and its end.');
        return arcThrough(points[0], points[1], points[2]);
      }
      const { centre, radius, from, to } = entry.read(ARC);
      return arc(
        readCentre(centre, formulas),
        readRadius(radius, formulas),
        formulas.number(from),
        formulas.number(to),
      );
    },
  ],
  nurbs: [
    NURBS,
    (entry, formulas) => {
      const { points, degree, knots, weights } = entry.read(NURBS);
      return nurbs({
        points: readPoints(points, 2, formulas),
        degree: degree && formulas.number(degree),
        knots: knots && readList(knots, formulas),
        weights: weights && readList(weights, formulas),
      });
    },
  ],
};

const CURVE = key.mapping('A curve', { ...keysOfKinds(CURVES), name: NAME });

const LOOPS = key.list(
  'Closed loops. One within another is a hole.',
  key.either('A loop', CURVE, key.list('Curves in order', CURVE)),
);

export const loops = (summary: string): Key => key.reference(summary, 'loops', () => LOOPS);

/**
 * Reads a mapping that must have exactly one of the keys `kinds`. Returns that key's entry, and all
 * of the entries.
 */
export function kindOf(
  entry: Entry,
  kinds: readonly string[],
  description: { readonly keys: Keys },
): [Entry, Partial<Record<string, Entry>>] {
  const keys = entry.read(description);
  const [kind, second] = kinds.filter((name) => keys[name]);
  if (!kind || second) throw entry.error(`Give exactly one of ${kinds.join(', ')}.`);
  return [keys[kind] as Entry, keys];
}

function readCurve(entry: Entry, formulas: Formulas): Curve {
  const [own, { name }] = kindOf(entry, Object.keys(CURVES), CURVE);
  const curve = about(own, own, () => CURVES[own.key][1](own, formulas));
  return name ? about(name, name, () => curve.named(name.text())) : curve;
}

/** A list of loops, each one curve or a list of them. */
export function readRegion(entry: Entry, formulas: Formulas): Region {
  const curves = entry
    .list('a list of loops, with "- " before each')
    .map((loop) => (loop.isList ? loop.list() : [loop]).map((curve) => readCurve(curve, formulas)));
  return about(entry, entry, () => region(...curves));
}
