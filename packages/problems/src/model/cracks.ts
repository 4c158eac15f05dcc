// The `cracks` section. Each entry gives a crack's geometry, and any conditions that the equation
// allows on its faces.

import { InputError } from '@cutfem/expressions';
import { type Key, type Keys, key } from '@cutfem/forms';
import { type Crack, type CrackOptions, crack } from '@cutfem/geometry';
import type { Cracks, Domain } from '@cutfem/meshes';
import type { Entry } from '../file/entry.js';
import { about } from '../file/locate.js';
import type { EquationReader, Reading } from './equations/equation.js';
import { readList, readPoints } from './geometry/curves.js';
import { readValues } from './values.js';

const DISC = key.mapping('In 3D, a disc', {
  centre: key.value('Its centre', { example: '[0, 0, 0]' }),
  normal: key.value('Its normal', { example: '[0, 0, 1]' }),
  radius: key.number('Its radius', { example: '1' }),
});

const SURFACE = key.mapping('In 3D, triangles', {
  points: key.value('Their corners', { example: '[[0, 0, 0], [1, 0, 0], [0, 1, 0]]' }),
  triangles: key.value('Three zero-based numbers of points for each', { example: '[[0, 1, 2]]' }),
});

const SHAPES = { path: key.value('In 2D, the points of a polyline'), disc: DISC, surface: SURFACE };

/** The keys that a crack may have in at least one of the equations. */
function crackKeys(equations: readonly EquationReader[]): Keys {
  return Object.assign({ ...SHAPES }, ...equations.map((equation) => equation.crackKeys));
}

export function cracksKey(equations: readonly EquationReader[]): Key {
  return key.list(
    'Curves or surfaces across which the solution may jump',
    key.mapping('A crack', crackKeys(equations)),
  );
}

function entriesOf({ file }: Reading): Entry[] {
  return file.cracks?.item.content ? file.cracks.list('a list of cracks') : [];
}

function readShape(entry: Entry, { formulas, dim }: Reading): CrackOptions {
  const [own, second] = Object.keys(SHAPES).flatMap((name) => entry.get(name) ?? []);
  if (!own || second || (own.key === 'path') !== (dim === 2)) {
    const wanted =
      dim === 2 ? 'a "path", such as [[0, 0], [0.5, 0]]' : 'either a "disc" or a "surface"';
    throw entry.error(`A crack in ${dim}D is ${wanted}.`);
  }
  if (own.key === 'path') return { path: readPoints(own, 2, formulas) };
  if (own.key === 'disc') {
    const { centre, normal, radius } = own.read(DISC);
    return {
      disc: {
        centre: formulas.point(centre, 3),
        normal: formulas.point(normal, 3),
        radius: formulas.number(radius),
      },
    };
  }
  const { points, triangles } = own.read(SURFACE);
  const rows = triangles.list('a list of triangles').map((row) => readList(row, formulas));
  return { surface: { points: readPoints(points, 3, formulas), triangles: rows } };
}

/**
 * Reads the geometry of the cracks. `all` lists every equation, so that an error can say which of
 * them takes a misplaced key.
 */
export function readCracks(
  reading: Reading,
  equation: EquationReader,
  all: readonly EquationReader[],
): Crack[] {
  return entriesOf(reading).map((entry) => {
    const given = entry.keys(Object.keys(crackKeys(all)));
    const shape = readShape(entry, reading);
    const foreign = Object.keys(given).find((name) => !Object.hasOwn(crackKeys([equation]), name));
    if (foreign) {
      const owners = all.filter((own) => own.crackKeys?.[foreign]).map(({ name }) => name);
      throw (given[foreign] as Entry).error(`This applies only to ${owners.join(' and ')}.`);
    }
    return about(entry, reading.formulas.root, () => crack(shape));
  });
}

/** For each crack, the values of the keys that the equation adds. */
export function readCrackConditions(reading: Reading, keys: Keys): Record<string, unknown>[] {
  return entriesOf(reading).map((entry) =>
    readValues(entry.read({ keys: { ...SHAPES, ...keys } }), keys, reading.formulas),
  );
}

export function cracksOf({ cracks }: Domain): Cracks {
  if (cracks) return cracks;
  throw new InputError('The problem has no "cracks".');
}
