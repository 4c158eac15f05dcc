import { type Csg, leaf, leavesOf, mapLeaves } from '@cutfem/geometry';
import {
  between,
  compose,
  type Frame,
  frameOf,
  invert,
  ORIGIN,
  simplexFrame,
  type Vector,
} from '../frame.js';
import { type HeightDirection, kuhnSimplices, ReferenceCell } from '../reference.js';
import { SPLIT } from './lines.js';
import type { LocalFunction } from './local-function.js';

/**
 * A box or simplex within the cell being integrated, with the part of it that counts (`tree`) and
 * further surfaces that a rule must not straddle (`breaks`).
 */
export class Region {
  /** The distinct functions of both. */
  readonly functions: LocalFunction[];

  constructor(
    readonly cell: ReferenceCell,
    readonly tree: Csg<LocalFunction>,
    readonly breaks: readonly LocalFunction[],
    /** To the coordinates in which points are wanted. */
    readonly frame: Frame = cell.identity,
    /** The factor on weights: how large the region is beside its reference cell. */
    readonly scale = 1,
  ) {
    this.functions = leavesOf(tree);
    for (const f of breaks) if (!this.functions.includes(f)) this.functions.push(f);
  }

  /** With each function replaced by a tree; a break by the leaves of its tree. */
  replace(
    replacement: (f: LocalFunction) => Csg<LocalFunction>,
    cell = this.cell,
    frame = this.frame,
    scale = this.scale,
  ): Region {
    const known: Csg<LocalFunction>[] = [];
    const once = (f: LocalFunction): Csg<LocalFunction> => {
      const index = this.functions.indexOf(f);
      known[index] ??= replacement(f);
      return known[index];
    };
    const tree = mapLeaves(this.tree, once);
    const breaks: LocalFunction[] = [];
    if (tree !== false) for (const f of this.breaks) leavesOf(once(f), breaks);
    return new Region(cell, tree, breaks, frame, scale);
  }

  /** Without the functions that keep one sign. */
  pruned(): Region {
    if (this.functions.every((f) => f.sign(this.cell) === undefined)) return this;
    return this.replace((f) => f.sign(this.cell) ?? leaf(f));
  }

  /** The same region, with a direction as its last axis. */
  upright({ frame }: HeightDirection): Region {
    return this.replace((f) => leaf(f.turned(frame)), this.cell, compose(this.frame, frame));
  }

  private part(inner: Frame, fraction: number, cell = this.cell): Region {
    return this.replace(
      (f) => leaf(f.on(inner)),
      cell,
      compose(this.frame, inner),
      this.scale * fraction,
    );
  }

  /** Two parts, split across a direction. */
  bisect({ vector, from, to }: HeightDirection): Region[] {
    const { simplex, vertices, directions } = this.cell;
    const middle = between(vertices[from], vertices[to], SPLIT);
    return [SPLIT, 1 - SPLIT].map((fraction, half) => {
      if (simplex)
        return this.part(simplexFrame(vertices.with(half ? from : to, middle)), fraction);
      const axes = directions.map((own) =>
        own.vector === vector ? between(ORIGIN, vector, fraction) : own.vector,
      );
      return this.part(frameOf(half ? middle : ORIGIN, axes), fraction);
    });
  }

  /**
   * Simplices that fill the region and all have `vector` along their last axis. Each simplex is
   * split round its longest chord in that direction.
   */
  alignWith(vector: Vector): Region[] {
    const { dim } = this.cell;
    const target = ReferenceCell.of(dim, true);
    const parts: Region[] = [];
    for (const vertices of this.cell.simplex ? [this.cell.vertices] : kuhnSimplices(dim)) {
      const rates = barycentricRates(vertices, vector);
      const total = rates.reduce((sum, rate) => sum + Math.max(rate, 0), 0);
      const end = (sign: number): Vector =>
        ORIGIN.map((_, i) =>
          vertices.reduce((sum, v, k) => sum + (v[i] * Math.max(sign * rates[k], 0)) / total, 0),
        );
      for (const [i, leaving] of rates.entries()) {
        for (const [j, entering] of rates.entries()) {
          if (!(leaving < 0 && entering > 0)) continue;
          const rest = vertices.filter((_, k) => k !== i && k !== j);
          const frame = simplexFrame([end(-1), ...rest, end(1)]);
          parts.push(this.part(frame, (-leaving * entering) / total ** 2, target));
        }
      }
    }
    return parts;
  }
}

/** How the barycentric coordinates of a simplex change along a vector. */
function barycentricRates(vertices: readonly Vector[], vector: Vector): number[] {
  const inverse = new Float64Array(9);
  invert(simplexFrame(vertices), vertices.length - 1, inverse);
  const rates = vertices
    .slice(1)
    .map((_, j) => vector.reduce((sum, v, i) => sum + inverse[3 * j + i] * v, 0));
  return [-rates.reduce((a, b) => a + b), ...rates];
}
