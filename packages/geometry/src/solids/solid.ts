import { formatPoint, InputError } from '@cutfem/expressions';
import { Composite } from '../composite.js';
import { LevelSet } from '../level-set.js';
import { entryOf } from '../memo.js';
import { checkPartName } from '../part-names.js';
import { type Point, pointOf, type Shape } from '../shape.js';
import { imageOf, rotation, scaling, type Transform, translation } from '../transforms.js';
import { combine } from './boolean.js';
import { tightExtent } from './extent.js';
import { flipped } from './faces.js';
import type { Net } from './net.js';
import { type Face, movedNet } from './patch.js';
import { normalOn, pointOn } from './sheet.js';
import { Shell } from './shell.js';
import { Surface } from './surface.js';
import { dot, type Extent } from './vectors.js';

function areAlike(others: readonly (Solid | LevelSet)[]): others is Solid[] {
  return !others.some((other) => other instanceof LevelSet);
}

/** A part of space, given exactly by the trimmed surfaces round it. */
export class Solid implements Shape {
  /** What messages call this kind of shape. */
  readonly kind: string = 'solid';
  /** The names of the parts of its boundary. */
  readonly parts: readonly string[];
  private knownExtent: Extent | undefined;

  /** @internal Use {@link solid}, {@link extrude} or {@link revolve}. */
  constructor(
    /** @internal Every face looks outward. */
    readonly shell: Shell,
    parts?: readonly string[],
  ) {
    this.parts = parts ?? [...new Set(shell.faces.flatMap(({ name }) => name ?? []))];
  }

  /** @internal Lengths within this are lost in the errors of its faces. */
  get noise(): number {
    return this.shell.noise;
  }

  /** The least box that holds it, to six digits: the low and high end of each axis. */
  get box(): number[][] {
    const { patches, tree } = this.shell;
    this.knownExtent ??= tightExtent(patches, tree.extent);
    const extent = this.knownExtent;
    return [0, 1, 2].map((axis) => [extent[axis], extent[3 + axis]]);
  }

  /** What lies in it or in any of the others. */
  union(...others: Solid[]): Solid;
  /** What lies in it or in any of the others. With a level set among them, it is a composite. */
  union(...others: (Solid | LevelSet)[]): Composite;
  union(...others: (Solid | LevelSet)[]): Solid | Composite {
    return areAlike(others)
      ? this.combine(others, (a, b) => a || b)
      : new Composite(this).union(...others);
  }

  /** What lies in it and in all of the others. */
  intersect(...others: Solid[]): Solid;
  /** What lies in it and in all of the others. With a level set among them, it is a composite. */
  intersect(...others: (Solid | LevelSet)[]): Composite;
  intersect(...others: (Solid | LevelSet)[]): Solid | Composite {
    return areAlike(others)
      ? this.combine(others, (a, b) => a && b)
      : new Composite(this).intersect(...others);
  }

  /** What lies in it and in none of the others. */
  subtract(...others: Solid[]): Solid;
  /** What lies in it and in none of the others. With a level set among them, it is a composite. */
  subtract(...others: (Solid | LevelSet)[]): Composite;
  subtract(...others: (Solid | LevelSet)[]): Solid | Composite {
    return areAlike(others)
      ? this.combine(others, (a, b) => a && !b)
      : new Composite(this).subtract(...others);
  }

  /** All that lies outside it, as for a flow round it. */
  complement(): Composite {
    return new Composite(this).complement();
  }

  /** Gives a name to all of its boundary that has none. */
  named(name: string): Solid {
    checkPartName(name);
    return this.with((face) => ({ ...face, name: face.name ?? name }));
  }

  /** Moves it by a vector. */
  translate(by: Point): Solid {
    return this.moved(translation(pointOf(by, 'An offset', 3)));
  }

  /** Scales about the origin. */
  scale(factor: number): Solid {
    return this.moved(scaling(factor), factor);
  }

  /** Turns anticlockwise about an axis through the origin, by default z, in radians. */
  rotate(angle: number, axis: Point = [0, 0, 1]): Solid {
    return this.moved(rotation(angle, axis));
  }

  private moved(transform: Transform, stretch = 1): Solid {
    const move = (point: Point): Point => imageOf(point, transform);
    // Faces go on sharing their carriers.
    const known = new Map<Net, Net>();
    const once = (net: Net): Net => entryOf(known, net, () => movedNet(net, move));
    return this.with(
      (face) => ({
        ...face,
        surface: once(face.surface),
        carrier: face.carrier && once(face.carrier),
      }),
      stretch,
    );
  }

  private with(change: (face: Face) => Face, stretch = 1): Solid {
    const { faces, flaws } = this.shell;
    const scaled = { noise: stretch * flaws.noise, gap: stretch * flaws.gap };
    return new Solid(new Shell(faces.map(change), scaled));
  }

  private combine(others: readonly Solid[], holds: (a: boolean, b: boolean) => boolean): Solid {
    return others.reduce<Solid>((result, other) => {
      if (!(other instanceof Solid))
        throw new InputError('A solid combines only with other solids, and with level sets.');
      return new Solid(combine([result.shell, other.shell], holds));
    }, this);
  }
}

/** The solid within closed surfaces. They may face either way, and a shell within another is a cavity. */
export function solid(...surfaces: Surface[]): Solid {
  if (surfaces.length === 0 || !surfaces.every((surface) => surface instanceof Surface))
    throw new InputError('A solid needs the surfaces round it, each made by patch({ points }).');
  const shell = new Shell(surfaces.flatMap(({ faces }) => faces));
  const opening = shell.findOpening();
  if (opening)
    throw new InputError(`The surfaces are open: none meets the edge at ${formatPoint(opening)}.`);
  const double = shell.findDouble();
  if (double)
    throw new InputError(
      `Two surfaces coincide at ${formatPoint(double)}. Give each face once, and join solids by a union.`,
    );
  const outward = shell.faces.map((face) => {
    const [patch] = shell.patchesOf(face);
    const { beyond, direction: ray } = shell.lookFrom(
      pointOn(patch, 0.47, 0.41),
      1e3 * shell.noise,
    );
    const leaves = dot(ray, normalOn(patch, 0.47, 0.41)) > 0;
    return leaves === (beyond.length % 2 === 0) ? face : flipped(face);
  });
  return new Solid(new Shell(outward));
}
