// Turns a value into the coefficients of a space, through its values at the nodes.

import {
  describeShape,
  InputError,
  type Scalar,
  sameShape,
  type Tensor,
} from '@cutfem/expressions';
import { type Site, UNSHARED } from '@cutfem/meshes';
import type { Vector } from '@cutfem/quadrature';
import type { Space } from '@cutfem/spaces';
import { CHUNK, Evaluator, type Program } from '../evaluation/evaluator.js';
import { onGrid } from '../language/map-symbols.js';
import { type Data, Lowering, placeOf, type Value } from '../language/scope.js';
import { pointMeasure } from './probes.js';
import { transplanted } from './transplant.js';

/** Refuses a value that cannot be a function of a space. */
export function checkFits({ shape }: Tensor, { components }: Space, what: string): void {
  const wanted = components === 1 ? [] : [components];
  if (sameShape(shape, wanted)) return;
  throw new InputError(
    `Shape mismatch: ${what} must be ${describeShape(wanted)}, not ${describeShape(shape)}.`,
  );
}

interface NodalOptions {
  /** By element, the basis functions whose nodes are wanted. Default: all. */
  readonly chosen?: ReadonlyMap<number, readonly number[]>;
  /** Whether fields on the same mesh are continued past their own cells too, as those on another are. */
  readonly continuesFields?: boolean;
}

/** A value that is compiled for a space's nodes. */
export class NodalValues {
  /** The graphs of its components. */
  readonly formulas: readonly Scalar[];
  private readonly elements: Int32Array;
  private readonly functionsOf: (index: number) => readonly number[];
  private readonly evaluator: Evaluator;
  private readonly program: Program;
  private readonly read: (index: number) => Site;

  constructor(
    private readonly space: Space,
    value: Value,
    data: Data,
    { chosen, continuesFields = false }: NodalOptions = {},
  ) {
    const { domain, basis } = space;
    const elements = (chosen ? Int32Array.from(chosen.keys()) : space.set.elements).filter(
      (element) => !basis.extension?.covers(element),
    );
    const all = [...basis.nodes.keys()];
    this.elements = elements;
    this.functionsOf = (index) => chosen?.get(elements[index]) ?? all;
    const measure = pointMeasure(
      domain,
      'the nodes',
      elements,
      (index) => {
        const nodes = basis.nodesIn?.(elements[index]) ?? basis.nodes;
        return this.functionsOf(index).map((i) => nodes[i]);
      },
      (index) =>
        chosen || (basis.nodesIn && basis.variantOf?.(elements[index]))
          ? UNSHARED
          : domain.cellKeyOf(elements[index]),
    );
    const lowering = new Lowering(placeOf(measure));
    const tensor = lowering.lower(value, [data]);
    checkFits(tensor, space, 'the value at the nodes');
    this.formulas = onGrid(space, tensor).items;
    const local = transplanted(this.formulas, domain, continuesFields);
    this.evaluator = new Evaluator(measure, local, [], lowering.used);
    this.program = this.evaluator.compile(local);
    this.read = measure.reader(0);
  }

  /**
   * Evaluates the value with the present data, and visits each coefficient. One that several
   * elements share may be visited several times.
   */
  visit(visit: (coefficient: number, value: number) => void): void {
    const { space, elements, functionsOf, evaluator, program, read } = this;
    const { basis, components, perNode } = space;
    const nodal = Array.from({ length: components }, () => new Float64Array(basis.size));
    // Several cells give a spline's coefficient. The one nearest to the middle of its support is
    // the most accurate, and wins.
    const reaches = basis.anchorsOf && new Float64Array(space.nodeCount).fill(Infinity);
    for (const [index, element] of elements.entries()) {
      const nodes = space.nodesOf(element);
      const functions = functionsOf(index);
      for (const own of nodal) own.fill(0);
      for (let first = 0; first < functions.length; first += CHUNK) {
        evaluator.load(read(index), first);
        const values = evaluator.run(program);
        for (let q = 0; q < evaluator.count; q++) {
          for (let c = 0; c < components; c++)
            nodal[c][functions[first + q]] = values[c * CHUNK + q];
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
}
