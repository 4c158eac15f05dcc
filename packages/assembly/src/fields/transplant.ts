// Reads fields at points of another domain's cells. Each of their jets becomes a value that is looked
// up point by point, in the element that the two domains' overlap gives.

import {
  formatPoint,
  InputError,
  rewrite,
  type Scalar,
  type Variable,
  variable,
  variablesOf,
} from '@cutfem/expressions';
import type { Domain, Location, Site } from '@cutfem/meshes';
import { CHUNK, Evaluator, type Program } from '../evaluation/evaluator.js';
import { MapJet } from '../language/map-symbols.js';
import { type FieldSymbol, Jet, PointValue } from '../language/symbols.js';
import { pointMeasure } from './probes.js';

/** Evaluates some variables of one field's domain at the points of another's sites. */
class Lookup {
  /** Variable k at point q of the last chunk is `values[k * CHUNK + q]`. */
  private readonly values: Float64Array;
  /**
   * The variables that have been read from that chunk. When one is asked for again, a new chunk has
   * begun.
   */
  private readonly taken = new Set<number>();
  private readonly evaluator: Evaluator;
  private readonly program: Program;
  private readonly read: (index: number) => Site;
  /**
   * The points are evaluated in runs that share an element. A measure with a single site is given
   * each run in turn, through these two.
   */
  private readonly element = new Int32Array(1);
  private run: readonly Location[] = [];

  constructor(
    private readonly field: FieldSymbol,
    private readonly target: Domain,
    inputs: readonly Variable[],
  ) {
    const formulas = inputs.map(variable);
    const points = (): Location['reference'][] => this.run.map(({ reference }) => reference);
    const measure = pointMeasure(field.space.domain, 'the nodes', this.element, points);
    this.evaluator = new Evaluator(measure, formulas, [], []);
    this.program = this.evaluator.compile(formulas);
    this.read = measure.reader(0);
    this.values = new Float64Array(CHUNK * inputs.length);
  }

  /** One variable's values at a chunk of points. The first that is asked for computes them all. */
  take(index: number, site: Site, first: number, count: number): Float64Array {
    if (this.taken.size === 0 || this.taken.has(index)) {
      this.taken.clear();
      this.load(site, first, count);
    }
    this.taken.add(index);
    return this.values.subarray(index * CHUNK, index * CHUNK + count);
  }

  private load(site: Site, first: number, count: number): void {
    const { target, evaluator, program } = this;
    const { domain, set } = this.field.space;
    const points = Array.from({ length: count }, (_, q) =>
      Array.from(site.rule.points.subarray(3 * (first + q), 3 * (first + q + 1))),
    );
    const found = domain.overlap(target).locate(site.elements[0], points, set);
    if (!found) {
      const place = formatPoint(target.centreOf(site.elements[0]), target.spaceDim);
      throw new InputError(
        `The field has no value near ${place}, which is more than three cells from ${set.name} on which it lives.`,
      );
    }
    for (let from = 0, to = 0; from < count; from = to) {
      while (to < count && found[to].element === found[from].element) to++;
      this.element[0] = found[from].element;
      this.run = found.slice(from, to);
      evaluator.load(this.read(0), 0);
      const values = evaluator.runUnchecked(program);
      for (let k = 0; k < program.size; k++)
        this.values.set(values.subarray(k * CHUNK, k * CHUNK + to - from), k * CHUNK + from);
    }
  }
}

/** One of a lookup's variables. */
class LookedUp extends PointValue {
  constructor(
    private readonly lookup: Lookup,
    private readonly index: number,
  ) {
    super();
  }

  load(site: Site, first: number, count: number, out: Float64Array): void {
    out.set(this.lookup.take(this.index, site, first, count));
  }
}

/**
 * The same graphs, in which each field on another mesh is looked up at the target's points. With
 * `onSameMesh`, fields on the same mesh are too, which lets them be read beyond their own cells.
 */
export function transplanted(
  formulas: readonly Scalar[],
  target: Domain,
  onSameMesh: boolean,
): readonly Scalar[] {
  const inputs = variablesOf(formulas);
  const jets = inputs
    .filter((input) => input instanceof Jet)
    .filter(({ field }) => onSameMesh || field.space.domain.mesh !== target.mesh);
  if (jets.length === 0) return formulas;
  const replacements = new Map<string, LookedUp>();
  for (const field of new Set(jets.map((jet) => jet.field))) {
    // Derivatives and Piola's transform bring in the map of the field's own grid.
    const { map } = field.space.domain.mesh;
    const ofMap = inputs.filter(
      (input) => input instanceof MapJet && input.map === map && map !== target.mesh.map,
    );
    const own = [...jets.filter((jet) => jet.field === field), ...ofMap].filter(
      ({ key }) => !replacements.has(key),
    );
    const lookup = new Lookup(field, target, own);
    for (const [k, input] of own.entries()) replacements.set(input.key, new LookedUp(lookup, k));
  }
  return formulas.map((formula) =>
    rewrite(formula, (node) => {
      const replacement = node.variable && replacements.get(node.variable.key);
      return replacement && variable(replacement);
    }),
  );
}
