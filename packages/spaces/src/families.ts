import { InputError, suggestion } from '@cutfem/expressions';
import type { CellSet } from '@cutfem/meshes';
import { bspline, type SplineOptions } from './bspline.js';
import { lagrange } from './lagrange.js';
import type { Space } from './space.js';

/** Makes the space of one family of finite elements, with a degree and the number of `components`. */
export type SpaceMaker = (
  cells: CellSet,
  degree: number,
  options: Pick<SplineOptions, 'components' | 'regularity'>,
) => Space;

/** The built-in families, by the names that an equation or a problem file chooses them by. */
export const FAMILIES: Readonly<Record<string, SpaceMaker>> = {
  lagrange: (cells, degree, { components }) => lagrange(cells, degree, { components }),
  bspline,
};

/** A family of finite elements: `lagrange`, `bspline`, or a function of your own. */
export type Family = 'lagrange' | 'bspline' | SpaceMaker;

export function spaceMaker(family: Family): SpaceMaker {
  if (typeof family === 'function') return family;
  if (Object.hasOwn(FAMILIES, family)) return FAMILIES[family];
  const names = Object.keys(FAMILIES);
  throw new InputError(
    `A family is "${names.join('" or "')}", not "${family}".${suggestion(String(family), names)}`,
    { subject: 'space' },
  );
}
