// The elements of a domain. An interface gives it two sides, each cut from the mesh on its own, so
// that a cell which the interface crosses holds one element of each.

import { InputError } from '@cutfem/expressions';
import { LevelSet, type Shape } from '@cutfem/geometry';
import { type Cutter, cutterFor } from '@cutfem/quadrature';
import { type Classification, classify } from './classification.js';
import type { Mesh } from './mesh.js';

export interface Side extends Classification {
  readonly cutter: Cutter;
  /** The domain's number for the side's element 0. */
  readonly first: number;
}

function shapesOf(shape: Shape | undefined, divider: LevelSet | undefined): (Shape | undefined)[] {
  if (divider === undefined) return [shape];
  if (!(divider instanceof LevelSet))
    throw new InputError(
      'An interface is a level set. Make one with levelSet("…") or a primitive.',
    );
  const halves = [divider, divider.complement()];
  if (shape === undefined) return halves;
  if (!(shape instanceof LevelSet) || shape.interpolationDegree || divider.interpolationDegree)
    throw new InputError('A shape and its interface must be level sets that are not interpolated.');
  return halves.map((half) => shape.intersect(half));
}

export function cutSides(
  mesh: Mesh,
  shape: Shape | undefined,
  divider: LevelSet | undefined,
  allOfSpace: Cutter,
): Side[] {
  let count = 0;
  const sides = shapesOf(shape, divider).map((own) => {
    const cutter = cutterFor(own, mesh);
    const side = { ...classify(mesh, cutter, allOfSpace), cutter, first: count };
    count += side.elementToCell.length;
    return side;
  });
  if (count === 0) {
    throw new InputError(
      `The domain is empty: the shape has no part in the box ${JSON.stringify(mesh.box)}. A level set must be negative inside.`,
    );
  }
  const empty = sides.findIndex(({ elementToCell }) => elementToCell.length === 0);
  if (empty < 0) return sides;
  throw new InputError(
    `The interface misses the domain: its level set is ${empty ? 'negative' : 'positive'} in all of it.`,
  );
}
