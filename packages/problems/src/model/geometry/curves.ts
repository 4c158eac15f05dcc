// Curves and loops in a problem file.

import { describeShape } from '@cutfem/expressions';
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

const READERS: Readonly<Record<string, (entry: Entry, formulas: Formulas) => Curve>> = {
  line: (entry, formulas) => polyline(readPoints(entry, 2, formulas), false),
  polygon: (entry, formulas) => polyline(readPoints(entry, 2, formulas), true),
  circle(entry, formulas) {
    const { centre, radius } = entry.keys(['centre', 'radius']);
    return circle(
      centre ? formulas.point(centre, 2) : [0, 0],
      readRadius(radius ?? entry.missing('radius', '1'), formulas),
    );
  },
  arc(entry, formulas) {
    if (entry.isList) {
      const points = readPoints(entry, 2, formulas);
      if (points.length !== 3)
        throw entry.error('Give three points: its start, one on the way, and its end.');
      return arcThrough(points[0], points[1], points[2]);
    }
    const { centre, radius, from, to } = entry.keys(['centre', 'radius', 'from', 'to']);
    return arc(
      centre ? formulas.point(centre, 2) : [0, 0],
      readRadius(radius ?? entry.missing('radius', '1'), formulas),
      formulas.number(from ?? entry.missing('from', '0')),
      formulas.number(to ?? entry.missing('to', 'pi/2')),
    );
  },
  nurbs(entry, formulas) {
    const { points, degree, knots, weights } = entry.keys(['points', 'degree', 'knots', 'weights']);
    return nurbs({
      points: readPoints(
        points ?? entry.missing('points', '[[0, 0], [1, 1], [2, 0]]'),
        2,
        formulas,
      ),
      degree: degree && formulas.number(degree),
      knots: knots && readList(knots, formulas),
      weights: weights && readList(weights, formulas),
    });
  },
};

/** The one key of a mapping that says what kind of thing it is. */
export function kindOf(
  entry: Entry,
  kinds: readonly string[],
  others: readonly string[],
): [Entry, Partial<Record<string, Entry>>] {
  const keys = entry.keys([...kinds, ...others]);
  const [kind, second] = kinds.filter((key) => keys[key]);
  if (!kind || second) throw entry.error(`Give exactly one of ${kinds.join(', ')}.`);
  return [keys[kind] as Entry, keys];
}

function readCurve(entry: Entry, formulas: Formulas): Curve {
  const [own, { name }] = kindOf(entry, Object.keys(READERS), ['name']);
  const curve = about(own, own, () => READERS[own.key](own, formulas));
  return name ? about(name, name, () => curve.named(name.text())) : curve;
}

/** A list of loops, each one curve or a list of them. */
export function readRegion(entry: Entry, formulas: Formulas): Region {
  const loops = entry
    .list('a list of loops, with "- " before each')
    .map((loop) => (loop.isList ? loop.list() : [loop]).map((curve) => readCurve(curve, formulas)));
  return about(entry, entry, () => region(...loops));
}
