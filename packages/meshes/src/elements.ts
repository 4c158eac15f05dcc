// The elements of a domain: the connected pieces that the cells cut from it. An interface gives it
// two sides, each cut from the mesh on its own.

import { InputError } from '@cutfem/expressions';
import {
  Composite,
  type Crack,
  LevelSet,
  PullBack,
  Region,
  type Shape,
  type Solid,
} from '@cutfem/geometry';
import { Cell, type CellCut, type Cutter, cutterFor, type RuleOptions } from '@cutfem/quadrature';
import { type BoundaryPiece, classify, type Shares, sharesOf } from './classification.js';
import { Cracking, type Part } from './cracks/cracking.js';
import { type Mesh, wallsOf } from './mesh.js';
import { type Distribution, Slab } from './slab.js';

export interface CutOptions {
  /** Divides the domain into two sides, such as two materials, along its zero set. */
  readonly interface?: LevelSet;
  /** Curves or surfaces across which functions may jump. They may end inside the domain, and cross. */
  readonly cracks?: readonly Crack[];
  /**
   * Whether parts of the domain that share a cell or a node, but do not meet there, get unknowns of
   * their own. Default true, so that a slot narrower than a cell parts its two sides.
   */
  readonly split?: boolean;
  /** How cut cells are integrated. The default suits any use. */
  readonly rule?: string | RuleOptions;
  /** On a mapped grid: how closely curves and faces are fitted in its coordinates, as a share of those. Default 1e-14. */
  readonly tolerance?: number;
  /** @internal Makes it this rank's part of the domain. */
  readonly distribution?: Distribution;
}

/** With its curves or faces in the coordinates of a mapped grid. */
function onGrid(
  mesh: Mesh,
  shape: Shape | undefined,
  tolerance: number | undefined,
): Shape | undefined {
  if (tolerance !== undefined && !(tolerance > 0 && tolerance <= 1e-3))
    throw new InputError(`A tolerance lies between 0 and 0.001, not at ${tolerance}.`);
  const map = mesh.map?.ofShapes;
  if (map && shape instanceof Composite)
    throw new InputError(
      `A ${shape.body.kind} that is combined with level sets needs a grid that is neither mapped nor graded.`,
    );
  if (!map || shape?.box?.length !== mesh.dim) return shape;
  const pull = new PullBack(map, mesh.lattice?.planes.slice(0, mesh.dim) ?? mesh.box, tolerance);
  return shape instanceof Region ? pull.region(shape) : pull.solid(shape as Solid);
}

function shapesOf(shape: Shape | undefined, divider: LevelSet | undefined): (Shape | undefined)[] {
  if (divider === undefined) return [shape];
  if (!(divider instanceof LevelSet))
    throw new InputError(
      'An interface is a level set. Make one with levelSet("…") or a primitive.',
    );
  const halves = [divider, divider.complement()];
  if (shape === undefined) return halves;
  if (!(shape instanceof LevelSet) || shape.interpolationDegree || divider.interpolationDegree)
    throw new InputError('A shape and its interface must be level sets that are not interpolated.');
  return halves.map((half) => shape.intersect(half));
}

function checkCrackable(mesh: Mesh, shape: Shape | undefined, options: CutOptions): void {
  if (!Array.isArray(options.cracks)) throw new InputError('"cracks" is a list.');
  const needs = [
    [mesh.map, 'a mesh that is neither mapped nor curved. Uneven "knots" refine a grid near a tip'],
    [options.interface, 'a domain with no interface'],
    [
      shape instanceof LevelSet && shape.interpolationDegree,
      'a level set that is not interpolated',
    ],
    [options.rule, 'the default rule on cut cells'],
    [options.split === false, 'functions that are split between pieces'],
  ] as const;
  const unmet = needs.find(([isUnmet]) => isUnmet);
  if (unmet) throw new InputError(`Cracks need ${unmet[1]}.`);
}

interface Side {
  readonly cutter: Cutter;
  /** Each cell's first element on this side, or −1. Its others follow that one. */
  readonly cellToElement: Int32Array;
  readonly first: number;
}

const WHOLE: Shares = { volumeFraction: 1, exposure: 0, opposed: 0 };

export class Elements {
  readonly sides: Side[] = [];
  readonly count: number = 0;
  readonly elementToCell: Int32Array;
  /** The elements that some of their side's boundary meets, in ascending order. */
  readonly onBoundary = new Map<number, BoundaryPiece>();
  readonly allOfSpace: Cutter;
  readonly cracking: Cracking | undefined;
  slab: Slab | undefined;

  constructor(
    readonly mesh: Mesh,
    shape: Shape | undefined,
    options: CutOptions,
  ) {
    const { interface: divider, cracks = [], split = true, tolerance } = options;
    if (!Array.isArray(cracks) || cracks.length > 0) checkCrackable(mesh, shape, options);
    if (mesh.isoparametric && (shape || divider))
      throw new InputError(
        `${shape ? 'A shape' : 'An interface'} cannot cut a mesh of curved or non-affine cells, which is its own domain. ` +
          'Cut a mesh of first-order triangles or tetrahedra, or a grid.',
      );
    if (options.distribution && (divider || cracks.length > 0))
      throw new InputError(
        'A domain with an interface, a fracture or cracks cannot be divided among ranks. Use another solver.',
      );
    if (divider && mesh.map)
      throw new InputError('An interface needs a grid that is neither mapped nor graded.');
    this.allOfSpace = cutterFor(undefined, mesh);
    const found = shapesOf(shape, divider).map((own) => {
      const cutter = cutterFor(onGrid(mesh, own, tolerance), mesh);
      this.slab = options.distribution && new Slab(mesh, cutter, options.distribution);
      return {
        cutter,
        ...classify(mesh, this.slab?.seenBy(cutter) ?? cutter, this.allOfSpace, split),
      };
    });
    const [own] = found;
    this.cracking =
      cracks.length > 0 ? new Cracking(mesh, cracks, own.cutter, this.allOfSpace, own) : undefined;
    for (const { cutter, states, boundaryCells } of found) {
      this.sides.push({ cutter, cellToElement: states, first: this.count });
      for (const cell of boundaryCells.keys()) states[cell] = 1;
      let next = this.count;
      for (let cell = 0; cell < states.length; cell++) {
        const state = states[cell];
        if (state < 0) continue;
        states[cell] = next;
        if (state === 0) next++;
        else for (const piece of boundaryCells.get(cell) ?? []) this.onBoundary.set(next++, piece);
      }
      this.count = next;
    }
    this.checkNotEmpty();
    this.elementToCell = new Int32Array(this.count).fill(-1);
    for (const { cellToElement } of this.sides) {
      for (let cell = 0; cell < cellToElement.length; cell++)
        if (cellToElement[cell] >= 0) this.elementToCell[cellToElement[cell]] = cell;
    }
    for (const element of this.onBoundary.keys())
      if (this.elementToCell[element] < 0)
        this.elementToCell[element] = this.elementToCell[element - 1];
  }

  private checkNotEmpty(): void {
    if (this.count === 0) {
      throw new InputError(
        `The domain is empty: the shape has no part in the box ${JSON.stringify(this.mesh.box)}. A level set must be negative inside.`,
      );
    }
    const boundary = this.sides[1]?.first;
    if (boundary !== 0 && boundary !== this.count) return;
    throw new InputError(
      `The interface misses the domain: its level set is ${boundary ? 'negative' : 'positive'} in all of it.`,
    );
  }

  sideOf(element: number): number {
    return this.sides.length > 1 && element >= this.sides[1].first ? 1 : 0;
  }

  elementOf({ cell, part }: Part): number {
    return this.sides[0].cellToElement[cell] + part;
  }

  /** Whether a crack touches an element's cell, or a tip is near it. */
  isCracked(element: number): boolean {
    return this.cracking?.cells.has(this.elementToCell[element]) ?? false;
  }

  /** A cell's elements on one side. The cell may be −1. */
  within(cell: number, side: number): number[] {
    const found: number[] = [];
    let element = cell < 0 ? -1 : this.sides[side].cellToElement[cell];
    for (
      ;
      element >= 0 && this.elementToCell[element] === cell && this.sideOf(element) === side;
      element++
    )
      found.push(element);
    return found;
  }

  /** The shape's part of an element's cell, which the caller has loaded. */
  cutOf(element: number, cell: Cell): CellCut {
    const own = this.onBoundary.get(element);
    if (own?.cut) return own.cut;
    const cut = (own?.cutter ?? this.allOfSpace).cut(cell);
    return own && own.piece >= 0
      ? cut.pieces(wallsOf(this.mesh, this.elementToCell[element]))[own.piece]
      : cut;
  }

  /** An element's cell, newly loaded, and its cut. */
  open(element: number): { cell: Cell; cut: CellCut } {
    const cell = new Cell(this.mesh.reference);
    this.mesh.load(this.elementToCell[element], cell);
    return { cell, cut: this.cutOf(element, cell) };
  }

  sharesOf(element: number): Shares {
    const own = this.onBoundary.get(element);
    if (own && !own.shares) {
      const { cell, cut } = this.open(element);
      own.shares = sharesOf(this.mesh, this.elementToCell[element], cell, cut);
    }
    return own?.shares ?? WHOLE;
  }
}
