import {
  checkOptions,
  describeShape,
  InputError,
  namesIn,
  type Scalar,
  type Tensor,
} from '@cutfem/expressions';
import { CellData, type Domain, isMeasure, type Measure, type Site } from '@cutfem/meshes';
import { CHUNK, Evaluator } from '../evaluation/evaluator.js';
import { defaultOrders, type Orders } from '../language/order.js';
import { type Numbers, nest } from '../language/parameter.js';
import { resolvingData } from '../language/partition.js';
import { type Data, Lowering, type Named, placeOf, type Value } from '../language/scope.js';

/** The options of {@link integrate}. */
export interface IntegralOptions {
  /** The polynomial degree that the rule integrates exactly. The default suits the fields in the integrand. */
  readonly order?: number;
  /** The vector that `n` and `dn` stand for, as to extend boundary data into cells. */
  readonly normal?: Value;
}

/** A function that integrates several formulas over one site. Its sums are in a buffer that is reused. */
export function siteIntegrator(
  measure: Measure,
  formulas: readonly Scalar[],
  used: readonly Named[],
  orders: Orders,
): { sums: Float64Array; visit: (index: number) => Site; evaluator: Evaluator } {
  const evaluator = new Evaluator(measure, formulas, [], used);
  const program = evaluator.compile(formulas);
  const read = resolvingData(measure, formulas).reader(...orders);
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
  return { sums, visit, evaluator };
}

/** By default two more degrees than assembly takes, because errors are unusually small at its Gauss points. */
function ordersFor(measure: Measure, formulas: readonly Scalar[], order?: number): Orders {
  return order === undefined ? defaultOrders(measure, formulas, 2) : [order, order];
}

/** The integrals of several graphs, and the number of points used. */
export function integrateGraphs(
  { owned: measure }: Measure,
  formulas: readonly Scalar[],
  used: readonly Named[],
  order?: number,
): { values: Float64Array; points: number } {
  const { sums, visit } = siteIntegrator(
    measure,
    formulas,
    used,
    ordersFor(measure, formulas, order),
  );
  const { ranges } = measure;
  const { length } = formulas;
  // Each range gives its integrals, and then its number of points.
  const sumsByTask = measure.domain.team.loop(ranges.length - 1, length + 1, (task, out) => {
    for (let index = ranges[task]; index < ranges[task + 1]; index++) {
      out[length] += visit(index).rule.count;
      for (let k = 0; k < length; k++) out[k] += sums[k];
    }
  });
  const own = new Float64Array(length + 1);
  for (let k = 0; k < sumsByTask.length; k++) own[k % own.length] += sumsByTask[k];
  const totals = measure.domain.total(own);
  return { values: totals.subarray(0, length), points: totals[length] };
}

function lowered(
  measure: Measure,
  integrand: Value,
  data: Data,
  options: IntegralOptions,
  owner = 'integrate',
): { tensor: Tensor; used: readonly Named[] } {
  if (!isMeasure(measure))
    throw new InputError('An integral needs a measure, such as domain.interior.');
  checkOptions(owner, options, ['order', 'normal']);
  // An order in the place of the data would be dropped in silence.
  const isOrderAlone = Object.keys(data).join() === 'order';
  if (isOrderAlone && typeof integrand === 'string' && !namesIn(integrand).has('order'))
    throw new InputError(`${owner} takes its options after the data, as in (…, {}, { order }).`);
  const { normal } = options;
  const lowering = new Lowering(placeOf(measure));
  if (normal !== undefined) lowering.setNormal(normal, [data]);
  return { tensor: lowering.lower(integrand, [data]), used: lowering.used };
}

/** The integral of a scalar, vector or matrix over a measure, and the number of points used. */
export function integrateTensor(
  measure: Measure,
  integrand: Value,
  data: Data = {},
  options: IntegralOptions = {},
): { value: Numbers; points: number } {
  const { tensor, used } = lowered(measure, integrand, data, options);
  const { values, points } = integrateGraphs(measure, tensor.items, used, options.order);
  return { value: nest(values, tensor.shape), points };
}

/** The integral of a scalar over a measure. `data` gives the names in it, such as a solution. */
export function integrate(
  measure: Measure,
  integrand: Value,
  data: Data = {},
  options: IntegralOptions = {},
): number {
  const { tensor, used } = lowered(measure, integrand, data, options);
  return integrateGraphs(measure, [expectScalarValue(tensor)], used, options.order).values[0];
}

function expectScalarValue({ shape, items }: Tensor): Scalar {
  if (shape.length === 0) return items[0];
  throw new InputError(`Shape mismatch: a scalar is needed, not ${describeShape(shape)}.`);
}

/**
 * The integral of a graph and the size of a measure, by element. A site is shared equally among its
 * sides, leaving out one in another domain, as on a seam.
 */
export function sumByElement(
  measure: Measure,
  graph: Scalar,
  used: readonly Named[],
  orders: Orders,
): { integrals: Float64Array; sizes: Float64Array } {
  const { domain, definition } = measure;
  const sides = [...definition.domains.keys()].filter(
    (side) => definition.domains[side] === domain,
  );
  const [integrals, sizes] = [0, 1].map(() => new Float64Array(domain.elementCount));
  const { sums, visit } = siteIntegrator(measure, [graph], used, orders);
  for (let index = 0; index < measure.count; index++) {
    const { elements, rule } = visit(index);
    for (const side of sides) {
      integrals[elements[side]] += sums[0] / sides.length;
      sizes[elements[side]] += rule.total / sides.length;
    }
  }
  return { integrals, sizes };
}

/**
 * The integral of a scalar over a measure's part in each element, as error indicators need. A face
 * or an interface gives half to each of its two elements, so the values add up to the whole integral.
 */
export function cellIntegrals(
  measure: Measure,
  integrand: Value,
  data: Data = {},
  options: IntegralOptions = {},
): CellData {
  const { tensor, used } = lowered(measure, integrand, data, options, 'cellIntegrals');
  const graph = expectScalarValue(tensor);
  const orders = ordersFor(measure, [graph], options.order);
  return new CellData(measure.domain, sumByElement(measure, graph, used, orders).integrals);
}

/** Some rules subtract what a hole takes away. Without those points, a mean of data that jump stays within their range. */
function withPositiveWeights(measure: Measure): Measure {
  const { definition } = measure;
  return measure.redefined({
    ...definition,
    finish(site) {
      definition.finish?.(site);
      const { rule } = site;
      for (let q = 0; q < rule.count; q++) rule.weights[q] = Math.max(rule.weights[q], 0);
    },
  });
}

/**
 * The mean of a scalar over each element, or over a measure's part in it, by a rule of low
 * order. A face or an interface counts for both of its elements. The scalar is evaluated
 * nowhere else, and elements that hold none of the measure get the mean over all of it.
 */
export function cellMeans(over: Domain | Measure, value: Value, data: Data = {}): CellData {
  const measure = isMeasure(over) ? over : over.interior;
  const { domain } = measure;
  const lowering = new Lowering({ ...placeOf(measure), freezesParameters: true });
  const graph = expectScalarValue(lowering.lower(value, [data]));
  if (Number.isFinite(graph.value))
    return new CellData(domain, new Float64Array(domain.elementCount).fill(graph.value));
  const { integrals, sizes } = sumByElement(
    withPositiveWeights(measure),
    graph,
    lowering.used,
    [1, 0],
  );
  const overall = integrals.reduce((a, b) => a + b) / sizes.reduce((a, b) => a + b);
  return new CellData(
    domain,
    integrals.map((sum, e) => (sizes[e] > 0 ? sum / sizes[e] : overall)),
  );
}
