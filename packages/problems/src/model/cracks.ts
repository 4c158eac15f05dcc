// The `cracks` section: each entry is a shape, and for elasticity what holds on its faces.

import { type Field, integrate } from '@cutfem/assembly';
import { formatPoint, InputError } from '@cutfem/expressions';
import {
  type CrackCondition,
  crackQuantities,
  type ElasticityOptions,
  stressIntensity,
} from '@cutfem/forms';
import { type Crack, type CrackOptions, crack } from '@cutfem/geometry';
import type { Cracks, Domain } from '@cutfem/meshes';
import type { Entry } from '../file/entry.js';
import { about } from '../file/locate.js';
import type { Reading } from './equations/equation.js';
import { readList, readPoints } from './geometry/curves.js';

const SHAPES = ['path', 'disc', 'surface'] as const;
const CONDITIONS = ['pressure', 'contact', 'friction'] as const;

/** What a solution says of one crack. */
export interface CrackResult {
  /** In 2D, its ends inside the body. */
  readonly tips: readonly {
    readonly at: readonly number[];
    readonly kI: number;
    readonly kII: number;
  }[];
  /** The area or the volume between its faces. */
  readonly opening: number;
}

function entriesOf({ file }: Reading): Entry[] {
  return file.cracks?.item.content ? file.cracks.list('a list of cracks') : [];
}

function readShape(entry: Entry, { formulas, dim }: Reading): CrackOptions {
  const keys = entry.keys([...SHAPES, ...CONDITIONS]);
  const [kind, second] = SHAPES.filter((key) => keys[key]);
  if (!kind || second || (kind === 'path') !== (dim === 2)) {
    const wanted =
      dim === 2 ? 'a "path", such as [[0, 0], [0.5, 0]]' : 'either a "disc" or a "surface"';
    throw entry.error(`A crack in ${dim}D is ${wanted}.`);
  }
  const own = keys[kind] as Entry;
  if (kind === 'path') return { path: readPoints(own, 2, formulas) };
  if (kind === 'disc') {
    const { centre, normal, radius } = own.keys(['centre', 'normal', 'radius']);
    const disc = {
      centre: formulas.point(centre ?? own.missing('centre', '[0, 0, 0]'), 3),
      normal: formulas.point(normal ?? own.missing('normal', '[0, 0, 1]'), 3),
      radius: formulas.number(radius ?? own.missing('radius', '1')),
    };
    return { disc };
  }
  const { points, triangles } = own.keys(['points', 'triangles']);
  const rows = (triangles ?? own.missing('triangles', '[[0, 1, 2]]')).list('a list of triangles');
  const surface = {
    points: readPoints(
      points ?? own.missing('points', '[[0, 0, 0], [1, 0, 0], [0, 1, 0]]'),
      3,
      formulas,
    ),
    triangles: rows.map((row) => readList(row, formulas)),
  };
  return { surface };
}

export function readCracks(reading: Reading, equation: string): Crack[] {
  return entriesOf(reading).map((entry) => {
    const shape = readShape(entry, reading);
    const condition = CONDITIONS.map((key) => entry.get(key)).find(Boolean);
    if (condition && equation !== 'elasticity')
      throw condition.error('This applies only to elasticity.');
    return about(entry, reading.formulas.root, () => crack(shape));
  });
}

export function readCrackConditions(reading: Reading): CrackCondition[] {
  const { formulas } = reading;
  return entriesOf(reading).map((entry) => {
    const { pressure, contact, friction } = entry.keys([...SHAPES, ...CONDITIONS]);
    return {
      pressure:
        pressure && (formulas.isWord(pressure, 'exact') ? 'exact' : formulas.value(pressure)),
      contact: contact?.flag(),
      friction: friction && formulas.value(friction),
    };
  });
}

export function crackResults(
  domain: Domain,
  fields: Readonly<Record<string, Field>>,
  options: ElasticityOptions,
): { cracks: CrackResult[]; warnings: string[] } {
  const solution = { ...fields, u: fields.u };
  const quantities = crackQuantities(solution, options);
  const warnings: string[] = [];
  const cracks = stressIntensity(domain, solution, options).map(({ tips }, k) => {
    const faces = cracksOf(fields.u.space.domain).facesOf(k);
    const total = (integrand: string): number =>
      integrate(faces, integrand, { ...quantities[k], u: fields.u });
    for (const { at, isCrowded } of tips) {
      if (!isCrowded) continue;
      warnings.push(
        `The tip at ${formatPoint(at)} is within a cell of the boundary, another crack or a kink, or its crack is under a tenth of a cell long, so its stress intensity factors are rough. Use more cells.`,
      );
    }
    // The last term is above the error of the rules, for a crack that nothing opens.
    const notable = '0.1*(norm(slip) + abs(opening)) + 1e-4*h*norm(avg(grad(u)))';
    if (!options.cracks?.[k]?.contact && -total('min(opening, 0)') > total(notable))
      warnings.push(`The faces of cracks[${k}] overlap. Add "contact: true" to keep them apart.`);
    return { tips: tips.map(({ at, kI, kII }) => ({ at, kI, kII })), opening: total('opening') };
  });
  return { cracks, warnings };
}

export function cracksOf({ cracks }: Domain): Cracks {
  if (cracks) return cracks;
  throw new InputError('The problem has no "cracks".');
}
