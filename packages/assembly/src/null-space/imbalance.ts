// Judges the net load on a piece that nothing holds: quadrature error, or the user's mistake.

import { formatPoint, InputError } from '@cutfem/expressions';
import { dot, gather, type SparseMatrix } from '@cutfem/solvers';
import { isPressure } from '../language/field-roles.js';
import type { WeakForm } from '../language/form.js';
import { isIn, nodeOf } from '../system/unknowns.js';
import { type FreePiece, isInAny } from './rigid-modes.js';

/** A net load past this share of the total is the user's mistake, and not quadrature error. */
export const MAX_IMBALANCE = 1e-3;
/** Data that balance on a shape do so on a rule's polynomial boundary only to within the distance between them. */
export const MAX_FITTED_IMBALANCE = 0.05;

/** A net load below this share of the total counts as zero. */
const NOISE = 1e-8;

/** A free piece whose modes, and adjoint modes, are orthonormal in L². */
export interface WeightedPiece extends FreePiece {
  readonly adjointModes: Float64Array[];
  /** The integral of each unknown's basis function. */
  readonly weights: Float64Array;
  /** For each adjoint mode, the load that is spread over the piece in its shape. */
  readonly loads: Float64Array[];
  /** How much of each of those was taken from the last right-hand side. */
  cancelled: number[];
  /** The sum of that right-hand side's magnitudes on the piece. */
  total: number;
  /** The share of `total` that may be cancelled before it counts as the user's mistake. */
  allowed: number;
  /** The stiffness of a spring that holds the piece still. */
  stiffness: number;
}

/** Whether the matrix has rows of other fields than a piece's. */
export function hasOtherFields(matrix: SparseMatrix, { blocks }: FreePiece): boolean {
  return blocks.reduce((sum, { size }) => sum + size, 0) < matrix.rows;
}

function centreOf({ blocks: [block], unknowns, weights: all }: WeightedPiece): string {
  const { coordinates, plain } = block.field.space;
  const nodes = unknowns
    .filter((unknown) => isIn(block, unknown))
    .map((unknown) => nodeOf(block, unknown))
    .filter((node) => node < plain.nodeCount);
  const weights = all.subarray(0, nodes.length);
  const total = weights.reduce((a, b) => a + b);
  const centre = coordinates.map((axis) => {
    const mean = dot(gather(axis, nodes), weights) / total;
    const size = Math.abs(axis[nodes[0]] - axis[nodes[nodes.length - 1]]);
    return Math.abs(mean) < 1e-6 * size ? 0 : mean;
  });
  return formatPoint(centre);
}

function unbalanced(form: WeakForm, piece: WeightedPiece, share: number): InputError {
  const names = piece.blocks.map(({ field }) => field.name);
  const [name] = names;
  if (isPressure(form, name)) {
    const flux = Math.abs(piece.cancelled[0] / piece.adjointModes[0][0]);
    return new InputError(
      `The data have a net flux of ${Number(flux.toPrecision(4))} through the closed boundary of the piece centred at ` +
        `${centreOf(piece)}, so the equation of "${name}" cannot be met. Balance the inflow and the outflow, or leave an outlet free.`,
    );
  }
  return new InputError(
    `No boundary condition holds "${names.join('" and "')}" on the piece of the domain centred at ${centreOf(piece)}, and its ` +
      `loads do not balance (the net load is ${Number((100 * share).toPrecision(2))}% of the total). Add a Dirichlet or ` +
      'Robin condition there, or balance the loads.',
    { subject: 'boundary' },
  );
}

/**
 * The size of the terms that other fields put into a piece's equations. It is scaled from the
 * piece's volume to its boundary, to be comparable with a flux.
 */
function exchangeOf(matrix: SparseMatrix, piece: FreePiece, x: Float64Array): number {
  const { blocks, unknowns } = piece;
  const { rowStart, columnIndex, values } = matrix;
  if (!hasOtherFields(matrix, piece)) return 0;
  let sum = 0;
  for (const row of unknowns) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      const j = columnIndex[k];
      if (!isInAny(blocks, j)) sum += Math.abs(values[k] * x[j]);
    }
  }
  return sum / unknowns.length ** (1 / blocks[0].field.space.domain.dim);
}

/**
 * The net load that is too small to tell from rounding. It includes the pressure's own size, since
 * in a fluid at rest nothing else gives a scale.
 */
export function noiseOf(matrix: SparseMatrix, piece: WeightedPiece, x: Float64Array): number {
  if (!hasOtherFields(matrix, piece)) return 0;
  const own = piece.unknowns.reduce((sum, unknown) => sum + Math.abs(x[unknown]), 0);
  return NOISE * (piece.total + exchangeOf(matrix, piece, x) + Math.abs(piece.stiffness) * own);
}

/** The largest share of a piece's load that was cancelled. Too large a one is an error. */
export function checkedImbalance(
  form: WeakForm,
  matrix: SparseMatrix,
  piece: WeightedPiece,
  x: Float64Array,
): number {
  const total = piece.total + exchangeOf(matrix, piece, x);
  const noise = noiseOf(matrix, piece, x);
  const shares = piece.adjointModes.map((mode, k) => {
    const height = mode.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const net = Math.abs(piece.cancelled[k]) / height;
    return net > noise ? net / total : 0;
  });
  const share = Math.max(...shares);
  if (share > piece.allowed) throw unbalanced(form, piece, share);
  return share;
}
