import { Cell, type CellCut, type Cutter, Rule, type Vector } from '@cutfem/quadrature';
import type { Team } from '@cutfem/solvers';
import { type Mesh, wallsOf } from '../background/mesh.js';
import { addBoundaryOnFaces } from '../measures/boundary-on-faces.js';

/** Roughly how the boundary divides a cell. */
export interface Shares {
  readonly volumeFraction: number;
  /** The size of the boundary in it, in units of the cell's own cross-section. */
  readonly exposure: number;
  /** The share of `exposure` whose normals cancel, as on the two sides of a fin. */
  readonly opposed: number;
}

/** What is known of a piece of a cell that the boundary meets. */
export interface BoundaryPiece {
  readonly cutter: Cutter;
  /** Its place among the pieces of the cell's cut, or −1 if it is the only one. */
  readonly piece: number;
  /** The piece itself, if its cell has several and it was kept. */
  readonly cut?: CellCut;
  /** Whether the boundary passes through the cell's interior, and not only along its faces. */
  readonly isCut: boolean;
  /** The normal, if one nearly flat sheet divides the cell. Its shares are then found only when asked for. */
  readonly facing?: Vector;
  readonly resolved: boolean;
  shares?: Shares;
}

export interface Classification {
  /** 0 for an active cell, and −1 for the others. */
  readonly states: Int32Array;
  /** The pieces of each cell that the boundary meets. */
  readonly boundaryCells: Map<number, BoundaryPiece[]>;
}

/** Sizes are only needed roughly here. */
const ORDER = 0;

/**
 * How a cut divides its cell, or `undefined` if it is empty. `rule` is work space. `isDivided` says
 * that a crack has given some of the cell to another element.
 */
export function sharesOf(
  mesh: Mesh,
  index: number,
  cell: Cell,
  cut: CellCut,
  rule: Rule,
  isDivided = false,
): (Shares & { isCut: boolean }) | undefined {
  cut.volume(ORDER, rule.clear());
  if (rule.count === 0) return undefined;
  const fraction = rule.total / cell.volume;
  cut.surface(ORDER, rule.clear());
  const isCut = isDivided || rule.count > 0;
  // If no boundary passes through the cell, the cut is all of it or nothing, and a small volume is
  // only rounding.
  if (!isCut && fraction < 0.5) return undefined;
  addBoundaryOnFaces(mesh, index, cut, ORDER, rule);
  const { count, weights, normals } = rule;
  let exposure = 0;
  const net = [0, 0, 0];
  for (let q = 0; q < count; q++) {
    const depth = cell.sizeAlong(normals[3 * q], normals[3 * q + 1], normals[3 * q + 2]);
    const share = (weights[q] * depth) / cell.volume;
    exposure += share;
    for (let i = 0; i < 3; i++) net[i] += share * normals[3 * q + i];
  }
  // Where faces meet on a plane of the grid, the errors of their edges leave specks beyond it.
  if (Math.max(fraction, exposure) < (cut.blur ?? 0) / cell.size) return undefined;
  const volumeFraction = isCut ? Math.max(0, fraction) : 1;
  return { isCut, volumeFraction, exposure, opposed: exposure - Math.hypot(...net) };
}

/** Finding a cell's pieces costs many rules, so those of this many divided cells are kept. */
const MAX_KEPT_CELLS = 2048;

const TASK_CELLS = 128;
/**
 * Threads share each cell's result as a record of its kind and three numbers. The kind 0 means that
 * the result does not fit a record, and each thread must work it out itself.
 */
const RECORD_LENGTH = 4;
const [EMPTY, FLAT, CUT, UNCUT] = [1, 2, 3, 4];

function recordOf(pieces: readonly BoundaryPiece[]): number[] {
  if (pieces.length === 0) return [EMPTY];
  const [{ facing, shares, piece, isCut, resolved }] = pieces;
  if (facing) return [FLAT, ...facing];
  if (!shares || piece >= 0 || !resolved) return [];
  return [isCut ? CUT : UNCUT, shares.volumeFraction, shares.exposure, shares.opposed];
}

function fromRecord([kind, a, b, c]: Float64Array, cutter: Cutter): BoundaryPiece[] | undefined {
  if (kind <= EMPTY) return kind === EMPTY ? [] : undefined;
  if (kind === FLAT) return [{ cutter, piece: -1, isCut: true, facing: [a, b, c], resolved: true }];
  const shares = { volumeFraction: a, exposure: b, opposed: c };
  return [{ cutter, piece: -1, isCut: kind === CUT, resolved: true, shares }];
}

/** Whether a cell has a face on which the mesh ends. `box` is work space. */
function touchesWall(mesh: Mesh, index: number, box: Int32Array): boolean {
  const { lattice } = mesh;
  lattice?.boxOf(index, box);
  let axis = 0;
  while (lattice && axis < mesh.dim && box[axis] > 0 && box[axis] + 1 < lattice.counts[axis])
    axis++;
  if (axis === mesh.dim) return false;
  for (let face = 0; face < mesh.reference.faces.length; face++)
    if (mesh.neighbour(index, face) < 0) return true;
  return false;
}

/** Finds the cells that hold some of a shape, and with `split` its pieces in each. `whole` is the cutter of all space.
 * `earlier` gives the pieces of a cell that has been cut before, or `true` if it is plainly inside. */
export function classify(
  mesh: Mesh,
  cutter: Cutter,
  whole: Cutter,
  split: boolean,
  team: Team,
  earlier?: (cell: number) => readonly BoundaryPiece[] | true | undefined,
): Classification {
  const states = new Int32Array(mesh.cellCount).fill(-1);
  const boundaryCells = new Map<number, BoundaryPiece[]>();
  let spareCell = new Cell(mesh.reference);
  let keptCells = 0;
  const box = new Int32Array(3);
  const rule = new Rule();

  const examine = (index: number, own: Cutter): BoundaryPiece[] => {
    const cell = spareCell;
    mesh.load(index, cell);
    const cut = own.cut(cell);
    const facing = touchesWall(mesh, index, box) ? undefined : cut.facing;
    if (facing) return [{ cutter: own, piece: -1, isCut: true, facing, resolved: true }];
    const cuts = split ? cut.pieces(wallsOf(mesh, index)) : [cut];
    const isKept = cuts.length > 1 && keptCells++ < MAX_KEPT_CELLS;
    // A cut is valid only until its cell is refilled, so a cut that is kept takes the cell with it.
    if (isKept) spareCell = new Cell(mesh.reference);
    return cuts.flatMap((pieceCut, k): BoundaryPiece[] => {
      const shares = sharesOf(mesh, index, cell, pieceCut, rule);
      if (!shares) return [];
      const piece = cuts.length > 1 ? k : -1;
      const found = {
        cutter: own,
        piece,
        isCut: shares.isCut,
        resolved: pieceCut.resolved,
        shares,
      };
      return [isKept ? { ...found, cut: pieceCut } : found];
    });
  };

  const doubtful: { index: number; own: Cutter }[] = [];
  mesh.classify(cutter, (index, state) => {
    const known = earlier?.(index);
    if (known) {
      if (known === true || known.length > 0) states[index] = 0;
      if (known !== true && known.length > 0) boundaryCells.set(index, [...known]);
    } else if (state === true && !touchesWall(mesh, index, box)) states[index] = 0;
    else doubtful.push({ index, own: state === true ? whole : state });
  });
  const found = new Array<BoundaryPiece[] | undefined>(doubtful.length);
  const records = team.loop(
    Math.ceil(doubtful.length / TASK_CELLS),
    TASK_CELLS * RECORD_LENGTH,
    (task, out) => {
      for (const [k, { index, own }] of doubtful
        .slice(task * TASK_CELLS, (task + 1) * TASK_CELLS)
        .entries()) {
        const before = cutter.triangulation?.cells;
        const pieces = examine(index, own);
        found[task * TASK_CELLS + k] = pieces;
        // A cell that fell back to triangles gets no record. Every thread then meets the fallback
        // itself, so the leading thread is sure to report it.
        if (cutter.triangulation?.cells === before) out.set(recordOf(pieces), k * RECORD_LENGTH);
      }
    },
  );
  for (const [k, { index, own }] of doubtful.entries()) {
    const pieces =
      found[k] ?? fromRecord(records.subarray(k * RECORD_LENGTH), own) ?? examine(index, own);
    if (pieces.length > 0) states[index] = 0;
    if (pieces.some(({ isCut, shares }) => isCut || shares?.exposure !== 0))
      boundaryCells.set(index, pieces);
  }
  return { states, boundaryCells };
}
