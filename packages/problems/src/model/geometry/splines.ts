// The keys that NURBS surfaces and maps share.

import type { NurbsMapOptions } from '@cutfem/geometry';
import type { Entry } from '../../file/entry.js';
import type { Formulas } from '../formulas.js';

type Nested = number | Nested[];

export const SPLINE_KEYS = ['points', 'degree', 'knots', 'weights'] as const;

function readNested(entry: Entry, formulas: Formulas): Nested {
  return entry.isList
    ? entry.list().map((item) => readNested(item, formulas))
    : formulas.number(entry);
}

/** Their shapes are left to the function that takes them to check. */
export function readSpline(
  entry: Entry,
  keys: Partial<Record<string, Entry>>,
  formulas: Formulas,
): NurbsMapOptions {
  const {
    points = entry.missing('points', '[[[0, 0], [0, 1]], [[1, 0], [1, 1]]]'),
    degree,
    knots,
    weights,
  } = keys;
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
