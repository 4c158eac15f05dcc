import { checkOptions, formatPoint, InputError } from '@cutfem/expressions';
import { breaksOf, Inversion, type LevelSet, type Shape, space } from '@cutfem/geometry';
import {
  Cell,
  type CellCut,
  type ChosenRule,
  type Cutter,
  chooseRule,
  mapPoint,
  ReferenceCell,
  type Triangulation,
  type Vector,
} from '@cutfem/quadrature';
import { SOLO, type Team } from '@cutfem/solvers';
import { extentOf, type Mesh, probeTolerance } from '../background/mesh.js';
import { refineCells } from '../background/tree/tree-grid.js';
import { interfaceOf, outerBoundaryOf } from '../bodies/interface.js';
import type { Materials } from '../bodies/materials.js';
import { DomainCracks } from '../cracks/index.js';
import type { Slab } from '../distributed/slab.js';
import { interiorFacesOf } from '../measures/cut-faces.js';
import { boundaryOf, interiorOf } from '../measures/cut-measures.js';
import { RuleStore } from '../measures/rule-store.js';
import type { Site } from '../measures/site.js';
import { ElementSet } from './cell-set.js';
import type { Shares } from './classification.js';
import type { CutOptions } from './cut-options.js';
import { type EarlierCut, Elements } from './elements.js';
import { hangingMasks } from './hanging.js';
import { Links } from './links.js';
import { type Location, locate } from './locate.js';
import { checkComparable, DomainOverlap } from './overlap.js';
import { ElementVertices } from './separation.js';
import { relativeThickness } from './thickness.js';
import {
  CellData,
  type CellSet,
  type Cracks,
  type Domain,
  type Measure,
  type Overlap,
} from './types.js';

class CutDomain implements Domain {
  readonly dim: number;
  readonly spaceDim: number;
  readonly elementCount: number;
  readonly active: CellSet;
  readonly cutCells: CellSet;
  readonly uncutCells: CellSet;
  readonly interior: Measure;
  readonly boundary: Measure;
  readonly unresolvedCells: number;
  readonly divider: LevelSet | undefined;
  readonly materials: Materials | undefined;
  readonly cracks: Cracks | undefined;
  readonly isSplit: boolean;
  readonly boundaryElements: Int32Array;
  readonly allOfSpace: Cutter;
  readonly rule: ChosenRule | undefined;
  readonly rules = new RuleStore();
  readonly team: Team;
  private readonly overlaps = new WeakMap<Domain, Overlap>();
  private readonly elements: Elements;
  private readonly inversion: Inversion | undefined;
  private readonly links: Links;
  private readonly cutFlags: Uint8Array;
  private readonly knownInterface: Measure | undefined;
  private readonly knownParts = new Map<number, number[]>();
  private boundarySites:
    | { indices: Map<number, number>; read: (index: number) => Site }
    | undefined;
  private knownInteriorFaces: Measure | undefined;
  private knownThickness: CellData | undefined;
  private knownHanging: Uint8Array | undefined;
  private knownSide: CellData | undefined;
  private knownVertices: ElementVertices | undefined;

  constructor(
    readonly mesh: Mesh,
    readonly shape: Shape | undefined,
    private readonly options: CutOptions,
    earlier?: EarlierCut,
  ) {
    const { interface: divider, split = true, rule } = options;
    this.rule = rule === undefined ? undefined : chooseRule(shape, rule, mesh.map?.ofShapes);
    this.team = options.team ?? SOLO;
    this.dim = mesh.dim;
    this.spaceDim = mesh.map?.spaceDim ?? mesh.dim;
    const map = mesh.isoparametric ? undefined : mesh.map?.ofShapes;
    this.inversion = map && new Inversion(map, breaksOf(map, mesh.box));
    this.divider = divider;
    this.elements = new Elements(mesh, shape, options, earlier);
    const { materials } = this.elements;
    this.materials = materials;
    this.isSplit = split || materials !== undefined;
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
    this.active = new ElementSet(this, 'the active cells', () => true);
    this.cutCells = new ElementSet(this, 'the cut cells', (element) => this.isCut(element));
    this.uncutCells = new ElementSet(this, 'the uncut cells', (element) => !this.isCut(element));
    this.interior = interiorOf(this, mesh.map?.corners ?? []);
    this.boundary = (materials ? outerBoundaryOf : boundaryOf)(this, this.boundaryElements);
    this.cracks =
      this.elements.cracking && new DomainCracks(this, this.elements, this.elements.cracking);
    const between = materials && interfaceOf(this, this.boundaryElements);
    this.knownInterface = between?.count ? between : undefined;
    if (divider && !this.knownInterface)
      throw new InputError('The interface misses the domain: it passes between its pieces.', {
        subject: 'interface',
      });
  }

  get interiorFaces(): Measure {
    this.knownInteriorFaces ??= interiorFacesOf(this);
    return this.knownInteriorFaces;
  }

  get ghostFaces(): Measure {
    return this.cutCells.ghostFaces;
  }

  get ghostPatches(): Measure {
    return this.cutCells.ghostPatches;
  }

  band(layers: number): CellSet {
    if (!Number.isInteger(layers) || layers < 0)
      throw new InputError(`A band has a whole number of layers, from 0, not ${layers}.`);
    if (layers > 0 && this.slab && this.slab.communicator.size > 1)
      throw new InputError(
        'A band with layers cannot be found on a domain that is divided among ranks.',
      );
    const atInterface = new Set(
      this.knownInterface?.definition.elements.flatMap((side) => [...side]),
    );
    let band = this.boundary
      .support()
      .union(this.active.filter((element) => atInterface.has(element)));
    for (let layer = 0, size = 0; layer < layers && band.elements.length > size; layer++) {
      size = band.elements.length;
      band = band.grown;
    }
    return band.filter(() => true, 'the band round the boundary');
  }

  refined(cells: CellSet): Domain {
    if (cells?.domain !== this)
      throw new InputError(
        'A domain is refined in a set of its own cells, such as domain.cutCells.',
      );
    if (cells.elements.length === 0) return this;
    const { mesh, earlier } = refineCells(this.mesh, [
      ...new Set(cells.elements.map((element) => this.cellOf(element))),
    ]);
    return new CutDomain(mesh, this.shape, this.options, {
      elements: this.elements,
      cells: earlier,
    });
  }

  get hanging(): Uint8Array | undefined {
    this.knownHanging ??= this.mesh.tree && hangingMasks(this, this.mesh.tree);
    return this.knownHanging;
  }

  get hasInterface(): boolean {
    return this.knownInterface !== undefined;
  }

  get interface(): Measure {
    if (this.knownInterface) return this.knownInterface;
    throw new InputError(
      'The domain has no interface. Give one: cut(mesh, shape, { interface }).',
      { subject: 'interface' },
    );
  }

  get side(): CellData | undefined {
    if (!this.divider) return undefined;
    const signs = (): Float64Array =>
      new Float64Array(this.elementCount).map((_, element) => 2 * this.sideOf(element) - 1);
    this.knownSide ??= new CellData(this, signs());
    return this.knownSide;
  }

  get size(): number {
    return Math.min(...this.mesh.box.map(([low, high]) => high - low));
  }

  get extent(): Vector {
    const { map, extent, box } = this.mesh;
    if (!map) return extent;
    if (this.mesh.isoparametric) return new Array<number>(3).fill(Math.max(...extentOf(box)));
    const corners = ReferenceCell.of(this.dim, false).vertices.map((vertex) =>
      map.at(box.map((ends, i) => ends[vertex[i]])),
    );
    return new Array<number>(3).fill(Math.max(...corners.flat().map(Math.abs)));
  }

  interiorAround(point: readonly number[]): Measure {
    const { corners = [] } = this.mesh.map ?? {};
    return interiorOf(this, [...corners, ...this.toGrid(point)]);
  }

  get thickness(): CellData {
    this.knownThickness ??= new CellData(this, relativeThickness(this.elements, this.vertices));
    return this.knownThickness;
  }

  get vertices(): ElementVertices {
    this.knownVertices ??= new ElementVertices(this, this.links.hasExceptions || !!this.materials);
    return this.knownVertices;
  }

  get slab(): Slab | undefined {
    return this.elements.slab;
  }

  owns(element: number): boolean {
    return this.slab?.owns(this.cellOf(element)) ?? true;
  }

  total(values: Float64Array): Float64Array {
    return this.slab?.communicator.sum(values) ?? values;
  }

  cellOf(element: number): number {
    return this.elements.elementToCell[element];
  }

  sideOf(element: number): number {
    return this.materials?.sides[this.materialOf(element)] ?? 0;
  }

  materialOf(element: number): number {
    return this.elements.sideOf(element);
  }

  elementsOf(cell: number): number[] {
    return this.elements.sides.flatMap((_, side) => this.elements.within(cell, side));
  }

  overlap(other: Domain): Overlap {
    checkComparable(this, other);
    const overlap = this.overlaps.get(other) ?? new DomainOverlap(this, other);
    this.overlaps.set(other, overlap);
    return overlap;
  }

  gapTo(element: number, reference: Vector): number {
    const { cell, cut } = this.elements.open(element);
    const point = Float64Array.from(mapPoint(cell.frame, reference));
    // A cut measures only the gaps between its own pieces, and not those to the other side.
    const { cutter } = this.elements.sides[this.materialOf(element)];
    const isBeyondInterface = this.materials !== undefined && cutter.within(point, point) === false;
    return Number(isBeyondInterface) + cut.distanceTo(reference) / cell.size;
  }

  centreOf(element: number): Vector {
    const cell = new Cell(this.mesh.reference);
    this.load(element, cell);
    return this.mesh.map?.jetAt(cell.centre)[0] ?? cell.centre;
  }

  sizeOf(element: number): number {
    const cell = new Cell(this.mesh.reference);
    this.load(element, cell);
    const [, a, b, c] = this.mesh.map?.jetAt(cell.centre) ?? [];
    const stretch = !a
      ? 1
      : c
        ? Math.abs(space.dot(space.cross(a, b), c))
        : space.length(space.cross(a, b));
    return cell.size * stretch ** (1 / this.dim);
  }

  isCut(element: number): boolean {
    return this.cutFlags[element] === 1;
  }

  isPlain(element: number): boolean {
    return !this.isCut(element) && !this.elements.isCracked(element);
  }

  sharesOf(element: number): Shares {
    return this.elements.sharesOf(element);
  }

  isFlatCut(element: number): boolean {
    return this.elements.onBoundary.get(element)?.facing !== undefined;
  }

  isCracked(element: number): boolean {
    return this.elements.isCracked(element);
  }

  get sideBoundaries(): Measure {
    return boundaryOf(this, this.boundaryElements);
  }

  volumeFraction(element: number): number {
    return this.elements.sharesOf(element).volumeFraction;
  }

  neighbours(element: number, face: number): readonly number[] {
    return this.links.across(element, face);
  }

  partsIn(element: number): readonly number[] {
    const known = this.knownParts.get(element);
    if (known) return known;
    this.boundarySites ??= {
      indices: new Map(
        Array.from(this.boundary.definition.elements[0], (own, index) => [own, index]),
      ),
      read: this.boundary.reader(0),
    };
    const index = this.boundarySites.indices.get(element);
    const rule = index === undefined ? undefined : this.boundarySites.read(index).rule;
    const parts = [...new Set(rule?.parts.subarray(0, rule.count))];
    this.knownParts.set(element, parts);
    return parts;
  }

  get triangulation(): Triangulation | undefined {
    return this.elements.sides.map(({ cutter }) => cutter.triangulation).find(Boolean);
  }

  allNeighbours(element: number): number[] {
    return this.mesh.reference.faces.flatMap((_, face) => this.neighbours(element, face));
  }

  cellKeyOf(element: number): number {
    return this.mesh.cellKeyOf(this.cellOf(element));
  }

  load(element: number, out: Cell): void {
    this.mesh.load(this.cellOf(element), out);
  }

  cutOf(element: number, cell: Cell): CellCut {
    const own = this.elements.cutOf(element, cell);
    return (this.rule && own.by?.(this.rule)) ?? own;
  }

  locate(point: readonly number[], within: CellSet = this.active): Location {
    return this.find(point, within) ?? this.refuseOutside(point, within);
  }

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

  elementAt(point: readonly number[]): number {
    const near = this.mesh
      .cellsNear(this.toGrid(point)[0] ?? [], 0)
      .flatMap((cell) => this.elementsOf(cell));
    return near.length === 1 ? near[0] : this.locate(point).element;
  }

  referenceOf(element: number, point: readonly number[]): Vector {
    const cell = new Cell(this.mesh.reference);
    this.load(element, cell);
    const own = this.mesh.isoparametric?.map.pullBack(this.cellOf(element), point);
    return own ?? cell.pullBack(this.toGrid(point, true)[0] ?? []);
  }

  toGrid(point: readonly number[], continuesMap = false): Vector[] {
    if (point.length !== this.dim || !point.every(Number.isFinite)) {
      throw new InputError(`A point is ${this.dim} finite numbers, not [${point.join(', ')}].`);
    }
    const { isoparametric } = this.mesh;
    if (isoparametric) return isoparametric.preimagesOf(point, probeTolerance(this.mesh));
    if (!this.inversion) return [point];
    // A continued map may cover the box's image again, so the box is searched first.
    const own = this.inversion.at(point) ?? (continuesMap && this.inversion.at(point, 1));
    return own ? [own] : [];
  }
}

/** The part of a shape within a mesh. With no shape, the whole mesh. */
export function cut(mesh: Mesh, shape?: Shape, options: CutOptions = {}): Domain {
  checkOptions('cut', options, [
    'interface',
    'materials',
    'cracks',
    'split',
    'rule',
    'tolerance',
    'distribution',
    'team',
  ]);
  if (typeof mesh?.cellCount !== 'number')
    throw new InputError(
      '"cut" takes a mesh and then a shape. Make a mesh with grid({ box, cells }).',
    );
  return new CutDomain(mesh, shape, { ...options });
}
