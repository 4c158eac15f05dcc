import type { Body } from './composite.js';
import { polygon } from './curves/curve.js';
import { Region, region } from './curves/region.js';
import { flipped } from './solids/faces.js';
import { Shell } from './solids/shell.js';
import { Solid } from './solids/solid.js';
import { extrude } from './solids/sweeps.js';

/** A large box with the body as its cavity. It holds all else whose coordinates are within `extent`. */
export function exteriorOf(body: Body, extent: number): Body {
  const far = 1.5 * Math.max(extent, ...body.box.flat().map(Math.abs));
  const square = region(polygon([-far, -far], [far, -far], [far, far], [-far, far]));
  if (body instanceof Region) {
    const holes = body.outline.loops.map((loop) => loop.map((curve) => curve.reversed()).reverse());
    return new Region([...square.outline.loops, ...holes], body.parts);
  }
  if (!(body instanceof Solid)) throw new Error(`A ${body.kind} has no exterior.`);
  const { faces, flaws } = body.shell;
  return new Solid(
    new Shell([...extrude(square, -far, far).shell.faces, ...faces.map(flipped)], flaws),
    body.parts,
  );
}
