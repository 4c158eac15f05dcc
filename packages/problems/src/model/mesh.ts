// The `mesh` section.

import { describeShape } from '@cutfem/expressions';
import { key } from '@cutfem/forms';
import type { GridMap } from '@cutfem/geometry';
import { type Box, type Grading, grid, MAX_MESH_SIZE, type Mesh, readGmsh } from '@cutfem/meshes';
import type { Entry } from '../file/entry.js';
import { about } from '../file/locate.js';
import { type ReadFile, readNamedFile } from '../file/named-file.js';
import type { Formulas } from './formulas.js';
import { readList } from './geometry/curves.js';
import { GRADING, MAP, readGrading, readMap } from './mesh-map.js';
import { REFINE } from './refinement.js';

/** A problem's background mesh. */
export interface Background {
  /** The ends of each axis. */
  readonly box: Box;
  /** The cell count along each axis, unless the mesh comes from a file. */
  readonly cells?: readonly number[];
  /** Whether the file leaves the count to cutfem. */
  readonly isDefault?: boolean;
  /** The shape's bounding box, if the grid was fitted round it with square cells. */
  readonly around?: Box;
  /**
   * The coordinates of the planes of an uneven grid. They fix its cells, so it cannot be refined.
   */
  readonly knots?: readonly (readonly number[])[];
  /** The directions along which the knots are measured, if cutfem has turned the grid. */
  readonly axes?: readonly (readonly number[])[];
  /** Boxes, or simplices. */
  readonly type: 'cartesian' | 'simplicial';
  /** The map from the grid's coordinates to space. */
  readonly map?: GridMap;
  /** The corners towards which it is graded. */
  readonly grading?: Grading;
  /** The mesh itself, if it comes from a file. */
  readonly fixed?: Mesh;
}

/** Along the longest side, in 2D and in 3D. */
const DEFAULT_CELLS = [32, 12];

const TYPES = ['cartesian', 'simplicial'] as const;

export const MESH = key.mapping('The background mesh', {
  box: key.value(
    '[[x0, x1], [y0, y1]], with a third pair in 3D. With a region or a solid it may be left out.',
  ),
  cells: key.value(
    'The grid to start from: cells per side, or a list with one count for each axis',
    { default: '32 in 2D, and 12 in 3D' },
  ),
  knots: key.value(
    "In place of box and cells: the coordinates of the grid's planes, in a list for each axis",
  ),
  type: key.choice('Boxes, or each split into simplices', TYPES, { default: 'cartesian' }),
  map: MAP,
  grading: GRADING,
  refine: REFINE,
  adapt: key.flag('Whether the grid is refined until the outputs are within the tolerance', {
    default: 'true, unless the file has a method, or exact and no tolerance',
  }),
  file: key.text('A Gmsh file, in place of all other keys'),
});

function readBox(entry: Entry, formulas: Formulas): Box {
  const { shape, values } = formulas.numbers(entry);
  if (shape.length !== 2 || shape[1] !== 2 || shape[0] < 2 || shape[0] > 3) {
    throw entry.error(
      `A box is [[x0, x1], [y0, y1]], with a third pair in 3D, not ${describeShape(shape)}.`,
    );
  }
  const box = Array.from({ length: shape[0] }, (_, axis) => values.slice(2 * axis, 2 * axis + 2));
  about(entry, entry, () => grid({ box, cells: 1 }));
  return box;
}

function readCells(entry: Entry, box: Box, formulas: Formulas): number[] {
  const { shape, values } = formulas.numbers(entry);
  const cells = shape.length === 0 ? box.map(() => values[0]) : values;
  if (cells.length === box.length && cells.every((n) => Number.isInteger(n) && n > 0)) return cells;
  throw entry.error(
    `Give one positive whole number, or a list of ${box.length}, not ${values.join(', ')}.`,
  );
}

/** A box round a shape, for a grid of square cells with this many along its longest side. */
export function boxAround(bounds: Box, cells: number): { box: Box; cells: number[] } {
  // The margin of 4.37% is not a simple fraction, so the shape's straight sides are unlikely to lie
  // on grid planes.
  const lengths = bounds.map(([low, high]) => high - low);
  const longest = Math.max(...lengths);
  const size = (1.0437 * longest) / cells;
  const counts = lengths.map((length) =>
    length > 0.999 * longest ? cells : Math.min(cells, Math.ceil((1.02 * length) / size)),
  );
  const box = bounds.map(([low, high], axis) =>
    [-1, 1].map((sign) => (low + high + sign * counts[axis] * size) / 2),
  );
  return { box, cells: counts };
}

interface Context {
  /** The shape's bounding box, if it has one. The file may then leave out `box`. */
  readonly bounds?: Box;
  readonly degree?: number;
  readonly readFile?: ReadFile;
}

function readMeshFile(entry: Entry, { bounds, readFile }: Context): Background {
  const fixed = readNamedFile(entry, readFile, MAX_MESH_SIZE, readGmsh);
  if (bounds && bounds.length !== fixed.dim)
    throw entry.error(`The mesh is ${fixed.dim}D, but the geometry is ${bounds.length}D.`);
  return { box: fixed.box, type: fixed.reference.simplex ? 'simplicial' : 'cartesian', fixed };
}

export function readBackground(entry: Entry, formulas: Formulas, context: Context): Background {
  const { bounds, degree = 1 } = context;
  const { file, adapt: _, ...keys } = entry.read(MESH);
  if (file) {
    const [needless] = Object.values(keys);
    if (needless) throw needless.error('The "file" gives the whole mesh, so this does not apply.');
    return readMeshFile(file, context);
  }
  const map = keys.map && readMap(keys.map, formulas);
  if (keys.map && map && bounds && bounds.length !== map.dim)
    throw keys.map.error(`The map is ${map.dim}D, but the geometry is ${bounds.length}D.`);
  if (keys.box && map?.knots)
    throw keys.box.error("The map's knots give the box, so this does not apply.");
  const own = map?.knots?.map((knots) => [knots[0], knots[knots.length - 1]]);
  const planes = readPlanes(entry, keys, formulas, map ? undefined : bounds, own);
  const grading = keys.grading && readGrading(keys.grading, formulas, degree);
  const background = { ...planes, map, grading };
  const place = keys.grading ?? keys.map;
  if (place)
    about(place, place, () =>
      gridOf(
        background,
        planes.box.map(() => 3),
      ),
    );
  return background;
}

/** The grid with these cells along each axis, unless its knots are fixed. */
export function gridOf(
  { box, knots, axes, type, map, grading }: Background,
  cells: readonly number[],
): Mesh {
  const planes = knots ? { knots } : { box: map?.knots ? undefined : box, cells };
  return grid({ ...planes, axes, type, map, grading });
}

/** Reads the box and the cells, or the knots. `mapBox` is the parameter box of a NURBS map. */
function readPlanes(
  entry: Entry,
  keys: Partial<Record<string, Entry>>,
  formulas: Formulas,
  bounds?: Box,
  mapBox?: Box,
): Background {
  const type = keys.type?.choice(TYPES) ?? 'cartesian';
  if (keys.knots) {
    const needless = keys.box ?? keys.cells;
    if (needless)
      throw needless.error('The "knots" give the box and the cells, so this does not apply.');
    const knots = keys.knots.list('a list for each axis').map((axis) => readList(axis, formulas));
    const { box, lattice } = about(keys.knots, keys.knots, () => grid({ knots }));
    return { box, cells: lattice?.counts, knots, type };
  }
  if (!keys.box && bounds) {
    const counts = keys.cells && readCells(keys.cells, bounds, formulas);
    const isSingleCount = !keys.cells || formulas.numbers(keys.cells).shape.length === 0;
    const fitted = boxAround(
      bounds,
      isSingleCount ? (counts?.[0] ?? DEFAULT_CELLS[bounds.length - 2]) : 32,
    );
    return {
      box: fitted.box,
      cells: isSingleCount ? fitted.cells : counts,
      isDefault: !counts,
      around: isSingleCount ? bounds : undefined,
      type,
    };
  }
  const box = mapBox ?? readBox(keys.box ?? entry.missing('box', '[[0, 1], [0, 1]]'), formulas);
  if (keys.box && bounds && bounds.length !== box.length)
    throw keys.box.error(`The box is ${box.length}D, but the geometry is ${bounds.length}D.`);
  if (keys.cells) return { box, cells: readCells(keys.cells, box, formulas), type };
  // The sides of a mapped grid's box are no lengths.
  const lengths = box.map(([low, high]) => (keys.map ? 1 : high - low));
  const cells = lengths.map((own) =>
    Math.max(1, Math.round((DEFAULT_CELLS[box.length - 2] * own) / Math.max(...lengths))),
  );
  return { box, cells, isDefault: true, type };
}
