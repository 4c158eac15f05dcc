// A list of cells, checked: which cells meet, and which faces have names.

import { InputError } from '@cutfem/expressions';
import { isPartName } from '@cutfem/geometry';
import { ReferenceCell } from '@cutfem/quadrature';
import type { WallParts } from '../mesh.js';

/** A mesh as lists of vertices and cells. */
export interface Connectivity {
  /** Two or three coordinates each. */
  readonly vertices: readonly (readonly number[])[];
  /**
   * Vertex numbers from 0, for cells of one kind: triangles, quadrilaterals, tetrahedra or hexahedra,
   * of an order from 1 to 5. A cell lists them with the first direction fastest, as in (0,0), (1,0),
   * (0,1), (1,1) for a quadrilateral, and (0,0), (½,0), (1,0), (0,½), (½,½), (0,1) for a curved triangle.
   */
  readonly cells: readonly (readonly number[])[];
  /** Named parts of the boundary, which may overlap. Each lists faces by their corners, in any order. */
  readonly parts?: Readonly<Record<string, readonly (readonly number[])[]>>;
  /** @internal What messages call each cell and vertex, if not by its place in its list. */
  readonly labels?: { readonly cells: ArrayLike<number>; readonly vertices: ArrayLike<number> };
}

const ORDERS = [1, 2, 3, 4, 5];

function kindOf({ vertices, cells }: Connectivity): { reference: ReferenceCell; order: number } {
  if (!Array.isArray(vertices) || !Array.isArray(cells)) {
    throw new InputError('A mesh needs two lists: "vertices" and "cells".');
  }
  const dim = vertices[0]?.length;
  const bad = vertices.findIndex((v) => !v?.every || v.length !== dim || !v.every(Number.isFinite));
  if ((dim !== 2 && dim !== 3) || bad >= 0) {
    throw new InputError(
      `Vertex ${Math.max(bad, 0)} must be two or three finite numbers, like all the others.`,
    );
  }
  const kinds = ORDERS.flatMap((order) =>
    [true, false].map((simplex) => ({ reference: ReferenceCell.of(dim, simplex), order })),
  );
  const sizes = kinds.map(({ reference, order }) => reference.lattice(order).length);
  const size = cells[0]?.length;
  const isVertex = (v: number): boolean => Number.isInteger(v) && v >= 0 && v < vertices.length;
  const wrong = cells.findIndex(
    (cell) => !cell?.every || cell.length !== size || !cell.every(isVertex),
  );
  if (sizes.includes(size) && wrong < 0) return kinds[sizes.indexOf(size)];
  throw new InputError(
    `Cell ${Math.max(wrong, 0)} must list vertex numbers below ${vertices.length}, as many as all the others: ` +
      `${sizes[0]} or ${sizes[1]}, or for a curved cell one of ${sizes.slice(2).join(', ')}.`,
  );
}

const ascending = (a: number, b: number): number => a - b;

export class Topology {
  readonly reference: ReferenceCell;
  /** The degree of a cell's map. */
  readonly order: number;
  readonly cellCount: number;
  /** Three coordinates for each vertex, also in 2D. */
  readonly coordinates: Float64Array;
  /** Each cell's `size` vertices, in the order of the reference cell's lattice. */
  readonly nodes: Int32Array;
  readonly size: number;
  /** The places of a cell's corners among its `size` vertices. */
  readonly corners: readonly number[];
  private readonly labels: Connectivity['labels'];

  constructor(connectivity: Connectivity) {
    const { vertices, cells } = connectivity;
    ({ reference: this.reference, order: this.order } = kindOf(connectivity));
    this.labels = connectivity.labels;
    this.cellCount = cells.length;
    this.size = cells[0].length;
    this.coordinates = new Float64Array(3 * vertices.length);
    for (const [v, vertex] of vertices.entries()) this.coordinates.set(vertex, 3 * v);
    this.nodes = new Int32Array(this.size * cells.length);
    for (const [c, cell] of cells.entries()) this.nodes.set(cell, this.size * c);
    const lattice = this.reference.lattice(this.order);
    this.corners = this.reference.vertices.map((vertex) =>
      lattice.findIndex((index) => index.every((i, axis) => i === this.order * vertex[axis])),
    );
  }

  label(cell: number): number {
    return this.labels?.cells[cell] ?? cell;
  }

  corner(cell: number, v: number): number {
    return this.nodes[cell * this.size + this.corners[v]];
  }

  /** The sorted corners of the face in a slot, which is cell·faces + face. */
  private cornersAt(slot: number): number[] {
    const { faces } = this.reference;
    const cell = Math.floor(slot / faces.length);
    return faces[slot % faces.length].vertices.map((v) => this.corner(cell, v)).sort(ascending);
  }

  private describe(corners: readonly number[]): string {
    return `the face with vertices ${corners.map((v) => this.labels?.vertices[v] ?? v).join(', ')}`;
  }

  /** The cell across each face, or −1 at a wall. Face f of cell c is at the slot c·faces + f. */
  matchFaces(): Int32Array {
    const { length: faces } = this.reference.faces;
    const neighbours = new Int32Array(faces * this.cellCount).fill(-1);
    // Faces are chained in linked lists by their lowest vertex. Matching them one list at a time
    // needs little memory.
    const first = new Int32Array(this.coordinates.length / 3).fill(-1);
    const next = new Int32Array(neighbours.length);
    for (let slot = neighbours.length - 1; slot >= 0; slot--) {
      const [least] = this.cornersAt(slot);
      next[slot] = first[least];
      first[least] = slot;
    }
    for (const start of first) {
      const seen = new Map<string, number>();
      for (let slot = start; slot >= 0; slot = next[slot]) {
        const corners = this.cornersAt(slot);
        const key = corners.join();
        const other = seen.get(key);
        if (other === undefined) seen.set(key, slot);
        else if (neighbours[other] >= 0)
          throw new InputError(`More than two cells share ${this.describe(corners)}.`);
        else {
          neighbours[slot] = Math.floor(other / faces);
          neighbours[other] = Math.floor(slot / faces);
          if (this.order > 1) this.checkJoined(other, slot);
        }
      }
    }
    return neighbours;
  }

  private onFaces: number[][] | undefined;

  /** Curved cells must share the vertices between the corners too, or there could be a gap. */
  private checkJoined(...slots: number[]): void {
    const { faces } = this.reference;
    this.onFaces ??= faces.map(({ frame, normal }) =>
      this.reference.lattice(this.order).flatMap((index, k) => {
        const height = normal.reduce(
          (sum, n, i) => sum + n * (index[i] / this.order - frame[i]),
          0,
        );
        return Math.abs(height) < 1e-9 ? k : [];
      }),
    );
    const { onFaces } = this;
    const cells = slots.map((slot) => Math.floor(slot / faces.length));
    const [own, other] = slots.map((slot, side) =>
      onFaces[slot % faces.length].map((k) => this.nodes[cells[side] * this.size + k]),
    );
    if (own.every((node) => other.includes(node))) return;
    throw new InputError(
      `Cells ${this.label(cells[0])} and ${this.label(cells[1])} share only the corners of ${this.describe(this.cornersAt(slots[0]))}.`,
    );
  }

  /** Walls that lie in the same parts get one number. Faces between two cells are passed over. */
  nameWalls(parts: Connectivity['parts'], neighbours: Int32Array): WallParts | undefined {
    if (!parts) return undefined;
    const walls = new Map<string, { slot: number; names: Set<string> }>();
    for (const [slot, next] of neighbours.entries())
      if (next < 0) walls.set(this.cornersAt(slot).join(), { slot, names: new Set() });
    const { length: count } = this.reference.faces[0].vertices;
    for (const [name, faces] of Object.entries(parts)) {
      checkName(name);
      if (!Array.isArray(faces) || faces.some((face) => !face?.every || face.length !== count))
        throw new InputError(`The part "${name}" must list faces, each by its ${count} corners.`);
      for (const face of faces) walls.get(face.toSorted(ascending).join())?.names.add(name);
    }
    const numbers = new Map<string, number>();
    const bySlot = new Map<number, number>();
    for (const { slot, names } of walls.values()) {
      if (names.size === 0) continue;
      const key = [...names].join();
      bySlot.set(slot, numbers.get(key) ?? numbers.size);
      numbers.set(key, bySlot.get(slot) as number);
    }
    const { length: faces } = this.reference.faces;
    return {
      names: [...numbers.keys()].map((key) => key.split(',')),
      partOf: (cell, face) => bySlot.get(cell * faces + face) ?? -1,
    };
  }
}

function checkName(name: string): void {
  if (!isPartName(name))
    throw new InputError(
      `${JSON.stringify(name)} cannot name a part: a name is letters, digits and "_", and is not built in.`,
    );
}
