// Functions on a refined grid. On a face or an edge that hangs, an element has its parent's nodes in
// place of its own. Every node is then a true unknown, and no constraint is needed.

import { memoised } from '@cutfem/expressions';
import { type Domain, placeInParent, type Tree } from '@cutfem/meshes';
import type { Vector } from '@cutfem/quadrature';
import type { Functions } from './basis.js';

/** What a finite element must say of itself, to hang. Nodes are in a cell's reference coordinates. */
export interface Hanger {
  readonly nodes: readonly Vector[];
  /** Whether function i belongs to a face or an edge in a mask, for a cell at a place in its parent. */
  hangs(i: number, mask: number, place: number): boolean;
  /** The value that function i gives to the unknown of function j, if that one's node is moved to a point. */
  valueAt(i: number, j: number, point: Vector): number;
}

/** The functions of one kind of element. */
interface Variant {
  /** The functions whose nodes are the parent's. */
  readonly hanging: readonly number[];
  /** Among those, row after row: each one's weights on the plain functions. */
  readonly weights: Float64Array;
  readonly nodes: readonly Vector[];
}

function variantOf(hanger: Hanger, mask: number, place: number): Variant {
  const { nodes } = hanger;
  const half = (axis: number): number => (place >> axis) & 1;
  const hanging = [...nodes.keys()].filter((i) => hanger.hangs(i, mask, place));
  const inParent = nodes.map((node) => node.map((t, axis) => (t + half(axis)) / 2));
  return {
    hanging,
    weights: Float64Array.from(
      hanging.flatMap((i) => hanging.map((j) => hanger.valueAt(i, j, inParent[j]))),
    ),
    nodes: nodes.map((node, i) =>
      hanging.includes(i) ? node.map((t, axis) => 2 * t - half(axis)) : node,
    ),
  };
}

/** How a finite element's functions differ over the elements of a refined grid. */
export class Hanging {
  /** By element: 0 if nothing hangs, and else eight times its mask, plus its place in its parent. */
  readonly keys: Uint16Array;
  private readonly variants: (key: number) => Variant;

  constructor(hanger: Hanger, domain: Domain, tree: Tree) {
    this.keys = Uint16Array.from(
      domain.hanging ?? [],
      (mask, element) => mask && 8 * mask + placeInParent(tree, domain.cellOf(element)),
    );
    this.variants = memoised((key: number) => variantOf(hanger, key >> 3, key & 7), {
      capacity: 512,
    });
  }

  on(element: number): Variant {
    return this.variants(this.keys[element]);
  }

  /** Some plain functions, or one component of them, as they are on each element. */
  tabulatorOf(plain: Functions): Functions['tabulator'] {
    return (arena, derivatives, tables, capacity) => {
      const inner = plain.tabulator(arena, derivatives, tables, capacity);
      const [rows, weights] = [capacity, plain.size].map((length) =>
        arena.allocate(8 * length * plain.size),
      );
      return {
        tabulate: (element, cell, cellKey, points, first, count, ld) => {
          inner.tabulate(element, cell, cellKey, points, first, count, ld);
          if (this.keys[element] === 0) return;
          const { hanging, weights: own } = this.on(element);
          const { doubles, kernels } = arena;
          doubles.set(own, weights / 8);
          for (const table of tables) {
            for (const [k, i] of hanging.entries()) {
              const start = table / 8 + i * ld;
              doubles.copyWithin(rows / 8 + k * ld, start, start + ld).fill(0, start, start + ld);
            }
            for (const [k, i] of hanging.entries())
              kernels.addProduct(
                ld,
                hanging.length,
                1,
                rows,
                ld,
                weights + 8 * k * hanging.length,
                1,
                table + 8 * i * ld,
              );
          }
        },
      };
    };
  }
}
