// A domain, its sets of cells and its measures each give access to the others. They are declared
// together here, so that the files that implement them need not import each other.

import type { Scalar } from '@cutfem/expressions';
import type { Crack, LevelSet, Point, Shape } from '@cutfem/geometry';
import type {
  Cell,
  CellCut,
  ChosenRule,
  Cutter,
  Splits,
  Triangulation,
  Vector,
} from '@cutfem/quadrature';
import type { Team } from '@cutfem/solvers';
import type { Mesh } from '../background/mesh.js';
import type { Materials } from '../bodies/materials.js';
import type { Chord } from '../cracks/chords.js';
import type { CrackTip } from '../cracks/placement.js';
import type { Slab } from '../distributed/slab.js';
import type { Condition, PartNames } from '../measures/condition.js';
import type { DataFeatures } from '../measures/data-features.js';
import type { RuleStore } from '../measures/rule-store.js';
import type { Site } from '../measures/site.js';
import type { Shares } from './classification.js';
import type { Location } from './locate.js';
import type { ElementVertices } from './separation.js';

/**
 * A shape within a background mesh. Its *elements* are the connected pieces that the cells cut from
 * it, numbered from 0; sets, spaces and measures all refer to elements, and reach cells through
 * them. A cell has several where a slot, a crack or an interface crosses it, and functions may jump between those.
 */
export interface Domain {
  /** The background mesh. */
  readonly mesh: Mesh;
  /** The shape that was cut, or `undefined` for the whole mesh. */
  readonly shape: Shape | undefined;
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
  /** Where two materials meet. `n` leaves `minus`, which on the zeros of a level set is its negative side. */
  readonly interface: Measure;
  /** Whether two materials meet anywhere, so that it has an `interface`. */
  readonly hasInterface: boolean;
  /** The part of each face between two cells that lies in the domain, with two sides. Cracks and the interface are no part of it. */
  readonly interiorFaces: Measure;
  /** The whole faces between two active cells of which at least one is cut, unless a slot parts them. */
  readonly ghostFaces: Measure;
  /** The pairs of whole cells beside the ghost faces. `jump(u)` is the difference of their polynomials. */
  readonly ghostPatches: Measure;
  /** The domain's thickness in cells: 1 where a well-filled cell is near, and t/h on a thin plate. */
  readonly thickness: CellData;
  /** The number of cells with detail too fine for the cutter, where accuracy is reduced. */
  readonly unresolvedCells: number;
  /** Where triangles have had to stand for a solid's faces, in all rules so far. */
  readonly triangulation: Triangulation | undefined;
  /** The level set of its interface, if it has one. */
  readonly divider: LevelSet | undefined;
  /** Its cracks, if it has any. They are no part of `boundary`. */
  readonly cracks: Cracks | undefined;

  /** The interior, with rules graded towards a point where the integrand is singular. */
  interiorAround(point: readonly number[]): Measure;
  /** The cells that the boundary or the interface meets, and this many further layers of active cells round them. */
  band(layers: number): CellSet;
  /**
   * The same shape on a grid in which some cells are halved along every axis. Further cells are halved
   * so that neighbours differ by at most one level. It needs a Cartesian grid.
   */
  refined(cells: CellSet): Domain;
  /** The number in the mesh of an element's cell. */
  cellOf(element: number): number;
  /** 1 where the interface's level set is positive, and otherwise 0. */
  sideOf(element: number): number;
  /** A cell's elements: none if it is outside the domain, and several where a slot or an interface crosses it. */
  elementsOf(cell: number): number[];
  /** Whether an element is among the `cutCells`. */
  isCut(element: number): boolean;
  /** The share of its cell that an element fills, to a few digits. */
  volumeFraction(element: number): number;
  /** The elements that one meets across a face of its cell: mostly one or none, and several where the grid is finer. */
  neighbours(element: number, face: number): readonly number[];

  /** @internal Whether elements that do not meet get unknowns of their own. */
  readonly isSplit: boolean;
  /** @internal What divides it, if an interface or the jumps of some formulas do. */
  readonly materials: Materials | undefined;
  /** @internal The elements that the boundary or the interface meets, in ascending order. */
  readonly boundaryElements: Int32Array;
  /** @internal The cutter of no shape, for rules on whole cells that must break at a condition. */
  readonly allOfSpace: Cutter;
  /** @internal The rule that the user chose for cut cells. Absent for the default. */
  readonly rule: ChosenRule | undefined;
  /** @internal The rules of its measures that are kept for further integrals. */
  readonly rules: RuleStore;
  /** @internal What forms call `side`: the sign of the interface's level set. */
  readonly side: CellData | undefined;
  /** @internal A length that does not shrink with the cells, for methods that are not free of units. */
  readonly size: number;
  /** @internal About the largest physical coordinate along each of three axes. It sets the scale of rounding. */
  readonly extent: Vector;
  /** @internal */
  readonly vertices: ElementVertices;
  /** @internal On a refined grid, by element: the mask of its faces and edges that hang. */
  readonly hanging: Uint8Array | undefined;
  /** @internal The boundary and both faces of any interface, as a measure with one side. */
  readonly sideBoundaries: Measure;
  /** @internal The threads that divide its long loops. */
  readonly team: Team;
  /** @internal Present if this is one rank's part of a domain. Integrals and probes are then of the whole. */
  readonly slab: Slab | undefined;

  /** @internal False for an element that this rank only sees, and another counts. */
  owns(element: number): boolean;
  /** @internal The number of an element's material. */
  materialOf(element: number): number;
  /** @internal The sums of all ranks' values. */
  total(values: Float64Array): Float64Array;
  /** @internal How the elements of another domain lie in this one's. */
  overlap(other: Domain): Overlap;
  /** @internal The side of the cube with the physical volume of an element's cell. */
  sizeOf(element: number): number;
  /** @internal The physical middle of an element's cell. */
  centreOf(element: number): Vector;
  /** @internal Whether an element is a whole cell that no crack is near, and so needs no rule of its own. */
  isPlain(element: number): boolean;
  /** @internal Roughly how the boundary divides an element's cell. */
  sharesOf(element: number): Shares;
  /** @internal Whether one nearly flat sheet of its boundary certainly divides an element's cell. */
  isFlatCut(element: number): boolean;
  /** @internal Whether a crack touches an element's cell, or a tip is near it. */
  isCracked(element: number): boolean;
  /** @internal The numbers of the boundary's named parts in an element, with −1 for any other. */
  partsIn(element: number): readonly number[];
  /** @internal The neighbours across all of an element's faces. */
  allNeighbours(element: number): number[];
  /** @internal Elements with equal keys have cells that are translates, unless the key is `UNSHARED`. */
  cellKeyOf(element: number): number;
  /** @internal Sets `out` to an element's cell. */
  load(element: number, out: Cell): void;
  /** @internal The shape's part of an element's cell, which the caller has loaded. */
  cutOf(element: number, cell: Cell): CellCut;
  /** @internal 0 at a reference point that an element's part of its cell holds, and more the farther it is. */
  gapTo(element: number, reference: Vector): number;
  /** @internal The best-filled element at a point of the domain or its boundary, and the point's reference coordinates. */
  locate(point: readonly number[], within?: CellSet): Location;
  /** @internal The same, or `undefined` where another rank has the point. */
  locateOwn(point: readonly number[], within?: CellSet): Location | undefined;
  /** @internal The element at a physical point that lies well within its cell. */
  elementAt(point: readonly number[]): number;
  /** @internal A physical point's reference coordinates in an element's cell. */
  referenceOf(element: number, point: readonly number[]): Vector;
  /** @internal A physical point in the mesh's own coordinates: none beyond its map unless that is continued, and one for each isoparametric cell at the point. */
  toGrid(point: readonly number[], continuesMap?: boolean): Vector[];
}

/** Some of a domain's elements, and the measures on their whole cells and faces. */
export interface CellSet {
  /** The domain whose elements it holds. */
  readonly domain: Domain;
  /** How messages refer to it. */
  readonly name: string;
  /** In ascending order. */
  readonly elements: Int32Array;
  /** With the cells that meet it at a vertex. */
  readonly grown: CellSet;
  /** The whole cells, with their parts outside the domain. */
  readonly cells: Measure;
  /** The whole faces between two of its cells. */
  readonly interiorFaces: Measure;
  /** The whole faces round it, seen from inside, with the outward normal. */
  readonly boundaryFaces: Measure;
  /** The whole faces between one of its cells and any active cell, unless a slot, a crack or the interface parts them. */
  readonly ghostFaces: Measure;
  /** The pairs of whole cells beside its `ghostFaces`. */
  readonly ghostPatches: Measure;
  /** Whether it holds an element of its domain. */
  has(element: number): boolean;
  /** The elements that pass a test. `name` is what messages call them. */
  filter(accept: (element: number) => boolean, name?: string): CellSet;
  /** The cells that are in it or in any of the others. */
  union(...others: CellSet[]): CellSet;
  /** The cells that are in it and in all of the others. */
  intersect(...others: CellSet[]): CellSet;
  /** Its cells that are in none of the others. */
  subtract(...others: CellSet[]): CellSet;
  /** The active cells that are not in it. */
  complement(): CellSet;
  /** The whole faces that lead from it to the cells of another set. It is on their `minus` side. */
  facesTo(other: CellSet): Measure;
}

/** What a rule is asked to do. */
export interface RuleRequest {
  /** On whole boxes, the degree in each variable that is exact; otherwise the total degree. */
  readonly order: number;
  /** The total degree on cut cells and on the boundary. */
  readonly cutOrder: number;
  /** Surfaces that no piece of the rule may straddle. */
  readonly splits?: Splits;
  /** @internal The same surfaces for a rule that is made in the cell on side 1, whose outward normal is −n. */
  readonly farSplits?: () => Splits | undefined;
}

/** What defines a kind of measure: its sites, and how to make the rule of each. */
export interface MeasureDefinition {
  /** The domain whose elements lie on each side: one entry, or two for faces, patches and interfaces. */
  readonly domains: readonly Domain[];
  readonly hasNormal: boolean;
  /** Present if it is some of the domain itself, or of its boundary. */
  readonly role?: 'interior' | 'boundary';
  /** Whether even a continuous function has a value on each side. */
  readonly isInterface?: boolean;
  /** Whether the sites with unshared rules follow the shape, so that their rules are worth keeping. */
  readonly followsShape?: boolean;
  /** How many whole cells make each site. Each has an equal share of the points, side by side. */
  readonly wholeCells?: 1 | 2;
  /** The degree of the polynomials that fields lose on each site: see `Measure.fluctuations`. */
  readonly removedDegree?: number;
  /** For each side, the element of each site. Sites with equal rule keys should be consecutive. */
  readonly elements: readonly Int32Array[];
  /** Sites with equal keys are translates and share one rule, unless the key is `UNSHARED`. */
  ruleKeyOf(index: number): number;
  /** Appends the rule of a site whose cells are loaded. */
  fill(index: number, site: Site, request: RuleRequest): void;
  /** Conditions across whose changes no piece of a rule may lie. */
  readonly breaks?: readonly Scalar[];
  /** Further ones, which data need in some cells only. */
  readonly features?: DataFeatures;
  /** The last step, once the rule is physical and filtered. */
  finish?(site: Site): void;
}

/** A set with a quadrature rule: what a term of a weak form is integrated over. */
export interface Measure {
  /** How messages refer to it. */
  readonly name: string;
  /** The domain that it belongs to. With two, that of side 0. */
  readonly domain: Domain;
  /** The number of sites: cells, faces or patches. */
  readonly count: number;
  /** The part where a condition on position and normal holds. It is split exactly where that ends. */
  where(condition: Condition): Measure;
  /** The sites that lie in a set of cells, on each side that belongs to the set's domain. */
  on(set: CellSet): Measure;
  /** The sites that have a cell of a set on at least one side. */
  touching(set: CellSet): Measure;
  /**
   * The same whole cells or patches, on which a field stands for what its L² projection on the
   * polynomials of a total degree leaves. On a patch, that is `jump(u)`.
   */
  fluctuations(degree: number): Measure;
  /** The element loop: a function that loads a site by its number, with a rule of this order. */
  reader(order: number, cutOrder?: number): (index: number) => Site;
  /** Its length, area or volume. With no order, it reuses the rules of an earlier solve. */
  size(order?: number): number;
  /** The elements of its first side in which it has any points. */
  support(): CellSet;
  /** Whether no site has any point. */
  isEmpty(): boolean;

  /** @internal */
  readonly definition: MeasureDefinition;
  /** @internal What `where` has kept of it. Some of its sites may then be empty. */
  readonly condition: Scalar | undefined;
  /** @internal The named parts of the boundary, which only surfaces have. */
  readonly partNames: PartNames;
  /** @internal The sites that this rank counts. */
  readonly owned: Measure;
  /** @internal The first site of each task for a thread, and then the count. They are the same for any number of threads. */
  readonly ranges: number[];
  /** @internal See {@link MeasureDefinition.ruleKeyOf}. */
  ruleKeyOf(index: number): number;
  /** @internal Says that rules of these orders will be read many times, so that they are kept from the first. */
  keepRules(order: number, cutOrder: number): void;
  /** @internal The same condition on other sites. */
  redefined(definition: MeasureDefinition): Measure;
  /** @internal The sites that pass a test of their number. */
  sites(accept: (index: number) => boolean): Measure;
  /** @internal Without the sites that have no points. */
  trimmed(): Measure;
  /** @internal What is left when parts that `where` made of it are taken away. */
  without(parts: readonly Measure[]): Measure;
  /** @internal The union of parts that `where` made of it. */
  anyOf(parts: readonly Measure[]): Measure;
  /** @internal The same set, with no piece of a rule across a change in any of these conditions. */
  splitAt(conditions: readonly Scalar[]): Measure;
  /** @internal The same set, with rules that follow every jump, kink and narrow peak of the data in some formulas. */
  resolving(formulas: readonly Scalar[]): Measure;
  /** @internal The part of a boundary that lies on the walls of the mesh, or on some of a grid's. */
  onWalls(chosen?: readonly number[]): Measure;
  /** @internal The rest of a boundary: what is immersed in the mesh. */
  offWalls(): Measure;
}

/** The cracks of a domain. */
export interface Cracks {
  /** As they were given. */
  readonly shapes: readonly Crack[];
  /** The ends of polylines that lie inside the domain and on no other crack, crack by crack. */
  readonly tips: readonly CrackTip[];
  /** All of the cracks within the domain. It has two sides, and `n` leaves `minus`. */
  readonly faces: Measure;
  /** The same for one crack. */
  facesOf(index: number): Measure;
  /** What a gluing method has added to a crack to part the body, with two sides. Otherwise it is empty. */
  prolongationOf(index: number): Measure;
  /** @internal The stretch of a polyline in each element that it crosses. */
  chordsOf(index: number): Map<number, Chord>;
  /** @internal The longest edge of the cells at a point. */
  cellSizeAt(point: Point): number;
  /** @internal Whether a point lies in the domain or on its boundary. */
  isInBody(point: Point): boolean;
  /** @internal Whether a crack lies along some of the face between two elements' cells. */
  liesBetween(element: number, other: number): boolean;
  /** @internal Appends points and weights on the uncracked part of the face between a site's elements, of which one must be cracked. */
  addOpenings(site: Site, request: RuleRequest): void;
}

/** How the elements of a *target* domain lie in those of a *source*, on which some field lives. */
export interface Overlap {
  /**
   * On one mesh: the source's element that holds one of the target's. It is `NO_ELEMENT` if the
   * source has none in that cell, and `SEVERAL_ELEMENTS` if the target's spans more than one.
   */
  counterpart(element: number): number;
  /**
   * On any meshes: for reference points of a target's element, the source's elements among `within`
   * whose polynomials stand for it there. A point beyond them gets the nearest on the same piece.
   * It is `undefined` if the element is far from them all.
   */
  locate(element: number, points: readonly Vector[], within: CellSet): Location[] | undefined;
}

/** One number for each element of a domain. In a form it is constant on a cell, and the mean on a face. */
export class CellData {
  /** It keeps the array, and does not copy it. */
  constructor(
    /** The domain whose elements it describes. */
    readonly domain: Domain,
    /** By element: `domain.elementCount` numbers. */
    readonly values: Float64Array,
  ) {}
}
