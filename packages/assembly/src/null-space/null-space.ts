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
import { type WeakForm, weakForm } from '../language/form.js';
import { Assembler } from '../system/assembler.js';
import type { Block } from '../system/unknowns.js';
import {
  checkedImbalance,
  MAX_FITTED_IMBALANCE,
  MAX_IMBALANCE,
  noiseOf,
  type WeightedPiece,
} from './imbalance.js';
import { type FreePiece, freePieces } from './rigid-modes.js';

/** ∫ φᵢ over the domain, for each of a field's unknowns. */
export function nodalWeights(owner: WeakForm, { field }: Block): Float64Array {
  const { space, fixed } = owner.field(field.name);
  const ones = space.components === 1 ? 1 : new Array<number>(space.components).fill(1);
  const zeros = space.components === 1 ? 0 : new Array<number>(space.components).fill(0);
  const held = fixed?.map((part) => ({ ...part, value: zeros }));
  const form = weakForm({ fields: { u: { space, test: 'v', fixed: held } }, data: { ones } });
  return new Assembler(
    form.add(space.domain.interior.on(space.set), '-inner(ones, v)'),
    true,
  ).rhs();
}

/** A row whose diagonal holds a mode still. */
interface Spring {
  readonly piece: WeightedPiece;
  readonly row: number;
}

function weigh(piece: FreePiece, fieldWeights: Float64Array): WeightedPiece {
  const weights = gather(
    fieldWeights,
    piece.unknowns.map((unknown) => unknown - piece.block.start),
  );
  const loads: Float64Array[] = [];
  for (const mode of piece.modes) {
    for (const [k, load] of loads.entries()) axpy(-dot(load, mode), piece.modes[k], mode);
    const load = mode.map((value, i) => value * weights[i]);
    const length = Math.sqrt(dot(load, mode));
    scale(1 / length, mode);
    scale(1 / length, load);
    loads.push(load);
  }
  return { ...piece, weights, loads, cancelled: [], total: 0, allowed: 0, stiffness: 0 };
}

/** The diagonal entry; or for a pressure, what eliminating the velocity would make of it. */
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
  private readonly pieces: WeightedPiece[];

  /** Of a nonlinear form, any Jacobian will do. */
  constructor(
    private readonly form: WeakForm,
    matrix: SystemMatrix,
  ) {
    const free = freePieces(matrix, form.unknowns.blocks, linearBlocks(form));
    this.pieces = form.unknowns.blocks.flatMap((block) => {
      const own = free.filter((piece) => piece.block === block);
      const weights = own.length > 0 ? nodalWeights(form, block) : undefined;
      return own.map((piece) => weigh(piece, weights as Float64Array));
    });
  }

  get isEmpty(): boolean {
    return this.pieces.length === 0;
  }

  /** Cancels each net load by a uniform one, and returns how much of each that took. */
  removeUniformLoads(rhs: Float64Array): number[][] {
    return this.pieces.map(({ unknowns, modes, loads }) => {
      const own = gather(rhs, unknowns);
      return modes.map((mode, k) => {
        const net = dot(mode, own);
        for (const [i, unknown] of unknowns.entries()) rhs[unknown] -= net * loads[k][i];
        return net;
      });
    });
  }

  private balance(rhs: Float64Array): void {
    for (const piece of this.pieces) {
      const isFitted = piece.block.field.space.domain.rule?.options.degree;
      piece.total = piece.unknowns.reduce((sum, unknown) => sum + Math.abs(rhs[unknown]), 0);
      piece.allowed = isFitted ? MAX_FITTED_IMBALANCE : MAX_IMBALANCE;
    }
    for (const [p, nets] of this.removeUniformLoads(rhs).entries()) this.pieces[p].cancelled = nets;
  }

  /**
   * Solves a system whose load it balances, and whose matrix it makes regular with one spring per mode.
   * The springs end up slack, so the answer still solves the original system.
   */
  solve(
    matrix: SparseMatrix,
    rhs: Float64Array,
    run: (rhs: Float64Array) => Float64Array,
  ): Float64Array {
    this.balance(rhs);
    // With one field, no solution is needed to judge the loads.
    if (this.form.unknowns.blocks.length === 1) this.imbalanceAt(matrix, rhs);
    const springs = this.pieces.flatMap((piece) => this.pin(matrix, piece));
    const x = run(rhs);
    // A form that is not symmetric has another condition of balance, which the solution shows.
    const taut = springs.filter(
      ({ piece, row }) =>
        piece.modes.length === 1 &&
        piece.block.size < matrix.rows &&
        Math.abs(piece.stiffness * x[row]) > noiseOf(matrix, piece, x),
    );
    if (taut.length === 0) return x;
    const uniform = new Float64Array(rhs.length);
    for (const { piece } of taut) scatter(piece.loads[0], piece.unknowns, uniform);
    const response = run(uniform);
    for (const { piece, row } of taut) {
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

  private pin(matrix: SparseMatrix, piece: WeightedPiece): Spring[] {
    const { block, unknowns, modes, weights } = piece;
    const remaining = modes.map((mode) => mode.slice());
    const springs: Spring[] = [];
    for (let mode = remaining.pop(); mode; mode = remaining.pop()) {
      const scores = mode.map((value, i) => Math.abs(value * weights[i]));
      const best = scores.reduce((most, score, i) => (score > scores[most] ? i : most), 0);
      for (const other of remaining) axpy(-other[best] / mode[best], mode, other);
      const row = unknowns[best];
      piece.stiffness = stiffnessAt(matrix, block, row);
      matrix.values[matrix.find(row, row)] += piece.stiffness;
      springs.push({ piece, row });
    }
    return springs;
  }

  /** Picks the solution with zero mean, and zero mean rotation. */
  project(x: Float64Array): void {
    for (const { unknowns, modes, loads } of this.pieces) {
      for (const [k, mode] of modes.entries()) {
        const amount = dot(loads[k], gather(x, unknowns));
        for (const [i, unknown] of unknowns.entries()) x[unknown] -= amount * mode[i];
      }
    }
  }

  modesOf(block: Block): Float64Array[] {
    const { space, offset } = block.field;
    return this.pieces
      .filter((piece) => piece.block === block)
      .flatMap(({ unknowns, modes }) =>
        modes.map((mode) => {
          const x = new Float64Array(this.form.size);
          for (const [i, unknown] of unknowns.entries()) x[unknown] = mode[i];
          return this.form.unknowns.prolong(x).slice(offset, offset + space.size);
        }),
      );
  }
}
