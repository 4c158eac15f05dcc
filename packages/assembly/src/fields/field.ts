import { describeShape, InputError, sameShape, type Tensor } from '@cutfem/expressions';
import type { Vector } from '@cutfem/quadrature';
import type { Space } from '@cutfem/spaces';
import { CHUNK, Evaluator } from '../evaluation/evaluator.js';
import type { Numbers } from '../functionals/integrals.js';
import { onGrid } from '../language/map-symbols.js';
import { type Data, Lowering, placeOf, type Value } from '../language/scope.js';
import { evaluate, pointMeasure } from './probes.js';

/** A function of a space: a solution, or data for a form. */
export class Field {
  /** Without `coefficients` it is zero. The array is kept, not copied. */
  constructor(
    /** The space that it belongs to. */
    readonly space: Space,
    /**
     * Entry `space.perNode*node + c` is component c at a node. For `lagrange` these are its values.
     */
    readonly coefficients: Float64Array = new Float64Array(space.size),
    /** The functions that may be added to a solution, as when only Neumann data hold it. */
    readonly nullModes: readonly Field[] = [],
  ) {
    if (coefficients.length !== space.size) {
      throw new InputError(
        `The space has ${space.size} coefficients, but ${coefficients.length} were given.`,
      );
    }
  }

  /** Its value at a point of the domain or its boundary: a number, or a list for a vector. */
  at(point: readonly number[]): Numbers {
    return evaluate(this.space.set, this, point);
  }
}

/** Refuses a value that cannot be a function of a space. */
export function checkFits({ shape }: Tensor, { components }: Space, what: string): void {
  const wanted = components === 1 ? [] : [components];
  if (sameShape(shape, wanted)) return;
  throw new InputError(
    `Shape mismatch: ${what} must be ${describeShape(wanted)}, not ${describeShape(shape)}.`,
  );
}

/** Evaluates a value at a space's nodes: at all, or by element at those of some basis functions. */
export function visitNodalValues(
  space: Space,
  value: Value,
  data: Data,
  chosen: ReadonlyMap<number, readonly number[]> | undefined,
  visit: (coefficient: number, value: number) => void,
): void {
  const { domain, basis, components, perNode } = space;
  const elements = (chosen ? Int32Array.from(chosen.keys()) : space.set.elements).filter(
    (element) => !basis.extension?.covers(element),
  );
  const all = [...basis.nodes.keys()];
  const functionsOf = (index: number): readonly number[] => chosen?.get(elements[index]) ?? all;
  const measure = pointMeasure(
    domain,
    'the nodes',
    elements,
    (index) => {
      const nodes = basis.nodesIn?.(elements[index]) ?? basis.nodes;
      return functionsOf(index).map((i) => nodes[i]);
    },
    (index) => (chosen ? -1 : domain.shapeOf(elements[index])),
  );
  const lowering = new Lowering(placeOf(measure));
  const tensor = lowering.lower(value, [data]);
  checkFits(tensor, space, 'the value at the nodes');
  const { items } = onGrid(space, tensor);
  const evaluator = new Evaluator(measure, items, [], lowering.used);
  const program = evaluator.compile(items);
  const read = measure.reader(0);
  const nodal = Array.from({ length: components }, () => new Float64Array(basis.size));
  // A spline's coefficient is best found in the cell nearest to its middle.
  const reaches = basis.anchorsOf && new Float64Array(space.nodeCount).fill(Infinity);
  for (const [index, element] of elements.entries()) {
    const nodes = space.nodesOf(element);
    const functions = functionsOf(index);
    for (const own of nodal) own.fill(0);
    for (let first = 0; first < functions.length; first += CHUNK) {
      evaluator.load(read(index), first);
      const values = evaluator.run(program);
      for (let q = 0; q < evaluator.count; q++) {
        for (let c = 0; c < components; c++) nodal[c][functions[first + q]] = values[c * CHUNK + q];
      }
    }
    const alongDirections = (directions: readonly Vector[]): number[] =>
      directions.map((own, i) => nodal.reduce((sum, values, c) => sum + own[c] * values[i], 0));
    const given = basis.components ? [alongDirections(basis.directionsOf(element))] : nodal;
    const coefficients = given.map((own) => basis.fromNodal?.(element, own) ?? own);
    const anchors = basis.anchorsOf?.(element);
    for (const i of functions) {
      if (reaches && anchors) {
        const reach = Math.hypot(...anchors[i].map((t) => t - 0.5));
        if (reach >= reaches[nodes[i]]) continue;
        reaches[nodes[i]] = reach;
      }
      for (let c = 0; c < perNode; c++) visit(perNode * nodes[i] + c, coefficients[c][i]);
    }
  }
}

/** The field with a formula's values at the free nodes, some of which lie outside the domain. */
export function interpolate(space: Space, value: Value, data: Data = {}): Field {
  const field = new Field(space);
  visitNodalValues(space.plain, value, data, undefined, (coefficient, found) => {
    field.coefficients[coefficient] = found;
  });
  space.complete(field.coefficients);
  return field;
}
