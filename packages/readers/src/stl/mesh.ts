// Triangles that share vertices. Side k of triangle t runs from its corner k to the next, and has the number 3t + k.

import { type Point, space } from '@cutfem/geometry';
import type { Soup } from './soup.js';

export const nextSide = (side: number): number => (side % 3 === 2 ? side - 2 : side + 1);
export const triangleOf = (side: number): number => (side / 3) | 0;

/** Numbers the distinct rows of a table in the order of their first use, by open hashing. */
export function numberRows(
  table: Int32Array,
  width: number,
): { numbers: Int32Array; count: number } {
  const rows = table.length / width;
  const mask = 2 ** Math.ceil(Math.log2(2 * rows + 2)) - 1;
  const slots = new Int32Array(mask + 1).fill(-1);
  const numbers = new Int32Array(rows);
  const areEqual = (a: number, b: number): boolean => {
    for (let k = 0; k < width; k++) if (table[width * a + k] !== table[width * b + k]) return false;
    return true;
  };
  let count = 0;
  for (let row = 0; row < rows; row++) {
    let hash = 0;
    for (let k = 0; k < width; k++) {
      hash = Math.imul(hash ^ table[width * row + k], 0x9e3779b1);
      hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
      hash ^= hash >>> 13;
    }
    let slot = hash & mask;
    while (slots[slot] >= 0 && !areEqual(slots[slot], row)) slot = (slot + 1) & mask;
    if (slots[slot] < 0) slots[slot] = row;
    numbers[row] = slots[slot] === row ? count++ : numbers[slots[slot]];
  }
  return { numbers, count };
}

function joined<T extends Int32Array | Float64Array>(
  Kind: new (length: number) => T,
  first: ArrayLike<number>,
  second: ArrayLike<number>,
): T {
  const all = new Kind(first.length + second.length);
  all.set(first);
  all.set(second, first.length);
  return all;
}

export interface Edges {
  /** For each side, its edge, and the next side in a ring of all those on that edge. */
  readonly of: Int32Array;
  readonly ring: Int32Array;
  /** For each edge, one of its sides, and how many it has. */
  readonly first: Int32Array;
  readonly valence: Int32Array;
}

export class Mesh {
  private knownEdges: Edges | undefined;

  constructor(
    readonly vertices: Float64Array,
    /** Three vertices for each triangle. */
    readonly corners: Int32Array,
    readonly solids: Int32Array,
  ) {}

  /** With the corners that are exactly equal joined. */
  static of({ corners, solids }: Soup): Mesh {
    // Adding zero gives −0 the bits of 0.
    for (let k = 0; k < corners.length; k++) corners[k] += 0;
    const bits = new Int32Array(corners.buffer, corners.byteOffset, 2 * corners.length);
    const { numbers, count } = numberRows(bits, 6);
    const vertices = new Float64Array(3 * count);
    for (let k = 0; k < corners.length; k++)
      vertices[3 * numbers[(k / 3) | 0] + (k % 3)] = corners[k];
    return new Mesh(vertices, numbers, solids.slice());
  }

  get count(): number {
    return this.solids.length;
  }

  get edges(): Edges {
    if (this.knownEdges) return this.knownEdges;
    const { corners } = this;
    const ends = new Int32Array(2 * corners.length);
    for (let side = 0; side < corners.length; side++) {
      ends[2 * side] = Math.min(corners[side], corners[nextSide(side)]);
      ends[2 * side + 1] = Math.max(corners[side], corners[nextSide(side)]);
    }
    const { numbers: of, count } = numberRows(ends, 2);
    const ring = new Int32Array(corners.length);
    const [first, valence] = [new Int32Array(count), new Int32Array(count)];
    for (let side = 0; side < corners.length; side++) {
      const edge = of[side];
      if (valence[edge]++ === 0) first[edge] = side;
      ring[side] = ring[first[edge]];
      ring[first[edge]] = side;
    }
    this.knownEdges = { of, ring, first, valence };
    return this.knownEdges;
  }

  /** One side on each edge that has an odd number. A closed surface has none. */
  get openSides(): Int32Array {
    const { first, valence } = this.edges;
    return first.filter((_, edge) => valence[edge] % 2 === 1);
  }

  vertex(vertex: number): Point {
    const { vertices } = this;
    return [vertices[3 * vertex], vertices[3 * vertex + 1], vertices[3 * vertex + 2]];
  }

  /** Where a side starts. */
  corner(side: number): Point {
    return this.vertex(this.corners[side]);
  }

  triangle(t: number): Point[] {
    return [this.corner(3 * t), this.corner(3 * t + 1), this.corner(3 * t + 2)];
  }

  /** The normal, with twice the area as its length. */
  areaVector(t: number): Point {
    const a = this.corner(3 * t);
    return space.cross(
      space.minus(this.corner(3 * t + 1), a),
      space.minus(this.corner(3 * t + 2), a),
    );
  }

  /** The least height. */
  width(t: number): number {
    const [a, b, c] = this.triangle(t);
    const longest = Math.max(space.gap(a, b), space.gap(b, c), space.gap(c, a));
    return space.length(this.areaVector(t)) / longest;
  }

  filter(keeps: (t: number) => boolean): Mesh {
    const kept = this.solids.map((_, t) => t).filter(keeps);
    if (kept.length === this.count) return this;
    const corners = new Int32Array(3 * kept.length).map(
      (_, side) => this.corners[3 * kept[triangleOf(side)] + (side % 3)],
    );
    return new Mesh(
      this.vertices,
      corners,
      kept.map((t) => this.solids[t]),
    );
  }

  /** Without the triangles that have a vertex twice. */
  withoutCollapsed(): Mesh {
    const { corners: c } = this;
    return this.filter(
      (t) =>
        c[3 * t] !== c[3 * t + 1] && c[3 * t + 1] !== c[3 * t + 2] && c[3 * t + 2] !== c[3 * t],
    );
  }

  /** With some triangles seen from their other side. */
  turned(turns: (t: number) => boolean): Mesh {
    const corners = this.corners.slice();
    for (let t = 0; t < this.count; t++) {
      if (!turns(t)) continue;
      corners[3 * t + 1] = this.corners[3 * t + 2];
      corners[3 * t + 2] = this.corners[3 * t + 1];
    }
    return new Mesh(this.vertices, corners, this.solids);
  }

  /** With more triangles, whose vertices are its own or all new. */
  with({ vertices, corners, solids }: Mesh): Mesh {
    const isShared = vertices === this.vertices;
    const shift = isShared ? 0 : this.vertices.length / 3;
    return new Mesh(
      isShared ? vertices : joined(Float64Array, this.vertices, vertices),
      joined(
        Int32Array,
        this.corners,
        corners.map((vertex) => vertex + shift),
      ),
      joined(Int32Array, this.solids, solids),
    );
  }

  /** The box of all its triangles. */
  get extent(): space.Extent {
    const ends = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
    for (const vertex of this.corners) {
      for (let i = 0; i < 3; i++) {
        ends[i] = Math.min(ends[i], this.vertices[3 * vertex + i]);
        ends[3 + i] = Math.max(ends[3 + i], this.vertices[3 * vertex + i]);
      }
    }
    return ends;
  }
}
