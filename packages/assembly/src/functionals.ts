import {
  describeShape,
  InputError,
  type Scalar,
  type Tensor,
  variablesOf,
} from '@cutfem/expressions';
import { CellData, type CellSet, type Domain, Measure, type Site } from '@cutfem/meshes';
import type { Vector } from '@cutfem/quadrature';
import { sharedLoop } from '@cutfem/solvers';
import { CHUNK, Evaluator } from './evaluator.js';
import { defaultOrders, type Orders } from './order.js';
import { type Data, Lowering, type Named, type Place, type Value } from './scope.js';
import { Jet } from './symbols.js';

/** A scalar, or nested lists for a vector or a matrix. */
export type Numbers = number | Numbers[];

export interface IntegralOptions {
  /** The polynomial degree that the rule integrates exactly. The default suits the fields in the integrand. */
  readonly order?: number;
  /** The vector that `n` and `dn` stand for, as to extend boundary data into cells. */
  readonly normal?: Value;
}

export function placeOf({ domain, parts, partNames }: Measure): Place {
  return {
    dim: domain.spaceDim,
    map: domain.mesh.map,
    hasNormal: parts.hasNormal,
    sides: parts.domains.length,
    side: domain.side,
    parts: partNames,
  };
}

/** Values with the last index fastest, as nested lists. */
export function nest(values: ArrayLike<number>, shape: readonly number[], offset = 0): Numbers {
  if (shape.length === 0) return values[offset];
  const size = shape.slice(1).reduce((a, b) => a * b, 1);
  return Array.from({ length: shape[0] }, (_, i) =>
    nest(values, shape.slice(1), offset + i * size),
  );
}

/** A function that integrates several formulas over one site. Its sums are in a buffer that is reused. */
function siteIntegrator(
  measure: Measure,
  formulas: readonly Scalar[],
  used: readonly Named[],
  orders: Orders,
): { sums: Float64Array; visit: (index: number) => Site } {
  const evaluator = new Evaluator(measure, formulas, [], used);
  const program = evaluator.compile(formulas);
  const read = measure.reader(...orders);
  const sums = new Float64Array(formulas.length);
  const visit = (index: number): Site => {
    const site = read(index);
    const { weights, count } = site.rule;
    for (let k = 0; k < sums.length; k++) sums[k] = 0;
    for (let first = 0; first < count; first += CHUNK) {
      evaluator.load(site, first);
      const values = evaluator.run(program);
      for (let k = 0; k < sums.length; k++) {
        let sum = 0;
        for (let q = 0; q < evaluator.count; q++) sum += weights[first + q] * values[k * CHUNK + q];
        sums[k] += sum;
      }
    }
    return site;
  };
  return { sums, visit };
}

/** The integrals of several graphs, and the number of points used. */
export function integrateGraphs(
  { owned: measure }: Measure,
  formulas: readonly Scalar[],
  used: readonly Named[],
  order?: number,
): { values: Float64Array; points: number } {
  // Two more degrees than assembly, whose Gauss points are where the error is unusually small.
  const orders: Orders = order === undefined ? defaultOrders(measure, formulas, 2) : [order, order];
  const { sums, visit } = siteIntegrator(measure, formulas, used, orders);
  const { ranges } = measure;
  const { length } = formulas;
  // Each range gives its integrals, and then its number of points.
  const parts = sharedLoop(ranges.length - 1, length + 1, (task, out) => {
    for (let index = ranges[task]; index < ranges[task + 1]; index++) {
      out[length] += visit(index).rule.count;
      for (let k = 0; k < length; k++) out[k] += sums[k];
    }
  });
  const own = new Float64Array(length + 1);
  for (let k = 0; k < parts.length; k++) own[k % own.length] += parts[k];
  const totals = measure.domain.total(own);
  return { values: totals.subarray(0, length), points: totals[length] };
}

/** The integral of a scalar, vector or matrix over a measure, and the number of points used. */
export function integrateTensor(
  measure: Measure,
  integrand: Value,
  data: Data = {},
  options: IntegralOptions = {},
): { value: Numbers; points: number } {
  const lowering = new Lowering(placeOf(measure));
  if (options.normal !== undefined) lowering.setNormal(options.normal, [data]);
  const { shape, items } = lowering.lower(integrand, [data]);
  const { values, points } = integrateGraphs(measure, items, lowering.used, options.order);
  return { value: nest(values, shape), points };
}

/** The integral of a scalar over a measure. `data` gives the names in it, such as a solution. */
export function integrate(
  measure: Measure,
  integrand: Value,
  data: Data = {},
  options: IntegralOptions = {},
): number {
  const lowering = new Lowering(placeOf(measure));
  if (options.normal !== undefined) lowering.setNormal(options.normal, [data]);
  const integrandGraph = expectScalarValue(lowering.lower(integrand, [data]));
  return integrateGraphs(measure, [integrandGraph], lowering.used, options.order).values[0];
}

function expectScalarValue({ shape, items }: Tensor): Scalar {
  if (shape.length === 0) return items[0];
  throw new InputError(`Shape mismatch: a scalar is needed, not ${describeShape(shape)}.`);
}

/**
 * The mean of a scalar over each element, or over a measure's part in it. The scalar is evaluated
 * nowhere else, and elements that hold none of the measure get the mean over all of it.
 */
export function cellMeans(over: Domain | Measure, value: Value, data: Data = {}): CellData {
  const measure = over instanceof Measure ? over : over.interior;
  const { domain } = measure;
  const lowering = new Lowering(placeOf(measure));
  const graph = expectScalarValue(lowering.lower(value, [data]));
  const means = new Float64Array(domain.elementCount);
  if (Number.isFinite(graph.value)) return new CellData(domain, means.fill(graph.value));
  const sizes = new Float64Array(domain.elementCount);
  const { sums, visit } = siteIntegrator(measure, [graph], lowering.used, [1, 0]);
  for (let index = 0; index < measure.count; index++) {
    const { elements, rule } = visit(index);
    means[elements[0]] += sums[0];
    sizes[elements[0]] += rule.total;
  }
  const overall = means.reduce((a, b) => a + b) / sizes.reduce((a, b) => a + b);
  return new CellData(
    domain,
    means.map((sum, e) => (sizes[e] > 0 ? sum / sizes[e] : overall)),
  );
}

/** A measure made of given reference points in given elements, each with the weight of its cell. */
export function pointMeasure(
  domain: Domain,
  name: string,
  elements: Int32Array,
  pointsOf: (index: number) => readonly Vector[],
  shapeOf: (index: number) => number = () => -1,
): Measure {
  return new Measure(name, {
    domains: [domain],
    hasNormal: false,
    elements: [elements],
    shapeOf,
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

/** The values of a formula at many points, for the price of compiling it once. */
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

/** The value of a formula at a point of a domain or of its boundary. */
export function evaluate(
  where: Domain | CellSet,
  value: Value,
  point: readonly number[],
  data: Data = {},
): Numbers {
  return evaluateAll(where, value, [point], data)[0];
}

/** The shape of a value: `[]` for a scalar, `[2]` for a vector in the plane. It checks names too. */
export function shapeOf(measure: Measure, value: Value, data: Data = {}): readonly number[] {
  return new Lowering(placeOf(measure)).lower(value, [data]).shape;
}
