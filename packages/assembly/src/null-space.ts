import { formatPoint, InputError } from '@cutfem/expressions';
import { axpy, dot, gather, type SparseMatrix, scale, scatter } from '@cutfem/solvers';
import { Assembler } from './assembler.js';
import { Field } from './field.js';
import { isPressure, linearBlocks } from './field-roles.js';
import { type WeakForm, weakForm } from './form.js';
import { type FreePiece, freePieces, nodeOf } from './rigid-modes.js';
import type { Block } from './unknowns.js';

/** A net load past this share of the total is the user's mistake, and not quadrature error. */
const MAX_IMBALANCE = 1e-3;
/** Data that balance on a shape do so on a rule's polynomial boundary only to within the distance between them. */
const MAX_FITTED_IMBALANCE = 0.05;

/** A spring that carries less of a piece's load is slack. */
const SLACK = 1e-8;

/** ∫ φᵢ over the domain, for each of a field's unknowns. */
function nodalWeights(owner: WeakForm, { field }: Block): Float64Array {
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

/** A free piece whose modes are orthonormal in L², with each mode's uniform load. */
interface WeightedPiece extends FreePiece {
  readonly weights: Float64Array;
  readonly loads: Float64Array[];
  /** Of the last system: how much of each load was taken away, the size of what was given, and the share that is no mistake. */
  cancelled: number[];
  total: number;
  allowed: number;
}

/** A row whose diagonal holds a mode still. */
interface Spring {
  readonly piece: WeightedPiece;
  readonly row: number;
  readonly stiffness: number;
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
  return { ...piece, weights, loads, cancelled: [], total: 0, allowed: 0 };
}

function centreOf({ block, unknowns, weights }: WeightedPiece): string {
  const { field } = block;
  const { coordinates } = field.space;
  const nodes = unknowns.map((unknown) => nodeOf(block, unknown));
  const total = weights.reduce((a, b) => a + b);
  const centre = coordinates.map((axis) => {
    const mean = dot(gather(axis, nodes), weights) / total;
    const size = Math.abs(axis[nodes[0]] - axis[nodes[nodes.length - 1]]);
    return Math.abs(mean) < 1e-6 * size ? 0 : mean;
  });
  return formatPoint(centre);
}

function unbalanced(form: WeakForm, piece: WeightedPiece, share: number): InputError {
  const { name } = piece.block.field;
  if (isPressure(form, name)) {
    const flux = Math.abs(piece.cancelled[0] / piece.modes[0][0]);
    return new InputError(
      `The data have a net flux of ${Number(flux.toPrecision(4))} through the closed boundary of the piece centred at ` +
        `${centreOf(piece)}, so the equation of "${name}" cannot be met. Balance the inflow and the outflow, or leave an outlet free.`,
    );
  }
  return new InputError(
    `No boundary condition holds "${name}" on the piece of the domain centred at ${centreOf(piece)}, and its ` +
      `loads do not balance (the net load is ${Number((100 * share).toPrecision(2))}% of the total). Add a Dirichlet or ` +
      'Robin condition there, or balance the loads.',
  );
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

/** What other fields put into a piece's equations, as a flux through a boundary of its size. */
function exchangeOf(matrix: SparseMatrix, { block, unknowns }: FreePiece, x: Float64Array): number {
  const { rowStart, columnIndex, values } = matrix;
  if (block.size === matrix.rows) return 0;
  let sum = 0;
  for (const row of unknowns) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      const j = columnIndex[k];
      if (j < block.start || j >= block.start + block.size) sum += Math.abs(values[k] * x[j]);
    }
  }
  return sum / unknowns.length ** (1 / block.field.space.domain.dim);
}

/** The constants or rigid motions that a form leaves free, and how to solve modulo them. */
export class NullSpace {
  private readonly pieces: WeightedPiece[];

  /** Of a nonlinear form, any Jacobian will do. */
  constructor(
    private readonly form: WeakForm,
    matrix: SparseMatrix,
  ) {
    const free = freePieces(matrix, form.unknowns.blocks, linearBlocks(form));
    this.pieces = form.unknowns.blocks.flatMap((block) => {
      const own = free.filter((piece) => piece.block === block);
      const weights = own.length > 0 ? nodalWeights(form, block) : undefined;
      return own.map((piece) => weigh(piece, weights as Float64Array));
    });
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
      ({ piece, row, stiffness }) =>
        piece.modes.length === 1 &&
        piece.block.size < matrix.rows &&
        Math.abs(stiffness * x[row]) > SLACK * (piece.total + exchangeOf(matrix, piece, x)),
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
    let worst = 0;
    for (const piece of this.pieces) {
      const total = piece.total + exchangeOf(matrix, piece, x);
      for (const [k, mode] of piece.modes.entries()) {
        const height = mode.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
        const share = Math.abs(piece.cancelled[k]) / (total * height) || 0;
        if (share > piece.allowed) throw unbalanced(this.form, piece, share);
        worst = Math.max(worst, share);
      }
    }
    return worst;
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
      const stiffness = stiffnessAt(matrix, block, row);
      matrix.values[matrix.find(row, row)] += stiffness;
      springs.push({ piece, row, stiffness });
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

  modesOf(block: Block): Field[] {
    const { space, offset } = block.field;
    return this.pieces
      .filter((piece) => piece.block === block)
      .flatMap(({ unknowns, modes }) =>
        modes.map((mode) => {
          const x = new Float64Array(this.form.size);
          for (const [i, unknown] of unknowns.entries()) x[unknown] = mode[i];
          return new Field(space, this.form.unknowns.prolong(x).slice(offset, offset + space.size));
        }),
      );
  }
}
