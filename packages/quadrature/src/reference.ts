import { memoised } from '@cutfem/expressions';
import {
  AXES,
  difference,
  type Frame,
  frameOf,
  ORIGIN,
  simplexFrame,
  type Vector,
} from './frame.js';

/** A face of a reference cell, or in 2D an edge. */
export interface ReferenceFace {
  /** Which of the cell's vertices it has. */
  readonly vertices: readonly number[];
  /** From the reference cell of one dimension less. */
  readonly frame: Frame;
  /** Outward, and as long as the face is large beside its own reference cell. */
  readonly normal: Vector;
}

/** A direction in which lines cross a reference cell from one face to one other. */
export interface HeightDirection {
  readonly vector: Vector;
  /** A symmetry of the cell that makes this direction the last axis. */
  readonly frame: Frame;
  /** The vertices at the ends of an edge in this direction. */
  readonly from: number;
  readonly to: number;
}

/**
 * The unit box or the unit simplex. Bit k of a box's vertex number is its k-th coordinate, and its
 * face 2k + s lies where that coordinate is s. A simplex has its vertex 0 at the origin, and its
 * face i opposite vertex i.
 */
export class ReferenceCell {
  /** By number, with three coordinates each. */
  readonly vertices: readonly Vector[];
  /** Its centroid. */
  readonly centre: Vector;
  /** 1 for a box, and 1/dim! for a simplex. */
  readonly volume: number;
  /** By number. */
  readonly faces: readonly ReferenceFace[];
  /** @internal */
  readonly directions: readonly HeightDirection[];
  /** @internal */
  readonly identity: Frame;

  private constructor(
    /** 1, 2 or 3. */
    readonly dim: number,
    /** True for a triangle or a tetrahedron. */
    readonly simplex: boolean,
  ) {
    const axes = AXES.slice(0, dim);
    const corner = (_: unknown, v: number): Vector => [v & 1, (v >> 1) & 1, v >> 2];
    this.vertices = simplex ? [ORIGIN, ...axes] : Array.from({ length: 2 ** dim }, corner);
    this.centre = ORIGIN.map((_, i) => (i >= dim ? 0 : 1 / (simplex ? dim + 1 : 2)));
    this.volume = simplex ? 1 / [1, 1, 2, 6][dim] : 1;
    this.identity = frameOf(ORIGIN, axes);
    const numbers = this.vertices.map((_, v) => v);
    if (simplex) {
      const frameThrough = (list: number[]): Frame =>
        simplexFrame(list.map((v) => this.vertices[v]));
      this.faces = numbers.map((opposite) => {
        const vertices = numbers.filter((v) => v !== opposite);
        const normal =
          opposite === 0
            ? ORIGIN.map((_, i) => Number(i < dim))
            : difference(ORIGIN, axes[opposite - 1]);
        return { vertices, frame: frameThrough(vertices), normal };
      });
      this.directions = numbers.flatMap((to) =>
        numbers.slice(0, to).map((from) => ({
          vector: difference(this.vertices[to], this.vertices[from]),
          frame: frameThrough([from, ...numbers.filter((v) => v !== from && v !== to), to]),
          from,
          to,
        })),
      );
      return;
    }
    const others = (k: number): Vector[] => axes.filter((_, i) => i !== k);
    this.faces = axes.flatMap((axis, k) =>
      [0, 1].map((side) => ({
        vertices: numbers.filter((v) => ((v >> k) & 1) === side),
        frame: frameOf(side ? axis : ORIGIN, others(k)),
        normal: side ? axis : difference(ORIGIN, axis),
      })),
    );
    this.directions = axes.map((vector, k) => ({
      vector,
      frame: frameOf(ORIGIN, [...others(k), vector]),
      from: 0,
      to: 1 << k,
    }));
  }

  /** The key is twice the dimension, plus 1 for a simplex. */
  private static readonly byKey = memoised(
    (key: number) => new ReferenceCell(key >> 1, key % 2 === 1),
  );

  /** @internal A segment counts as a box. */
  static of(dim: number, simplex: boolean): ReferenceCell {
    const isSimplex = simplex && dim > 1;
    return ReferenceCell.byKey(2 * dim + Number(isSimplex));
  }

  /** @internal The reference cell of its faces. */
  get base(): ReferenceCell {
    return ReferenceCell.of(this.dim - 1, this.simplex);
  }

  /** @internal Where lines along the last axis enter, and where they leave, as frames from `base`. */
  get floor(): Frame {
    return this.faces[this.simplex ? this.dim : 2 * this.dim - 2].frame;
  }

  /** @internal */
  get ceiling(): Frame {
    if (!this.simplex) return this.faces[2 * this.dim - 1].frame;
    return simplexFrame([this.vertices[this.dim], ...this.vertices.slice(1, this.dim)]);
  }

  /** How far a point lies outside, in reference units; negative inside. */
  distanceOutside(t: Vector): number {
    const own = t.slice(0, this.dim);
    const upper = this.simplex ? own.reduce((a, b) => a + b) : Math.max(...own);
    return Math.max(-Math.min(...own), upper - 1);
  }

  /** The Lagrange nodes of a degree, as whole multiples of 1/degree, first axis fastest. */
  lattice(degree: number): Vector[] {
    const nodes: Vector[] = [];
    for (let k = 0; k <= (this.dim > 2 ? degree : 0); k++) {
      for (let j = 0; j <= (this.dim > 1 ? degree : 0); j++) {
        for (let i = 0; i <= degree; i++) {
          if (!this.simplex || i + j + k <= degree) nodes.push([i, j, k]);
        }
      }
    }
    return nodes;
  }

  /** @internal The cell as simplices whose edges are 1/`count` long. */
  subdivide(count: number): Vector[][] {
    const simplices: Vector[][] = [];
    for (const corner of ReferenceCell.of(this.dim, false).lattice(count - 1)) {
      for (const steps of kuhnSimplices(this.dim)) {
        const vertices = steps.map((step) => step.map((s, i) => (corner[i] + s) / count));
        if (!this.simplex) simplices.push(vertices);
        // The part x ≥ y ≥ z of the box is a simplex, which these differences map to the unit one.
        else if (vertices.every(([x, y, z]) => x >= y && y >= z)) {
          simplices.push(vertices.map(([x, y, z]) => [x - y, y - z, z]));
        }
      }
    }
    return simplices;
  }
}

/** The unit box split round its main diagonal: one simplex for each order of the axes. */
export function kuhnSimplices(dim: number): Vector[][] {
  const orders = dim === 2 ? ['01', '10'] : ['012', '021', '102', '120', '201', '210'];
  return orders.map((order) =>
    Array.from({ length: dim + 1 }, (_, steps) =>
      ORIGIN.map((_, axis) => Number(order.slice(0, steps).includes(String(axis)))),
    ),
  );
}
