// Refuses a mesh whose matrix cannot be held, before any time goes into cutting it.

import { InputError } from '@cutfem/expressions';
import { LevelSet, type Shape } from '@cutfem/geometry';
import { cut, grid, type Mesh } from '@cutfem/meshes';

export interface SpaceSize {
  readonly degree: number;
  readonly components: number;
  readonly discontinuous?: boolean;
}

const GIB = 2 ** 30;
const MATRIX_LIMIT = 4 * GIB;
/** A value and a column index. */
const BYTES_PER_ENTRY = 12;

function binomial(n: number, k: number): number {
  return k === 0 ? 1 : (n * binomial(n - 1, k - 1)) / k;
}

/** The vertices, edges, faces and cells that each box of a grid adds. */
function entitiesPerBox({ dim, reference }: Mesh): number[] {
  if (reference.simplex) return dim === 2 ? [1, 3, 2] : [1, 7, 12, 6];
  return dim === 2 ? [1, 2, 1] : [1, 3, 3, 1];
}

/** The pairs of unknowns that share a cell, by inclusion and exclusion over the cells' faces. */
function entriesPerBox(
  mesh: Mesh,
  { degree, components, discontinuous }: SpaceSize,
  isSpline: boolean,
): number {
  if (isSpline && !discontinuous) return components ** 2 * (2 * degree + 1) ** mesh.dim;
  const pairs = entitiesPerBox(mesh).map((count, k) => {
    const nodes = mesh.reference.simplex ? binomial(degree + k, k) : (degree + 1) ** k;
    return (-1) ** (mesh.dim - k) * count * (components * nodes) ** 2;
  });
  return discontinuous ? pairs[mesh.dim] : pairs.reduce((a, b) => a + b);
}

/** The share of the box that the shape fills, measured on a coarse grid. */
function filledShare({ box, dim, map, isoparametric }: Mesh, shape: Shape | undefined): number {
  if (!shape || isoparametric) return 1;
  const exact = shape instanceof LevelSet ? new LevelSet(shape.expression) : shape;
  const coarse = cut(
    grid({ box: map?.knots ? undefined : box, map, cells: dim === 2 ? 64 : 12 }),
    exact,
  );
  const filled = coarse.active.elements.reduce((sum, e) => sum + coarse.volumeFraction(e), 0);
  return filled / coarse.mesh.cellCount;
}

export function checkMemory(
  mesh: Mesh,
  shape: Shape | undefined,
  spaces: readonly SpaceSize[],
  isSpline: boolean,
): void {
  const boxes = mesh.cellCount / entitiesPerBox(mesh)[mesh.dim];
  const entries = spaces.reduce((sum, space) => sum + entriesPerBox(mesh, space, isSpline), 0);
  const ifFull = BYTES_PER_ENTRY * entries * boxes;
  if (ifFull <= MATRIX_LIMIT) return;
  const bytes = ifFull * filledShare(mesh, shape);
  if (bytes <= MATRIX_LIMIT) return;
  const factor = (MATRIX_LIMIT / bytes) ** (1 / mesh.dim);
  const fitting = mesh.lattice?.counts.map((count) => Math.floor(0.95 * factor * count)) ?? [
    Math.floor((0.9 * mesh.cellCount * MATRIX_LIMIT) / bytes),
  ];
  throw new InputError(
    `The mesh is too large for memory: its matrix needs about ${Number((bytes / GIB).toPrecision(3))} GiB, ` +
      `and the limit is 4 GiB. Use a lower degree, or at most about ${fitting.join(' × ')} cells.`,
  );
}
