// Moves a level set's boundary by a hair. Where two of its functions have one surface and face
// opposite ways, as on blocks that share a face, moving each on its own would open a slit between them.

import {
  add,
  apply,
  compilePoint,
  constant,
  gradient,
  mul,
  neg,
  type Scalar,
} from '@cutfem/expressions';
import { type Csg, holds, leavesOf } from './csg.js';
import { decompose, type Leaf } from './decomposition.js';
import { entryOf } from './memo.js';
import type { Box, Point } from './shape.js';
import { along, dot, length } from './solids/vectors.js';

/** Past this many functions, the search costs more than the cut. */
const MAX_FUNCTIONS = 200;
const STARTS = 6;
/** Surfaces this near, as a share of the coordinates, are one. */
const ROUNDING = 64 * Number.EPSILON;

/** Point k of Roberts' sequence, which fills a box evenly. */
export function spreadOver(box: Box, k: number): Point {
  const [x, y, z = 0] = box.map(
    ([low, high], axis) => low + (high - low) * ((0.5 + k / 1.2207440846 ** (axis + 1)) % 1),
  );
  return [x, y, z];
}

/** A function's surface, as that of an earlier function or of itself, and whether the two have opposite signs. */
interface Surface {
  readonly first: Leaf;
  readonly isReversed: boolean;
  /** Some of its points. */
  readonly points: readonly Point[];
}

/** Two smooth functions have one surface if each vanishes at several points of the other's. */
function surfacesOf(leaves: readonly Leaf[], box: Box): Map<Leaf, Surface> {
  const evaluate = compilePoint(
    leaves.flatMap(({ expression }) => [expression, ...gradient(expression, 3)]),
  );
  const tolerance = ROUNDING * Math.max(...box.flat().map(Math.abs));
  const slopeIn = (jets: Float64Array, k: number): Point => [
    jets[4 * k + 1],
    jets[4 * k + 2],
    jets[4 * k + 3],
  ];
  const vanishes = (jets: Float64Array, k: number, reach = tolerance): boolean =>
    Math.abs(jets[4 * k]) < reach * length(slopeIn(jets, k));
  // All the functions' jets at the points to which Newton's method leads on each surface.
  const samples = leaves.map((_, k) =>
    Array.from({ length: STARTS }, (__, start) => {
      const jets = new Float64Array(4 * leaves.length);
      let point = spreadOver(box, start + 1);
      for (let step = 0; step < 30; step++) {
        evaluate(point[0], point[1], point[2], jets);
        if (vanishes(jets, k, tolerance / 8)) return [{ point, jets }];
        const slope = slopeIn(jets, k);
        point = along(point, -jets[4 * k] / dot(slope, slope), slope);
      }
      return [];
    }).flat(),
  );
  const liesOn = (k: number, j: number): boolean =>
    2 * samples[k].length >= STARTS && samples[k].every(({ jets }) => vanishes(jets, j));
  return new Map(
    leaves.map((own, k) => {
      const j = leaves.findIndex((_, i) => i === k || (liesOn(k, i) && liesOn(i, k)));
      const jets = samples[k][0]?.jets;
      return [
        own,
        {
          first: leaves[j],
          isReversed: j < k && dot(slopeIn(jets, k), slopeIn(jets, j)) < 0,
          points: samples[k].map(({ point }) => point),
        },
      ];
    }),
  );
}

/** One place of a leaf in a tree. */
interface Use {
  /** Whether the tree would hold where the leaf is negative, but for the `factors` that it is multiplied by. */
  readonly isUpright: boolean;
  readonly factors: readonly Csg<Leaf>[];
}

/** A function that is negative where a tree holds. */
function formulaOf(
  tree: Csg<Leaf>,
  ofLeaf: (f: Leaf, use: Use) => Scalar,
  use: Use = { isUpright: true, factors: [] },
): Scalar {
  if (typeof tree === 'boolean') return constant(tree ? -1 : 1);
  if (tree.op === 'leaf') return ofLeaf(tree.leaf, use);
  if (tree.op === 'not')
    return neg(formulaOf(tree.a, ofLeaf, { ...use, isUpright: !use.isUpright }));
  const times = (own: Csg<Leaf>, other: Csg<Leaf>): Scalar =>
    formulaOf(own, ofLeaf, { ...use, factors: [...use.factors, other] });
  if (tree.op === 'xor') return mul(times(tree.a, tree.b), times(tree.b, tree.a));
  return apply(
    tree.op === 'and' ? 'max' : 'min',
    formulaOf(tree.a, ofLeaf, use),
    formulaOf(tree.b, ofLeaf, use),
  );
}

/** About f + shiftOf(f), but with a surface that has the shape on both sides moved as one, and with factors kept apart. */
export function shiftedTogether(f: Scalar, box: Box, shiftOf: (f: Scalar) => number): Scalar {
  const tree = decompose(f);
  const leaves = leavesOf(tree).filter(({ cases }) => !cases);
  const plain = (): Scalar => add(f, constant(shiftOf(f)));
  const isSingle = typeof tree === 'boolean' || tree.op === 'leaf';
  if (isSingle || leaves.length === 0 || leaves.length > MAX_FUNCTIONS) return plain();
  const surfaces = surfacesOf(leaves, box);
  const surfaceOf = (own: Leaf): Surface =>
    surfaces.get(own) ?? { first: own, isReversed: false, points: [] };
  // For each surface, whether the shape lies on the negative side of its first function, wherever it is used.
  const sides = new Map<Leaf, Set<boolean>>();
  let [hasFactors, factorsCross] = [false, false];
  formulaOf(tree, (own, { isUpright, factors }) => {
    const { first, isReversed, points } = surfaceOf(own);
    const flips = points.map(
      (point) =>
        factors.filter((other) => holds(other, (g) => g.jetAt(point)[0] < 0)).length % 2 === 1,
    );
    hasFactors ||= factors.length > 0;
    factorsCross ||= factors.length > 0 && new Set(flips).size !== 1;
    entryOf(sides, first, () => new Set()).add((isUpright !== isReversed) !== flips.includes(true));
    return own.expression;
  });
  if (factorsCross || !(hasFactors || [...sides.values()].some(({ size }) => size > 1)))
    return plain();
  const moved = new Map(
    [...sides].map(([first, [isUpright]]) => {
      const { expression } = first;
      return [first, add(expression, constant((isUpright ? 1 : -1) * shiftOf(expression)))];
    }),
  );
  return formulaOf(tree, (own) => {
    const { first, isReversed } = surfaceOf(own);
    return isReversed ? neg(moved.get(first) as Scalar) : (moved.get(first) as Scalar);
  });
}
