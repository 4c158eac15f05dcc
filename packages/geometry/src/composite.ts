// A region or a solid, combined with level sets. Any such combination is one level set within the
// body and another outside it.

import { InputError, type Scalar } from '@cutfem/expressions';
import { shiftedTogether, spreadOver } from './common-surfaces.js';
import { Leaf } from './decomposition.js';
import { LevelSet } from './level-set.js';
import type { Box, Point, Shape } from './shape.js';

/** What a composite needs of a shape that is given by its boundary: a region or a solid. */
export interface Body extends Shape {
  readonly parts: readonly string[];
  readonly box: number[][];
  /** @internal Lengths within this are lost in the errors of its boundary. */
  readonly noise: number;
  union(...others: Body[]): Body;
  intersect(...others: Body[]): Body;
  subtract(...others: Body[]): Body;
  named(name: string): Body;
  translate(by: Point): Body;
  scale(factor: number): Body;
  rotate(angle: number, axis?: Point): Body;
}

export type Operation = 'union' | 'intersect' | 'subtract';

/** A level set, all of space, or none. */
export type Selection = LevelSet | boolean;

/** As a share of the body's coordinates. */
const CLEARANCE = 1e-11;
const SAMPLES = 400;

/** @internal How far a level set is moved, so that it does not lie on a face of a body. */
export function clearanceOf({ box, noise }: Body): number {
  return Math.max(CLEARANCE * Math.max(...box.flat().map(Math.abs)), 4 * noise);
}

/** @internal The size of a function's gradient near its zeros in a box. */
export function steepness(shape: LevelSet, box: Box): number {
  const { evaluate } = new Leaf(shape.expression(box.length));
  const jet = new Float64Array(4);
  const samples = Array.from({ length: SAMPLES }, (_, k) => {
    const [x, y, z] = spreadOver(box, k);
    evaluate(x, y, z, jet);
    const slope = Math.hypot(jet[1], jet[2], jet[3]);
    return { slope, distance: Math.abs(jet[0]) / slope };
  }).filter(({ distance }) => Number.isFinite(distance));
  const slopes = samples
    .sort((a, b) => a.distance - b.distance)
    .slice(0, SAMPLES / 20)
    .map(({ slope }) => slope);
  return slopes.sort((a, b) => a - b)[slopes.length >> 1] ?? 0;
}

/**
 * A level set's surface often lies on a face of the body. Moved by a hair, so that what is added or
 * taken away grows, it leaves no film and no slit there.
 */
function grown(shape: LevelSet, body: Body, sign: number): LevelSet {
  if (shape.interpolationDegree)
    throw new InputError(`An interpolated level set does not combine with a ${body.kind}.`);
  const { box } = body;
  const shiftOf = (f: Scalar): number =>
    -sign * clearanceOf(body) * steepness(new LevelSet(() => f), box);
  const moved = shiftedTogether(shape.expression(box.length), box, shiftOf);
  return new LevelSet(() => moved);
}

function combined(own: Selection, operation: Operation, other: LevelSet): Selection {
  if (own instanceof LevelSet) return own[operation](other);
  if (operation === 'union') return own || other;
  return own && (operation === 'intersect' ? other : other.complement());
}

/**
 * A region or a solid combined with level sets, or turned inside out. Their Booleans and
 * `complement` make one.
 */
export class Composite implements Shape {
  /** What messages call this kind of shape. */
  readonly kind: string = 'composite';

  /** @internal Combine a region or a solid with a level set. */
  constructor(
    /** @internal */
    readonly body: Body,
    /** @internal What counts within the body. */
    readonly inside: Selection = true,
    /** @internal What counts outside it. */
    readonly outside: Selection = false,
  ) {}

  /** The names of the body's parts. A level set's surface has no name. */
  get parts(): readonly string[] {
    return this.body.parts;
  }

  /** The body's box, unless the shape may reach past that. */
  get box(): number[][] | undefined {
    return this.outside === false ? this.body.box : undefined;
  }

  /** What lies in it or in any of the others. */
  union(...others: (LevelSet | Body)[]): Composite {
    return this.combine('union', others);
  }

  /** What lies in it and in all of the others. */
  intersect(...others: (LevelSet | Body)[]): Composite {
    return this.combine('intersect', others);
  }

  /** What lies in it and in none of the others. */
  subtract(...others: (LevelSet | Body)[]): Composite {
    return this.combine('subtract', others);
  }

  /** All that lies outside it. */
  complement(): Composite {
    const [inside, outside] = [this.inside, this.outside].map((own) =>
      own instanceof LevelSet ? own.complement() : !own,
    );
    return new Composite(this.body, inside, outside);
  }

  /** Gives a name to all of its body's boundary that has none. */
  named(name: string): Composite {
    return new Composite(this.body.named(name), this.inside, this.outside);
  }

  /** Moves it by a vector. */
  translate(by: Point): Composite {
    return this.moved((shape) => shape.translate(by));
  }

  /** Scales about the origin. */
  scale(factor: number): Composite {
    return this.moved((shape) => shape.scale(factor));
  }

  /** Turns anticlockwise about the origin, in radians; in 3D about `axis`, by default z. */
  rotate(angle: number, axis?: Point): Composite {
    return this.moved((shape) => shape.rotate(angle, axis));
  }

  private moved(move: (shape: LevelSet | Body) => Shape): Composite {
    const [inside, outside] = [this.inside, this.outside].map((own) =>
      own instanceof LevelSet ? (move(own) as LevelSet) : own,
    );
    return new Composite(move(this.body) as Body, inside, outside);
  }

  private combine(operation: Operation, others: readonly (LevelSet | Body)[]): Composite {
    // The order does not matter, and bodies combine best before any level set.
    const bodies = others.filter((other) => !(other instanceof LevelSet)) as Body[];
    const { body, inside, outside } = bodies.reduce<Composite>(
      (own, other) => own.withBody(operation, other),
      this,
    );
    const levelSets = others
      .filter((other) => other instanceof LevelSet)
      .map((other) => grown(other, body, operation === 'intersect' ? -1 : 1));
    const [within, beyond] = [inside, outside].map((own) =>
      levelSets.reduce((result, other) => combined(result, operation, other), own),
    );
    return new Composite(body, within, beyond);
  }

  /** A second body must merge with the first, which it can where the operation settles one side. */
  private withBody(operation: Operation, other: Body): Composite {
    const { body, inside, outside } = this;
    const merged = (own: Operation): Composite => new Composite(body[own](other), inside, outside);
    const settled = operation === 'union';
    if (inside === settled && operation !== 'intersect') return merged('union');
    if (outside === settled) return merged(operation === 'intersect' ? 'intersect' : 'subtract');
    throw new InputError(
      'Combine the regions or solids with each other first, and then with the level sets.',
    );
  }
}
