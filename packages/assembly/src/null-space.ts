import { formatPoint, InputError } from '@cutfem/expressions';
import { axpy, dot, type SparseMatrix, scale } from '@cutfem/solvers';
import { Assembler } from './assembler.js';
import { Field } from './field.js';
import { type WeakForm, weakForm } from './form.js';
import { type FreePiece, freePieces, gather, nodeOf } from './rigid-modes.js';
import type { Block } from './unknowns.js';

/** A net load past this share of the total is the user's mistake, and not quadrature error. */
const MAX_IMBALANCE = 1e-3;
/** Data that balance on a shape do so on a rule's polynomial boundary only to within the distance between them. */
const MAX_FITTED_IMBALANCE = 0.05;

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
  return { ...piece, weights, loads };
}

function unbalanced({ block, unknowns, weights }: WeightedPiece, share: number): InputError {
  const { field } = block;
  const { coordinates } = field.space;
  const nodes = unknowns.map((unknown) => nodeOf(block, unknown));
  const total = weights.reduce((a, b) => a + b);
  const centre = coordinates.map((axis) => {
    const mean = dot(gather(axis, nodes), weights) / total;
    const size = Math.abs(axis[nodes[0]] - axis[nodes[nodes.length - 1]]);
    return Math.abs(mean) < 1e-6 * size ? 0 : mean;
  });
  return new InputError(
    `No boundary condition holds "${field.name}" on the piece of the domain centred at ${formatPoint(centre)}, and its ` +
      `loads do not balance (the net load is ${Number((100 * share).toPrecision(2))}% of the total). Add a Dirichlet or ` +
      'Robin condition there, or balance the loads.',
  );
}

/** The constants or rigid motions that a linear system leaves free, and how to solve modulo them. */
export class NullSpace {
  private readonly pieces: WeightedPiece[];

  constructor(
    private readonly form: WeakForm,
    matrix: SparseMatrix,
  ) {
    const rowSizes = matrix.absoluteRowSums();
    this.pieces = form.unknowns.blocks.flatMap((block) => {
      const free = freePieces(matrix, block, rowSizes);
      const weights = free.length > 0 ? nodalWeights(form, block) : undefined;
      return free.map((piece) => weigh(piece, weights as Float64Array));
    });
  }

  /** Cancels a small net load by a uniform one, and returns its largest share of a piece's total. */
  balance(rhs: Float64Array): number {
    let worst = 0;
    for (const piece of this.pieces) {
      const isFitted = piece.block.field.space.domain.rule?.options.degree;
      const own = gather(rhs, piece.unknowns);
      const total = own.reduce((sum, value) => sum + Math.abs(value), 0);
      for (const [k, mode] of piece.modes.entries()) {
        const net = dot(mode, own);
        const share =
          Math.abs(net) /
            (total * mode.reduce((most, value) => Math.max(most, Math.abs(value)), 0)) || 0;
        if (share > (isFitted ? MAX_FITTED_IMBALANCE : MAX_IMBALANCE))
          throw unbalanced(piece, share);
        worst = Math.max(worst, share);
        for (const [i, unknown] of piece.unknowns.entries())
          rhs[unknown] -= net * piece.loads[k][i];
      }
    }
    return worst;
  }

  /**
   * Makes the matrix regular with one spring per mode. Under a balanced load the springs carry
   * nothing, so the solution still solves the original system.
   */
  pin(matrix: SparseMatrix): void {
    for (const { unknowns, modes, weights } of this.pieces) {
      const remaining = modes.map((mode) => mode.slice());
      for (let mode = remaining.pop(); mode; mode = remaining.pop()) {
        const scores = mode.map((value, i) => Math.abs(value * weights[i]));
        const best = scores.reduce((most, score, i) => (score > scores[most] ? i : most), 0);
        for (const other of remaining) axpy(-other[best] / mode[best], mode, other);
        const row = unknowns[best];
        const diagonal = matrix.find(row, row);
        const entries = matrix.values.subarray(matrix.rowStart[row], matrix.rowStart[row + 1]);
        matrix.values[diagonal] +=
          matrix.values[diagonal] || entries.reduce((sum, value) => sum + Math.abs(value), 0);
      }
    }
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
