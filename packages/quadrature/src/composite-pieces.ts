// The connected pieces of a composite's part of a cell. The signs of the level set's smooth functions
// divide each piece of the body, and of its exterior, into atoms. Each atom is taken to be connected,
// and two are joined if they share some surface.

import {
  type Csg,
  DisjointSets,
  entryOf,
  holds,
  join,
  type Leaf,
  leaf,
  leavesOf,
  negate,
  space,
} from '@cutfem/geometry';
import type { Cell } from './cell.js';
import { AXES, mapPoint, type Vector } from './frame.js';
import { formulaLeaf } from './implicit/cell-cut.js';
import { treeOf } from './implicit/pieces.js';
import {
  bulgeDirection,
  gapDirection,
  slopeOf,
  tangencyRidges,
  turningAxis,
} from './implicit/ridges.js';
import { Rule } from './rule.js';
import type { TiledCut } from './tiles/tiled-cut.js';

/** The body or its exterior, with the level set that counts there, and the one on the other side of its boundary. */
export interface Side<T> {
  readonly body: T;
  readonly own: Csg<Leaf>;
  readonly other: Csg<Leaf>;
}

/** Past this many functions in a cell, a level set parts nothing. */
const MAX_FUNCTIONS = 24;
const ORDER = 3;
/** A solid's tiles are signed. Weights that cancel to this share cover nothing. */
const CANCELLED = 1e-5;

/** Sums of signed weights. */
class Tally {
  private readonly sums = new Map<number, { net: number; gross: number }>();

  add(key: number, weight: number): void {
    const sum = entryOf(this.sums, key, () => ({ net: 0, gross: 0 }));
    sum.net += weight;
    sum.gross += Math.abs(weight);
  }

  keysAbove(least: number): number[] {
    return [...this.sums].flatMap(([key, { net, gross }]) =>
      net > least + CANCELLED * gross ? key : [],
    );
  }
}

function visit(
  { points, normals, weights, count }: Rule,
  cell: Cell,
  take: (point: Vector, normal: Vector, weight: number) => void,
): void {
  for (let q = 0; q < count; q++) {
    const [point, normal] = [points, normals].map((own) => [...own.subarray(3 * q, 3 * q + 3)]);
    take(mapPoint(cell.frame, point), normal, weights[q]);
  }
}

/** All of space, written so that a rule breaks at each of these functions. */
const brokenAt = (functions: readonly Leaf[]): Csg<Leaf> =>
  functions.reduce<Csg<Leaf>>(
    (all, f) => join('and', all, join('or', leaf(f), negate(leaf(f)))),
    true,
  );

/** Bit k is set where function k is negative. */
const atomAt = (functions: readonly Leaf[], point: Vector): number =>
  functions.reduce((bits, f, k) => (f.jetAt(point)[0] < 0 ? bits | (1 << k) : bits), 0);

/** The direction along a body's boundary that leads past the place where a surface is most nearly tangent to it. */
function glancingDirection(formula: Leaf, boundary: Rule, cell: Cell): Vector | undefined {
  const slopeAt = slopeOf(formula);
  let best: { normal: Vector; sine: number } | undefined;
  visit(boundary, cell, (point, normal) => {
    const sine = space.length(space.cross(space.unit(slopeAt(point)), normal));
    if (sine < (best?.sine ?? 0.5)) best = { normal, sine };
  });
  const normal = best?.normal;
  const axis = normal && turningAxis(cell, slopeAt, () => normal);
  return normal && axis !== undefined ? space.cross(normal, AXES[axis]) : undefined;
}

/** A side's functions, and then the ridges that may part their atoms. */
function functionsOf({ body, own: tree }: Side<TiledCut>, cell: Cell, extent: Vector): Leaf[] {
  const own = leavesOf(tree);
  const curved = own.filter(({ normal }) => !normal);
  const boundary = new Rule();
  if (curved.length > 0) body.surface(ORDER, boundary);
  const slopes = curved.flatMap((formula) => {
    const { f } = formulaLeaf(formula, cell, extent);
    if (f.sign(cell.reference) !== undefined) return [];
    const own = gapDirection(f, cell.reference) ?? bulgeDirection(f, cell.reference);
    const glancing = glancingDirection(formula, boundary, cell);
    const isAnother =
      !own || (glancing && space.length(space.cross(space.unit(own), glancing)) > 1e-6);
    return [own, isAnother && glancing].flatMap((direction) =>
      direction ? formula.along(direction) : [],
    );
  });
  const all = [...own, ...slopes, ...tangencyRidges(own, cell)];
  return [all, own].find(({ length }) => length <= MAX_FUNCTIONS) ?? [];
}

/** One piece of a side's body, and the functions that divide it. */
interface Part extends Side<TiledCut> {
  readonly side: number;
  readonly functions: readonly Leaf[];
}

const selects = ({ own, functions }: Part, atom: number): boolean =>
  functions.length === 0 || holds(own, (f) => (atom & (1 << functions.indexOf(f))) !== 0);

const within = ({ own, functions }: Part, atoms: readonly number[]): Csg<Leaf> =>
  functions.length === 0 ? own : treeOf(atoms, functions);

/** Whether there is at most one way to be in it, as in a corner. */
function isOneAtom(part: Part): boolean {
  const { length } = part.functions;
  const all = Array.from({ length: length > 8 ? 0 : 2 ** length }, (_, atom) => atom);
  return length <= 8 && all.filter((atom) => selects(part, atom)).length < 2;
}

/** The atoms of a cell, and which of them meet. */
class Atoms {
  readonly all: { part: Part; atom: number }[];

  constructor(
    private readonly cell: Cell,
    private readonly parts: readonly Part[],
  ) {
    this.all = parts.flatMap((part) => {
      const { body, own, functions } = part;
      const [rule, volumes] = [new Rule(), new Tally()];
      body.volume(ORDER, rule, undefined, undefined, join('and', own, brokenAt(functions)));
      visit(rule, cell, (point, _, weight) => volumes.add(atomAt(functions, point), weight));
      return volumes.keysAbove(0).flatMap((atom) => (selects(part, atom) ? { part, atom } : []));
    });
  }

  /** Those that share more than the `least` surface with one. */
  neighboursOf(index: number, least: number, rounding: number): number[] {
    const { cell } = this;
    const { part, atom } = this.all[index];
    const [rule, areas] = [new Rule(), new Tally()];
    const tree = within(part, [atom]);
    if (part.functions.length > 0) part.body.section(ORDER, rule, undefined, tree);
    visit(rule, cell, (point, normal, weight) => {
      // The step is as short as will leave the atom, so that it crosses no slot.
      let beyond = atom;
      for (let step = rounding; beyond === atom && step < 1e-4 * cell.size; step *= 8)
        beyond = atomAt(part.functions, space.along(point, step, normal));
      areas.add(this.indexOf(part, beyond), weight);
    });
    const outer = this.parts.filter(({ side }) => side > part.side);
    if (outer.length > 0) {
      const [{ own, functions }] = outer;
      part.body.surface(
        ORDER,
        rule.clear(),
        undefined,
        join('and', join('and', tree, own), brokenAt(functions)),
      );
      visit(rule, cell, (point, _, weight) => {
        const gaps = outer.map(({ body }) =>
          outer.length > 1 ? body.distanceTo(cell.pullBack(point)) : 0,
        );
        areas.add(
          this.indexOf(outer[gaps.indexOf(Math.min(...gaps))], atomAt(functions, point)),
          weight,
        );
      });
    }
    return areas.keysAbove(least).filter((other) => other >= 0);
  }

  private indexOf(part: Part, atom: number): number {
    return this.all.findIndex((own) => own.part === part && own.atom === atom);
  }
}

/**
 * The sides that make up each piece, or none if there is only one. Level sets have been moved by the
 * `clearance`, so a bridge of about that width is only a point of contact.
 */
export function piecesOfSides(
  cell: Cell,
  sides: readonly Side<TiledCut>[],
  walls: readonly number[],
  extent: Vector,
  clearance: number,
): Side<TiledCut>[][] {
  const parts = sides.flatMap((own, side) => {
    const functions = functionsOf(own, cell, extent);
    return own.body
      .pieces(walls)
      .map((body): Part => ({ ...own, body: body as TiledCut, side, functions }));
  });
  if (parts.length < 2 && parts.every(isOneAtom)) return [];
  const atoms = new Atoms(cell, parts);
  const { all } = atoms;
  const groups = new DisjointSets(all.length);
  const rootsOf = (): number[] => [...new Set(all.map((_, k) => groups.rootOf(k)))];
  const least = 10 * clearance * cell.size ** (cell.reference.dim - 2);
  const rounding = 8 * Number.EPSILON * Math.max(...extent);
  for (let k = 0; k < all.length && rootsOf().length > 1; k++)
    for (const other of atoms.neighboursOf(k, least, rounding)) groups.join(k, other);
  const pieces = rootsOf().map((root) =>
    parts.flatMap((part) => {
      const own = all.filter((known, k) => known.part === part && groups.rootOf(k) === root);
      if (own.length === 0) return [];
      return {
        body: part.body,
        own: within(
          part,
          own.map(({ atom }) => atom),
        ),
        other: part.other,
      };
    }),
  );
  return pieces.length > 1 ? pieces : [];
}
