import { InputError } from '@cutfem/expressions';
import type { CellSet } from '@cutfem/meshes';
import { CHUNK, Evaluator } from '../evaluation/evaluator.js';
import { pointMeasure } from '../fields/probes.js';
import { type Data, Lowering, placeOf, type Value } from '../language/scope.js';

const MAX_SAMPLES = 128;

/** The largest size of a value's entries, at evenly spaced samples along each edge of some whole cells. */
export function sampledMaximum(set: CellSet, value: Value, data: Data, samples: number): number {
  if (!Number.isInteger(samples) || samples < 2 || samples > MAX_SAMPLES)
    throw new InputError(`The samples along an edge are 2 to ${MAX_SAMPLES}, not ${samples}.`);
  const { domain, elements } = set;
  const steps = samples - 1;
  const points = domain.mesh.reference.lattice(steps).map((index) => index.map((i) => i / steps));
  const ruleKeyOf = (index: number): number => domain.cellKeyOf(elements[index]);
  const measure = pointMeasure(domain, set.name, elements, () => points, ruleKeyOf);
  const lowering = new Lowering(placeOf(measure));
  const { items } = lowering.lower(value, [data]);
  const evaluator = new Evaluator(measure, items, [], lowering.used);
  const program = evaluator.compile(items);
  const read = measure.reader(0);
  let largest = 0;
  for (let index = 0; index < measure.count; index++) {
    const site = read(index);
    for (let first = 0; first < points.length; first += CHUNK) {
      evaluator.load(site, first);
      const values = evaluator.run(program);
      for (let k = 0; k < items.length; k++) {
        for (let q = 0; q < evaluator.count; q++)
          largest = Math.max(largest, Math.abs(values[k * CHUNK + q]));
      }
    }
  }
  return largest;
}
