import { checkOptions, describeShape, InputError } from '@cutfem/expressions';
import { type Table, transformed } from '@cutfem/geometry';
import type { CellSet } from '@cutfem/meshes';
import { gauss, lobattoPoints, type Vector } from '@cutfem/quadrature';
import { lagrange } from '@cutfem/spaces';
import { CHUNK, Evaluator } from '../evaluation/evaluator.js';
import type { IntegralOptions } from '../functionals/integrals.js';
import { Lowering, placeOf, type Value } from '../language/scope.js';
import { Field } from './field.js';
import { pointMeasure } from './probes.js';

/** Σ (2k + 1) Pₖ(s) Pₖ(t), the kernel of the L² projection on [0, 1]. */
function kernel(degree: number, s: number, t: number): number {
  const [a, b] = [s, t].map((x) => {
    const values = [1, 2 * x - 1];
    for (let k = 2; k <= degree; k++)
      values.push(((2 * k - 1) * values[1] * values[k - 1] - (k - 1) * values[k - 2]) / k);
    return values.slice(0, degree + 1);
  });
  return a.reduce((sum, value, k) => sum + (2 * k + 1) * value * b[k], 0);
}

/**
 * The L² projection of a scalar on Q of a degree, on the whole of each of some box cells, in their
 * own coordinates. A constant stays a number.
 */
export function cellProjection(
  set: CellSet,
  value: Value,
  degree: number,
  options: Pick<IntegralOptions, 'normal'> = {},
): Field | number {
  checkOptions('cellProjection', options, ['normal']);
  const { normal } = options;
  const { domain, elements } = set;
  const { dim, reference } = domain.mesh;
  if (reference.simplex) throw new InputError('A projection on Q needs a Cartesian grid.');
  const lowering = new Lowering({ ...placeOf(domain.interior), freezesParameters: true });
  if (normal !== undefined) lowering.setNormal(normal, []);
  const { shape, items } = lowering.lower(value, []);
  if (shape.length > 0)
    throw new InputError(`A scalar can be projected, not ${describeShape(shape)}.`);
  if (Number.isFinite(items[0].value)) return items[0].value;

  const line = gauss(degree + 2);
  const nodes = degree === 0 ? [0.5] : lobattoPoints(degree);
  const rows = nodes.map((node) =>
    line.points.map((t, q) => line.weights[q] * kernel(degree, node, t)),
  );
  const stations = [...line.points];
  const points: Vector[] = stations.flatMap((a) =>
    stations.flatMap((b) => (dim === 3 ? stations : [0]).map((c) => [a, b, c])),
  );
  const ruleKeyOf = (index: number): number => domain.cellKeyOf(elements[index]);
  const measure = pointMeasure(
    domain,
    `the whole of ${set.name}`,
    elements,
    () => points,
    ruleKeyOf,
  );
  const evaluator = new Evaluator(measure, items, [], lowering.used);
  const program = evaluator.compile(items);
  const read = measure.reader(0);

  const field = new Field(lagrange(set, degree, { discontinuous: true }));
  const places = field.space.basis.nodes.map((node) =>
    node.slice(0, dim).reduce((place, t) => place * nodes.length + nodes.indexOf(t), 0),
  );
  const degrees = new Array<number>(dim).fill(degree + 1);
  const samples: Table = { degrees, values: new Float64Array(points.length) };
  for (const [index, element] of elements.entries()) {
    const site = read(index);
    for (let first = 0; first < points.length; first += CHUNK) {
      evaluator.load(site, first);
      samples.values.set(evaluator.run(program).subarray(0, evaluator.count), first);
    }
    const { values } = degrees.reduce((table, _, axis) => transformed(table, axis, rows), samples);
    for (const [i, node] of field.space.nodesOf(element).entries())
      field.coefficients[node] = values[places[i]];
  }
  return field;
}
