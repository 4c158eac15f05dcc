import { InputError } from '@cutfem/expressions';
import {
  Composite,
  decompose,
  LevelSet,
  type PullBack,
  Region,
  type Shape,
  Solid,
} from '@cutfem/geometry';
import { CompositeCutter } from './composite-cutter.js';
import { RegionCutter } from './curves/region-cutter.js';
import type { Background, Cutter } from './cutter.js';
import { ExactCutter } from './implicit/exact-cutter.js';
import { InterpolatedCutter } from './implicit/interpolated-cutter.js';
import { MappedCutter } from './implicit/mapped-cutter.js';
import { SolidCutter } from './solids/solid-cutter.js';

/** On a mapped grid, this carries curves and faces into the grid's coordinates. */
type ToGrid = (() => PullBack) | undefined;

function levelSetCutter(shape: LevelSet, background: Background): Cutter {
  const expression = shape.expression(background.dim);
  const degree = shape.interpolationDegree;
  const map = background.map?.ofShapes;
  if (map && degree) throw new InputError('A level set cannot be interpolated on a mapped grid.');
  if (map) return new MappedCutter(decompose(expression), map, background);
  if (degree !== undefined) return new InterpolatedCutter(expression, degree, background);
  return new ExactCutter(decompose(expression), background);
}

function regionCutter(shape: Region, background: Background, toGrid: ToGrid): Cutter {
  if (background.dim !== 2) throw new InputError('A region of the plane needs a 2D mesh.');
  return RegionCutter.of(toGrid?.().region(shape) ?? shape, background);
}

function solidCutter(shape: Solid, background: Background, toGrid: ToGrid): Cutter {
  if (background.dim !== 3) throw new InputError('A solid needs a 3D mesh.');
  return new SolidCutter(toGrid?.().solid(shape) ?? shape, background);
}

function compositeCutter(shape: Composite, background: Background): Cutter {
  if (background.map?.ofShapes) {
    throw new InputError(
      `A ${shape.body.kind} that is combined with level sets needs a grid that is neither mapped nor graded.`,
    );
  }
  return CompositeCutter.of(shape, background, (body) => cutterFor(body, background));
}

/** The one place where a kind of shape is given its cutter. No shape means all of space. */
export function cutterFor(
  shape: Shape | undefined,
  background: Background,
  toGrid?: ToGrid,
): Cutter {
  if (shape === undefined) return new ExactCutter(true, background);
  if (shape instanceof LevelSet) return levelSetCutter(shape, background);
  if (shape instanceof Region) return regionCutter(shape, background, toGrid);
  if (shape instanceof Solid) return solidCutter(shape, background, toGrid);
  if (shape instanceof Composite) return compositeCutter(shape, background);
  throw new InputError(
    'This is not a shape. Make one with levelSet("…"), a primitive, region(…) or solid(…).',
  );
}
