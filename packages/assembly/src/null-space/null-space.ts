// Solves a system that leaves constants or rigid motions free. The net load on each is cancelled by a
// uniform one, and a spring on one unknown holds it. The spring ends up slack, so the answer still
// solves the original system, and it is then shifted to zero mean.

import {
  axpy,
  dot,
  gather,
  type SparseMatrix,
  type SystemMatrix,
  scale,
  scatter,
} from '@cutfem/solvers';
import { linearBlocks } from '../language/field-roles.js';
import type { WeakForm } from '../language/form.js';
import { type Block, blockAt } from '../system/unknowns.js';
import { hangsOnSprings } from './floating.js';
import {
  checkedImbalance,
  hasOtherFields,
  MAX_FITTED_IMBALANCE,
  MAX_IMBALANCE,
  noiseOf,
  type WeightedPiece,
} from './imbalance.js';
import { type FreePiece, freePieces, pivotsOf } from './rigid-modes.js';
import { nodalWeights } from './weights.js';

/** Makes some modes orthonormal in L², in place. Returns each one times the weights. */
function orthonormalise(modes: readonly Float64Array[], weights: Float64Array): Float64Array[] {
  const weighted: Float64Array[] = [];
  for (const mode of modes) {
    for (const [k, earlier] of weighted.entries()) axpy(-dot(earlier, mode), modes[k], mode);
    const own = mode.map((value, i) => value * weights[i]);
    const length = Math.sqrt(dot(own, mode));
    scale(1 / length, mode);
    scale(1 / length, own);
    weighted.push(own);
  }
  return weighted;
}

interface Piece extends WeightedPiece {
  /** For each mode, the weights that measure how much of it a vector has. */
  readonly means: Float64Array[];
  /** The rows to whose diagonals springs are added, to hold the piece still. */
  springs: number[];
}

function weigh(piece: FreePiece, allWeights: Float64Array): Piece {
  const weights = gather(allWeights, piece.unknowns);
  const means = orthonormalise(piece.modes, weights);
  const { adjointModes = piece.modes } = piece;
  const loads = adjointModes === piece.modes ? means : orthonormalise(adjointModes, weights);
  return {
    ...piece,
    adjointModes,
    weights,
    means,
    loads,
    springs: [],
    cancelled: [],
    total: 0,
    allowed: 0,
    stiffness: 0,
  };
}

/**
 * A stiffness for a spring at one row: its diagonal entry, or for a pressure an estimate of the
 * Schur complement's.
 */
function stiffnessAt(matrix: SparseMatrix, { start, size }: Block, row: number): number {
  let [eliminated, magnitude] = [0, 0];
  for (let k = matrix.rowStart[row]; k < matrix.rowStart[row + 1]; k++) {
    const j = matrix.columnIndex[k];
    magnitude += Math.abs(matrix.values[k]);
    const pivot = j < start || j >= start + size ? matrix.get(j, j) : 0;
    if (pivot !== 0) eliminated -= (matrix.values[k] * matrix.get(j, row)) / pivot;
  }
  const diagonal = matrix.get(row, row);
  return diagonal + (diagonal * eliminated >= 0 ? eliminated : 0) || magnitude;
}

/** The constants or rigid motions that a form leaves free, and how to solve modulo them. */
export class NullSpace {
  private readonly pieces: Piece[];

  /**
   * For a nonlinear form, the Jacobian at any state will do, since only its linear fields are
   * examined. A linear form's load, `rhs`, tells whether springs too soft for the matrix matter.
   */
  constructor(
    private readonly form: WeakForm,
    matrix: SystemMatrix,
    rhs?: Float64Array,
  ) {
    const free = freePieces(matrix, form.unknowns.blocks, linearBlocks(form)).filter(
      (piece) => !rhs || !hangsOnSprings(form, piece, rhs),
    );
    const blocks = [...new Set(free.flatMap((piece) => piece.blocks))];
    const weights = free.length > 0 ? nodalWeights(form, blocks) : new Float64Array(0);
    this.pieces = free.map((piece) => weigh(piece, weights));
  }

  get isEmpty(): boolean {
    return this.pieces.length === 0;
  }

  /** By row, what to add to the diagonal to make the matrix regular: one spring for each mode. */
  springsFor(matrix: SparseMatrix): Map<number, number> {
    const additions = new Map<number, number>();
    for (const piece of this.pieces) {
      const { blocks, unknowns, modes, weights } = piece;
      piece.springs = [];
      for (const best of pivotsOf(modes, (i) => (additions.has(unknowns[i]) ? 0 : weights[i]))) {
        const row = unknowns[best];
        piece.stiffness = stiffnessAt(matrix, blockAt(blocks, row), row);
        piece.springs.push(row);
        additions.set(row, piece.stiffness);
      }
    }
    return additions;
  }

  /** Cancels each net load by a uniform one, and returns how much of each that took. */
  removeUniformLoads(rhs: Float64Array): number[][] {
    return this.pieces.map(({ unknowns, adjointModes, loads }) => {
      const own = gather(rhs, unknowns);
      return adjointModes.map((mode, k) => {
        const net = dot(mode, own);
        for (const [i, unknown] of unknowns.entries()) rhs[unknown] -= net * loads[k][i];
        return net;
      });
    });
  }

  private balance(rhs: Float64Array): void {
    for (const piece of this.pieces) {
      const isFitted = piece.blocks[0].field.space.domain.rule?.options.degree;
      piece.total = piece.unknowns.reduce((sum, unknown) => sum + Math.abs(rhs[unknown]), 0);
      piece.allowed = isFitted ? MAX_FITTED_IMBALANCE : MAX_IMBALANCE;
    }
    for (const [p, nets] of this.removeUniformLoads(rhs).entries()) this.pieces[p].cancelled = nets;
  }

  /** Balances a load, in place, and solves for it. The matrix, with which `run` solves, has its springs. */
  solve(
    matrix: SparseMatrix,
    rhs: Float64Array,
    run: (rhs: Float64Array) => Float64Array,
  ): Float64Array {
    this.balance(rhs);
    // With one field, no solution is needed to judge the loads.
    if (this.form.unknowns.blocks.length === 1) this.imbalanceAt(matrix, rhs);
    const x = run(rhs);
    // If other fields are coupled unsymmetrically, the condition of balance is not the one that was
    // applied. The spring is then stretched, and just enough further uniform load is applied to
    // slacken it.
    const taut = this.pieces.filter(
      (piece) =>
        piece.modes.length === 1 &&
        hasOtherFields(matrix, piece) &&
        Math.abs(piece.stiffness * x[piece.springs[0]]) > noiseOf(matrix, piece, x),
    );
    if (taut.length === 0) return x;
    const uniform = new Float64Array(rhs.length);
    for (const piece of taut) scatter(piece.loads[0], piece.unknowns, uniform);
    const response = run(uniform);
    for (const piece of taut) {
      const [row] = piece.springs;
      const amount = x[row] / response[row];
      for (const unknown of piece.reach) x[unknown] -= amount * response[unknown];
      piece.cancelled[0] += amount;
      piece.allowed = MAX_FITTED_IMBALANCE;
    }
    return x;
  }

  /** The largest share of a piece's load that the last system lost. Too large a one is an error. */
  imbalanceAt(matrix: SparseMatrix, x: Float64Array): number {
    return this.pieces.reduce(
      (worst, piece) => Math.max(worst, checkedImbalance(this.form, matrix, piece, x)),
      0,
    );
  }

  /** Picks the solution with zero mean, and zero mean rotation. */
  project(x: Float64Array): void {
    // A shared mode goes first, since it moves the fields that have modes of their own too.
    for (const { unknowns, modes, means } of this.pieces.toReversed()) {
      for (const [k, mode] of modes.entries()) {
        const amount = dot(means[k], gather(x, unknowns));
        for (const [i, unknown] of unknowns.entries()) x[unknown] -= amount * mode[i];
      }
    }
  }

  /** The free modes, as vectors of all of the form's unknowns. */
  modes(): Float64Array[] {
    return this.pieces.flatMap(({ unknowns, modes }) =>
      modes.map((mode) => {
        const x = new Float64Array(this.form.size);
        scatter(mode, unknowns, x);
        return x;
      }),
    );
  }
}
