import { formatPoint, InputError } from '@cutfem/expressions';
import { breaksOf, Inversion, type LevelSet, type Shape } from '@cutfem/geometry';
import {
  Cell,
  type CellCut,
  type ChosenRule,
  type Cutter,
  chooseRule,
  ReferenceCell,
  type Triangulation,
  type Vector,
} from '@cutfem/quadrature';
import { extentOf, type Mesh } from '../background/mesh.js';
import { interfaceOf, outerBoundaryOf } from '../bodies/interface.js';
import { Cracks } from '../cracks/index.js';
import type { Slab } from '../distributed/slab.js';
import { boundaryOf, interiorOf } from '../measures/cut-measures.js';
import type { Measure } from '../measures/measure.js';
import type { Site } from '../measures/site.js';
import { type FaceTest, facePatches, wholeFaces } from '../measures/whole-measures.js';
import { CellData } from './cell-data.js';
import { CellSet } from './cell-set.js';
import type { CutOptions } from './cut-options.js';
import { Elements } from './elements.js';
import { Links } from './links.js';
import { type Location, locate, probeTolerance } from './locate.js';
import { ElementVertices } from './separation.js';
import { relativeThickness } from './thickness.js';

/**
 * A shape within a background mesh. Its *elements* are the connected pieces that the cells cut from
 * it, numbered from 0; sets, spaces and measures all refer to elements, and reach cells through
 * them. A cell has several where a slot, a crack or an interface crosses it, and functions may jump between those.
 */
export class Domain {
  /** The dimension of its cells: 2 or 3. */
  readonly dim: number;
  /** The number of physical coordinates: 3 on a surface, whose `dim` is 2. */
  readonly spaceDim: number;
  /** The number of its elements. */
  readonly elementCount: number;
  /** The cells that hold some of the domain. */
  readonly active: CellSet;
  /** Those that the boundary passes through. A boundary along a face cuts nothing. */
  readonly cutCells: CellSet;
  /** The active cells that the boundary does not pass through. */
  readonly uncutCells: CellSet;
  /** The domain itself. */
  readonly interior: Measure;
  /** All of its boundary, with the parts of the mesh's walls that it reaches. */
  readonly boundary: Measure;
  /** The number of cells with detail too fine for the cutter, where accuracy is reduced. */
  readonly unresolvedCells: number;
  /** The level set of its interface, if it has one. */
  readonly divider: LevelSet | undefined;
  /** Its cracks, if it has any. They are no part of `boundary`. */
  readonly cracks: Cracks | undefined;
  /** @internal Whether elements that do not meet get unknowns of their own. */
  readonly isSplit: boolean;
  /** @internal Those that the boundary or the interface meets, in ascending order. */
  readonly boundaryElements: Int32Array;
  /** @internal */
  readonly allOfSpace: Cutter;
  /** @internal Absent for the default. */
  readonly rule: ChosenRule | undefined;
  private readonly elements: Elements;
  private readonly inversion: Inversion | undefined;
  private readonly links: Links;
  private readonly cutFlags: Uint8Array;
  private readonly knownInterface: Measure | undefined;
  private readonly knownParts = new Map<number, number[]>();
  private boundarySites:
    | { indices: Map<number, number>; read: (index: number) => Site }
    | undefined;
  private knownThickness: CellData | undefined;
  private knownSide: CellData | undefined;
  private knownVertices: ElementVertices | undefined;

  /** @internal Use {@link cut}. */
  constructor(
    /** The background mesh. */
    readonly mesh: Mesh,
    /** The shape that was cut, or `undefined` for the whole mesh. */
    readonly shape: Shape | undefined,
    options: CutOptions,
  ) {
    const { interface: divider, split = true, rule } = options;
    this.rule = rule === undefined ? undefined : chooseRule(shape, rule, mesh.map?.ofShapes);
    this.dim = mesh.dim;
    this.spaceDim = mesh.map?.spaceDim ?? mesh.dim;
    const map = mesh.isoparametric ? undefined : mesh.map?.ofShapes;
    this.inversion = map && new Inversion(map, breaksOf(map, mesh.box));
    this.divider = divider;
    this.isSplit = split || divider !== undefined;
    this.elements = new Elements(mesh, shape, options);
    this.links = new Links(this.elements, split);
    const { count, onBoundary, allOfSpace } = this.elements;
    this.allOfSpace = allOfSpace;
    this.elementCount = count;
    this.boundaryElements = Int32Array.from(onBoundary.keys());
    this.cutFlags = new Uint8Array(count);
    const unresolved = new Set<number>();
    for (const [element, { isCut, resolved }] of onBoundary) {
      this.cutFlags[element] = Number(isCut);
      if (!resolved && this.owns(element)) unresolved.add(this.cellOf(element));
    }
    this.unresolvedCells = unresolved.size;
    this.active = new CellSet(this, 'the active cells', () => true);
    this.cutCells = new CellSet(this, 'the cut cells', (element) => this.isCut(element));
    this.uncutCells = new CellSet(this, 'the uncut cells', (element) => !this.isCut(element));
    this.interior = interiorOf(this, mesh.map?.corners ?? []);
    this.boundary = (divider ? outerBoundaryOf : boundaryOf)(this, this.boundaryElements);
    this.cracks = this.elements.cracking && new Cracks(this, this.elements, this.elements.cracking);
    this.knownInterface = divider && interfaceOf(this, this.boundaryElements);
    if (this.knownInterface?.count === 0)
      throw new InputError('The interface misses the domain: it passes between its pieces.');
  }

  /** The whole faces between two active cells of which at least one is cut, unless a slot parts them. */
  get ghostFaces(): Measure {
    return wholeFaces('the ghost faces', this, this.cutCells.elements, 2, this.isGhostFace);
  }

  /** The pairs of whole cells beside the ghost faces. `jump(u)` is the difference of their polynomials. */
  get ghostPatches(): Measure {
    return facePatches('the ghost patches', this, this.cutCells.elements, this.isGhostFace);
  }

  private readonly isGhostFace: FaceTest = (element, next) =>
    next >= 0 && (this.isCut(next) ? next > element : !this.bridges(next, element));

  /** Whether a whole cell, as at a crack's tip, meets both sides of an element's. A penalty would tie those. */
  private bridges(whole: number, element: number): boolean {
    if (!this.elements.isCracked(whole)) return false;
    const cell = this.cellOf(element);
    return this.allNeighbours(whole).filter((next) => this.cellOf(next) === cell).length > 1;
  }

  /** Where the two sides meet. `minus` is the side where its level set is negative, which `n` leaves. */
  get interface(): Measure {
    if (this.knownInterface) return this.knownInterface;
    throw new InputError('The domain has no interface. Give one: cut(mesh, shape, { interface }).');
  }

  /** @internal What forms call `side`: the sign of the interface's level set. */
  get side(): CellData | undefined {
    if (!this.divider) return undefined;
    const signs = (): Float64Array =>
      new Float64Array(this.elementCount).fill(1).fill(-1, 0, this.elements.sides[1].first);
    this.knownSide ??= new CellData(this, signs());
    return this.knownSide;
  }

  /** @internal A length that does not shrink with the cells, for methods that are not free of units. */
  get size(): number {
    return Math.min(...this.mesh.box.map(([low, high]) => high - low));
  }

  /** @internal About the largest physical coordinate along each of three axes. */
  get extent(): Vector {
    const { map, extent, box } = this.mesh;
    if (!map) return extent;
    if (this.mesh.isoparametric) return new Array<number>(3).fill(Math.max(...extentOf(box)));
    const corners = ReferenceCell.of(this.dim, false).vertices.map((vertex) =>
      map.at(box.map((ends, i) => ends[vertex[i]])),
    );
    return new Array<number>(3).fill(Math.max(...corners.flat().map(Math.abs)));
  }

  /** The interior, with rules graded towards a point where the integrand is singular. */
  interiorAround(point: readonly number[]): Measure {
    const { corners = [] } = this.mesh.map ?? {};
    return interiorOf(this, [...corners, ...this.toGrid(point)]);
  }

  /** The domain's thickness in cells: 1 where a well-filled cell is near, and t/h on a thin plate. */
  get thickness(): CellData {
    this.knownThickness ??= new CellData(this, relativeThickness(this.elements, this.vertices));
    return this.knownThickness;
  }

  /** @internal */
  get vertices(): ElementVertices {
    this.knownVertices ??= new ElementVertices(this, this.links.hasExceptions || !!this.divider);
    return this.knownVertices;
  }

  /** @internal Present if this is one rank's part of a domain. Integrals and probes are then of the whole. */
  get slab(): Slab | undefined {
    return this.elements.slab;
  }

  /** @internal False for an element that this rank only sees, and another counts. */
  owns(element: number): boolean {
    return this.slab?.owns(this.cellOf(element)) ?? true;
  }

  /** @internal The sums of all ranks' values. */
  total(values: Float64Array): Float64Array {
    return this.slab?.communicator.sum(values) ?? values;
  }

  /** The number in the mesh of an element's cell. */
  cellOf(element: number): number {
    return this.elements.elementToCell[element];
  }

  /** 1 where the interface's level set is positive, and otherwise 0. */
  sideOf(element: number): number {
    return this.elements.sideOf(element);
  }

  /** A cell's elements: none if it is outside the domain, and several where a slot or an interface crosses it. */
  elementsOf(cell: number): number[] {
    return this.elements.sides.flatMap((_, side) => this.elements.within(cell, side));
  }

  /** @internal The element that matches one of any domain on this mesh, or −1 if none or several do. */
  counterpart(other: Domain, element: number): number {
    if (other === this) return element;
    const cell = other.cellOf(element);
    const found = this.elementsOf(cell);
    const isAlike = other.divider === this.divider && other.cracks?.shapes === this.cracks?.shapes;
    if (other.shape === this.shape && isAlike) {
      const theirs = other.elementsOf(cell);
      if (theirs.length === found.length) return found[theirs.indexOf(element)];
    }
    return found.length === 1 ? found[0] : -1;
  }

  /** @internal The physical middle of an element's cell. */
  centreOf(element: number): Vector {
    const cell = new Cell(this.mesh.reference);
    this.load(element, cell);
    return this.mesh.map?.jetAt(cell.centre)[0] ?? cell.centre;
  }

  /** Whether an element is among the `cutCells`. */
  isCut(element: number): boolean {
    return this.cutFlags[element] === 1;
  }

  /** @internal Whether an element is a whole cell that no crack is near, and so needs no rule of its own. */
  isPlain(element: number): boolean {
    return !this.isCut(element) && !this.elements.isCracked(element);
  }

  /** @internal Whether a crack touches an element's cell, or a tip is near it. */
  isCracked(element: number): boolean {
    return this.elements.isCracked(element);
  }

  /** The share of its cell that an element fills, to a few digits. */
  volumeFraction(element: number): number {
    return this.elements.sharesOf(element).volumeFraction;
  }

  /** The elements that one meets across a face of its cell: mostly one or none. */
  neighbours(element: number, face: number): readonly number[] {
    return this.links.across(element, face);
  }

  /** @internal The numbers of the boundary's named parts in an element, with −1 for any other. */
  partsIn(element: number): readonly number[] {
    const known = this.knownParts.get(element);
    if (known) return known;
    this.boundarySites ??= {
      indices: new Map(Array.from(this.boundary.parts.elements[0], (own, index) => [own, index])),
      read: this.boundary.reader(0),
    };
    const index = this.boundarySites.indices.get(element);
    const rule = index === undefined ? undefined : this.boundarySites.read(index).rule;
    const parts = [...new Set(rule?.parts.subarray(0, rule.count))];
    this.knownParts.set(element, parts);
    return parts;
  }

  /** Where triangles have had to stand for a solid's faces, in all rules so far. */
  get triangulation(): Triangulation | undefined {
    return this.elements.sides[0].cutter.triangulation;
  }

  /** @internal Across all of its faces. */
  allNeighbours(element: number): number[] {
    return this.mesh.reference.faces.flatMap((_, face) => this.neighbours(element, face));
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
    const own = this.elements.cutOf(element, cell);
    return (this.rule && own.by?.(this.rule)) ?? own;
  }

  /** @internal The best-filled element at a point of the domain or its boundary, and the point's reference coordinates. */
  locate(point: readonly number[], within: CellSet = this.active): Location {
    return this.find(point, within) ?? this.refuseOutside(point, within);
  }

  /** @internal The same, or `undefined` where another rank has the point. */
  locateOwn(point: readonly number[], within: CellSet = this.active): Location | undefined {
    const found = this.find(point, within);
    const own = found && this.owns(found.element) ? found : undefined;
    return this.total(Float64Array.of(own ? 1 : 0))[0] > 0
      ? own
      : this.refuseOutside(point, within);
  }

  private find(point: readonly number[], within: CellSet): Location | undefined {
    for (const own of this.toGrid(point)) {
      const found = locate(this.elements, own, within);
      if (found) return found;
    }
    return undefined;
  }

  private refuseOutside(point: readonly number[], within: CellSet): never {
    const place = within === this.active ? 'the domain' : `the domain's part in ${within.name}`;
    throw new InputError(`The point ${formatPoint(point)} lies outside ${place}.`);
  }

  /** @internal The element at a point that is known to be in the domain. */
  elementAt(point: readonly number[]): number {
    const near = this.mesh
      .cellsNear(this.toGrid(point)[0] ?? [], 0)
      .flatMap((cell) => this.elementsOf(cell));
    return near.length === 1 ? near[0] : this.locate(point).element;
  }

  /** @internal A physical point's reference coordinates in an element's cell. */
  referenceOf(element: number, point: readonly number[]): Vector {
    const cell = new Cell(this.mesh.reference);
    this.load(element, cell);
    const own = this.mesh.isoparametric?.map.pullBack(this.cellOf(element), point);
    return own ?? cell.pullBack(this.toGrid(point)[0] ?? []);
  }

  /** A point in the mesh's own coordinates, unless it is beyond its map. Each isoparametric cell at the point has its own. */
  private toGrid(point: readonly number[]): Vector[] {
    if (point.length !== this.dim || !point.every(Number.isFinite)) {
      throw new InputError(`A point is ${this.dim} finite numbers, not [${point.join(', ')}].`);
    }
    const { isoparametric } = this.mesh;
    if (isoparametric) return isoparametric.preimagesOf(point, probeTolerance(this.mesh));
    const own = this.inversion ? this.inversion.at(point) : point;
    return own ? [own] : [];
  }
}

/** The part of a shape within a mesh. With no shape, the whole mesh. */
export function cut(mesh: Mesh, shape?: Shape, options: CutOptions = {}): Domain {
  return new Domain(mesh, shape, options);
}
