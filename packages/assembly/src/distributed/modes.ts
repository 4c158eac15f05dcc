// Constants and rigid motions of a problem that is divided among ranks. The body is taken as one piece.

import { InputError } from '@cutfem/expressions';
import { axpy, gather, type SparseMatrix, scale } from '@cutfem/solvers';
import { isPressure } from '../language/field-roles.js';
import type { WeakForm } from '../language/form.js';
import { MAX_IMBALANCE } from '../null-space/imbalance.js';
import {
  COUPLING_TOLERANCE,
  type Motion,
  NULL_TOLERANCE,
  orthogonaliseImages,
  rotations,
  translations,
} from '../null-space/rigid-modes.js';
import { nodalWeights } from '../null-space/weights.js';
import { type Block, coefficientOf, isIn, nodeOf } from '../system/unknowns.js';
import type { Ownership } from './ownership.js';

/** Gram–Schmidt, in place. */
export function orthonormalised(vectors: Float64Array[], inner: Ownership['dot']): Float64Array[] {
  for (const [k, own] of vectors.entries()) {
    for (const other of vectors.slice(0, k)) axpy(-inner(own, other), other, own);
    scale(1 / Math.sqrt(inner(own, own)), own);
  }
  return vectors;
}

/** A field's translations, and a displacement's rotations, as orthonormal vectors at the owned unknowns. */
export function rigidModes(block: Block, { owned, dot }: Ownership): Float64Array[] {
  const { components, domain, coordinates } = block.field.space;
  const modeOf = (valueAt: Motion): Float64Array =>
    Float64Array.from(owned, (unknown) => {
      if (!isIn(block, unknown)) return 0;
      const own = coefficientOf(block, unknown);
      return valueAt(own % components, (own / components) | 0);
    });
  const motions = translations(components);
  if (components === domain.dim) motions.push(...rotations(components, coordinates));
  return orthonormalised(motions.map(modeOf), dot);
}

/**
 * The factor by which a rotation loses accuracy because the body is small beside its distance from
 * the origin.
 */
function roundingOf(block: Block, { owned, dot }: Ownership): number {
  const { components, domain, coordinates } = block.field.space;
  if (components !== domain.dim) return 1;
  const x = Float64Array.from(
    owned.filter((unknown) => isIn(block, unknown)),
    (unknown) => coordinates[0][nodeOf(block, unknown)],
  );
  const ones = x.map(() => 1);
  const count = dot(ones, ones);
  axpy(-dot(x, ones) / count, ones, x);
  const radius = Math.sqrt(dot(x, x) / count);
  return 1 + (radius > 0 ? Math.max(...domain.mesh.extent) / radius : 0);
}

/** The modes of one field that a system leaves free, orthonormal in L², each with its uniform load. */
export class FreeModes {
  readonly modes: Float64Array[];
  private readonly loads: Float64Array[];

  constructor(
    private readonly form: WeakForm,
    readonly block: Block,
    rigid: readonly Float64Array[],
    matrix: SparseMatrix,
    private readonly ownership: Ownership,
  ) {
    const { owned, dot } = ownership;
    const product = new Float64Array(matrix.rows);
    /**
     * The combinations of some modes that the matrix sends to zero, with each row divided by its
     * entry in `sizes`. Rows of size 0 are ignored.
     */
    const nullAmong = (
      modes: Float64Array[],
      sizes: Float64Array,
      tolerance: number,
    ): Float64Array[] => {
      const images = modes.map((mode) => {
        matrix.apply(ownership.spread(mode), product);
        return gather(product, owned).map((value, k) => (sizes[k] > 0 ? value / sizes[k] : 0));
      });
      orthogonaliseImages(modes, images, dot);
      return modes.filter((_, k) => Math.sqrt(dot(images[k], images[k])) <= tolerance);
    };
    // As on one process, a mode is free if the field's own equations send it to zero to rounding,
    // and the other fields' equations do not see it.
    const ownSizes = gather(matrix.absoluteRowSums(), owned).map((sum, k) =>
      isIn(block, owned[k]) ? sum : 0,
    );
    const candidates = nullAmong(
      rigid.map((mode) => mode.slice()),
      ownSizes,
      NULL_TOLERANCE * roundingOf(block, ownership),
    );
    this.modes = nullAmong(candidates, this.couplingSizes(matrix), COUPLING_TOLERANCE);
    const own = this.modes.length > 0 ? nodalWeights(form, [block]) : undefined;
    const weights = Float64Array.from(owned, (unknown) => own?.[unknown] ?? 0);
    const loadOf = (mode: Float64Array): Float64Array => mode.map((value, k) => value * weights[k]);
    this.loads = orthonormalised(this.modes, (a, b) => dot(loadOf(a), b)).map(loadOf);
  }

  /**
   * A scale for each row of the other fields, since fields have different units. Each row's entries
   * in this field's columns are summed, and all rows of a field get the largest of those sums.
   */
  private couplingSizes({ rowStart, columnIndex, values }: SparseMatrix): Float64Array {
    const { owned, communicator } = this.ownership;
    const { blocks } = this.form.unknowns;
    const sums = Float64Array.from(owned, (row) => {
      let sum = 0;
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++)
        if (isIn(this.block, columnIndex[k])) sum += Math.abs(values[k]);
      return sum;
    });
    const fields = Array.from(owned, (row) => blocks.findLastIndex((own) => own.start <= row));
    const largest = new Float64Array(blocks.length);
    for (const [k, field] of fields.entries()) largest[field] = Math.max(largest[field], sums[k]);
    const overall = communicator.sum(largest).map((sum) => sum / communicator.size);
    return sums.map((_, k) => (blocks[fields[k]] === this.block ? 0 : overall[fields[k]]));
  }

  /** Cancels each net load by a uniform one. */
  removeUniformLoads(rhs: Float64Array): void {
    for (const [k, mode] of this.modes.entries())
      axpy(-this.ownership.dot(mode, rhs), this.loads[k], rhs);
  }

  /**
   * As `removeUniformLoads`, and returns the largest share of the load that was cancelled. Too
   * large a share is an error.
   */
  balance(rhs: Float64Array): number {
    const { dot } = this.ownership;
    const { name } = this.block.field;
    const [magnitudes, ones] = [rhs.map(Math.abs), rhs.map(() => 1)];
    const shares = this.modes.map((mode, k) => {
      const net = dot(mode, rhs);
      const heights = mode.map(Math.abs);
      const noise = (1e-8 * dot(magnitudes, ones) * dot(heights, heights)) / dot(heights, ones);
      axpy(-net, this.loads[k], rhs);
      return Math.abs(net) > noise ? Math.abs(net) / dot(heights, magnitudes) : 0;
    });
    const share = Math.max(0, ...shares);
    if (share <= MAX_IMBALANCE) return share;
    const amount = `${Number((100 * share).toPrecision(2))}% of the total`;
    throw new InputError(
      isPressure(this.form, name)
        ? `The data have a net flux through the closed boundary (${amount}), so the equation of "${name}" cannot be met. Balance the inflow and the outflow, or leave an outlet free.`
        : `No boundary condition holds "${name}", and its loads do not balance (the net load is ${amount}). Add a Dirichlet or Robin condition, or balance the loads.`,
      { subject: 'boundary' },
    );
  }

  /** Picks the solution with zero mean, and zero mean rotation. */
  project(x: Float64Array): void {
    for (const [k, mode] of this.modes.entries())
      axpy(-this.ownership.dot(this.loads[k], x), mode, x);
  }
}
