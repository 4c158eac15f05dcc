// The keys `map` and `grading` of the `mesh` section.

import { describeShape } from '@cutfem/expressions';
import { key } from '@cutfem/forms';
import { FormulaMap, type GridMap, nurbsMap } from '@cutfem/geometry';
import type { Grading } from '@cutfem/meshes';
import type { Entry } from '../file/entry.js';
import { about } from '../file/locate.js';
import type { Formulas } from './formulas.js';
import { readSpline, SPLINE_KEYS } from './geometry/splines.js';

const NURBS = key.mapping('A NURBS', SPLINE_KEYS);
export const MAP = key.either('Bends the grid', key.value('A formula for each coordinate'), NURBS);

const CORNERS = key.value('A corner, or a list of them');
const GRADED = key.mapping('With its strength', {
  corners: key.required(CORNERS, '[[0, 0]]'),
  exponent: key.number('The power of the distance', { default: 'twice the degree' }),
});
export const GRADING = key.either(
  'In 2D, grades the grid towards re-entrant corners',
  CORNERS,
  GRADED,
);

/** A formula for each coordinate, or the keys of a NURBS. */
export function readMap(entry: Entry, formulas: Formulas): GridMap {
  if (entry.isMap) {
    const options = readSpline(entry.read(NURBS), formulas);
    const map = about(entry, entry, () => nurbsMap(options));
    if (map.spaceDim === map.dim) return map;
    throw entry.error('These points make a surface, which only the library can solve on.');
  }
  const { length: dim } = entry.list('a formula for each coordinate, or the "points" of a NURBS');
  if (dim !== 2 && dim !== 3) throw entry.error(`A map has two or three formulas, not ${dim}.`);
  const { shape, items } = formulas.graph(entry, dim);
  if (shape.length === 1) return new FormulaMap(dim, items);
  throw entry.error(`Shape mismatch: a map is a vector, not ${describeShape(shape)}.`);
}

/**
 * Reads `grading`. The default exponent is twice the degree, which gives the optimal order at a
 * corner of any angle.
 */
export function readGrading(entry: Entry, formulas: Formulas, degree: number): Grading {
  const { corners, exponent } = entry.isMap
    ? entry.read(GRADED)
    : { corners: entry, exponent: undefined };
  const items = corners.list('a point, or a list of them');
  return {
    corners: (items[0]?.isList ? items : [corners]).map((item) => formulas.point(item, 2)),
    exponent: exponent ? formulas.wholeNumber(exponent, 1, 12) : Math.min(12, 2 * degree),
  };
}
