// The keys that NURBS surfaces and maps share.

import { key } from '@cutfem/forms';
import type { NurbsMapOptions } from '@cutfem/geometry';
import type { Entries, Entry } from '../../file/entry.js';
import type { Formulas } from '../formulas.js';

type Nested = number | Nested[];

export const SPLINE_KEYS = {
  points: key.value('The control points', { example: '[[[0, 0], [0, 1]], [[1, 0], [1, 1]]]' }),
  degree: key.value('The degree, or one for each direction'),
  knots: key.value('The knots, or a list for each direction'),
  weights: key.value('One for each control point', { default: '1' }),
};

function readNested(entry: Entry, formulas: Formulas): Nested {
  return entry.isList
    ? entry.list().map((item) => readNested(item, formulas))
    : formulas.number(entry);
}

/**
 * Reads the keys of a spline. The sizes of its lists are checked later, by the function that builds
 * it.
 */
export function readSpline(
  { points, degree, knots, weights }: Entries<typeof SPLINE_KEYS>,
  formulas: Formulas,
): NurbsMapOptions {
  const rows = (list: Entry): Nested[][] =>
    list
      .list('a list of lists')
      .map((row) => row.list('a list').map((item) => readNested(item, formulas)));
  return {
    points: rows(points),
    degree: degree && readNested(degree, formulas),
    knots: knots && rows(knots),
    weights: weights && rows(weights),
  } as NurbsMapOptions;
}
