// The `mesh` and `geometry` sections.

import { describeShape, expectScalar } from '@cutfem/expressions';
import { checkLevelSet, LevelSet } from '@cutfem/geometry';
import { type Box, grid } from '@cutfem/meshes';
import type { Entry } from './file/entry.js';
import { about } from './file/locate.js';
import type { Formulas } from './formulas.js';

export interface Background {
  readonly box: Box;
  /** Along each axis. A file may leave them to the command. */
  readonly cells?: readonly number[];
  readonly type: 'cartesian' | 'simplicial';
}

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

export function readBackground(entry: Entry, formulas: Formulas): Background {
  const keys = entry.keys(['box', 'cells', 'type']);
  const box = readBox(keys.box ?? entry.missing('box', '[[0, 1], [0, 1]]'), formulas);
  return {
    box,
    cells: keys.cells && readCells(keys.cells, box, formulas),
    type: keys.type?.choice(['cartesian', 'simplicial']) ?? 'cartesian',
  };
}

/** A file with one may have no box, so this comes before the mesh is read. */
export function refuseGeometryFile(geometry: Entry | undefined): void {
  const file = geometry?.isMap && geometry.named().get('file');
  if (file)
    throw file.error('Geometry files are not available in this version. Give a "levelSet".');
}

export function readShape(entry: Entry, dim: number, formulas: Formulas): LevelSet {
  if (typeof entry.item.content === 'string')
    throw entry.error(
      'Put the formula under a key, as in "geometry: { levelSet: x^2 + y^2 - 1 }".',
    );
  const keys = entry.keys(['levelSet', 'interpolation']);
  const source = keys.levelSet ?? entry.missing('levelSet', 'x^2 + y^2 - 1');
  const shape = readLevelSet(source, dim, formulas);
  const { interpolation } = keys;
  if (!interpolation) return shape;
  return about(interpolation, interpolation, () =>
    shape.interpolated(formulas.number(interpolation)),
  );
}

export function readLevelSet(source: Entry, dim: number, formulas: Formulas): LevelSet {
  const graph = formulas.graph(source, dim);
  const expression = about(source, source, () => checkLevelSet(expectScalar(graph, 'a level set')));
  return new LevelSet(() => expression);
}
