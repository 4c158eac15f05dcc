// The options of elasticity, and the checked problem that methods receive.

import { bind, cellMeans, type Data, type Value } from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import type { CellData, Domain } from '@cutfem/meshes';
import { boundaryParts, checked, interfaceData } from '../../conditions/boundary.js';
import { type CrackCondition, type CrackPart, crackParts } from '../../cracks/conditions.js';
import {
  type BoundaryValueProblem,
  type CommonOptions,
  commonPart,
  derivedSource,
  meansWithin,
} from '../problem.js';

/** −div σ = f, for small strains in an isotropic material. */
export interface ElasticityData extends CommonOptions {
  /** Young's modulus, which must be positive. */
  readonly young: Value;
  /**
   * Poisson's ratio, above −1 and up to 0.5. Above 0.45 the default method has a pressure `p` too,
   * except under plane stress.
   */
  readonly poisson: Value;
  /** The model of a 2D body. It is needed in 2D, and refused in 3D. */
  readonly plane?: 'stress' | 'strain';
  /** What holds on each of the domain's cracks. By default its faces are free. */
  readonly cracks?: readonly CrackCondition[];
  /** A manufactured displacement. Where ν = 0.5 its pressure is `p`, by default zero. */
  readonly exact?: Value | { readonly u: Value; readonly p?: Value };
}

/**
 * σ = 2μ ε + λ div u I. With a pressure it is 2μ ε + `remainder` div u I − p I, where
 * div u + `compliance` p = 0. Under plane stress, λ is the effective one.
 */
export interface Material {
  /** The shear modulus. */
  readonly mu: Value;
  /** Infinite where ν = 0.5. */
  readonly lambda: Value;
  /** 1/λ, capped at 100/μ where λ is small or negative. */
  readonly compliance: Value;
  /** λ − 1/`compliance`, which is zero unless the cap applies. */
  readonly remainder: Value;
  /** Kolosov's constant. */
  readonly kappa: Value;
}

/** Linear elasticity, as a method gets it. */
export interface ElasticityProblem extends BoundaryValueProblem, Material {
  /** Whether some of it is so nearly incompressible that a displacement alone would lock. */
  readonly needsPressure: boolean;
  /** Whether ν is one half anywhere. */
  readonly isIncompressible: boolean;
  /** 2μ + λ, or 2μ if that is more. It leaves out λ if the body is incompressible. */
  readonly stiffness: Value;
  /** The mean of `stiffness` by element. */
  readonly meanStiffness: CellData;
  /** The mean of μ by element. */
  readonly meanShear: CellData;
  /** The conditions on each crack. */
  readonly cracks: readonly CrackPart[];
  /** The pressure of the exact solution, if that is known. */
  readonly exactPressure?: Value;
}

/** A displacement, and its pressure if the form has one. */
export interface ElasticFields {
  /** The displacement. */
  readonly u: Value;
  /** The pressure of a nearly incompressible body. The stress needs it, if it was solved for. */
  readonly p?: Value;
}

/** Above this ν, λ exceeds 9μ, and the default method adds a pressure. */
const LOCKING_RATIO = 0.45 + 1e-9;
/** The least 1/`compliance`, as a multiple of μ. It keeps the compliance finite as λ → 0. */
const LEAST_LAMBDA = 0.01;

/** Hooke's law, as a formula of a displacement, perhaps of its pressure, and of a {@link Material}'s names. */
export function stressOf(u: string, p?: string): string {
  const volumetric = p ? `(remainder*div(${u}) - ${p})` : `lambda*div(${u})`;
  return `(2*mu*sym(grad(${u})) + ${volumetric}*I)`;
}

function constantsOf(domain: Domain, options: ElasticityData): { young: Value; nu: Value } {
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
  return { young, nu };
}

function materialOf(domain: Domain, options: ElasticityData): Material {
  const { young, nu } = constantsOf(domain, options);
  // λ = 2μν/slack.
  const slack = options.plane === 'stress' ? '1 - nu' : '1 - 2*nu';
  const mu = bind('young/(2*(1 + nu))', { young, nu });
  const data = { mu, nu, slack, isSmall: `2*nu < ${LEAST_LAMBDA}*slack` };
  return {
    mu,
    lambda: bind('2*mu*nu/slack', data),
    compliance: bind(`if(isSmall, ${1 / LEAST_LAMBDA}, slack/(2*nu))/mu`, data),
    remainder: bind(`if(isSmall, 2*nu/slack - ${LEAST_LAMBDA}, 0)*mu`, data),
    kappa: bind(options.plane === 'stress' ? '(3 - nu)/(1 + nu)' : '3 - 4*nu', { nu }),
  };
}

/** The material's constants, as data for formulas. */
export function dataOf({ mu, lambda, compliance, remainder }: Material): Data {
  return { mu, lambda, compliance, remainder };
}

function manufactured(
  domain: Domain,
  { exact, data = {} }: ElasticityData,
  material: Material,
): { u: Value; p: Value; stress: Value } | undefined {
  if (exact === undefined) return undefined;
  const given: ElasticFields = typeof exact === 'object' && 'u' in exact ? exact : { u: exact };
  const u = checked(given.u, 'exact', [domain.dim], domain.interior, data);
  const names = { ...dataOf(material), u };
  const p =
    given.p === undefined
      ? bind('if(compliance > 0, -div(u)/compliance, 0)', names)
      : checked(given.p, 'exact.p', [], domain.interior, data);
  return { u, p, stress: bind(stressOf('u', 'p'), { ...names, p }) };
}

export function elasticityProblem(domain: Domain, options: ElasticityData): ElasticityProblem {
  const { data = {}, plane } = options;
  const { young, nu } = constantsOf(domain, options);
  meansWithin(domain, young, 'young', { above: 0 });
  const ratios = meansWithin(domain, nu, 'poisson', { above: -1, atMost: 0.5 }).values;
  // A sheet in plane stress can thin, so its ν does not matter.
  const largestRatio = plane === 'stress' ? 0 : ratios.reduce((a, b) => Math.max(a, b));
  // The flags are summed over the MPI ranks, since all must have the same fields.
  const [needsPressure, isIncompressible] = [LOCKING_RATIO, 0.5 - 1e-12].map(
    (limit) => domain.total(Float64Array.of(Number(largestRatio > limit)))[0] > 0,
  );
  const material = materialOf(domain, options);
  const known = manufactured(domain, options, material);
  const stress = known?.stress;
  const derived = stress ? derivedSource('-div(stress)', { stress }) : 0;
  const exact = known && { value: known.u, flux: bind('dot(stress, n)', known) };
  const boundary = boundaryParts(domain, options.boundary, [domain.dim], data, exact);
  // On a mapped grid the space does not contain the rigid rotations. A free rotation would be
  // neither detected as a null mode nor properly determined.
  if (domain.mesh.map && !boundary.some(({ dirichlet, robin }) => dirichlet || robin))
    throw new InputError(
      'On a mapped or graded grid, an elastic body must be held by a Dirichlet or Robin condition.',
    );
  const stiffness = bind(isIncompressible ? '2*mu' : '2*mu + max(lambda, 0)', dataOf(material));
  return {
    ...commonPart(domain, options),
    ...material,
    needsPressure,
    isIncompressible,
    stiffness,
    meanStiffness: cellMeans(domain, stiffness),
    meanShear: cellMeans(domain, material.mu),
    source: checked(options.source ?? derived, 'source', [domain.dim], domain.interior, data),
    boundary,
    cracks: crackParts(domain, options.cracks, data, exact?.flux),
    interface: interfaceData(domain, options.interface, [domain.dim], data, exact),
    exact: known?.u,
    exactPressure: known?.p,
  };
}

/** Implements `elasticQuantities`, without checking the options. */
export function elasticFormulas(
  domain: Domain,
  { u, p }: ElasticFields,
  options: ElasticityData,
): Data {
  const { nu } = constantsOf(domain, options);
  const names = { ...dataOf(materialOf(domain, options)), u };
  const stress =
    p === undefined ? bind(stressOf('u'), names) : bind(stressOf('u', 'p'), { ...names, p });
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
