// The `space` and `solver` sections, and the `tolerance`.

import type { SolveOptions } from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import { type Key, key, type MappingKey } from '@cutfem/forms';
import { SOLVER_NAMES } from '@cutfem/solvers';
import { type Family, MAX_DEGREE } from '@cutfem/spaces';
import { Entry } from '../file/entry.js';
import { about } from '../file/locate.js';
import type { Reading } from './equations/equation.js';
import type { Formulas } from './formulas.js';

const DEFAULT_DEGREE = 2;

type Families = Readonly<Record<string, Family>>;

const SPACE_KEYS = {
  degree: key.number('The polynomial degree', { default: String(DEFAULT_DEGREE) }),
  regularity: key.value('For splines, how many derivatives are continuous', {
    default: 'the degree less 1',
  }),
  split: key.flag('Whether a slot narrower than a cell parts its two sides', { default: 'true' }),
};

export function spaceKey(families: Families): MappingKey<typeof SPACE_KEYS & { family: Key }> {
  const family = key.choice('The family of elements', Object.keys(families), {
    default: 'lagrange',
  });
  return key.mapping('The finite elements', { family, ...SPACE_KEYS });
}

function readRegularity(entry: Entry, formulas: Formulas): Reading['regularity'] {
  const read = (item: Entry): number => formulas.number(item);
  return entry.isList
    ? entry.list().map((axis) => (axis.isList ? axis.list().map(read) : read(axis)))
    : read(entry);
}

export function readSpace(
  space: Entry | undefined,
  formulas: Formulas,
  families: Families,
): Omit<Reading, 'file' | 'formulas' | 'dim'> & { split: boolean } {
  const keys = space?.read(spaceKey(families));
  const { degree, regularity } = keys ?? {};
  const family = families[keys?.family?.choice(Object.keys(families)) ?? 'lagrange'];
  if (regularity && family !== 'bspline')
    throw regularity.error('Only the family "bspline" has a regularity.');
  const read = (entry?: Entry): number =>
    entry ? formulas.wholeNumber(entry, 1, MAX_DEGREE) : DEFAULT_DEGREE;
  const override = degree?.item.override;
  const written = override
    ? override.replaced && new Entry(override.replaced, degree.path)
    : degree;
  return {
    family,
    regularity: regularity && readRegularity(regularity, formulas),
    split: keys?.split?.flag() ?? true,
    degree: read(degree),
    writtenDegree: read(written),
    isDegreeOverridden: !!override,
  };
}

const SOLVER_NAME = key.choice('The linear solver', SOLVER_NAMES, { default: 'auto' });
const SOLVER_SETTINGS = key.mapping('With settings', {
  name: SOLVER_NAME,
  tolerance: key.number('The relative residual that an iterative solver must reach'),
  maxNewtonSteps: key.number("The most steps of Newton's method", { default: '50' }),
});
export const SOLVER = key.either('The solver', SOLVER_NAME, SOLVER_SETTINGS);

export function readSolver(entry: Entry, formulas: Formulas): SolveOptions {
  if (!entry.isMap) return { solver: entry.choice(SOLVER_NAMES) };
  const keys = entry.read(SOLVER_SETTINGS);
  const tolerance = keys.tolerance && formulas.number(keys.tolerance);
  if (keys.tolerance && !(Number(tolerance) > 0 && Number(tolerance) < 1))
    throw keys.tolerance.error(`A tolerance lies between 0 and 1, not at ${tolerance}.`);
  return {
    solver: keys.name?.choice(SOLVER_NAMES),
    tolerance,
    maxNewtonSteps: keys.maxNewtonSteps && formulas.wholeNumber(keys.maxNewtonSteps, 1, 10_000),
  };
}

export const DEFAULT_TOLERANCE = 0.01;

export const TOLERANCE = key.number(
  'The relative error that each output may have, from 1e-10 to 0.1',
  {
    default: String(DEFAULT_TOLERANCE),
  },
);

export function checkTolerance(tolerance: number): void {
  if (!(tolerance >= 1e-10 && tolerance <= 0.1))
    throw new InputError(`The tolerance must be from 1e-10 to 0.1, not ${tolerance}.`);
}

export function readTolerance(entry: Entry, formulas: Formulas): number {
  const tolerance = formulas.number(entry);
  about(entry, entry, () => checkTolerance(tolerance));
  return tolerance;
}
