import type { Domain } from '@cutfem/meshes';
import type { Vector } from '@cutfem/quadrature';
import { CHUNK, Evaluator } from '../evaluation/evaluator.js';
import { pointMeasure } from '../fields/probes.js';
import { type Data, Lowering, placeOf } from '../language/scope.js';

/** The physical positions of some reference points in each element, and the fields' values there. */
export function sampleAt(
  domain: Domain,
  elements: Int32Array,
  references: readonly (readonly Vector[])[],
  fields: Data,
  data: Data = {},
  ruleKeyOf?: (index: number) => number,
): { points: Float64Array; fields: { name: string; components: number; values: Float64Array }[] } {
  const { spaceDim } = domain;
  const measure = pointMeasure(domain, 'the drawing', elements, (k) => references[k], ruleKeyOf);
  const lowering = new Lowering(placeOf(measure));
  const tensors = Object.entries(fields).map(([name, value]) => ({
    name,
    ...lowering.lower(value, [data], name),
  }));
  const formulas = tensors.flatMap(({ items }) => items);
  const evaluator = new Evaluator(measure, formulas, [], lowering.used);
  const program = evaluator.compile(formulas);

  const count = references.reduce((sum, { length }) => sum + length, 0);
  const points = new Float64Array(spaceDim * count);
  const sampled = tensors.map(({ name, items }) => ({
    name,
    components: items.length,
    values: new Float64Array(items.length * count),
  }));
  const read = measure.reader(0);
  let done = 0;
  for (const [k, { length }] of references.entries()) {
    const site = read(k);
    for (let q = 0; q < length; q++) {
      const position = site.position(q);
      for (let i = 0; i < spaceDim; i++) points[spaceDim * (done + q) + i] = position[i];
    }
    for (let first = 0; first < length; first += CHUNK) {
      evaluator.load(site, first);
      // Corners may lie on the boundary, where data may be singular. Such values are passed on, and
      // not refused.
      const results = evaluator.runUnchecked(program);
      let output = 0;
      for (const { components, values } of sampled) {
        for (let c = 0; c < components; c++, output++) {
          for (let q = 0; q < evaluator.count; q++)
            values[(done + first + q) * components + c] = results[output * CHUNK + q];
        }
      }
    }
    done += length;
  }
  return { points, fields: sampled };
}
