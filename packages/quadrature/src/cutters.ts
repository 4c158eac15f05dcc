import { InputError } from '@cutfem/expressions';
import { Composite, decompose, LevelSet, Region, type Shape, Solid } from '@cutfem/geometry';
import { CompositeCutter } from './composite-cutter.js';
import { RegionCutter } from './curves/region-cutter.js';
import type { Background, Cutter } from './cutter.js';
import { ExactCutter } from './implicit/exact-cutter.js';
import { InterpolatedCutter } from './implicit/interpolated-cutter.js';
import { MappedCutter } from './implicit/mapped-cutter.js';
import { SolidCutter } from './solids/solid-cutter.js';

/** The cutter of each kind of shape. No shape means all of space. On a mapped grid, curves and faces must be in the grid's coordinates already. */
export function cutterFor(shape: Shape | undefined, background: Background): Cutter {
  if (shape === undefined) return new ExactCutter(true, background);
  if (shape instanceof LevelSet) {
    const expression = shape.expression(background.dim);
    const degree = shape.interpolationDegree;
    const map = background.map?.ofShapes;
    if (map && degree) throw new InputError('A level set cannot be interpolated on a mapped grid.');
    if (map) return new MappedCutter(decompose(expression), map, background);
    if (degree !== undefined) return new InterpolatedCutter(expression, degree, background);
    return new ExactCutter(decompose(expression), background);
  }
  if (shape instanceof Region) {
    if (background.dim !== 2) throw new InputError('A region of the plane needs a 2D mesh.');
    return RegionCutter.of(shape, background);
  }
  if (shape instanceof Solid) {
    if (background.dim !== 3) throw new InputError('A solid needs a 3D mesh.');
    return new SolidCutter(shape, background);
  }
  if (shape instanceof Composite)
    return CompositeCutter.of(shape, background, (body) => cutterFor(body, background));
  throw new InputError(
    'This is not a shape. Make one with levelSet("…"), a primitive, region(…) or solid(…).',
  );
}
