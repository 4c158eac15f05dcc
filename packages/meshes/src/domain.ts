import { formatPoint, InputError } from '@cutfem/expressions';
import type { LevelSet, Shape } from '@cutfem/geometry';
import { Cell, type CellCut, type Cutter, cutterFor, type Vector } from '@cutfem/quadrature';
import { CellSet } from './cell-set.js';
import type { BoundaryCell } from './classification.js';
import { boundaryOf, interiorOf } from './cut-measures.js';
import { interfaceOf, outerBoundaryOf } from './interface.js';
import type { Measure } from './measure.js';
import type { Mesh } from './mesh.js';
import { cutSides, type Side } from './sides.js';
import { relativeThickness } from './thickness.js';
import { type FaceTest, facePatches, wholeFaces } from './whole-measures.js';

/** One number for each element of a domain. In a form it is constant on a cell, and the mean on a face. */
export class CellData {
  constructor(
    readonly domain: Domain,
    readonly values: Float64Array,
  ) {}
}

/** A point counts as on the boundary within this share of the box's diagonal. */
const PROBE_TOLERANCE = 1e-5;

/**
 * A shape within a background mesh. Its *elements* are the parts that the cells cut from it,
 * numbered from 0; sets, spaces and measures all refer to elements, and reach cells through them.
 * With an interface, a cell holds an element of each side, and functions may jump between those.
 */
export class Domain {
  readonly dim: number;
  readonly elementCount: number;
  /** The cells that hold some of the domain. */
  readonly active: CellSet;
  /** Those that the boundary passes through. A boundary along a face cuts nothing. */
  readonly cutCells: CellSet;
  readonly uncutCells: CellSet;
  /** The domain itself. */
  readonly interior: Measure;
  /** All of its boundary, with the parts of the mesh's walls that it reaches. */
  readonly boundary: Measure;
  /** The number of cells with detail too fine for the cutter, where accuracy is reduced. */
  readonly unresolvedCells: number;
  /** @internal */
  readonly allOfSpace: Cutter;
  private readonly sides: readonly Side[];
  private readonly elementToCell: Int32Array;
  private readonly cutFlags: Uint8Array;
  private readonly knownInterface: Measure | undefined;
  private knownThickness: CellData | undefined;
  private knownSide: CellData | undefined;

  /** @internal Use {@link cut}. */
  constructor(
    readonly mesh: Mesh,
    readonly shape: Shape | undefined,
    /** The level set of its interface, if it has one. */
    readonly divider: LevelSet | undefined,
  ) {
    this.dim = mesh.dim;
    this.allOfSpace = cutterFor(undefined, mesh);
    this.sides = cutSides(mesh, shape, divider, this.allOfSpace);
    const [own, other] = this.sides.map(({ elementToCell }) => elementToCell);
    this.elementToCell = other ? Int32Array.from([...own, ...other]) : own;
    this.elementCount = this.elementToCell.length;
    this.cutFlags = new Uint8Array(this.elementCount);
    const onBoundary: number[] = [];
    const unresolved = new Set<number>();
    for (const [side, { boundaryCells }] of this.sides.entries()) {
      for (const [cell, { isCut, resolved }] of boundaryCells) {
        onBoundary.push(this.elementOf(cell, side));
        this.cutFlags[this.elementOf(cell, side)] = Number(isCut);
        if (!resolved) unresolved.add(cell);
      }
    }
    this.unresolvedCells = unresolved.size;
    this.active = new CellSet(this, 'the active cells', () => true);
    this.cutCells = new CellSet(this, 'the cut cells', (element) => this.isCut(element));
    this.uncutCells = new CellSet(this, 'the uncut cells', (element) => !this.isCut(element));
    this.interior = interiorOf(this);
    const candidates = Int32Array.from(onBoundary).sort();
    this.boundary = (divider ? outerBoundaryOf : boundaryOf)(this, candidates);
    this.knownInterface = divider && interfaceOf(this, candidates);
    if (this.knownInterface?.count === 0)
      throw new InputError('The interface misses the domain: it passes between its pieces.');
  }

  /** The whole faces between two active cells of which at least one is cut. */
  get ghostFaces(): Measure {
    return wholeFaces('the ghost faces', this, this.cutCells.elements, 2, this.isGhostFace);
  }

  /** The pairs of whole cells beside the ghost faces. `jump(u)` is the difference of their polynomials. */
  get ghostPatches(): Measure {
    return facePatches('the ghost patches', this, this.cutCells.elements, this.isGhostFace);
  }

  private readonly isGhostFace: FaceTest = (element, next) =>
    next >= 0 && (next > element || !this.isCut(next));

  /** Where the two sides meet. `minus` is the side where its level set is negative, which `n` leaves. */
  get interface(): Measure {
    if (this.knownInterface) return this.knownInterface;
    throw new InputError('The domain has no interface. Give one: cut(mesh, shape, { interface }).');
  }

  /** @internal What forms call `side`: the sign of the interface's level set. */
  get side(): CellData | undefined {
    if (!this.divider) return undefined;
    const signs = (): Float64Array =>
      new Float64Array(this.elementCount).fill(1).fill(-1, 0, this.sides[1].first);
    this.knownSide ??= new CellData(this, signs());
    return this.knownSide;
  }

  /** @internal A length that does not shrink with the cells, for methods that are not free of units. */
  get size(): number {
    return Math.min(...this.mesh.box.map(([low, high]) => high - low));
  }

  /** The interior, with rules graded towards a point where the integrand is singular. */
  interiorAround(point: readonly number[]): Measure {
    this.checkPoint(point);
    return interiorOf(this, point);
  }

  /** The domain's thickness in cells: 1 where a well-filled cell is near, and t/h on a thin plate. */
  get thickness(): CellData {
    if (this.knownThickness) return this.knownThickness;
    const values = new Float64Array(this.elementCount);
    for (const side of this.sides) values.set(relativeThickness(this.mesh, side), side.first);
    this.knownThickness = new CellData(this, values);
    return this.knownThickness;
  }

  cellOf(element: number): number {
    return this.elementToCell[element];
  }

  /** 1 where the interface's level set is positive, and otherwise 0. */
  sideOf(element: number): number {
    return this.sides.length > 1 && element >= this.sides[1].first ? 1 : 0;
  }

  /** −1 for a cell outside the domain, or outside that side of it. */
  elementOf(cell: number, side = 0): number {
    const { cellToElement, first } = this.sides[side];
    return cellToElement[cell] < 0 ? -1 : first + cellToElement[cell];
  }

  /** @internal */
  elementsOf(cell: number): number[] {
    return this.sides
      .map((_, side) => this.elementOf(cell, side))
      .filter((element) => element >= 0);
  }

  /** @internal The element that matches one of any domain on this mesh, or −1 if none or two do. */
  counterpart(other: Domain, element: number): number {
    if (other === this) return element;
    const cell = other.cellOf(element);
    if (other.divider === this.divider) return this.elementOf(cell, other.sideOf(element));
    const found = this.elementsOf(cell);
    return found.length === 1 ? found[0] : -1;
  }

  /** @internal */
  centreOf(element: number): Vector {
    const cell = new Cell(this.mesh.reference);
    this.load(element, cell);
    return cell.centre;
  }

  private boundaryCellOf(element: number): BoundaryCell | undefined {
    return this.sides[this.sideOf(element)].boundaryCells.get(this.cellOf(element));
  }

  isCut(element: number): boolean {
    return this.cutFlags[element] === 1;
  }

  /** The share of its cell that an element fills, to a few digits. */
  volumeFraction(element: number): number {
    return this.sides[this.sideOf(element)].sharesOf(this.cellOf(element)).volumeFraction;
  }

  /** The element across a face and on the same side of any interface, or −1. */
  neighbour(element: number, face: number): number {
    const cell = this.mesh.neighbour(this.cellOf(element), face);
    return cell < 0 ? -1 : this.elementOf(cell, this.sideOf(element));
  }

  /** @internal */
  shapeOf(element: number): number {
    return this.mesh.shapeOf(this.cellOf(element));
  }

  /** @internal */
  load(element: number, out: Cell): void {
    this.mesh.load(this.cellOf(element), out);
  }

  /** @internal The shape's part of an element's cell, which the caller has loaded. */
  cutOf(element: number, cell: Cell): CellCut {
    return (this.boundaryCellOf(element)?.cutter ?? this.allOfSpace).cut(cell);
  }

  /** @internal The best-filled element at a point of the domain or its boundary, and the point's reference coordinates. */
  locate(
    point: readonly number[],
    within: CellSet = this.active,
  ): { element: number; reference: Vector } {
    this.checkPoint(point);
    const { mesh } = this;
    const tolerance = PROBE_TOLERANCE * Math.hypot(...mesh.box.map(([low, high]) => high - low));
    const stateWithin = ({ cutter }: Side, radius: number): boolean | Cutter => {
      const corner = (sign: number): Float64Array =>
        new Float64Array(3).map((_, i) => (i < this.dim ? point[i] + sign * radius : 0));
      return cutter.within(corner(-1), corner(1));
    };
    const cell = new Cell(mesh.reference);
    const candidates = this.sides.flatMap((side, k) => {
      if (stateWithin(side, tolerance) === false) return [];
      // On the interface itself, the first side has the point.
      const preference = stateWithin(side, 0) === false ? 0 : 2 - k;
      return mesh.cellsNear(point, tolerance).flatMap((index) => {
        const element = this.elementOf(index, k);
        if (!within.has(element)) return [];
        mesh.load(index, cell);
        const reference = cell.pullBack(point);
        const outside = Math.max(0, mesh.reference.distanceOutside(reference));
        if (outside * cell.size > 2 * tolerance) return [];
        const score = preference + 1e-9 * this.volumeFraction(element) - outside;
        return [{ element, reference, score }];
      });
    });
    if (candidates.length > 0) return candidates.reduce((a, b) => (b.score > a.score ? b : a));
    const place = within === this.active ? 'the domain' : `the domain's part in ${within.name}`;
    throw new InputError(`The point ${formatPoint(point)} lies outside ${place}.`);
  }

  private checkPoint(point: readonly number[]): void {
    if (point.length !== this.dim || !point.every(Number.isFinite)) {
      throw new InputError(`A point is ${this.dim} finite numbers, not [${point.join(', ')}].`);
    }
  }
}

export interface CutOptions {
  /** Divides the domain into two sides, such as two materials, along its zero set. */
  readonly interface?: LevelSet;
}

/** The part of a shape within a mesh. With no shape, the whole mesh. */
export function cut(mesh: Mesh, shape?: Shape, options: CutOptions = {}): Domain {
  return new Domain(mesh, shape, options.interface);
}
