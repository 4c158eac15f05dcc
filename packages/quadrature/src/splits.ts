import {
  apply,
  COORDINATES,
  compileKernel,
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
import { type Csg, decompose, type Leaf, leaf, leavesOf, mapLeaves, prune } from '@cutfem/geometry';
import type { Vector } from './frame.js';

/** The surfaces on which conditions on position and normal change, so that rules can end there. */
export class Splits {
  private readonly fixed: Csg<Leaf>[];
  private readonly ofNormal: Scalar[];
  private readonly byNormal = new Map<string, Csg<Leaf>[]>();
  private readonly byLeaf = new WeakMap<Leaf, Csg<Leaf>[]>();
  private pointwise: ((position: Vector, normal: Vector) => number)[] | undefined;

  /** On a mapped grid, `pull` takes their leaves, and their formulas of the normal, to its coordinates. */
  constructor(
    readonly conditions: readonly Scalar[],
    pull?: { leaf(given: Leaf): Leaf; formula(given: Scalar): Scalar },
  ) {
    const differences = nodesOf(conditions).flatMap(({ op, args: [a, b] }) => {
      // A floor steps where sin(πa) changes sign.
      if (op === 'floor') return apply('sin', mul(constant(Math.PI), a));
      return op === 'less' ? sub(a, b) : [];
    });
    const usesNormal = (f: Scalar): boolean => variablesOf([f]).some((v) => NORMAL.includes(v));
    this.fixed = differences
      .filter((f) => !usesNormal(f))
      .map((f) => mapLeaves(decompose(f), (own) => leaf(pull?.leaf(own) ?? own)));
    this.ofNormal = differences.filter(usesNormal).map((f) => pull?.formula(f) ?? f);
  }

  /** Whether they divide nothing, as conditions on named parts do not. */
  get isEmpty(): boolean {
    return this.fixed.length + this.ofNormal.length === 0;
  }

  get usesNormal(): boolean {
    return this.ofNormal.length > 0;
  }

  /** The functions of the position and the normal whose signs matter, for a surface with no level set. */
  get ofNormalAtPoints(): readonly ((position: Vector, normal: Vector) => number)[] {
    const inputs = [...COORDINATES, ...NORMAL].map((variable) => ({ variable, uniform: true }));
    const data = inputs.map(() => new Float64Array(1));
    const value = new Float64Array(1);
    this.pointwise ??= this.ofNormal.map((f) => {
      const kernel = compileKernel([f], inputs);
      return (position, normal) => {
        for (let i = 0; i < 3; i++) [data[i][0], data[3 + i][0]] = [position[i], normal[i]];
        kernel(1, data, value, 1);
        return value[0];
      };
    });
    return this.pointwise;
  }

  /** The smooth functions that may vanish in a box, on surfaces with these normals or these leaves' normals. */
  within(low: Float64Array, high: Float64Array, surfaces: readonly (Leaf | Vector)[] = []): Leaf[] {
    const trees = [...this.fixed];
    if (this.usesNormal) trees.push(...surfaces.flatMap((surface) => this.on(surface)));
    const found: Leaf[] = [];
    for (const tree of trees) leavesOf(prune(tree, low, high, true), found);
    return found;
  }

  private on(surface: Leaf | Vector): Csg<Leaf>[] {
    if ('expression' in surface) {
      const trees = this.byLeaf.get(surface) ?? this.along(gradient(surface.expression, 3));
      this.byLeaf.set(surface, trees);
      return trees;
    }
    const trees = this.byNormal.get(surface.join()) ?? this.along(surface.map(constant));
    this.byNormal.set(surface.join(), trees);
    return trees;
  }

  private along(direction: readonly Scalar[]): Csg<Leaf>[] {
    const length = apply('sqrt', sum(direction.map(square)));
    // The domain may lie on either side of a leaf.
    return [1, -1].flatMap((sign) => {
      const normal = direction.map((entry) => div(mul(constant(sign), entry), length));
      const values = new Map(NORMAL.map(({ key }, i) => [key, normal[i]]));
      return this.ofNormal.map((f) => decompose(substitute(f, values)));
    });
  }
}
