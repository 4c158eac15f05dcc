// Finds a basis among the functions whose Gram matrix is given.

import { SparseMatrix } from '../matrix.js';
import { genericVector, indexOfLargest, norm, scale } from '../vectors.js';
import { analyse, type Coordinates } from './dissection.js';
import { SingularMatrixError } from './errors.js';
import { factorise } from './factorisation.js';

/** A unit function this near the span of others, in squared norm, depends on them. */
const LOCAL_TOLERANCE = 1e-10;
/** So does one in a unit combination this small. It is lower, so that few are left to this slow test. */
const GLOBAL_TOLERANCE = 1e-13;

/**
 * A function waits for a later block if it would take more than this multiple of itself from
 * another. Without the wait, the basis can be so ill conditioned that its span is lost to rounding.
 */
const MAX_MULTIPLIER = 10;

/** A dense symmetric matrix over some unknowns. */
interface Block {
  readonly unknowns: readonly number[];
  readonly values: Float64Array;
  /** Its first so many unknowns have their whole rows, and so may be kept or dropped. */
  readonly candidates: number;
}

/** The part of a matrix over some unknowns, scaled to a unit diagonal. */
function unitSubmatrix(gram: SparseMatrix, kept: readonly number[]): SparseMatrix {
  const { rowStart, columnIndex, values } = gram;
  const lengths = gram.diagonal().map(Math.sqrt);
  const place = new Int32Array(gram.rows).fill(-1);
  for (const [k, i] of kept.entries()) place[i] = k;
  return SparseMatrix.fromRows(kept.length, kept.length, (own, row) => {
    const i = kept[own];
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const j = columnIndex[k];
      if (place[j] >= 0) row.add(place[j], values[k] / (lengths[i] * lengths[j]));
    }
  });
}

/** Gram–Schmidt on a block's candidates, the longest first. Returns those that it kept, and the rest's block. */
function orthogonalise({ unknowns, values, candidates }: Block): [number[], Block] {
  const size = unknowns.length;
  const lengthOf = (i: number): number => values[i * size + i];
  const kept: number[] = [];
  let rest = [...unknowns.keys()];
  const isSafe = (i: number): boolean =>
    rest.every((j) => Math.abs(values[i * size + j]) <= MAX_MULTIPLIER * lengthOf(i));
  for (;;) {
    rest = rest.filter((i) => i >= candidates || lengthOf(i) >= LOCAL_TOLERANCE);
    const open = rest.filter((i) => i < candidates).sort((i, j) => lengthOf(j) - lengthOf(i));
    const pivot = open.find(isSafe);
    if (pivot === undefined) break;
    kept.push(unknowns[pivot]);
    rest.splice(rest.indexOf(pivot), 1);
    for (const i of rest) {
      const factor = values[pivot * size + i] / lengthOf(pivot);
      if (factor === 0) continue;
      const [row, pivotRow] = [i * size, pivot * size];
      for (let k = 0; k < rest.length; k++)
        values[row + rest[k]] -= factor * values[pivotRow + rest[k]];
    }
  }
  const update = new Float64Array(rest.length ** 2);
  let k = 0;
  for (const i of rest) for (const j of rest) update[k++] = values[i * size + j];
  const delayed = rest.filter((i) => i < candidates).length;
  return [kept, { unknowns: rest.map((i) => unknowns[i]), values: update, candidates: delayed }];
}

/** Gram–Schmidt block by block, in the order of a nested dissection. */
function locallyIndependent(unit: SparseMatrix, coordinates: Coordinates): number[] {
  const { supernodes, rank } = analyse([unit], coordinates);
  const place = new Int32Array(unit.rows);
  const waiting: Block[] = [];
  return supernodes.flatMap(({ pivots, border, children }) => {
    const updates = waiting.splice(waiting.length - children);
    const delayed = updates.flatMap((child) => child.unknowns.slice(0, child.candidates));
    const unknowns = [...delayed, ...pivots, ...border];
    const size = unknowns.length;
    const values = new Float64Array(size * size);
    for (const [k, i] of unknowns.entries()) place[i] = k;
    for (const i of pivots) {
      for (let k = unit.rowStart[i]; k < unit.rowStart[i + 1]; k++) {
        const j = unit.columnIndex[k];
        if (rank[j] < rank[i]) continue;
        values[place[i] * size + place[j]] = unit.values[k];
        values[place[j] * size + place[i]] = unit.values[k];
      }
    }
    for (const child of updates) {
      let k = 0;
      for (const i of child.unknowns) {
        for (const j of child.unknowns) values[place[i] * size + place[j]] += child.values[k++];
      }
    }
    const [kept, update] = orthogonalise({ unknowns, values, candidates: size - border.length });
    waiting.push(update);
    return kept;
  });
}

/** The largest entry of a null vector, by inverse iteration, or −1 if there is none. */
function mostDependent(unit: SparseMatrix, coordinates: Coordinates): number {
  try {
    const inverse = factorise(unit, { coordinates, allowSingular: true });
    const x = genericVector(unit.rows);
    let growth = 0;
    for (let step = 0; step < 3; step++) {
      inverse.apply(x.slice(), x);
      growth = norm(x);
      scale(1 / growth, x);
    }
    if (growth * GLOBAL_TOLERANCE < 1) return -1;
    return indexOfLargest(x);
  } catch (error) {
    if (error instanceof SingularMatrixError) return error.unknown;
    throw error;
  }
}

/** The rows, ascending, of a positive semidefinite matrix that are independent and span the others. */
export function independentRows(gram: SparseMatrix, coordinates: Coordinates): number[] {
  const diagonal = gram.diagonal();
  const partOver = (rows: readonly number[]): [SparseMatrix, Coordinates] => [
    unitSubmatrix(gram, rows),
    coordinates.map((axis) => Float64Array.from(rows, (i) => axis[i])),
  ];
  // Below this a function is rounding: it vanishes where it was integrated.
  const least = 1e-20 * diagonal.reduce((a, b) => Math.max(a, b), 0);
  const nonzero = [...diagonal.keys()].filter((i) => diagonal[i] > least);
  if (nonzero.length === 0) return [];
  const kept = locallyIndependent(...partOver(nonzero)).map((k) => nonzero[k]);
  for (let k = mostDependent(...partOver(kept)); k >= 0; k = mostDependent(...partOver(kept)))
    kept.splice(k, 1);
  return kept.sort((a, b) => a - b);
}
