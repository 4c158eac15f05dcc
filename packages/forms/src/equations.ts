// What users state of each equation, and the checked form of it that methods receive.

import { bind, cellMeans, type Data, type Value } from '@cutfem/assembly';
import { formatPoint, InputError } from '@cutfem/expressions';
import type { CellData, CellSet, Domain } from '@cutfem/meshes';
import { bspline, lagrange, type Space, type SplineOptions } from '@cutfem/spaces';
import {
  type BoundaryCondition,
  type BoundaryPart,
  boundaryParts,
  checked,
  type InterfaceData,
  interfaceData,
} from './boundary.js';
import type { FractureOptions } from './fracture.js';

/** A method's name, or values for some of its parameters with its `name` if it is not the default. */
export type MethodChoice =
  string | ({ readonly name?: string } & Readonly<Record<string, number | string | undefined>>);

export interface EquationOptions {
  /** Default 2. */
  readonly degree?: number;
  /** Default `lagrange`. */
  readonly family?: 'lagrange' | 'bspline';
  /** For `bspline`: see the function of that name. */
  readonly regularity?: SplineOptions['regularity'];
  /** Default `nitsche`; `fracture-robust` with a fracture, and `divergence-preserving` for Darcy flow. */
  readonly method?: MethodChoice;
  /** Default zero, or what `exact` needs. */
  readonly source?: Value;
  /** The first match wins, and what none matches has no flux. */
  readonly boundary?: readonly BoundaryCondition[];
  /** For a domain with an interface. */
  readonly interface?: InterfaceData;
  /** A manufactured solution, from which the source and each value `'exact'` are derived. */
  readonly exact?: Value;
  /** The names that the formulas use. */
  readonly data?: Data;
}

/** −div(k ∇u) + c u = f */
export interface PoissonOptions extends EquationOptions {
  /** k. Default 1. */
  readonly conductivity?: Value;
  /** c. Default 0. */
  readonly reaction?: Value;
  /** Makes the domain's interface a fracture, and u a pressure. */
  readonly fracture?: FractureOptions;
}

/** Every value in it is closed over its data, so a method may pass it to any term. */
export interface BoundaryValueProblem {
  readonly domain: Domain;
  readonly degree: number;
  readonly family: 'lagrange' | 'bspline';
  readonly regularity?: SplineOptions['regularity'];
  /** The chosen family of functions, on the domain or on some of its cells. */
  space(components?: number, cells?: CellSet): Space;
  readonly source: Value;
  readonly boundary: readonly BoundaryPart[];
  readonly interface?: Required<InterfaceData>;
  readonly exact?: Value;
}

export interface PoissonProblem extends BoundaryValueProblem {
  readonly conductivity: Value;
  readonly reaction: Value;
  /** By element, for terms that reach outside the domain. */
  readonly meanConductivity: CellData;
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
  if (family !== 'lagrange' && family !== 'bspline')
    throw new InputError(`A family is "lagrange" or "bspline", not "${family}".`);
  if (family === 'lagrange' && regularity !== undefined)
    throw new InputError('Only the family "bspline" has a regularity.');
  const space = (components = 1, cells = domain.active): Space =>
    (family === 'bspline' ? bspline : lagrange)(cells, degree, { components, regularity });
  return { domain, degree, family, regularity, space };
}

export function poissonProblem(domain: Domain, options: PoissonOptions): PoissonProblem {
  const { data = {} } = options;
  const scalar = (value: Value, name: string): Value =>
    checked(value, name, [], domain.interior, data);
  const k = scalar(options.conductivity ?? 1, 'conductivity');
  const c = scalar(options.reaction ?? 0, 'reaction');
  const u = options.exact === undefined ? undefined : scalar(options.exact, 'exact');
  const derived =
    u === undefined
      ? 0
      : bind('-div(k*grad(u)) + c*u', { k, c, u }, 'the source derived from exact');
  const exact = u === undefined ? undefined : { value: u, flux: bind('k*dn(u)', { k, u }) };
  return {
    ...commonPart(domain, options),
    conductivity: k,
    reaction: c,
    meanConductivity: meansWithin(domain, k, 'conductivity', 0),
    source: scalar(options.source ?? derived, 'source'),
    boundary: boundaryParts(domain, options.boundary, [], data, exact),
    interface: interfaceData(domain, options.interface, [], data, exact),
    exact: u,
  };
}
