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
import type { FieldSymbol } from './symbols.js';

/** The unknowns of one field on one connected piece, and null vectors of the matrix over them. */
export interface FreePiece {
  readonly field: FieldSymbol;
  readonly unknowns: Int32Array;
  readonly modes: Float64Array[];
}

/** A vector is null when the matrix, with rows scaled to sum 1 in magnitude, shrinks it this much. */
const NULL_TOLERANCE = 4e-15;

/** The field's nodes, grouped by what the matrix connects. */
function connectedNodes(
  { rowStart, columnIndex }: SparseMatrix,
  { space, offset }: FieldSymbol,
): IndexLists {
  const { nodeCount, components, size } = space;
  const piece = new Int32Array(nodeCount).fill(-1);
  const stack = new Int32Array(nodeCount);
  let pieces = 0;
  for (let seed = 0; seed < nodeCount; seed++) {
    if (piece[seed] >= 0) continue;
    piece[seed] = pieces;
    stack[0] = seed;
    for (let top = 1; top > 0; ) {
      const row = offset + components * stack[--top];
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
        const own = columnIndex[k] - offset;
        if (own < 0 || own >= size) continue;
        const node = components === 1 ? own : (own / components) | 0;
        if (piece[node] >= 0) continue;
        piece[node] = pieces;
        stack[top++] = node;
      }
    }
    pieces++;
  }
  const starts = new Int32Array(nodeCount + 1);
  for (let node = 0; node <= nodeCount; node++) starts[node] = node;
  return invertLists({ starts, indices: piece }, pieces);
}

/** Translations, and for a displacement rotations about the middle of the nodes, each of length 1. */
function rigidMotions(
  { space }: FieldSymbol,
  nodes: Int32Array,
): { modes: Float64Array[]; rounding: number } {
  const { components, domain } = space;
  const modes: Float64Array[] = [];
  const addMode = (set: (mode: Float64Array, at: number, node: number) => void): void => {
    const mode = new Float64Array(components * nodes.length);
    for (let k = 0; k < nodes.length; k++) set(mode, components * k, nodes[k]);
    if (norm(mode) === 0) return;
    scale(1 / norm(mode), mode);
    modes.push(mode);
  };
  for (let c = 0; c < components; c++) {
    addMode((mode, at) => {
      mode[at + c] = 1;
    });
  }
  if (components !== domain.dim || space.degree === 0) return { modes, rounding: 1 };
  const axes = space.coordinates;
  const middle = axes.map(
    (axis) => nodes.reduce((sum, node) => sum + axis[node], 0) / nodes.length,
  );
  for (let i = 0; i < components; i++) {
    for (let j = 0; j < i; j++) {
      addMode((mode, at, node) => {
        mode[at + i] = axes[j][node] - middle[j];
        mode[at + j] = middle[i] - axes[i][node];
      });
    }
  }
  // Far from the origin, the nodes' positions are known to fewer digits of the piece's size.
  const reach = nodes.reduce(
    (most, node) => Math.max(most, Math.abs(axes[0][node] - middle[0])),
    0,
  );
  return { modes, rounding: 1 + Math.max(...domain.mesh.extent) / reach };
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
  field: FieldSymbol,
  rowSizes: Float64Array,
): FreePiece[] {
  const { components, continuity } = field.space;
  if (continuity === 'global') return [];
  const { starts, indices } = connectedNodes(matrix, field);
  const pieces = Array.from({ length: starts.length - 1 }, (_, p) => {
    const nodes = indices.subarray(starts[p], starts[p + 1]);
    const unknowns = new Int32Array(components * nodes.length);
    for (let k = 0; k < unknowns.length; k++) {
      unknowns[k] = field.offset + components * nodes[(k / components) | 0] + (k % components);
    }
    return { field, unknowns, ...rigidMotions(field, nodes) };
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
  return pieces
    .filter((piece) => piece.modes.length > 0)
    .map((piece) => withoutCoupled(matrix, piece, rowSizes))
    .filter(({ modes }) => modes.length > 0);
}

/** Drops the modes that other fields' equations see, such as a constant that a multiplier fixes. */
function withoutCoupled(matrix: SparseMatrix, piece: FreePiece, rowSizes: Float64Array): FreePiece {
  const { field, unknowns, modes } = piece;
  if (field.space.size === matrix.rows) return piece;
  const images = modes.map((mode) => {
    const whole = new Float64Array(matrix.rows);
    for (const [i, unknown] of unknowns.entries()) whole[unknown] = mode[i];
    matrix.apply(whole, whole);
    return whole.map((value, i) => value / (rowSizes[i] || 1));
  });
  orthogonaliseImages(modes, images);
  return { field, unknowns, modes: modes.filter((_, k) => norm(images[k]) < 1e-11) };
}

export function gather(values: Float64Array, indices: Int32Array): Float64Array {
  const picked = new Float64Array(indices.length);
  for (let k = 0; k < indices.length; k++) picked[k] = values[indices[k]];
  return picked;
}
