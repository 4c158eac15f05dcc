// Applies a form's constraints to one element matrix. Where the element's coefficients are C·unknowns,
// its block A becomes Cᵀ A C. Most elements have only free coefficients, and are just renumbered.

import type { Constraints } from './unknowns.js';

export class Condenser {
  /** The unknowns of the block in hand: the first `size`. */
  unknowns: Int32Array = new Int32Array(0);
  size = 0;
  /** Whether each of its coefficients is an unknown, so that its matrix stays as it is. */
  isPlain = true;
  private coefficients: Int32Array = new Int32Array(0);
  /** Each unknown's place in `unknowns`, for a block that is not plain. */
  private readonly places = new Map<number, number>();
  private half: Float64Array = new Float64Array(0);
  private condensed: Float64Array = new Float64Array(0);

  /** With no constraints, coefficients are unknowns. */
  constructor(private readonly constraints: Constraints | undefined) {}

  /** Sets `unknowns` to those that a block's coefficients depend on. */
  number(coefficients: Int32Array): void {
    const { constraints, places } = this;
    this.coefficients = coefficients;
    this.size = coefficients.length;
    if (!constraints) {
      this.unknowns = coefficients;
      return;
    }
    const { unknownOf, prolongation } = constraints;
    if (this.unknowns.length < this.size) this.unknowns = new Int32Array(this.size);
    this.isPlain = true;
    for (let i = 0; i < this.size; i++) {
      this.unknowns[i] = unknownOf[coefficients[i]];
      if (this.unknowns[i] < 0) this.isPlain = false;
    }
    if (this.isPlain) return;
    const { rowStart, columnIndex } = prolongation;
    places.clear();
    for (const row of coefficients) {
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++)
        if (!places.has(columnIndex[k])) places.set(columnIndex[k], places.size);
    }
    this.size = places.size;
    if (this.unknowns.length < this.size) this.unknowns = new Int32Array(this.size);
    for (const [unknown, place] of places) this.unknowns[place] = unknown;
  }

  /** Cᵀ A C for the block that was last numbered, by rows. It lasts until the next call. */
  condense(block: Float64Array): Float64Array {
    if (this.isPlain || !this.constraints) return block;
    const { coefficients, size, places } = this;
    const { rowStart, columnIndex, values } = this.constraints.prolongation;
    const { length } = coefficients;
    if (this.half.length < length * size) this.half = new Float64Array(length * size);
    if (this.condensed.length < size * size) this.condensed = new Float64Array(size * size);
    const half = this.half.fill(0, 0, length * size);
    const condensed = this.condensed.fill(0, 0, size * size);
    for (let j = 0; j < length; j++) {
      for (let k = rowStart[coefficients[j]]; k < rowStart[coefficients[j] + 1]; k++) {
        const column = places.get(columnIndex[k]) as number;
        for (let i = 0; i < length; i++)
          half[i * size + column] += block[i * length + j] * values[k];
      }
    }
    for (let i = 0; i < length; i++) {
      for (let k = rowStart[coefficients[i]]; k < rowStart[coefficients[i] + 1]; k++) {
        const row = (places.get(columnIndex[k]) as number) * size;
        for (let j = 0; j < size; j++) condensed[row + j] += values[k] * half[i * size + j];
      }
    }
    return condensed;
  }
}
