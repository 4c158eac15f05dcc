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

/** −div σ = f, for small strains in an isotropic material. */
export interface ElasticityOptions extends EquationOptions {
  readonly young: Value;
  readonly poisson: Value;
  /** Needed in 2D. */
  readonly plane?: 'stress' | 'strain';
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

export interface ElasticityProblem extends BoundaryValueProblem {
  /** Lamé's constants; under plane stress, λ is the effective one. */
  readonly mu: Value;
  readonly lambda: Value;
  /** 2μ + λ, or 2μ if that is more; and its mean by element. */
  readonly stiffness: Value;
  readonly meanStiffness: CellData;
}

/** The means of a coefficient over the elements, which must lie strictly between two bounds. */
export function meansWithin(
  domain: Domain,
  value: Value,
  name: string,
  low: number,
  high = Infinity,
): CellData {
  const means = cellMeans(domain, value);
  const bad = means.values.findIndex((mean) => !(mean > low && mean < high));
  if (bad < 0) return means;
  const place = formatPoint(domain.centreOf(bad), domain.dim);
  const range = high === Infinity ? 'positive' : `above ${low} and below ${high}`;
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

/** Hooke's law, as a formula of a displacement and of `mu` and `lambda`. */
export function stressOf(u: string): string {
  return `(2*mu*sym(grad(${u})) + lambda*div(${u})*I)`;
}

function material(
  domain: Domain,
  options: ElasticityOptions,
): { young: Value; nu: Value; mu: Value; lambda: Value } {
  const { data = {}, plane } = options;
  if (domain.spaceDim > domain.dim)
    throw new InputError('Elasticity is not available on a surface.');
  if (domain.dim === 2 ? plane !== 'stress' && plane !== 'strain' : plane !== undefined) {
    throw new InputError(
      domain.dim === 2
        ? 'In 2D, "plane" must be "stress" or "strain".'
        : '"plane" applies only in 2D.',
    );
  }
  const [young, nu] = (['young', 'poisson'] as const).map((name) => {
    if (options[name] === undefined)
      throw new InputError(`Elasticity needs the parameter "${name}".`);
    return checked(options[name], name, [], domain.interior, data);
  });
  const lambda = plane === 'stress' ? 'young*nu/(1 - nu^2)' : 'young*nu/((1 + nu)*(1 - 2*nu))';
  return {
    young,
    nu,
    mu: bind('young/(2*(1 + nu))', { young, nu }),
    lambda: bind(lambda, { young, nu }),
  };
}

export function elasticityProblem(domain: Domain, options: ElasticityOptions): ElasticityProblem {
  const { data = {} } = options;
  const { young, nu, mu, lambda } = material(domain, options);
  meansWithin(domain, young, 'young', 0);
  // A sheet in plane stress can thin, so it may be incompressible.
  meansWithin(domain, nu, 'poisson', -1, options.plane === 'stress' ? 0.5 + Number.EPSILON : 0.5);
  const vector = (value: Value, name: string): Value =>
    checked(value, name, [domain.dim], domain.interior, data);
  const u = options.exact === undefined ? undefined : vector(options.exact, 'exact');
  const derived =
    u === undefined
      ? 0
      : bind(`-div(${stressOf('u')})`, { mu, lambda, u }, 'the source derived from exact');
  const exact =
    u === undefined
      ? undefined
      : { value: u, flux: bind(`dot(${stressOf('u')}, n)`, { mu, lambda, u }) };
  const boundary = boundaryParts(domain, options.boundary, [domain.dim], data, exact);
  // A rotation is not in the space there, so it would be neither found free nor determined.
  if (domain.mesh.map && !boundary.some(({ dirichlet, robin }) => dirichlet || robin))
    throw new InputError(
      'On a mapped or graded grid, or on isoparametric cells, an elastic body must be held by a Dirichlet or Robin condition.',
    );
  const stiffness = bind('2*mu + max(lambda, 0)', { mu, lambda });
  return {
    ...commonPart(domain, options),
    mu,
    lambda,
    stiffness,
    meanStiffness: cellMeans(domain, stiffness),
    source: vector(options.source ?? derived, 'source'),
    boundary,
    interface: interfaceData(domain, options.interface, [domain.dim], data, exact),
    exact: u,
  };
}

/** `strain`, `stress` and `vonMises` of a displacement, as data for `integrate`, `evaluate` or `draw`. */
export function elasticQuantities(domain: Domain, u: Value, options: ElasticityOptions): Data {
  const { nu, mu, lambda } = material(domain, options);
  const stress = bind(stressOf('u'), { mu, lambda, u });
  // The normal stress across the plane, which a 2D tensor leaves out.
  const across = options.plane === 'strain' ? 'nu*trace(stress)' : 0;
  const vonMises =
    'sqrt(max(0, 1.5*(inner(stress, stress) + across^2) - (trace(stress) + across)^2/2))';
  return {
    strain: bind('sym(grad(u))', { u }),
    stress,
    vonMises: bind(vonMises, { stress, across, nu }),
  };
}
