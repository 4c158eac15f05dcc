import {
  apply,
  constant,
  div,
  gradient,
  mul,
  NORMAL,
  nodesOf,
  type Scalar,
  square,
  sub,
  substitute,
  sum,
  variablesOf,
} from '@cutfem/expressions';
import { type Csg, decompose, type Leaf, leavesOf, prune } from '@cutfem/geometry';
import type { Vector } from './frame.js';

/** The surfaces on which conditions on position and normal change, so that rules can end there. */
export class Splits {
  private readonly fixed: Csg<Leaf>[];
  private readonly ofNormal: Scalar[];
  private readonly byNormal = new Map<Leaf | string, Csg<Leaf>[]>();

  constructor(conditions: readonly Scalar[]) {
    const differences = nodesOf(conditions)
      .filter(({ op }) => op === 'less')
      .map(({ args }) => sub(args[0], args[1]));
    const usesNormal = (f: Scalar): boolean => variablesOf([f]).some((v) => NORMAL.includes(v));
    this.fixed = differences.filter((f) => !usesNormal(f)).map(decompose);
    this.ofNormal = differences.filter(usesNormal);
  }

  /** The smooth functions that may vanish in a box, on surfaces with these normals or these leaves' normals. */
  within(low: Float64Array, high: Float64Array, surfaces: readonly (Leaf | Vector)[] = []): Leaf[] {
    const trees = [...this.fixed];
    if (this.ofNormal.length > 0) trees.push(...surfaces.flatMap((surface) => this.on(surface)));
    const found: Leaf[] = [];
    for (const tree of trees) leavesOf(prune(tree, low, high, true), found);
    return found;
  }

  private on(surface: Leaf | Vector): Csg<Leaf>[] {
    const key = 'expression' in surface ? surface : surface.join();
    let trees = this.byNormal.get(key);
    if (trees) return trees;
    const direction =
      'expression' in surface ? gradient(surface.expression, 3) : surface.map(constant);
    const length = apply('sqrt', sum(direction.map(square)));
    // The domain may lie on either side of a leaf.
    trees = [1, -1].flatMap((sign) => {
      const normal = direction.map((entry) => div(mul(constant(sign), entry), length));
      const values = new Map(NORMAL.map(({ key }, i) => [key, normal[i]]));
      return this.ofNormal.map((f) => decompose(substitute(f, values)));
    });
    this.byNormal.set(key, trees);
    return trees;
  }
}
