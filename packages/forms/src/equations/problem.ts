// The options that all equations share, and the checked problem that methods receive.

import { bind, cellMeans, type Data, Formula, type Value } from '@cutfem/assembly';
import { formatPoint, InputError } from '@cutfem/expressions';
import type { CellData, CellSet, Domain } from '@cutfem/meshes';
import { type Family, type Space, type SplineOptions, spaceMaker } from '@cutfem/spaces';
import {
  type BoundaryCondition,
  type BoundaryPart,
  boundaryParts,
  checked,
  type InterfaceData,
  interfaceData,
} from '../conditions/boundary.js';

/** The options that all equations share, but for `exact` and `method`. */
export interface CommonOptions {
  /** The polynomial degree, from 1 to 10. Default 2. */
  readonly degree?: number;
  /**
   * The family of finite elements, by name or as a function that makes its spaces. Default
   * `lagrange`.
   */
  readonly family?: Family;
  /**
   * For `bspline`, how many derivatives are continuous across knots. Default: as many as can be.
   */
  readonly regularity?: SplineOptions['regularity'];
  /** The right-hand side f. Default zero, or what `exact` needs. */
  readonly source?: Value;
  /**
   * The conditions. The first match wins, and what none matches has no flux. With `exact` and no
   * list, all of the boundary is Dirichlet.
   */
  readonly boundary?: readonly BoundaryCondition[];
  /** The jumps on the domain's material interface, if it has one. */
  readonly interface?: InterfaceData;
  /** The names that the formulas use. */
  readonly data?: Data;
}

// biome-ignore format: a list of names
export const COMMON_OPTIONS: readonly string[] = [
  'degree', 'family', 'regularity', 'source', 'boundary', 'interface', 'exact', 'data',
];

/** The options of an equation in one field. */
export interface OneFieldOptions extends CommonOptions {
  /** A manufactured solution, from which the source and each value `'exact'` are derived. */
  readonly exact?: Value;
}

/**
 * A checked problem, as a method gets it. Every formula in it is bound to its data, so a method may
 * pass it to any term.
 */
export interface BoundaryValueProblem {
  /** The cut mesh. */
  readonly domain: Domain;
  /** The polynomial degree. */
  readonly degree: number;
  /** The family that the user chose. */
  readonly family: Family;
  /** The number of continuous derivatives of splines, if the user gave it. */
  readonly regularity?: SplineOptions['regularity'];
  /** Makes a space of the chosen family and degree, on the domain or on some of its cells. */
  space(components?: number, cells?: CellSet): Space;
  /** The right-hand side f. */
  readonly source: Value;
  /** The parts of the boundary that have a condition. The rest has no flux. */
  readonly boundary: readonly BoundaryPart[];
  /** The jumps on the domain's interface, if it has one. */
  readonly interface?: Required<InterfaceData>;
  /** The exact value of the first field, if it is known. */
  readonly exact?: Value;
  /** @internal Present if a method has chosen other weights than the papers'. */
  readonly weights?: CutWeights;
}

/** The factors of a Nitsche method's penalties, each a number or one for each element. */
export interface CutWeights {
  /** Of the ghost penalty on the solution, and on a pressure. */
  readonly ghost: Value;
  readonly pressure: Value;
  /** The depth of material behind the boundary, in cells. Nitsche's penalty is divided by it. */
  readonly depth: Value;
  readonly layers?: Layers;
}

/** The layers of material that are too thin to have a slope across them. */
export interface Layers {
  /** The cells that get the `support`. */
  readonly cells: CellSet;
  /** The volume behind a unit of the interface, or 0 outside the layers. */
  readonly depth: CellData;
  /** The stiffness that holds their functions on the whole of each cell. */
  readonly support: CellData;
}

/** The values that a coefficient may have. */
export interface Range {
  /** It must be greater than this. */
  readonly above?: number;
  /** It may be this, or more. */
  readonly atLeast?: number;
  /** It may be this, or less. */
  readonly atMost?: number;
}

/**
 * The mean of a coefficient on each element, for terms that reach outside the domain. Throws if a
 * mean is out of range.
 */
export function meansWithin(domain: Domain, value: Value, name: string, range: Range): CellData {
  const { above = -Infinity, atLeast = -Infinity, atMost = Infinity } = range;
  const means = cellMeans(domain, value);
  const most = atMost + 1e-12 * Math.abs(atMost);
  const bad = means.values.findIndex((mean) => !(mean > above && mean >= atLeast && mean < most));
  if (bad < 0) return means;
  const limits = [
    above > -Infinity && (above === 0 && atMost === Infinity ? 'positive' : `above ${above}`),
    atLeast > -Infinity && `at least ${atLeast}`,
    atMost < Infinity && `at most ${atMost}`,
  ];
  const place = formatPoint(domain.centreOf(bad), domain.dim);
  throw new InputError(
    `"${name}" must be ${limits.filter(Boolean).join(' and ')}, but it is ${Number(means.values[bad].toPrecision(6))} near ${place}.`,
    { subject: name },
  );
}

/** The domain and its spaces, which every equation has. */
export function commonPart(
  domain: Domain,
  { degree = 2, family = 'lagrange', regularity }: CommonOptions,
): Pick<BoundaryValueProblem, 'domain' | 'degree' | 'family' | 'regularity' | 'space'> {
  if (!(degree >= 1))
    throw new InputError(`The degree must be at least 1, not ${degree}.`, { subject: 'space' });
  const make = spaceMaker(family);
  if (family !== 'bspline' && regularity !== undefined)
    throw new InputError('Only the family "bspline" has a regularity.', { subject: 'space' });
  const space = (components = 1, cells = domain.active): Space =>
    make(cells, degree, { components, regularity });
  return { domain, degree, family, regularity, space };
}

/** An equation L u = f in one field `u`, as formulas of `u` and of its coefficients. */
export interface StrongForm<Name extends string> {
  /** Each coefficient's value, with its default filled in. */
  readonly coefficients: Readonly<Record<Name, Value>>;
  /** The shapes of those that are not scalars: `[domain.dim]` for a vector. */
  readonly shapes?: Readonly<Partial<Record<Name | 'u', readonly number[]>>>;
  /** L u, from which an exact solution gets its source. */
  readonly operator: string;
  /** What `neumann` prescribes, with the normal `n`. */
  readonly flux: string;
}

/**
 * Poses an equation in one field: checks its data, divides the boundary among the conditions, and
 * derives what an exact solution implies. Each coefficient is in the result under its own name.
 */
export function poseProblem<Name extends string>(
  domain: Domain,
  options: OneFieldOptions,
  { coefficients, shapes, operator, flux }: StrongForm<Name>,
): BoundaryValueProblem & Readonly<Record<Name, Value>> {
  const { data = {} } = options;
  const shape = shapes?.u ?? [];
  const inDomain = (value: Value, name: string, own: readonly number[]): Value =>
    checked(value, name, own, domain.interior, data);
  const entries = Object.entries<Value>(coefficients).map(([name, value]) => {
    if (value === undefined)
      throw new InputError(`The equation needs the parameter "${name}".`, {
        subject: 'parameters',
      });
    return [name, inDomain(value, name, shapes?.[name as Name] ?? [])];
  });
  const known = Object.fromEntries(entries);
  const u = options.exact === undefined ? undefined : inDomain(options.exact, 'exact', shape);
  const exact = u === undefined ? undefined : { value: u, flux: bind(flux, { ...known, u }) };
  const derived = u === undefined ? 0 : derivedSource(operator, { ...known, u });
  return {
    ...known,
    ...commonPart(domain, options),
    source: inDomain(options.source ?? derived, 'source', shape),
    boundary: boundaryParts(domain, options.boundary, shape, data, exact),
    interface: interfaceData(domain, options.interface, shape, data, exact),
    exact: u,
  };
}

/** The source that an exact solution implies. An error in evaluating it is blamed on `exact`. */
export function derivedSource(text: string, data: Data): Value {
  return new Formula(text, data, 'the source derived from exact', 'exact');
}
