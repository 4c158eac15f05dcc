import { InputError } from '@cutfem/expressions';
import { Composite } from '../composite.js';
import { LevelSet } from '../level-set.js';
import { checkPartName } from '../part-names.js';
import { EmptyShapeError, type Point, type Shape } from '../shape.js';
import { imageOf, rotation, scaling, type Transform, translation } from '../transforms.js';
import type { Bezier } from './bezier.js';
import { Curve, checkMagnitude, checkPlanar } from './curve.js';
import { orientedLoops, toleranceOf } from './loops.js';
import { Outline } from './outline.js';
import { overlay } from './overlay.js';

function areAlike(others: readonly (Region | LevelSet)[]): others is Region[] {
  return !others.some((other) => other instanceof LevelSet);
}

/** A part of the plane, given exactly by the curves round it. */
export class Region implements Shape {
  /** What messages call this kind of shape. */
  readonly kind: string = 'region';
  /** The names of the parts of its boundary. */
  readonly parts: readonly string[];
  /** @internal The region lies to the left of every curve. */
  readonly outline: Outline;
  /** @internal Its curves are exact. */
  readonly noise: number = 0;

  /** @internal Use {@link region}. */
  constructor(loops: readonly (readonly Bezier[])[], parts?: readonly string[]) {
    if (loops.length === 0) throw new EmptyShapeError('The region is empty.');
    this.outline = new Outline(loops);
    checkMagnitude(Math.max(...this.outline.bounds.map(Math.abs)));
    this.parts = parts ?? [...new Set(loops.flat().flatMap(({ name }) => name ?? []))];
  }

  /** The least box that holds it: the low and high end of each axis. */
  get box(): number[][] {
    const curves = this.outline.loops.flat();
    return [0, 1].map((axis) => {
      const values = curves.flatMap((curve) => curve.extremes(axis));
      return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    });
  }

  /** What lies in it or in any of the others. */
  union(...others: Region[]): Region;
  /** What lies in it or in any of the others. With a level set among them, it is a composite. */
  union(...others: (Region | LevelSet)[]): Composite;
  union(...others: (Region | LevelSet)[]): Region | Composite {
    return areAlike(others)
      ? this.combine(others, (a, b) => a || b)
      : new Composite(this).union(...others);
  }

  /** What lies in it and in all of the others. */
  intersect(...others: Region[]): Region;
  /** What lies in it and in all of the others. With a level set among them, it is a composite. */
  intersect(...others: (Region | LevelSet)[]): Composite;
  intersect(...others: (Region | LevelSet)[]): Region | Composite {
    return areAlike(others)
      ? this.combine(others, (a, b) => a && b)
      : new Composite(this).intersect(...others);
  }

  /** What lies in it and in none of the others. */
  subtract(...others: Region[]): Region;
  /** What lies in it and in none of the others. With a level set among them, it is a composite. */
  subtract(...others: (Region | LevelSet)[]): Composite;
  subtract(...others: (Region | LevelSet)[]): Region | Composite {
    return areAlike(others)
      ? this.combine(others, (a, b) => a && !b)
      : new Composite(this).subtract(...others);
  }

  /** All that lies outside it, as for a flow round it. */
  complement(): Composite {
    return new Composite(this).complement();
  }

  /** Gives a name to all of its boundary that has none. */
  named(name: string): Region {
    checkPartName(name);
    return this.with((curve) => curve.named(curve.name ?? name));
  }

  /** Moves it by a vector. */
  translate(by: Point): Region {
    return this.moved(translation(checkPlanar(by, 'An offset')));
  }

  /** Scales about the origin. */
  scale(factor: number): Region {
    return this.moved(scaling(factor));
  }

  /** Turns anticlockwise about the origin, in radians. */
  rotate(angle: number): Region {
    return this.moved(rotation(angle));
  }

  private moved(transform: Transform): Region {
    return this.with((curve) => curve.mapped((point) => imageOf(point, transform)));
  }

  private with(change: (curve: Bezier) => Bezier): Region {
    return new Region(this.outline.loops.map((loop) => loop.map(change)));
  }

  private combine(others: readonly Region[], holds: (a: boolean, b: boolean) => boolean): Region {
    return others.reduce<Region>((result, other) => {
      if (!(other instanceof Region))
        throw new InputError('A region combines only with other regions, and with level sets.');
      const outlines = [result.outline, other.outline] as const;
      return new Region(overlay(outlines, holds, Math.max(...outlines.map(toleranceOf))));
    }, this);
  }
}

/**
 * The region within closed loops, each a curve or a list of curves in order. They may run either
 * way, and a loop within another is a hole.
 */
export function region(...loops: (Curve | readonly Curve[])[]): Region {
  const lists = loops.map((loop) => [loop].flat());
  if (lists.length === 0 || !lists.flat().every((curve) => curve instanceof Curve))
    throw new InputError('A region needs one or more loops of curves, such as circle([0, 0], 1).');
  return new Region(orientedLoops(lists));
}
