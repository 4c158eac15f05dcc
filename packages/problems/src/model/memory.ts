// Estimates the size of the matrix, so that a mesh that is too large is refused before it is cut.

import { InputError } from '@cutfem/expressions';
import type { SpaceSize } from '@cutfem/forms';
import { LevelSet, type Shape } from '@cutfem/geometry';
import { cut, grid, type Mesh } from '@cutfem/meshes';

/** Present if the family is `bspline`. */
export interface Splines {
  readonly regularity?: number;
}

const GIB = 2 ** 30;
const MATRIX_LIMIT = 4 * GIB;
/** A matrix entry is a double and a 32-bit column index. */
const BYTES_PER_ENTRY = 12;
/** If rows repeat, only those in this many layers of cells along the boundary are stored. */
const STORED_LAYERS = 3;
/** The vectors and tables that each unknown needs even if its row is not stored. */
const BYTES_PER_UNKNOWN = 160;

function binomial(n: number, k: number): number {
  return k === 0 ? 1 : (n * binomial(n - 1, k - 1)) / k;
}

/** The vertices, edges, faces and cells that each box of a grid adds. */
function entitiesPerBox({ dim, reference }: Mesh): number[] {
  if (reference.simplex) return dim === 2 ? [1, 3, 2] : [1, 7, 12, 6];
  return dim === 2 ? [1, 2, 1] : [1, 3, 3, 1];
}

/**
 * The number of a space's basis functions that do not vanish on one entity of dimension k: a
 * vertex, an edge, a face or a cell.
 */
function functionsOn(
  k: number,
  { dim, reference }: Mesh,
  space: SpaceSize,
  splines: Splines | undefined,
): number {
  const { degree, components, discontinuous } = space;
  const smoothness = splines?.regularity ?? space.regularity ?? degree - 1;
  if (space.isRaviartThomas) {
    if (reference.simplex) {
      const onFacet = binomial(degree + dim - 2, dim - 1);
      if (k === dim) return dim * binomial(degree + dim - 1, dim) + onFacet;
      return k === dim - 1 ? onFacet : 0;
    }
    // Along its own axis, a component has one degree and one continuous derivative more.
    const shared = splines ? smoothness + 1 : 0;
    const along = k * (degree + 1) * degree ** (k - 1) * shared ** (dim - k);
    if (k === dim) return along;
    return along + (dim - k) * (shared + 1) * degree ** k * shared ** (dim - k - 1);
  }
  const unbroken = splines ? smoothness + 1 : 1;
  const shared = discontinuous ? 0 : unbroken;
  const nodes = reference.simplex ? binomial(degree + k, k) : (degree + 1) ** k;
  return components * nodes * shared ** (dim - k);
}

/**
 * @internal The matrix entries for each box of the grid. They are the pairs of unknowns that share
 * a cell, counted by inclusion and exclusion over cells, faces, edges and vertices.
 */
export function entriesPerBox(mesh: Mesh, spaces: readonly SpaceSize[], splines?: Splines): number {
  return entitiesPerBox(mesh).reduce((sum, count, k) => {
    let [functions, absent] = [0, 0];
    for (const space of spaces) {
      const own = functionsOn(k, mesh, space, splines);
      functions += own;
      if (space.isUncoupled) absent += own ** 2 * (1 - 1 / space.components);
    }
    return sum + (-1) ** (mesh.dim - k) * count * (functions ** 2 - absent);
  }, 0);
}

/**
 * Estimates on a coarse grid the fractions of the mesh's cells that the shape fills and that it
 * cuts.
 */
function fractionsOf(mesh: Mesh, shape: Shape | undefined): { filled: number; cut: number } {
  const { box, axes, dim, map, isoparametric } = mesh;
  if (!shape || isoparametric) return { filled: 1, cut: 1 };
  const exact = shape instanceof LevelSet ? new LevelSet(shape.expression) : shape;
  const coarse = cut(
    grid({
      box: map?.knots ? undefined : box,
      axes: axes?.slice(0, dim).map((own) => own.slice(0, dim)),
      map,
      cells: dim === 2 ? 64 : 12,
    }),
    exact,
  );
  const { cellCount } = coarse.mesh;
  const { elements } = coarse.active;
  const filled = elements.reduce((sum, e) => sum + coarse.volumeFraction(e), 0);
  const cutCount = elements.filter((e) => coarse.isCut(e)).length;
  const refinement = (mesh.cellCount / cellCount) ** (1 / dim);
  return { filled: filled / cellCount, cut: cutCount / cellCount / refinement };
}

export function checkMemory(
  mesh: Mesh,
  shape: Shape | undefined,
  spaces: readonly SpaceSize[],
  splines: Splines | undefined,
  ranks = 1,
): void {
  const boxes = mesh.cellCount / entitiesPerBox(mesh)[mesh.dim];
  const ifFull = (BYTES_PER_ENTRY * entriesPerBox(mesh, spaces, splines) * boxes) / ranks;
  if (ifFull <= MATRIX_LIMIT) return;
  const { dim, lattice } = mesh;
  const fractions = fractionsOf(mesh, shape);
  const isUniform = lattice && !mesh.map && !mesh.reference.simplex;
  // If rows do not repeat after all, the matrix refuses its own size before it is allocated.
  const mayRepeat = isUniform && ranks === 1 && spaces.every((own) => own.mayRepeat);
  const perBox = spaces.reduce((sum, own) => sum + own.components * own.degree ** dim, 0);
  /** The bytes that are needed if the cell count along each axis is multiplied by `factor`. */
  const bytesAt = (factor: number): number => {
    const allRows = ifFull * fractions.filled * factor ** dim;
    const band = ifFull * STORED_LAYERS * fractions.cut * factor ** (dim - 1);
    const vectors = BYTES_PER_UNKNOWN * perBox * boxes * fractions.filled * factor ** dim;
    return mayRepeat ? Math.min(allRows, band + vectors) : allRows;
  };
  const bytes = bytesAt(1);
  if (bytes <= MATRIX_LIMIT) return;
  let factor = 1;
  while (bytesAt(factor) > 0.9 * MATRIX_LIMIT) factor *= 0.98;
  const fitting = lattice?.counts.map((count) => Math.floor(factor * count)) ?? [
    Math.floor(mesh.cellCount * factor ** dim),
  ];
  throw new InputError(
    `The mesh is too large for memory: its matrix needs about ${Number((bytes / GIB).toPrecision(3))} GiB, ` +
      `and the limit is 4 GiB. Use a lower degree, or at most about ${fitting.join(' × ')} cells.`,
    { subject: 'mesh.cells' },
  );
}
