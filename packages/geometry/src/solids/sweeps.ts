// Solids that a region of the plane sweeps out.

import { checkOptions, formatPoint, InputError } from '@cutfem/expressions';
import { signChanges } from '../bernstein.js';
import { arc, direction } from '../curves/curve.js';
import { Region } from '../curves/region.js';
import { checkPartName } from '../part-names.js';
import type { Point } from '../shape.js';
import { flipped } from './faces.js';
import { Net } from './net.js';
import type { Face } from './patch.js';
import { Shell } from './shell.js';
import { Solid } from './solid.js';
import { trimmedFaces } from './surface.js';

/** Options of `extrude` and `revolve`. */
export interface SweepOptions {
  /** Names for the faces at which it starts and ends. The others keep the names of their curves. */
  readonly ends?: readonly string[];
}

function checkSweep(profile: Region, from: number, to: number, { ends }: SweepOptions): void {
  if (!(profile instanceof Region))
    throw new InputError('Only a region of the plane can be swept.');
  if (!(Number.isFinite(to - from) && from < to))
    throw new InputError(
      `A sweep runs from a lower number to a higher one, not from ${from} to ${to}.`,
    );
  if (ends && !(Array.isArray(ends) && ends.map(checkPartName).length === 2))
    throw new InputError('Name both ends, or neither.');
}

/** A region, placed in space by an affine map. */
function flatFaces(profile: Region, place: (x: number, y: number) => Point, name?: string): Face[] {
  const [u, v] = profile.box.map(([from, to]) => ({ from, to }));
  const surface = Net.of([u.from, u.to].map((x) => [v.from, v.to].map((y) => [...place(x, y), 1])));
  return trimmedFaces(surface, profile, u, v).map((face) => ({ ...face, name }));
}

/** The prism over a region, between two values of z. */
export function extrude(
  profile: Region,
  from: number,
  to: number,
  options: SweepOptions = {},
): Solid {
  checkOptions('extrude', options, ['ends']);
  checkSweep(profile, from, to, options);
  const sides = profile.outline.loops.flat().map(({ wx, wy, w, name }) => ({
    surface: Net.of(
      w.map((weight, j) => [from, to].map((z) => [wx[j], wy[j], weight * z, weight])),
    ),
    name,
  }));
  const [bottom, top] = [from, to].map((z, k) =>
    flatFaces(profile, (x, y) => [x, y, z], options.ends?.[k]),
  );
  return new Solid(new Shell([...sides, ...bottom.map(flipped), ...top]));
}

/**
 * What a region sweeps as it turns about the z axis between two angles, by default all the way.
 * The region's x is the distance from the axis, and its y becomes z.
 */
export function revolve(
  profile: Region,
  from = 0,
  to = 2 * Math.PI,
  options: SweepOptions = {},
): Solid {
  checkOptions('revolve', options, ['ends']);
  checkSweep(profile, from, to, options);
  const noise = 1e-14 * Math.max(...profile.outline.bounds.map(Math.abs));
  const curves = profile.outline.loops.flat();
  for (const curve of curves) {
    const [t = curve.start[0] < -noise ? 0 : undefined] = signChanges(curve.wx, noise);
    if (t === undefined) continue;
    throw new InputError(
      `A region to revolve must lie in x ≥ 0, but leaves it at ${formatPoint(curve.at(t))}.`,
    );
  }
  const turns = arc([0, 0], 1, from, to).pieces;
  const sides = curves
    .filter(({ wx }) => wx.some((x) => x > noise))
    .flatMap(({ wx, wy, w, name }) =>
      turns.map((turn) => {
        const radii = wx.map((x) => (Math.abs(x) > noise ? x : 0));
        const rows = turn.w.map((weight, i) =>
          w.map((_, j) => [
            turn.wx[i] * radii[j],
            turn.wy[i] * radii[j],
            weight * wy[j],
            weight * w[j],
          ]),
        );
        return { surface: Net.of(rows), name };
      }),
    );
  if (to - from > 2 * Math.PI - 1e-12) return new Solid(new Shell(sides));
  const [first, last] = [from, to].map((angle, k) => {
    const [cos, sin] = direction(angle);
    return flatFaces(profile, (r, z) => [r * cos, r * sin, z], options.ends?.[k]);
  });
  return new Solid(new Shell([...sides, ...first, ...last.map(flipped)]));
}
