// The elements of a domain: the connected pieces that the cells cut from it. Each of its
// materials is a side, which is cut from the mesh on its own.

import { InputError } from '@cutfem/expressions';
import { PullBack, type Shape } from '@cutfem/geometry';
import { Cell, type CellCut, type Cutter, cutterFor, Rule } from '@cutfem/quadrature';
import { SOLO } from '@cutfem/solvers';
import { type Mesh, wallsOf } from '../background/mesh.js';
import { Materials } from '../bodies/materials.js';
import { Cracking, type ElementPlace } from '../cracks/cracking.js';
import { Slab } from '../distributed/slab.js';
import { graphsOf } from '../measures/condition.js';
import { type BoundaryPiece, classify, type Shares, sharesOf } from './classification.js';
import { type CutOptions, checkCutOptions } from './cut-options.js';

interface Side {
  readonly cutter: Cutter;
  /**
   * Each cell's first element on this side, or −1. A cell's further elements have the next numbers.
   */
  readonly cellToElement: Int32Array;
  readonly first: number;
}

/** The elements of the mesh that was refined, and each cell's number there, or −1 if it is new. */
export interface EarlierCut {
  readonly elements: Elements;
  readonly cells: Int32Array;
}

const WHOLE: Shares = { volumeFraction: 1, exposure: 0, opposed: 0 };

export class Elements {
  readonly sides: Side[] = [];
  readonly count: number = 0;
  readonly elementToCell: Int32Array;
  /** The elements that some of their side's boundary meets, in ascending order. */
  readonly onBoundary = new Map<number, BoundaryPiece>();
  readonly allOfSpace: Cutter;
  readonly materials: Materials | undefined;
  readonly cracking: Cracking | undefined;
  slab: Slab | undefined;
  private readonly rule = new Rule();

  constructor(
    readonly mesh: Mesh,
    shape: Shape | undefined,
    options: CutOptions,
    earlier?: EarlierCut,
  ) {
    const { interface: divider, cracks = [], split = true, tolerance, team = SOLO } = options;
    checkCutOptions(mesh, shape, options);
    const map = mesh.map?.ofShapes;
    const breaks = (mesh.lattice ?? mesh.tree?.base)?.planes.slice(0, mesh.dim) ?? mesh.box;
    const toGrid = map && (() => new PullBack(map, breaks, tolerance));
    this.allOfSpace = cutterFor(undefined, mesh);
    this.materials = earlier
      ? earlier.elements.materials
      : Materials.of(mesh, shape, divider, graphsOf(options.materials ?? [], mesh.dim));
    const found = (this.materials?.shapes ?? [shape]).map((own, side) => {
      const cutter = earlier?.elements.sides[side].cutter ?? cutterFor(own, mesh, toGrid);
      const known =
        earlier && ((cell: number) => earlier.elements.piecesIn(earlier.cells[cell], side));
      this.slab = options.distribution && new Slab(mesh, cutter, options.distribution);
      return {
        cutter,
        ...classify(mesh, this.slab?.seenBy(cutter) ?? cutter, this.allOfSpace, split, team, known),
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
    this.checkNotEmpty(divider !== undefined);
    this.elementToCell = new Int32Array(this.count).fill(-1);
    for (const { cellToElement } of this.sides) {
      for (let cell = 0; cell < cellToElement.length; cell++)
        if (cellToElement[cell] >= 0) this.elementToCell[cellToElement[cell]] = cell;
    }
    for (const element of this.onBoundary.keys())
      if (this.elementToCell[element] < 0)
        this.elementToCell[element] = this.elementToCell[element - 1];
  }

  /** What `classify` found in a cell, unless there is no such cell or a crack has changed it. */
  private piecesIn(cell: number, side: number): BoundaryPiece[] | true | undefined {
    if (cell < 0 || this.cracking?.cells.has(cell)) return undefined;
    const pieces = this.within(cell, side).map((element) => this.onBoundary.get(element));
    return pieces.includes(undefined) || (pieces as BoundaryPiece[]);
  }

  private checkNotEmpty(hasDivider: boolean): void {
    if (this.count === 0) {
      throw new InputError(
        `The domain is empty: the shape has no part in the box ${JSON.stringify(this.mesh.box)}. A level set must be negative inside.`,
      );
    }
    const boundary = hasDivider ? this.sides[this.sides.length / 2].first : undefined;
    if (boundary !== 0 && boundary !== this.count) return;
    throw new InputError(
      `The interface misses the domain: its level set is ${boundary ? 'negative' : 'positive'} in all of it.`,
      { subject: 'interface' },
    );
  }

  sideOf(element: number): number {
    let side = this.sides.length - 1;
    while (element < this.sides[side].first) side--;
    return side;
  }

  elementOf({ cell, place }: ElementPlace): number {
    return this.sides[0].cellToElement[cell] + place;
  }

  /** Whether a crack touches an element's cell, or a tip is near it. */
  isCracked(element: number): boolean {
    return this.cracking?.cells.has(this.elementToCell[element]) ?? false;
  }

  /**
   * A cell's elements of one material. The cell −1, which lies beyond a wall, has
   * none.
   */
  within(cell: number, side: number): number[] {
    const found: number[] = [];
    let element = cell < 0 ? -1 : this.sides[side].cellToElement[cell];
    while (element >= 0 && this.elementToCell[element] === cell && this.sideOf(element) === side)
      found.push(element++);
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
      own.shares = sharesOf(this.mesh, this.elementToCell[element], cell, cut, this.rule);
    }
    return own?.shares ?? WHOLE;
  }
}
