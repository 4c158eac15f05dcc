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
import { cutterOnCharts } from './chart-cutter.js';
import { CompositeCutter } from './composite-cutter.js';
import { RegionCutter } from './curves/region-cutter.js';
import type { Background, Cutter } from './cutter.js';
import { ExactCutter } from './implicit/exact-cutter.js';
import { InterpolatedCutter } from './implicit/interpolated-cutter.js';
import { MappedCutter } from './implicit/mapped-cutter.js';
import { SolidCutter } from './solids/solid-cutter.js';
import { TiledCutter, type TiledShape } from './tiled-cutter.js';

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
  if (!toGrid) return RegionCutter.of(shape, background);
  return cutterOnCharts(toGrid(), background, (chart) =>
    RegionCutter.of(chart.region(shape), background),
  );
}

function solidCutter(shape: Solid, background: Background, toGrid: ToGrid): Cutter {
  if (background.dim !== 3) throw new InputError('A solid needs a 3D mesh.');
  if (!toGrid) return new SolidCutter(shape, background);
  return cutterOnCharts(
    toGrid(),
    background,
    (chart) => new SolidCutter(chart.solid(shape), background),
  );
}

function compositeCutter(shape: Composite, background: Background): Cutter {
  if (background.map?.ofShapes) {
    throw new InputError(
      `A ${shape.body.kind} that is combined with level sets needs a grid that is neither mapped nor graded.`,
    );
  }
  return CompositeCutter.of(shape, background, (body) => cutterFor(body, background));
}

/** A kind of shape of your own that brings its whole cutter, as one with curved rules must. */
export interface CutterShape extends Shape {
  /** Called once for each domain that is cut from the shape. */
  cutter(background: Background): Cutter;
}

function checkMethods<T>(what: string, owner: T, names: readonly (keyof T & string)[]): void {
  const absent = names.find((name) => typeof owner?.[name] !== 'function');
  if (absent) throw new InputError(`The ${what} needs a function "${absent}".`);
}

function usersCutter(shape: Shape, background: Background): Cutter {
  if (shape.box && shape.box.length !== background.dim)
    throw new InputError(
      `The ${shape.kind} is ${shape.box.length}D, but the mesh is ${background.dim}D.`,
    );
  if ('cutter' in shape) {
    const cutter = (shape as CutterShape).cutter(background);
    checkMethods(`cutter of the ${shape.kind}`, cutter, ['within', 'cut']);
    return cutter;
  }
  checkMethods(shape.kind, shape as TiledShape, ['holds', 'tiles']);
  if (background.map?.ofShapes)
    throw new InputError(`The ${shape.kind} needs a grid that is neither mapped nor graded.`);
  return new TiledCutter(shape as TiledShape, background.dim, new ExactCutter(true, background));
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
  const own = shape as Partial<CutterShape & TiledShape> | null;
  if (own?.cutter || own?.tiles) return usersCutter(shape, background);
  throw new InputError(
    'This is not a shape. Make one with levelSet("…"), a primitive, region(…) or solid(…).',
  );
}
