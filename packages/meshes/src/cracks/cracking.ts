// Divides the cells of a classified mesh along cracks, and finds what meets across their faces.

import { InputError } from '@cutfem/expressions';
import { Crack, type Point, space } from '@cutfem/geometry';
import { Cell, type Cutter, Rule } from '@cutfem/quadrature';
import { cellsAcross, type Mesh, wallsOf } from '../background/mesh.js';
import { type BoundaryPiece, type Classification, sharesOf } from '../domain/classification.js';
import { DividedCell, type Portal } from './divided-cell.js';
import { DividedCut } from './divided-cut.js';
import {
  type CrackTip,
  facetsByCell,
  findTips,
  type PlacedFacet,
  snapToMesh,
} from './placement.js';
import { clipAll, type Polygon, planesOf, polytopeOf } from './polytope.js';

/**
 * A crack that is closer to a face or a vertex than this share of the largest coordinate lies on
 * it.
 */
const NOISE = 1e-13;
/** A corner that a crack cuts off is left out below this share of its cell, since its faces are lost in the noise. */
const SPECK = 1e-20;
/** Within this many cells of a tip, rules allow for its singularity. */
const TIP_REACH = 1.5;

/** An element, before it has a number: its cell, and its place among that cell's. */
export interface ElementPlace {
  readonly cell: number;
  readonly place: number;
}

/** A flat piece of a crack with one element on each side. */
export interface CrackPiece {
  readonly facet: PlacedFacet;
  readonly polygon: Polygon;
  /** `minus`, and `plus`. */
  readonly sides: readonly [ElementPlace, ElementPlace];
  /**
   * The polygon lies on a face of polytope number `polytope` of the cell `owner`. Only its points
   * in the given `atom` belong to this piece.
   */
  readonly owner: DividedCell;
  readonly polytope: number;
  readonly atom: number;
}

/** A polygon that no crack covers, on a face between two cells, with an element on each side. */
export interface Opening extends Pick<CrackPiece, 'polygon' | 'owner' | 'polytope' | 'atom'> {
  readonly from: ElementPlace;
  /** The number of the face in the cell of `from`. */
  readonly face: number;
  readonly to: ElementPlace;
  /** Whether a point of the polygon faces `to`, and not another piece of the shape in its cell. */
  leadsTo(point: Point): boolean;
}

export class Cracking {
  readonly noise: number;
  readonly tips: readonly CrackTip[];
  /** The cells that a crack touches, or that are near a tip. */
  readonly cells = new Map<number, DividedCell>();
  readonly pieces: CrackPiece[] = [];
  /**
   * The pairs of elements that meet across a face of a divided cell, once for each polygon through
   * which they do.
   */
  readonly links: Opening[] = [];
  private readonly nearTips = new Map<number, Point[]>();

  /** In the cells that the cracks divide, it overwrites the pieces that `classification` holds. */
  constructor(
    private readonly mesh: Mesh,
    readonly cracks: readonly Crack[],
    cutter: Cutter,
    private readonly allOfSpace: Cutter,
    private readonly classification: Classification,
  ) {
    for (const [k, own] of cracks.entries()) {
      if (!(own instanceof Crack))
        throw new InputError(`cracks[${k}] is not a crack. Make one with crack(…).`, {
          subject: `cracks[${k}]`,
        });
      if (own.dim !== mesh.dim)
        throw new InputError(
          `cracks[${k}] is a crack in ${own.dim}D, but the mesh is ${mesh.dim}D.`,
          { subject: `cracks[${k}]` },
        );
    }
    this.noise = NOISE * Math.max(...mesh.extent);
    const snapped = cracks.map((own) => snapToMesh(mesh, own));
    const placed = mesh.dim === 2 ? findTips(mesh, cutter, snapped) : { cracks: snapped, tips: [] };
    this.tips = placed.tips;
    for (const { at } of this.tips) {
      for (const index of mesh.cellsNear(at, TIP_REACH * this.sizeAt(at)))
        this.nearTips.set(index, [...(this.nearTips.get(index) ?? []), at]);
    }
    const candidates = facetsByCell(mesh, placed.cracks, 10 * this.noise, allOfSpace);
    for (const index of new Set([...candidates.keys(), ...this.nearTips.keys()])) {
      if (classification.states[index] < 0) continue;
      const divided = this.divide(index, candidates.get(index) ?? []);
      if (divided.facets.length > 0 || this.nearTips.has(index)) this.cells.set(index, divided);
    }
    for (const [index, divided] of this.cells) this.replacePieces(index, divided);
    for (const [index, divided] of this.cells) this.connect(index, divided);
  }

  /** The longest edge of the cells at a point. */
  sizeAt(point: Point): number {
    const cell = new Cell(this.mesh.reference);
    const sizes = this.mesh.cellsNear(point, this.noise).map((index) => {
      this.mesh.load(index, cell);
      const ends = space.extentOf(cell.reference.vertices.map((_, v) => cell.vertex(v)));
      return Math.max(...[0, 1, 2].map((i) => ends[3 + i] - ends[i]));
    });
    return Math.max(...sizes);
  }

  private divide(index: number, candidates: readonly PlacedFacet[]): DividedCell {
    const { mesh, noise } = this;
    const cell = new Cell(mesh.reference);
    mesh.load(index, cell);
    const whole = polytopeOf(cell);
    const widened = planesOf(whole).map((plane) => ({
      ...plane,
      offset: plane.offset - 10 * noise,
    }));
    const corners = whole.flatMap((face) => face.corners);
    const facets = candidates.flatMap((facet) => {
      const within = clipAll(facet.corners, widened, 0);
      const rims = facet.rims.filter((rim) => corners.some((x) => space.depthIn(rim, x) < 0));
      return within.length > 0 ? [{ ...facet, corners: within, rims }] : [];
    });
    const known = this.classification.boundaryCells.get(index) ?? [];
    const cutter = known[0]?.cutter ?? this.allOfSpace;
    const all = known.some(({ piece }) => piece >= 0)
      ? cutter.cut(cell).pieces(wallsOf(mesh, index))
      : [];
    const pieces = known.length > 1 ? known.map(({ piece }) => all[piece]) : [];
    return new DividedCell(cell, cutter, cutter !== this.allOfSpace, pieces, facets, noise);
  }

  private replacePieces(index: number, divided: DividedCell): void {
    const pieces: BoundaryPiece[] = [];
    const placeOfAtom = divided.placeOfAtom.map(() => -1);
    for (const atoms of divided.connectedAtoms()) {
      const cut = new DividedCut(divided, atoms, this.nearTips.get(index) ?? []);
      const shares = sharesOf(this.mesh, index, divided.cell, cut, new Rule(), !cut.isWhole);
      if (!shares || (!cut.isWhole && shares.volumeFraction < SPECK)) continue;
      for (const atom of atoms) placeOfAtom[atom] = pieces.length;
      const cutter: Cutter = { within: () => cutter, cut: () => cut };
      pieces.push({ cutter, piece: -1, isCut: shares.isCut, resolved: cut.resolved, shares });
    }
    divided.placeOfAtom = placeOfAtom;
    if (pieces.length > 0) this.classification.boundaryCells.set(index, pieces);
    else {
      this.classification.boundaryCells.delete(index);
      this.classification.states[index] = -1;
    }
  }

  private connect(index: number, divided: DividedCell): void {
    for (const portal of divided.portals())
      this.addPieces(portal, [index, index], [divided, divided]);
    const { faces } = this.mesh.reference;
    const crossings = faces.flatMap((_, face) =>
      cellsAcross(this.mesh, index, face).map((next) => [face, next]),
    );
    for (const [face, next] of crossings) {
      if (this.classification.states[next] < 0) continue;
      if (this.cells.has(next) && next < index) continue;
      const beyond = this.cells.get(next) ?? this.divide(next, []);
      for (const portal of divided.portals(beyond, face)) {
        this.addPieces(portal, [index, next], [divided, beyond]);
        for (const polygon of portal.open) {
          for (const [atom, other] of divided.atomsAcross(portal, polygon, beyond)) {
            const from = { cell: index, place: divided.placeOfAtom[atom] };
            const to = { cell: next, place: beyond.placeOfAtom[other] };
            if (from.place < 0 || to.place < 0) continue;
            const leadsTo = (point: Point): boolean => beyond.atomAt(portal.other, point) === other;
            const { polytope } = portal;
            this.links.push({ from, face, to, polygon, owner: divided, polytope, atom, leadsTo });
          }
        }
      }
    }
  }

  private addPieces(
    portal: Portal,
    cells: readonly number[],
    [owner, beyond]: readonly DividedCell[],
  ): void {
    for (const { facet, polygon } of portal.cracked) {
      for (const [atom, other] of owner.atomsAcross(portal, polygon, beyond)) {
        const near = { cell: cells[0], place: owner.placeOfAtom[atom] };
        const far = { cell: cells[1], place: beyond.placeOfAtom[other] };
        if (near.place < 0 || far.place < 0) continue;
        const isMinus = space.dot(portal.normal, facet.plane.normal) > 0;
        const sides = isMinus ? ([near, far] as const) : ([far, near] as const);
        this.pieces.push({ facet, polygon, sides, owner, polytope: portal.polytope, atom });
      }
    }
  }
}
