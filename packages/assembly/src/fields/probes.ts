// Formulas at given points, in place of a rule's.
import { type Scalar, variablesOf } from '@cutfem/expressions';
import { type CellSet, type Domain, type Measure, SiteMeasure, UNSHARED } from '@cutfem/meshes';
import type { Vector } from '@cutfem/quadrature';
import { CHUNK, Evaluator } from '../evaluation/evaluator.js';
import { type Numbers, nest } from '../language/parameter.js';
import { type Data, Lowering, placeOf, type Value } from '../language/scope.js';
import { Jet } from '../language/symbols.js';

/** A measure made of given reference points in given elements, each with the weight of its cell. */
export function pointMeasure(
  domain: Domain,
  name: string,
  elements: Int32Array,
  pointsOf: (index: number) => readonly Vector[],
  ruleKeyOf: (index: number) => number = () => UNSHARED,
): Measure {
  return new SiteMeasure(name, {
    domains: [domain],
    hasNormal: false,
    elements: [elements],
    ruleKeyOf,
    fill(index, { cells: [cell], rule }) {
      for (const [a, b, c] of pointsOf(index))
        rule.push(cell.reference.identity, a, b, c, cell.volume);
    },
  });
}

/** The cells of a set on which all of the formulas' fields live. */
function cellsWithValues(set: CellSet, formulas: readonly Scalar[]): CellSet {
  return variablesOf(formulas).reduce((cells, input) => {
    const own = input instanceof Jet ? input.field.space.set : cells;
    if (own === cells || own.domain !== set.domain || own === set.domain.active) return cells;
    return cells.filter((element) => own.has(element), own.name);
  }, set);
}

/** The values of a formula at many points. The formula is compiled only once. */
export function evaluateAll(
  where: Domain | CellSet,
  value: Value,
  points: readonly (readonly number[])[],
  data: Data = {},
): Numbers[] {
  const set = 'active' in where ? where.active : where;
  const { domain } = set;
  const lowering = new Lowering(placeOf(domain.interior));
  const { shape, items } = lowering.lower(value, [data]);
  const cells = cellsWithValues(set, items);
  const found = points.map((point) => domain.locateOwn(point, cells));
  const places = found.filter((place) => place !== undefined);
  const elements = Int32Array.from(places, ({ element }) => element);
  const measure = pointMeasure(domain, 'a probe', elements, (k) => [places[k].reference]);
  const evaluator = new Evaluator(measure, items, [], lowering.used);
  const program = evaluator.compile(items);
  const read = measure.reader(0);
  let next = 0;
  return found.map((place) => {
    if (place) evaluator.load(read(next++), 0);
    const values = place && evaluator.run(program);
    return nest(domain.total(Float64Array.from(items, (_, k) => values?.[k * CHUNK] ?? 0)), shape);
  });
}

/**
 * The value of a formula or a field at a point of a domain or of its boundary. `data` gives the
 * names in it. A point outside is an error.
 */
export function evaluate(
  where: Domain | CellSet,
  value: Value,
  point: readonly number[],
  data: Data = {},
): Numbers {
  return evaluateAll(where, value, [point], data)[0];
}
