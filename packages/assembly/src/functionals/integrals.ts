import {
  checkOptions,
  describeShape,
  InputError,
  type Scalar,
  type Tensor,
} from '@cutfem/expressions';
import { CellData, type Domain, isMeasure, type Measure, type Site } from '@cutfem/meshes';
import { CHUNK, Evaluator } from '../evaluation/evaluator.js';
import { defaultOrders, type Orders } from '../language/order.js';
import { type Numbers, nest } from '../language/parameter.js';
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
  return { sums, visit, evaluator };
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
  const parts = measure.domain.team.loop(ranges.length - 1, length + 1, (task, out) => {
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

function lowered(
  measure: Measure,
  integrand: Value,
  data: Data,
  options: IntegralOptions,
): { tensor: Tensor; used: readonly Named[] } {
  if (!isMeasure(measure))
    throw new InputError('An integral needs a measure, such as domain.interior.');
  checkOptions('integrate', options, ['order', 'normal']);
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
 * The mean of a scalar over each element, or over a measure's part in it. The scalar is evaluated
 * nowhere else, and elements that hold none of the measure get the mean over all of it.
 */
export function cellMeans(over: Domain | Measure, value: Value, data: Data = {}): CellData {
  const measure = isMeasure(over) ? over : over.interior;
  const { domain } = measure;
  const lowering = new Lowering({ ...placeOf(measure), freezesParameters: true });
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
