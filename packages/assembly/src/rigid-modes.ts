// Finds the constants and rigid motions that a matrix leaves free, on each connected piece.

import {
  axpy,
  dot,
  type IndexLists,
  invertLists,
  norm,
  type SparseMatrix,
  scale,
} from '@cutfem/solvers';
import type { Block } from './unknowns.js';

/** The unknowns of one field on one connected piece, and null vectors of the matrix over them. */
export interface FreePiece {
  readonly block: Block;
  readonly unknowns: Int32Array;
  readonly modes: Float64Array[];
}

/** A vector is null when the matrix, with rows scaled to sum 1 in magnitude, shrinks it this much. */
const NULL_TOLERANCE = 4e-15;

function coefficientOf({ start, coefficients }: Block, unknown: number): number {
  return coefficients ? coefficients[unknown - start] : unknown - start;
}

export function nodeOf(block: Block, unknown: number): number {
  return (coefficientOf(block, unknown) / block.field.space.perNode) | 0;
}

/** A field's unknowns, counted from its first, grouped by what the matrix connects. */
function connectedUnknowns(
  { rowStart, columnIndex }: SparseMatrix,
  { start, size }: Block,
): IndexLists {
  const piece = new Int32Array(size).fill(-1);
  const stack = new Int32Array(size);
  let pieces = 0;
  for (let seed = 0; seed < size; seed++) {
    if (piece[seed] >= 0) continue;
    piece[seed] = pieces;
    stack[0] = seed;
    for (let top = 1; top > 0; ) {
      const row = start + stack[--top];
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
        const own = columnIndex[k] - start;
        if (own < 0 || own >= size || piece[own] >= 0) continue;
        piece[own] = pieces;
        stack[top++] = own;
      }
    }
    pieces++;
  }
  const starts = new Int32Array(size + 1);
  for (let k = 0; k <= size; k++) starts[k] = k;
  return invertLists({ starts, indices: piece }, pieces);
}

/** Translations, and for a displacement rotations about the middle of the nodes, each of length 1. */
function rigidMotions(
  block: Block,
  unknowns: Int32Array,
): { modes: Float64Array[]; rounding: number } {
  const { space } = block.field;
  const { components, domain } = space;
  const modes: Float64Array[] = [];
  const addMode = (valueAt: (component: number, node: number) => number): void => {
    const mode = new Float64Array(unknowns.length);
    for (let k = 0; k < mode.length; k++) {
      const own = coefficientOf(block, unknowns[k]);
      mode[k] = valueAt(own % components, (own / components) | 0);
    }
    if (norm(mode) === 0) return;
    scale(1 / norm(mode), mode);
    modes.push(mode);
  };
  for (let i = 0; i < components; i++) addMode((c) => Number(c === i));
  if (components !== domain.dim || space.degree === 0) return { modes, rounding: 1 };
  const axes = space.coordinates;
  const nodes = unknowns.map((unknown) => nodeOf(block, unknown));
  const middle = axes.map(
    (axis) => nodes.reduce((sum, node) => sum + axis[node], 0) / nodes.length,
  );
  for (let i = 0; i < components; i++) {
    for (let j = 0; j < i; j++) {
      addMode((c, node) => {
        if (c === i) return axes[j][node] - middle[j];
        return c === j ? middle[i] - axes[i][node] : 0;
      });
    }
  }
  // Far from the origin, the nodes' positions are known to fewer digits of the piece's size.
  const reach = nodes.reduce(
    (most, node) => Math.max(most, Math.abs(axes[0][node] - middle[0])),
    0,
  );
  return { modes, rounding: 1 + (reach > 0 ? Math.max(...domain.mesh.extent) / reach : 0) };
}

/** One-sided Jacobi: turns the modes until their images are orthogonal, which isolates the null ones. */
function orthogonaliseImages(modes: Float64Array[], images: Float64Array[]): void {
  for (let sweep = 0, turned = true; turned && sweep < 12; sweep++) {
    turned = false;
    for (let i = 0; i < modes.length; i++) {
      for (let j = 0; j < i; j++) {
        const [a, b, c] = [
          dot(images[i], images[i]),
          dot(images[j], images[j]),
          dot(images[i], images[j]),
        ];
        if (c * c <= 1e-12 * a * b || Math.max(a, b) < NULL_TOLERANCE ** 2) continue;
        turned = true;
        const angle = Math.atan((2 * c) / (a - b)) / 2;
        for (const vectors of [modes, images]) {
          const first = vectors[i].slice();
          scale(Math.cos(angle), vectors[i]);
          axpy(Math.sin(angle), vectors[j], vectors[i]);
          scale(Math.cos(angle), vectors[j]);
          axpy(-Math.sin(angle), first, vectors[j]);
        }
      }
    }
  }
}

/** The pieces of a field that have modes which both the matrix and its transpose send to zero. */
export function freePieces(
  matrix: SparseMatrix,
  block: Block,
  rowSizes: Float64Array,
): FreePiece[] {
  const { continuity, basis } = block.field.space;
  if (continuity === 'global' || basis.components) return [];
  const { starts, indices } = connectedUnknowns(matrix, block);
  for (let k = 0; k < indices.length; k++) indices[k] += block.start;
  const pieces = Array.from({ length: starts.length - 1 }, (_, p) => {
    const unknowns = indices.subarray(starts[p], starts[p + 1]);
    return { block, unknowns, ...rigidMotions(block, unknowns) };
  });

  // Pieces do not touch, so one product serves the k-th mode of them all.
  const whole = new Float64Array(matrix.rows);
  const image = new Float64Array(matrix.rows);
  const relativeImages = (k: number, transposed: boolean): Float64Array[] => {
    whole.fill(0);
    for (const { unknowns, modes } of pieces) {
      for (let i = 0; i < unknowns.length && k < modes.length; i++)
        whole[unknowns[i]] = modes[k][i];
    }
    if (transposed) matrix.applyTransposed(whole, image);
    else matrix.apply(whole, image);
    for (let i = 0; i < image.length; i++) image[i] = rowSizes[i] > 0 ? image[i] / rowSizes[i] : 1;
    return pieces.map(({ unknowns }) => gather(image, unknowns));
  };
  const mostModes = (): number =>
    pieces.reduce((most, { modes }) => Math.max(most, modes.length), 0);
  for (const transposed of [false, true]) {
    const images = Array.from({ length: mostModes() }, (_, k) => relativeImages(k, transposed));
    for (const [p, piece] of pieces.entries()) {
      const own = piece.modes.map((_, k) => images[k][p]);
      orthogonaliseImages(piece.modes, own);
      piece.modes = piece.modes.filter((_, k) => norm(own[k]) <= NULL_TOLERANCE * piece.rounding);
    }
  }
  whole.fill(0);
  return pieces
    .filter((piece) => piece.modes.length > 0)
    .map((piece) => withoutCoupled(matrix, piece, whole))
    .filter(({ modes }) => modes.length > 0);
}

/**
 * Drops the modes that other fields' equations see, such as a constant that a multiplier fixes.
 * `zeros` is work space, and is left as it was found.
 */
function withoutCoupled(
  { rowStart, columnIndex, values, rows }: SparseMatrix,
  piece: FreePiece,
  zeros: Float64Array,
): FreePiece {
  const { block, unknowns, modes } = piece;
  if (block.size === rows) return piece;
  // The pattern is symmetric, so these are the other rows that have an entry in the piece.
  const coupled = new Set<number>();
  for (const i of unknowns) {
    for (const j of columnIndex.subarray(rowStart[i], rowStart[i + 1]))
      if (j < block.start || j >= block.start + block.size) coupled.add(j);
  }
  const images = modes.map((mode) => {
    for (const [i, unknown] of unknowns.entries()) zeros[unknown] = mode[i];
    const image = Float64Array.from(coupled, (row) => {
      let sum = 0;
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++)
        sum += values[k] * zeros[columnIndex[k]];
      return sum;
    });
    for (const unknown of unknowns) zeros[unknown] = 0;
    return image;
  });
  // Fields have their own units, so an image is judged against this piece's own entries.
  const sizes = Float64Array.from(coupled, (row) => {
    let sum = 0;
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      const own = columnIndex[k] - block.start;
      if (own >= 0 && own < block.size) sum += Math.abs(values[k]);
    }
    return sum;
  });
  for (const image of images) for (const [k, size] of sizes.entries()) image[k] /= size || 1;
  orthogonaliseImages(modes, images);
  return { block, unknowns, modes: modes.filter((_, k) => norm(images[k]) < 1e-11) };
}

export function gather(values: Float64Array, indices: Int32Array): Float64Array {
  const picked = new Float64Array(indices.length);
  for (let k = 0; k < indices.length; k++) picked[k] = values[indices[k]];
  return picked;
}
