// The connected pieces of a level set's part of a cell. The signs of its smooth functions divide
// that part into atoms. Each atom is taken to be connected, so that an error can join two pieces
// but never part one; two atoms are joined if they share some surface.

import { type Csg, entryOf, holds, join, leaf, negate } from '@cutfem/geometry';
import { Cell } from '../cell.js';
import { Rule } from '../rule.js';
import type { LocalFunction } from './local-function.js';
import { Reduction } from './reduction.js';
import { Region } from './region.js';

/** Past this many functions in a cell, its part is taken as one piece. */
const MAX_FUNCTIONS = 12;

const FILM = 1e-10;
/** Where surfaces meet at a point, rounding leaves atoms smaller than this, which join nothing. */
const SPECK = 1e-23;

/** Bit k is set where function k is negative. */
type Atom = number;

function atomAt(functions: readonly LocalFunction[], a: number, b: number, c: number): Atom {
  return functions.reduce((bits, f, k) => (f.value(a, b, c) < 0 ? bits | (1 << k) : bits), 0);
}

/** The atoms that a region's tree selects, with their volumes in the reference cell. */
function atomsOf({ cell, tree }: Region, functions: readonly LocalFunction[]): Map<Atom, number> {
  const rule = new Rule();
  new Reduction(cell.dim).volume(new Region(cell, tree, functions).pruned(), 0, rule);
  const atoms = new Map<Atom, number>();
  for (let q = 0; q < rule.count; q++) {
    const atom = atomAt(
      functions,
      rule.points[3 * q],
      rule.points[3 * q + 1],
      rule.points[3 * q + 2],
    );
    atoms.set(atom, (atoms.get(atom) ?? 0) + rule.weights[q]);
  }
  return atoms;
}

export function treeOf<F>(atoms: readonly Atom[], functions: readonly F[]): Csg<F> {
  const signed = (atom: Atom): Csg<F>[] =>
    functions.map((f, k) => (atom & (1 << k) ? leaf(f) : negate(leaf(f))));
  return atoms
    .map((atom) => signed(atom).reduce((a, b) => join('and', a, b)))
    .reduce((a, b) => join('or', a, b));
}

/** The size of the boundary of some atoms, within the reference cell. */
function perimeter({ cell }: Region, tree: Csg<LocalFunction>): number {
  const unit = new Cell(cell);
  unit.vertices.set(cell.vertices.flat());
  unit.update();
  const rule = new Rule();
  new Reduction(cell.dim).surface(new Region(cell, tree, []).pruned(), unit, 3, rule);
  return rule.total;
}

function selects(region: Region, functions: readonly LocalFunction[], atom: Atom): boolean {
  return holds(region.tree, (f) => (atom & (1 << functions.indexOf(f))) !== 0);
}

/** Whether these functions may tell pieces apart. With one way to be inside, as in a corner, they cannot. */
export function mayPart(region: Region, functions: readonly LocalFunction[]): boolean {
  if (functions.length < 2 || functions.length > MAX_FUNCTIONS) return false;
  const atoms = Array.from({ length: 2 ** functions.length }, (_, atom) => atom);
  return atoms.filter((atom) => selects(region, functions, atom)).length > 1;
}

/** Merges the groups that meet, directly or through others. */
function merged(groups: readonly Atom[][], meet: (a: Atom[], b: Atom[]) => boolean): Atom[][] {
  let pieces: Atom[][] = [];
  for (const group of groups) {
    const met = pieces.filter((piece) => meet(piece, group));
    const union = met.length > 0 ? [...met.flat(), ...group] : group;
    pieces = [...pieces.filter((piece) => !met.includes(piece)), union];
  }
  return pieces;
}

/** The atoms of each piece, over these functions: the region's own, and then any that may part them. */
export function connectedAtoms(region: Region, functions: readonly LocalFunction[]): Atom[][] {
  if (!mayPart(region, functions)) return [];
  const volumes = atomsOf(region, functions);
  const atoms = [...volumes.keys()].filter(
    (atom) => selects(region, functions, atom) && Number(volumes.get(atom)) > SPECK,
  );
  const ownBits = (1 << region.functions.length) - 1;

  const areNeighbours = (x: Atom, y: Atom): boolean => {
    const changes = x ^ y;
    if (changes & ownBits) return (changes & (changes - 1)) === 0;
    // A ridge along a face cuts off a film whose sides are too close to measure.
    return [x, y].some((atom) => Number(volumes.get(atom)) < FILM);
  };
  // Signs settle most pairs. Each of the others costs rules on surfaces, so they come last.
  const groups = merged(
    atoms.map((atom) => [atom]),
    (a, b) => a.some((x) => b.some((y) => areNeighbours(x, y))),
  );

  const perimeters = new Map<string, number>();
  const sizeOf = (some: readonly Atom[]): number =>
    entryOf(perimeters, some.join(), () => perimeter(region, treeOf(some, functions)));
  return merged(groups, (a, b) => sizeOf([...a, ...b]) < (sizeOf(a) + sizeOf(b)) * (1 - 1e-6));
}
