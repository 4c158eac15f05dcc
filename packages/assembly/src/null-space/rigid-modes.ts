// Finds the constants and rigid motions that a matrix leaves free, on each connected piece.

import {
  axpy,
  dot,
  expanded,
  gather,
  type IndexLists,
  invertLists,
  norm,
  type SparseMatrix,
  StencilMatrix,
  type SystemMatrix,
  scale,
} from '@cutfem/solvers';
import { type Block, coefficientOf, isIn, nodeOf } from '../system/unknowns.js';

/** The unknowns of one or more fields on one connected piece, and null vectors of the matrix over them. */
export interface FreePiece {
  /** Several fields share a mode if only their difference is determined, as with a bulk and a surface field. */
  readonly blocks: readonly Block[];
  readonly unknowns: Int32Array;
  readonly modes: Float64Array[];
  /** The null vectors of the transposed matrix, against which the loads must balance. Default: the modes. */
  readonly adjointModes?: Float64Array[];
  /** The unknowns of all fields on that piece. */
  readonly reach: Int32Array;
}

export const isInAny = (blocks: readonly Block[], unknown: number): boolean =>
  blocks.some((block) => isIn(block, unknown));

/** A vector is null when the matrix, with rows scaled to sum 1 in magnitude, shrinks it this much. */
export const NULL_TOLERANCE = 4e-15;

/** A constant pressure exerts no force only as far as the rules on cut cells obey the divergence theorem. */
export const COUPLING_TOLERANCE = 1e-5;

/**
 * The number of the connected piece of the matrix's graph that each unknown lies in. Global
 * unknowns are left out, since they would connect everything.
 */
function connectedUnknowns(
  matrix: SystemMatrix,
  blocks: readonly Block[],
): { piece: Int32Array; count: number } {
  const {
    stored: { rowStart, columnIndex },
    sources,
    rows,
  } = StencilMatrix.of(matrix);
  // A union–find forest, in which each unknown points to an earlier one. A global unknown has −1.
  const parent = new Int32Array(rows);
  // A repeated row is joined to the row that it repeats. Its neighbours repeat that row's
  // neighbours, so its own entries need not be read.
  parent.set(sources);
  for (const { field, start, size } of blocks)
    if (field.space.continuity === 'global') parent.fill(-1, start, start + size);
  const rootOf = (start: number): number => {
    let k = start;
    while (parent[k] !== k) k = parent[k] = parent[parent[k]];
    return k;
  };
  for (let row = 0; row < rows; row++) {
    if (parent[row] < 0 || sources[row] !== row) continue;
    let root = rootOf(row);
    for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) {
      const next = parent[columnIndex[k]];
      if (next === root || next < 0) continue;
      const other = rootOf(columnIndex[k]);
      parent[Math.max(root, other)] = Math.min(root, other);
      root = Math.min(root, other);
    }
  }
  const piece = new Int32Array(rows);
  let count = 0;
  for (let row = 0; row < rows; row++) {
    if (parent[row] >= 0) piece[row] = parent[row] === row ? count++ : piece[parent[row]];
  }
  return { piece, count };
}

/** A vector field, by its components at the nodes. */
export type Motion = (component: number, node: number) => number;

export function translations(components: number): Motion[] {
  return Array.from({ length: components }, (_, i) => (c) => Number(c === i));
}

/**
 * The infinitesimal rotations, one in each plane of two axes. `axes` holds the nodes' positions.
 */
export function rotations(
  dim: number,
  axes: readonly ArrayLike<number>[],
  centre: readonly number[] = [0, 0, 0],
): Motion[] {
  const motions: Motion[] = [];
  for (let i = 0; i < dim; i++) {
    for (let j = 0; j < i; j++) {
      motions.push((c, node) => {
        if (c === i) return axes[j][node] - centre[j];
        return c === j ? centre[i] - axes[i][node] : 0;
      });
    }
  }
  return motions;
}

/** Translations, and for a displacement rotations about the middle of the nodes, each of length 1. */
export function rigidMotions(
  block: Block,
  unknowns: Int32Array,
): { modes: Float64Array[]; rounding: number } {
  const { space } = block.field;
  const { components, domain } = space;
  const modes: Float64Array[] = [];
  const addMode = (valueAt: Motion): void => {
    const mode = new Float64Array(unknowns.length);
    for (let k = 0; k < mode.length; k++) {
      const own = coefficientOf(block, unknowns[k]);
      if (own < space.plain.size) mode[k] = valueAt(own % components, (own / components) | 0);
    }
    if (norm(mode) === 0) return;
    scale(1 / norm(mode), mode);
    modes.push(mode);
  };
  for (const motion of translations(components)) addMode(motion);
  if (components !== domain.dim || space.degree === 0) return { modes, rounding: 1 };
  const axes = space.coordinates;
  const nodes = unknowns
    .map((unknown) => nodeOf(block, unknown))
    .filter((node) => node < space.plain.nodeCount);
  const middle = axes.map(
    (axis) => nodes.reduce((sum, node) => sum + axis[node], 0) / nodes.length,
  );
  for (const motion of rotations(components, axes, middle)) addMode(motion);
  // Far from the origin, the nodes' positions are known to fewer digits of the piece's size.
  const reach = nodes.reduce(
    (most, node) => Math.max(most, Math.abs(axes[0][node] - middle[0])),
    0,
  );
  return { modes, rounding: 1 + (reach > 0 ? Math.max(...domain.mesh.extent) / reach : 0) };
}

/** By Gaussian elimination, one entry for each mode, at which they are independent. Entries of great weight are preferred. */
export function pivotsOf(
  modes: readonly Float64Array[],
  weightOf: (entry: number) => number,
): number[] {
  const remaining = modes.map((mode) => mode.slice());
  const pivots: number[] = [];
  for (let mode = remaining.pop(); mode; mode = remaining.pop()) {
    const scores = mode.map((value, i) => (pivots.includes(i) ? 0 : Math.abs(value * weightOf(i))));
    const best = scores.reduce((most, score, i) => (score > scores[most] ? i : most), 0);
    for (const other of remaining) axpy(-other[best] / mode[best], mode, other);
    pivots.push(best);
  }
  return pivots;
}

/**
 * The one-sided Jacobi method: rotates pairs of modes until their images under the matrix are
 * orthogonal. Any null combination is then one of the modes.
 */
export function orthogonaliseImages(
  modes: Float64Array[],
  images: Float64Array[],
  inner = dot,
): void {
  for (let sweep = 0, turned = true; turned && sweep < 12; sweep++) {
    turned = false;
    for (let i = 0; i < modes.length; i++) {
      for (let j = 0; j < i; j++) {
        const [a, b, c] = [
          inner(images[i], images[i]),
          inner(images[j], images[j]),
          inner(images[i], images[j]),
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

/** The pieces of some of the fields that have modes which the matrix sends to zero. */
export function freePieces(
  matrix: SystemMatrix,
  blocks: readonly Block[],
  candidates: readonly Block[],
): FreePiece[] {
  const rowSizes = matrix.absoluteRowSums();
  const { piece, count } = connectedUnknowns(matrix, blocks);
  const singles = new Int32Array(matrix.rows + 1);
  for (let k = 0; k < singles.length; k++) singles[k] = k;
  const groups = invertLists({ starts: singles, indices: piece }, Math.max(count, 1));
  const zeros = new Float64Array(matrix.rows);
  const unseenByOthers = (piece: FreePiece): FreePiece =>
    piece.blocks.length === blocks.length
      ? piece
      : withoutCoupled(expanded(matrix), blocks, piece, zeros);
  const hasModes = ({ modes }: FreePiece): boolean => modes.length > 0;
  const nodal = candidates.filter(
    ({ field: { space } }) => space.continuity !== 'global' && !space.basis.components,
  );

  const own = nodal.flatMap((block) => {
    const pieces = candidatesOn([block], groups, matrix.rows);
    for (const transposed of [false, true]) keepNullModes(matrix, pieces, rowSizes, transposed);
    return pieces.filter(hasModes).map(unseenByOthers).filter(hasModes);
  });
  // Fields with equally many components may share a mode that none of them has alone.
  const kinds = new Set(nodal.map(({ field }) => field.space.components));
  const shared = [...kinds].flatMap((components) => {
    const members = nodal.filter(({ field }) => field.space.components === components);
    if (members.length < 2) return [];
    const [right, left] = [false, true].map((transposed) => {
      const pieces = candidatesOn(members, groups, matrix.rows);
      for (const piece of pieces) removeKnownModes(piece, own);
      keepNullModes(matrix, pieces, rowSizes, transposed);
      return pieces;
    });
    return right.flatMap((piece, p): FreePiece[] => {
      if (!hasModes(piece) || !hasModes(left[p])) return [];
      const { modes } = unseenByOthers(piece);
      const adjoint =
        members.length === blocks.length
          ? left[p]
          : withoutCoupled(expanded(matrix).transpose(), blocks, left[p], zeros);
      return modes.length > 0 && modes.length === adjoint.modes.length
        ? [{ ...piece, modes, adjointModes: adjoint.modes }]
        : [];
    });
  });
  return [...own, ...shared];
}

/** A piece with every mode that might be free. `rounding` multiplies the tolerance of a null vector. */
interface Candidates extends FreePiece {
  modes: Float64Array[];
  readonly rounding: number;
}

/** On each piece, the rigid motions of each of some fields. `groups` lists all unknowns by piece. */
function candidatesOn(
  blocks: readonly Block[],
  { starts, indices }: IndexLists,
  rows: number,
): Candidates[] {
  return Array.from(starts.subarray(1), (end, p) => indices.subarray(starts[p], end)).flatMap(
    (reach) => {
      const byField = blocks
        .map((block) => ({
          block,
          unknowns: block.size < rows ? reach.filter((own) => isIn(block, own)) : reach,
        }))
        .filter(({ unknowns }) => unknowns.length > 0);
      if (byField.length === 0) return [];
      const motions = byField.map(({ block, unknowns }) => rigidMotions(block, unknowns));
      if (blocks.length === 1)
        return [{ blocks, reach, unknowns: byField[0].unknowns, ...motions[0] }];
      const unknowns = reach.filter((own) => isInAny(blocks, own));
      const modes = motions.flatMap(({ modes: own }, k) =>
        own.map((mode) => {
          const padded = new Float64Array(unknowns.length);
          padded.set(mode, unknowns.indexOf(byField[k].unknowns[0]));
          return padded;
        }),
      );
      return [
        {
          blocks,
          reach,
          unknowns,
          modes,
          rounding: Math.max(...motions.map(({ rounding }) => rounding)),
        },
      ];
    },
  );
}

/** Replaces a piece's candidates by an orthonormal basis of what they span beyond the modes that single fields have. */
function removeKnownModes(piece: Candidates, found: readonly FreePiece[]): void {
  const known = found.flatMap(({ unknowns, modes }) => {
    const place = piece.unknowns.indexOf(unknowns[0]);
    return (place < 0 ? [] : modes).map((mode) => {
      const padded = new Float64Array(piece.unknowns.length);
      padded.set(mode, place);
      return padded;
    });
  });
  const basis: Float64Array[] = [];
  for (const mode of [...known, ...piece.modes]) {
    for (const other of basis) axpy(-dot(other, mode), other, mode);
    const left = norm(mode);
    if (left < 1e-6) continue;
    scale(1 / left, mode);
    basis.push(mode);
  }
  piece.modes = basis.slice(known.length);
}

/** Leaves each piece with the combinations of its modes that its own rows of the matrix, or of its transpose, send to zero. */
function keepNullModes(
  matrix: SystemMatrix,
  pieces: readonly Candidates[],
  rowSizes: Float64Array,
  transposed: boolean,
): void {
  // Pieces do not touch, so one product serves the k-th mode of them all.
  const whole = new Float64Array(matrix.rows);
  const image = new Float64Array(matrix.rows);
  const relativeImages = (k: number): Float64Array[] => {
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
  const mostModes = pieces.reduce((most, { modes }) => Math.max(most, modes.length), 0);
  const images = Array.from({ length: mostModes }, (_, k) => relativeImages(k));
  for (const [p, piece] of pieces.entries()) {
    const own = piece.modes.map((_, k) => images[k][p]);
    orthogonaliseImages(piece.modes, own);
    piece.modes = piece.modes.filter((_, k) => norm(own[k]) <= NULL_TOLERANCE * piece.rounding);
  }
}

/**
 * Drops the modes that other fields' equations see, such as a constant that a multiplier fixes.
 * `zeros` is work space, and is left as it was found.
 */
function withoutCoupled(
  { rowStart, columnIndex, values }: SparseMatrix,
  blocks: readonly Block[],
  piece: FreePiece,
  zeros: Float64Array,
): FreePiece {
  const { unknowns, modes } = piece;
  const isOwn = new Uint8Array(zeros.length);
  for (const { start, size } of piece.blocks) isOwn.fill(1, start, start + size);
  // The pattern is symmetric, so these are the other rows that have an entry in the piece.
  const coupled: number[] = [];
  for (const i of unknowns) {
    for (let k = rowStart[i], last = rowStart[i + 1]; k < last; k++) {
      const j = columnIndex[k];
      if (isOwn[j] === 1 || zeros[j] !== 0) continue;
      zeros[j] = 1;
      coupled.push(j);
    }
  }
  for (const row of coupled) zeros[row] = 0;
  const images = modes.map((mode) => {
    for (const [i, unknown] of unknowns.entries()) zeros[unknown] = mode[i];
    const image = new Float64Array(coupled.length);
    for (let r = 0; r < image.length; r++) {
      let sum = 0;
      for (let k = rowStart[coupled[r]], last = rowStart[coupled[r] + 1]; k < last; k++)
        sum += values[k] * zeros[columnIndex[k]];
      image[r] = sum;
    }
    for (const unknown of unknowns) zeros[unknown] = 0;
    return image;
  });
  // Fields have different units. So each row is divided by the largest sum of this piece's entries
  // in any row of the same field.
  const owners = coupled.map((row) => blocks.findLastIndex(({ start }) => start <= row));
  const largest = new Float64Array(blocks.length);
  for (let r = 0; r < coupled.length; r++) {
    let sum = 0;
    for (let k = rowStart[coupled[r]], last = rowStart[coupled[r] + 1]; k < last; k++) {
      if (isOwn[columnIndex[k]] === 1) sum += Math.abs(values[k]);
    }
    largest[owners[r]] = Math.max(largest[owners[r]], sum);
  }
  for (const image of images) {
    for (let r = 0; r < image.length; r++) image[r] /= largest[owners[r]] || 1;
  }
  orthogonaliseImages(modes, images);
  return { ...piece, modes: modes.filter((_, k) => norm(images[k]) < COUPLING_TOLERANCE) };
}
