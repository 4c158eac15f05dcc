// What the built-in equations share: the options, and their checked form that methods receive.

import { cellMeans, type Data, type Value } from '@cutfem/assembly';
import { formatPoint, InputError } from '@cutfem/expressions';
import type { CellData, CellSet, Domain } from '@cutfem/meshes';
import {
  FAMILIES,
  FAMILY_NAMES,
  type Family,
  type Space,
  type SplineOptions,
} from '@cutfem/spaces';
import type { BoundaryCondition, BoundaryPart, InterfaceData } from '../conditions/boundary.js';

/** A method's name, or values for some of its parameters with its `name` if it is not the default. */
export type MethodChoice =
  string | ({ readonly name?: string } & Readonly<Record<string, number | string | undefined>>);

/** The options that the built-in equations share. */
export interface EquationOptions {
  /** The polynomial degree, from 1 to 10. Default 2. */
  readonly degree?: number;
  /** The elements. Default `lagrange`. */
  readonly family?: Family;
  /**
   * For `bspline`, how many derivatives are continuous across knots. Default: as many as can be.
   */
  readonly regularity?: SplineOptions['regularity'];
  /**
   * The method and its parameters. Default `nitsche`; `fracture-robust` with a fracture, and
   * `divergence-preserving` for Darcy flow.
   */
  readonly method?: MethodChoice;
  /** The right-hand side f. Default zero, or what `exact` needs. */
  readonly source?: Value;
  /**
   * The conditions. The first match wins, and what none matches has no flux. With `exact` and no
   * list, all of the boundary is Dirichlet.
   */
  readonly boundary?: readonly BoundaryCondition[];
  /** The jumps on the domain's material interface, if it has one. */
  readonly interface?: InterfaceData;
  /** A manufactured solution, from which the source and each value `'exact'` are derived. */
  readonly exact?: Value;
  /** The names that the formulas use. */
  readonly data?: Data;
}

/** Every value in it is closed over its data, so a method may pass it to any term. */
export interface BoundaryValueProblem {
  readonly domain: Domain;
  readonly degree: number;
  readonly family: Family;
  readonly regularity?: SplineOptions['regularity'];
  /** The chosen family of functions, on the domain or on some of its cells. */
  space(components?: number, cells?: CellSet): Space;
  readonly source: Value;
  readonly boundary: readonly BoundaryPart[];
  readonly interface?: Required<InterfaceData>;
  readonly exact?: Value;
}

/** The means of a coefficient over the elements, which must be above one bound and at most another. */
export function meansWithin(
  domain: Domain,
  value: Value,
  name: string,
  low: number,
  high = Infinity,
): CellData {
  const means = cellMeans(domain, value);
  const bad = means.values.findIndex((mean) => !(mean > low && mean < high * (1 + 1e-12)));
  if (bad < 0) return means;
  const place = formatPoint(domain.centreOf(bad), domain.dim);
  const range = high === Infinity ? 'positive' : `above ${low} and at most ${high}`;
  throw new InputError(
    `"${name}" must be ${range}, but it is ${Number(means.values[bad].toPrecision(6))} near ${place}.`,
  );
}

/** The domain and its spaces, which every equation has. */
export function commonPart(
  domain: Domain,
  { degree = 2, family = 'lagrange', regularity }: Omit<EquationOptions, 'exact'>,
): Pick<BoundaryValueProblem, 'domain' | 'degree' | 'family' | 'regularity' | 'space'> {
  if (!(degree >= 1)) throw new InputError(`The degree must be at least 1, not ${degree}.`);
  if (!FAMILY_NAMES.includes(family))
    throw new InputError(`A family is "${FAMILY_NAMES.join('" or "')}", not "${family}".`);
  if (family !== 'bspline' && regularity !== undefined)
    throw new InputError('Only the family "bspline" has a regularity.');
  const space = (components = 1, cells = domain.active): Space =>
    FAMILIES[family](cells, degree, { components, regularity });
  return { domain, degree, family, regularity, space };
}
