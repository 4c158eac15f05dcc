import { Cell, type Cutter, Rule } from '@cutfem/quadrature';
import { addFaceParts } from './cut-measures.js';
import type { Mesh } from './mesh.js';

/** Roughly how the boundary divides a cell. */
export interface Shares {
  readonly volumeFraction: number;
  /** The size of the boundary in it, in units of the cell's own cross-section. */
  readonly exposure: number;
  /** The part of that whose normals cancel, as on the two sides of a fin. */
  readonly opposed: number;
}

/** What is known of an active cell that the boundary meets. */
export interface BoundaryCell {
  readonly cutter: Cutter;
  /** Whether the boundary passes through its interior, and not only along its faces. */
  readonly isCut: boolean;
  /** Whether one nearly flat sheet divides it. Its shares are then found only when asked for. */
  readonly isPlain: boolean;
  readonly resolved: boolean;
  shares?: Shares;
}

export interface Classification {
  /** Each active cell's element number, and −1 for the others. */
  readonly cellToElement: Int32Array;
  readonly elementToCell: Int32Array;
  /** By cell. */
  readonly boundaryCells: Map<number, BoundaryCell>;
  /** For an active cell. */
  sharesOf(cell: number): Shares;
}

/** Sizes are only needed roughly here. */
const ORDER = 0;
const WHOLE: Shares = { volumeFraction: 1, exposure: 0, opposed: 0 };

function exposureOf(
  { count, weights, normals }: Rule,
  cell: Cell,
): { exposure: number; opposed: number } {
  let exposure = 0;
  const net = [0, 0, 0];
  for (let q = 0; q < count; q++) {
    const depth = cell.sizeAlong(normals[3 * q], normals[3 * q + 1], normals[3 * q + 2]);
    const share = (weights[q] * depth) / cell.volume;
    exposure += share;
    for (let i = 0; i < 3; i++) net[i] += share * normals[3 * q + i];
  }
  return { exposure, opposed: exposure - Math.hypot(...net) };
}

/** Finds the cells that hold some of a shape. `whole` is the cutter of all space. */
export function classify(mesh: Mesh, cutter: Cutter, whole: Cutter): Classification {
  const cellToElement = new Int32Array(mesh.cellCount).fill(-1);
  const boundaryCells = new Map<number, BoundaryCell>();
  const cell = new Cell(mesh.reference);
  const surface = new Rule();
  const volume = new Rule();
  let active = 0;

  const touchesWall = (index: number): boolean => {
    for (let face = 0; face < mesh.reference.faces.length; face++)
      if (mesh.neighbour(index, face) < 0) return true;
    return false;
  };
  const examine = (index: number, own: Cutter, mayDefer = true): boolean => {
    mesh.load(index, cell);
    const cut = own.cut(cell);
    if (mayDefer && cut.isPlain && !touchesWall(index)) {
      boundaryCells.set(index, { cutter: own, isCut: true, isPlain: true, resolved: true });
      return true;
    }
    cut.volume(ORDER, volume.clear());
    if (volume.count === 0) return false;
    cut.surface(ORDER, surface.clear());
    const isCut = surface.count > 0;
    const fraction = volume.total / cell.volume;
    // With no boundary, whatever is not the whole cell is rounding.
    if (!isCut && fraction < 0.5) return false;
    addFaceParts(mesh, index, cut, ORDER, surface);
    if (surface.count === 0) return true;
    const shares = { volumeFraction: isCut ? fraction : 1, ...exposureOf(surface, cell) };
    boundaryCells.set(index, {
      cutter: own,
      isCut,
      isPlain: !mayDefer,
      resolved: cut.resolved,
      shares,
    });
    return true;
  };
  mesh.classify(cutter, (index, state) => {
    const isActive =
      state === true ? !touchesWall(index) || examine(index, whole) : examine(index, state);
    if (!isActive) return;
    cellToElement[index] = 0;
    active++;
  });

  const elementToCell = new Int32Array(active);
  for (let index = 0, element = 0; element < active; index++) {
    if (cellToElement[index] < 0) continue;
    cellToElement[index] = element;
    elementToCell[element++] = index;
  }
  const sharesOf = (index: number): Shares => {
    const known = boundaryCells.get(index);
    if (known && !known.shares) examine(index, known.cutter, false);
    return boundaryCells.get(index)?.shares ?? WHOLE;
  };
  return { cellToElement, elementToCell, boundaryCells, sharesOf };
}
