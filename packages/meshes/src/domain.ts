import { formatPoint, InputError } from '@cutfem/expressions';
import { LevelSet, type Shape } from '@cutfem/geometry';
import { Cell, type CellCut, type Cutter, cutterFor, type Vector } from '@cutfem/quadrature';
import { CellSet } from './cell-set.js';
import { type Classification, classify } from './classification.js';
import { boundaryOf, interfaceOf, interiorOf } from './cut-measures.js';
import type { Measure } from './measure.js';
import type { Mesh } from './mesh.js';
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
  private readonly cutter: Cutter;
  private readonly classification: Classification;
  private readonly cutFlags: Uint8Array;
  private knownThickness: CellData | undefined;
  private knownComplement: Domain | undefined;

  /** @internal Use {@link cut}. */
  constructor(
    readonly mesh: Mesh,
    readonly shape: Shape | undefined,
  ) {
    this.dim = mesh.dim;
    this.allOfSpace = cutterFor(undefined, mesh);
    this.cutter = cutterFor(shape, mesh);
    this.classification = classify(mesh, this.cutter, this.allOfSpace);
    const { elementToCell, boundaryCells } = this.classification;
    this.elementCount = elementToCell.length;
    if (this.elementCount === 0) {
      throw new InputError(
        `The domain is empty: the shape has no part in the box ${JSON.stringify(mesh.box)}. A level set must be negative inside.`,
      );
    }
    this.cutFlags = new Uint8Array(this.elementCount);
    for (const [cell, { isCut }] of boundaryCells)
      this.cutFlags[this.elementOf(cell)] = Number(isCut);
    this.unresolvedCells = [...boundaryCells.values()].filter(({ resolved }) => !resolved).length;
    this.active = new CellSet(this, 'the active cells', () => true);
    this.cutCells = new CellSet(this, 'the cut cells', (element) => this.isCut(element));
    this.uncutCells = new CellSet(this, 'the uncut cells', (element) => !this.isCut(element));
    this.interior = interiorOf(this);
    this.boundary = boundaryOf(
      this,
      Int32Array.from(boundaryCells.keys(), (cell) => this.elementOf(cell)).sort(),
    );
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

  /** The rest of the mesh, as a domain of its own. */
  get complement(): Domain {
    if (this.knownComplement) return this.knownComplement;
    const isFull = this.elementCount === this.mesh.cellCount && this.cutCells.elements.length === 0;
    if (isFull || !(this.shape instanceof LevelSet))
      throw new InputError('A domain that fills its mesh has no complement.');
    this.knownComplement = new Domain(this.mesh, this.shape.complement());
    // So that the interface seen from the other side still takes this domain's fields.
    this.knownComplement.knownComplement = this;
    return this.knownComplement;
  }

  /** The boundary shared with the complement. A field takes its value from its own domain's side. */
  get interface(): Measure {
    return interfaceOf(this, this.complement);
  }

  /** The interior, with rules graded towards a point where the integrand is singular. */
  interiorAround(point: readonly number[]): Measure {
    this.checkPoint(point);
    return interiorOf(this, point);
  }

  /** The domain's thickness in cells: 1 where a well-filled cell is near, and t/h on a thin plate. */
  get thickness(): CellData {
    this.knownThickness ??= new CellData(this, relativeThickness(this.mesh, this.classification));
    return this.knownThickness;
  }

  cellOf(element: number): number {
    return this.classification.elementToCell[element];
  }

  /** −1 for a cell outside the domain. */
  elementOf(cell: number): number {
    return this.classification.cellToElement[cell];
  }

  isCut(element: number): boolean {
    return this.cutFlags[element] === 1;
  }

  /** The share of its cell that an element fills, to a few digits. */
  volumeFraction(element: number): number {
    return this.classification.boundaryCells.get(this.cellOf(element))?.volumeFraction ?? 1;
  }

  /** The element across a face, or −1. */
  neighbour(element: number, face: number): number {
    const cell = this.mesh.neighbour(this.cellOf(element), face);
    return cell < 0 ? -1 : this.elementOf(cell);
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
    return (
      this.classification.boundaryCells.get(this.cellOf(element))?.cutter ?? this.allOfSpace
    ).cut(cell);
  }

  /** @internal The best-filled element at a point of the domain or its boundary, and the point's reference coordinates. */
  locate(
    point: readonly number[],
    within: CellSet = this.active,
  ): { element: number; reference: Vector } {
    this.checkPoint(point);
    const { mesh } = this;
    const tolerance = PROBE_TOLERANCE * Math.hypot(...mesh.box.map(([low, high]) => high - low));
    const corner = (sign: number): Float64Array =>
      new Float64Array(3).map((_, i) => (i < this.dim ? point[i] + sign * tolerance : 0));
    const isNearShape = this.cutter.within(corner(-1), corner(1)) !== false;
    const cell = new Cell(mesh.reference);
    const candidates = (isNearShape ? mesh.cellsNear(point, tolerance) : []).flatMap((index) => {
      const element = this.elementOf(index);
      if (!within.has(element)) return [];
      mesh.load(index, cell);
      const reference = cell.pullBack(point);
      const outside = Math.max(0, mesh.reference.distanceOutside(reference));
      if (outside * cell.size > 2 * tolerance) return [];
      return [{ element, reference, score: 1e-9 * this.volumeFraction(element) - outside }];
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

/** The part of a shape within a mesh. With no shape, the whole mesh. */
export function cut(mesh: Mesh, shape?: Shape): Domain {
  return new Domain(mesh, shape);
}
