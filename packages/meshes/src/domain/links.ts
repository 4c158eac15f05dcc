// Which elements meet across the faces of their cells. Most meet the one element of the next cell,
// so only the exceptions are kept.

import { entryOf, space } from '@cutfem/geometry';
import { Cell, mapPoint, Rule, type Vector } from '@cutfem/quadrature';
import { nearestImage } from '../background/closed-axes.js';
import { cellsAcross, levelsBetween } from '../background/mesh.js';
import type { Elements } from './elements.js';

const NONE: readonly number[] = [];
/**
 * A piece that fills less of its cell than this may seem to reach no face, because of rounding. It
 * stays joined to one neighbour, and so is no bridge between two.
 */
const SPECK = 1e-20;

/**
 * Whether two flat cuts have nearly the same normal. Then no gap lies between them, since the two
 * walls of a gap or a groove face each other.
 */
function faceAlike(a: Vector | undefined, b: Vector | undefined): boolean {
  return !!a && !!b && space.dot(a, b) > 0.9 * space.length(a) * space.length(b);
}

export class Links {
  /** The neighbours that differ from the usual one, by the slot element·faces + face. */
  private readonly exceptions = new Map<number, number[]>();
  /** The pairs of cells whose usual link has been taken away. */
  private readonly parted = new Set<string>();
  private readonly faces: number;
  private readonly rule = new Rule();

  constructor(
    private readonly elements: Elements,
    split: boolean,
  ) {
    const { mesh, onBoundary, elementToCell } = elements;
    this.faces = mesh.reference.faces.length;
    if (!split) return;
    const isInside = this.insideTest();
    const closed: [number, number, number][] = [];
    for (const [element, { piece, facing }] of onBoundary) {
      const [cell, side] = [elementToCell[element], elements.sideOf(element)];
      if (elements.isCracked(element)) continue;
      for (let face = 0; face < this.faces; face++) {
        const next = mesh.neighbour(cell, face);
        // A face between two levels is looked at from the finer one, whose face it is.
        const levels = next < 0 ? -1 : levelsBetween(mesh, cell, next);
        const first = levels < 0 ? -1 : elements.sides[side].cellToElement[next];
        if (first < 0 || elements.isCracked(first)) continue;
        const other = onBoundary.get(first);
        if (piece >= 0 || (levels > 0 && other && other.piece >= 0))
          this.linkPiece(element, face, elements.within(next, side));
        else if (
          other?.piece === -1 &&
          (first > element || levels > 0) &&
          !faceAlike(facing, other.facing) &&
          !isInside(element, face) &&
          !this.areOpen(element, face, first)
        )
          closed.push([element, face, first]);
      }
    }
    if (mesh.tree) this.linkWholeCellsToPieces();
    this.linkCrackedCells();
    for (const [element, face, other] of closed) this.unlink(element, face, elementToCell[other]);
    for (const [element, face, other] of closed)
      if (this.isLoose(element) || this.isLoose(other)) this.link(element, face, other);
    for (const [element, { piece }] of onBoundary)
      if (piece >= 0 && !elements.isCracked(element) && this.isLoose(element)) this.adopt(element);
    // If two elements are joined round every vertex of a closed face, they share all of its
    // unknowns anyway, so the face stays a link.
    for (const [element, face, other] of closed.filter((pair) => this.meetAround(...pair))) {
      this.link(element, face, other);
      if (mesh.tree) continue;
      this.exceptions.delete(element * this.faces + face);
      this.exceptions.delete(other * this.faces + this.faceTowards(other, element));
    }
  }

  /** Whether any element has other neighbours than its cell has. */
  get hasExceptions(): boolean {
    return this.exceptions.size > 0;
  }

  /** The elements that one meets across a face. */
  across(element: number, face: number): readonly number[] {
    const { elements, exceptions } = this;
    const known = exceptions.size > 0 ? exceptions.get(element * this.faces + face) : undefined;
    if (known) return known;
    const { mesh, elementToCell } = elements;
    const { cellToElement } = elements.sides[elements.sideOf(element)];
    const finer = mesh.tree?.finerNeighbours(elementToCell[element], face);
    if (finer) return finer.map((cell) => cellToElement[cell]).filter((other) => other >= 0);
    const next = mesh.neighbour(elementToCell[element], face);
    const other = next < 0 ? -1 : cellToElement[next];
    return other < 0 ? NONE : [other];
  }

  /** An element's list of neighbours across a face, to be changed. */
  private listAt(element: number, face: number): number[] {
    return entryOf(this.exceptions, element * this.faces + face, () => [
      ...this.across(element, face),
    ]);
  }

  private link(element: number, face: number, other: number): void {
    const own = this.listAt(element, face);
    if (own.includes(other)) return;
    own.push(other);
    this.listAt(other, this.faceTowards(other, element)).push(element);
  }

  /** Parts all the elements of two cells, on one side of any interface. A second call does nothing, so it undoes no later link. */
  private unlink(element: number, face: number, next: number): void {
    const { elements, parted } = this;
    const [cell, side] = [elements.elementToCell[element], elements.sideOf(element)];
    const key = `${side} ${Math.min(cell, next)} ${Math.max(cell, next)}`;
    if (parted.has(key)) return;
    parted.add(key);
    const drop = (own: number, across: number, from: number): void => {
      const kept = this.across(own, across).filter(
        (other) => elements.elementToCell[other] !== from,
      );
      this.exceptions.set(own * this.faces + across, kept);
    };
    for (const own of elements.within(cell, side)) drop(own, face, next);
    for (const other of elements.within(next, side))
      drop(other, this.faceTowards(other, element), cell);
  }

  /** A fine cell that the boundary does not meet must still be joined to the right piece of a coarser one. */
  private linkWholeCellsToPieces(): void {
    const { elements } = this;
    const { mesh, onBoundary, elementToCell } = elements;
    for (const [element, { piece }] of onBoundary) {
      const [cell, side] = [elementToCell[element], elements.sideOf(element)];
      const pieces = piece < 0 || elements.isCracked(element) ? [] : elements.within(cell, side);
      for (let face = 0; pieces[0] === element && face < this.faces; face++) {
        for (const fine of (mesh.tree?.finerNeighbours(cell, face) ?? []).flatMap((next) =>
          elements.within(next, side),
        ))
          if (!onBoundary.has(fine)) this.linkPiece(fine, face ^ 1, pieces);
      }
    }
  }

  private linkCrackedCells(): void {
    const { elements } = this;
    if (!elements.cracking) return;
    for (const cell of elements.cracking.cells.keys()) {
      const [element] = elements.within(cell, 0);
      for (let face = 0; face < this.faces && element !== undefined; face++)
        for (const next of cellsAcross(elements.mesh, cell, face)) this.unlink(element, face, next);
    }
    for (const { from, face, to } of elements.cracking.links)
      this.link(elements.elementOf(from), face, elements.elementOf(to));
  }

  private faceTowards(element: number, other: number): number {
    const { mesh, elementToCell } = this.elements;
    return mesh.reference.faces.findIndex((_, face) =>
      cellsAcross(mesh, elementToCell[element], face).includes(elementToCell[other]),
    );
  }

  /**
   * A quick test of whether a face has a vertex strictly inside the shape. Such a face is certainly
   * open, and most are.
   */
  private insideTest(): (element: number, face: number) => boolean {
    const { elements } = this;
    const { mesh, onBoundary, elementToCell } = elements;
    const states = elements.sides.map(() => new Int8Array(mesh.vertexCount));
    const numbers = new Int32Array(mesh.reference.vertices.length);
    const cell = new Cell(mesh.reference);
    return (element, face) => {
      const known = states[elements.sideOf(element)];
      const { vertices } = mesh.reference.faces[face];
      mesh.verticesOf(elementToCell[element], numbers);
      if (vertices.some((v) => known[numbers[v]] > 0)) return true;
      mesh.load(elementToCell[element], cell);
      return vertices.some((v) => {
        const point = cell.vertices.subarray(3 * v, 3 * v + 3);
        known[numbers[v]] ||=
          onBoundary.get(element)?.cutter.within(point, point) === true ? 1 : -1;
        return known[numbers[v]] > 0;
      });
    };
  }

  /** Physical points on the part of a face that an element reaches; none if all of that is boundary. */
  private openPoints(element: number, face: number, others: readonly number[]): Vector[] {
    const { rule, elements } = this;
    const { cell, cut } = elements.open(element);
    const contacts = cut.contacts?.(face);
    if (contacts) return contacts;
    cut.face(face, false, 1, rule.clear());
    const boundary = rule.total;
    cut.face(face, true, 1, rule.clear());
    // A corner that only touches the face reaches a tiny part of it by rounding. So little counts
    // as contact only if one of the pieces is itself that small.
    const least = Math.min(
      ...[element, ...others].map((own) => elements.sharesOf(own).volumeFraction),
    );
    // A solid's tiles are signed, and where a level set divides them they cancel only roughly.
    const cancelled = rule.weights
      .subarray(0, rule.count)
      .reduce((sum, w) => sum - Math.min(w, 0), 0);
    const doubt = 1e-6 * (boundary + cancelled) + (1e-9 * least * cell.volume) / cell.size;
    if (!(rule.total > boundary + doubt)) return [];
    // Likewise a corner may have points of next to no weight, where it touches another piece.
    const { count, weights, points, total } = rule;
    return Array.from({ length: count }, (_, q) => q)
      .filter((q) => Math.abs(weights[q]) > (1e-8 * total) / count)
      .map((q) => mapPoint(cell.frame, Array.from(points.subarray(3 * q, 3 * q + 3))));
  }

  private areOpen(element: number, face: number, other: number): boolean {
    const { elements } = this;
    const { mesh, elementToCell } = elements;
    // A coarser cell's face may be open elsewhere.
    const isLevel = levelsBetween(mesh, elementToCell[element], elementToCell[other]) === 0;
    return (
      this.openPoints(element, face, [other]).length > 0 ||
      (isLevel && this.openPoints(other, this.faceTowards(other, element), [element]).length > 0)
    );
  }

  /** Whether an element is a speck that is joined to nothing but specks. */
  private isLoose(element: number): boolean {
    const reached = new Set([element]);
    for (const own of reached) {
      if (this.elements.sharesOf(own).volumeFraction >= SPECK) return false;
      for (let face = 0; face < this.faces; face++)
        for (const next of this.across(own, face)) reached.add(next);
    }
    return true;
  }

  /** Links a loose speck to one neighbour, so that it is no body of its own. */
  private adopt(speck: number): void {
    const { elements } = this;
    for (let face = 0; face < this.faces; face++) {
      const other = cellsAcross(elements.mesh, elements.elementToCell[speck], face)
        .flatMap((next) => elements.within(next, elements.sideOf(speck)))
        .find((own) => !this.isLoose(own));
      if (other === undefined) continue;
      this.link(speck, face, other);
      return;
    }
  }

  /** Links one of a cell's several pieces to those of the next cell that its face touches. */
  private linkPiece(element: number, face: number, others: readonly number[]): void {
    this.unlink(element, face, this.elements.elementToCell[others[0]]);
    const points = this.openPoints(element, face, others);
    const cuts = points.length > 0 ? others.map((other) => this.elements.open(other)) : [];
    for (const point of points) {
      const gaps = cuts.map(
        ({ cell, cut }) =>
          cut.distanceTo(cell.pullBack(nearestImage(this.elements.mesh, point, cell))) / cell.size,
      );
      const k = gaps.indexOf(Math.min(...gaps));
      if (gaps[k] <= 1e-9) this.link(element, face, others[k]);
    }
  }

  /** Whether, round each vertex of a face, a chain of links leads from one element to the other. */
  private meetAround(element: number, face: number, other: number): boolean {
    const { mesh, elementToCell } = this.elements;
    const verticesOf = (own: number): Int32Array => {
      const numbers = new Int32Array(mesh.reference.vertices.length);
      mesh.verticesOf(elementToCell[own], numbers);
      return numbers;
    };
    return mesh.reference.faces[face].vertices.every((v) => {
      const vertex = verticesOf(element)[v];
      const reached = new Set([element]);
      for (const own of reached) {
        for (let k = 0; k < this.faces; k++)
          for (const next of this.across(own, k))
            if (verticesOf(next).includes(vertex)) reached.add(next);
      }
      return reached.has(other);
    });
  }
}
