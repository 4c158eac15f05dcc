// Which elements meet across the faces of their cells. Most meet the one element of the next cell,
// so only the exceptions are kept.

import { entryOf } from '@cutfem/geometry';
import { Cell, mapPoint, Rule, type Vector } from '@cutfem/quadrature';
import type { Elements } from './elements.js';

const NONE: readonly number[] = [];
/**
 * A piece that fills less of its cell than this may seem to reach no face, because of rounding. It
 * stays joined to its neighbours.
 */
const SPECK = 1e-20;

/**
 * Whether two flat cuts have normals that point the same way. Then no gap lies between them, since
 * the two walls of a gap have opposite normals.
 */
function faceAlike(a: Vector | undefined, b: Vector | undefined): boolean {
  return !!a && !!b && a[0] * b[0] + a[1] * b[1] + a[2] * b[2] > 0;
}

export class Links {
  /** The neighbours that differ from the usual one, by the slot element·faces + face. */
  private readonly exceptions = new Map<number, number[]>();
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
      const cell = elementToCell[element];
      for (let face = 0; face < this.faces; face++) {
        const next = mesh.neighbour(cell, face);
        const first = next < 0 ? -1 : elements.sides[elements.sideOf(element)].cellToElement[next];
        if (first < 0 || elements.isCracked(element) || elements.isCracked(first)) continue;
        const other = onBoundary.get(first);
        if (piece >= 0)
          this.linkPiece(element, face, elements.within(next, elements.sideOf(element)));
        else if (
          other?.piece === -1 &&
          first > element &&
          !faceAlike(facing, other.facing) &&
          !isInside(element, face) &&
          !this.areOpen(element, face, first)
        )
          closed.push([element, face, first]);
      }
    }
    const separate = (pairs: typeof closed, list: number[] | undefined): void => {
      for (const [element, face, other] of pairs) {
        for (const slot of [element * this.faces + face, this.slotTowards(other, element)])
          list ? this.exceptions.set(slot, list) : this.exceptions.delete(slot);
      }
    };
    this.linkCrackedCells();
    separate(closed, []);
    // If two elements are joined round every vertex of a closed face, they share all of its
    // unknowns anyway, so the face stays a link.
    separate(
      closed.filter(([element, face, other]) => this.meetAround(element, face, other)),
      undefined,
    );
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
    const next = elements.mesh.neighbour(elements.elementToCell[element], face);
    const other = next < 0 ? -1 : elements.sides[elements.sideOf(element)].cellToElement[next];
    return other < 0 ? NONE : [other];
  }

  private linkCrackedCells(): void {
    const { elements, exceptions } = this;
    if (!elements.cracking) return;
    for (const cell of elements.cracking.cells.keys()) {
      const own = elements.within(cell, 0);
      for (let face = 0; face < this.faces && own.length > 0; face++) {
        for (const element of own) exceptions.set(element * this.faces + face, []);
        for (const other of elements.within(elements.mesh.neighbour(cell, face), 0))
          exceptions.set(this.slotTowards(other, own[0]), []);
      }
    }
    for (const { from, face, to } of elements.cracking.links) {
      const [element, other] = [elements.elementOf(from), elements.elementOf(to)];
      const list = exceptions.get(element * this.faces + face) as number[];
      if (list.includes(other)) continue;
      list.push(other);
      exceptions.get(this.slotTowards(other, element))?.push(element);
    }
  }

  private slotTowards(element: number, other: number): number {
    const { mesh, elementToCell } = this.elements;
    const isShared = (_: unknown, face: number): boolean =>
      mesh.neighbour(elementToCell[element], face) === elementToCell[other];
    return element * this.faces + mesh.reference.faces.findIndex(isShared);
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
    if (!(rule.total > boundary * (1 + 1e-6) + (1e-9 * least * cell.volume) / cell.size)) return [];
    return Array.from({ length: rule.count }, (_, q) =>
      mapPoint(cell.frame, Array.from(rule.points.subarray(3 * q, 3 * q + 3))),
    );
  }

  private areOpen(element: number, face: number, other: number): boolean {
    const { elements } = this;
    return (
      this.openPoints(element, face, [other]).length > 0 ||
      this.openPoints(other, this.slotTowards(other, element) % this.faces, [element]).length > 0 ||
      [element, other].some((own) => elements.sharesOf(own).volumeFraction < SPECK)
    );
  }

  /** Links one of a cell's several pieces to those of the next cell that its face touches. */
  private linkPiece(element: number, face: number, others: readonly number[]): void {
    const listAt = (slot: number): number[] => entryOf(this.exceptions, slot, () => []);
    const own = listAt(element * this.faces + face);
    const theirs = others.map((other) => listAt(this.slotTowards(other, element)));
    const points = this.openPoints(element, face, others);
    const cuts = points.length > 0 ? others.map((other) => this.elements.open(other)) : [];
    for (const point of points) {
      const gaps = cuts.map(({ cell, cut }) => cut.distanceTo(cell.pullBack(point)) / cell.size);
      const k = gaps.indexOf(Math.min(...gaps));
      if (gaps[k] > 1e-9 || own.includes(others[k])) continue;
      own.push(others[k]);
      theirs[k].push(element);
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
