// Dirichlet data by a Lagrange multiplier, after chapter 4 of Amdouni, "Numerical analysis of some
// saddle point formulation with X-FEM type approximation on cracked or fictitious domains". The
// field `multiplier` is the thesis's λ = −k ∂u/∂n. Equation numbers are the thesis's.

import {
  bind,
  type FieldDeclaration,
  traceOrder,
  traceSpace,
  type Value,
  type WeakForm,
  weakForm,
} from '@cutfem/assembly';
import { agglomerate, boundaryPatches, CellData, type Patches } from '@cutfem/meshes';
import { constants, MAX_DEGREE } from '@cutfem/spaces';
import { dirichletPart } from '../../../conditions/dirichlet.js';
import {
  requireDegree,
  requireDirichlet,
  requirePositive,
} from '../../../conditions/requirements.js';
import { naturalConditions } from '../../../terms/common.js';
import { ghostPenalty } from '../../../terms/ghost-penalty.js';
import type { Method } from '../../method.js';
import type { BoundaryValueProblem } from '../../problem.js';
import type { PoissonProblem } from '../problem.js';
import { poissonInterior } from '../terms.js';

type MultiplierParameters = {
  /** Degree 0 is discontinuous, and the others are continuous. */
  readonly multiplierDegree: number;
  /** The thesis has no ghost penalty. The default only keeps the matrix regular on slivers. */
  readonly ghostStrength: number;
};

/** The stabilisation's weight is gamma·h/k. */
type Stabilised = MultiplierParameters & { readonly gamma: number };

function defaults(degree: number): MultiplierParameters {
  return { multiplierDegree: degree - 1, ghostStrength: 1e-9 };
}

function check(problem: BoundaryValueProblem, parameters: MultiplierParameters): void {
  requireDegree('multiplierDegree', parameters.multiplierDegree, MAX_DEGREE);
  requireDirichlet(problem);
}

function checkStabilised(problem: BoundaryValueProblem, parameters: Stabilised): void {
  check(problem, parameters);
  requirePositive('gamma', parameters.gamma);
}

/**
 * The order of the one rule that all terms on Γ_D share. It must be high enough for the solution's
 * degree, and for no nonzero multiplier to vanish at all of its points.
 */
function orderOf({ domain, degree }: PoissonProblem, parameters: MultiplierParameters): number {
  const forSolution = Math.max(
    2 * degree + 1,
    domain.mesh.reference.simplex ? 0 : domain.dim * degree - 1,
  );
  return Math.max(forSolution, traceOrder(domain.boundary, parameters.multiplierDegree));
}

/** The unstabilised saddle point form (4.6). */
function saddlePoint(
  problem: PoissonProblem,
  parameters: MultiplierParameters,
  further: Record<string, FieldDeclaration> = {},
): WeakForm {
  const { meanConductivity: kMean } = problem;
  const { multiplierDegree, ghostStrength } = parameters;
  const order = orderOf(problem, parameters);
  const form = weakForm({
    fields: {
      u: { space: problem.space(), test: 'v' },
      multiplier: { space: traceSpace(dirichletPart(problem), multiplierDegree), test: 'mu' },
      ...further,
    },
    data: { k: problem.conductivity, kMean },
  })
    .add(poissonInterior(problem))
    .add(naturalConditions(problem))
    .add(ghostPenalty('u', { strength: ghostStrength, weight: kMean }));
  for (const { measure, dirichlet } of problem.boundary) {
    if (!dirichlet) continue;
    form.add(measure, 'multiplier*v + (u - g)*mu', { data: { g: dirichlet.value }, order });
  }
  return form;
}

export const plainMultiplier: Method<PoissonProblem, MultiplierParameters> = {
  name: 'plain-multiplier',
  summary: 'Dirichlet data by a boundary multiplier, unstabilised; some pairs of spaces lock',
  defaults,
  check,
  form: (problem, parameters) => saddlePoint(problem, parameters),
};

/**
 * The form (4.23). On a badly cut cell, `plus(dn(u))` is the derivative of a good neighbour's
 * polynomial. From degree 3, five times the default gamma can already cost coercivity.
 */
export const barbosaHughesMultiplier: Method<PoissonProblem, Stabilised> = {
  name: 'barbosa-hughes-multiplier',
  summary: 'Dirichlet data by a boundary multiplier, stabilised by its residual (Barbosa–Hughes)',
  defaults: (degree) => ({ ...defaults(degree), gamma: 0.02 / degree ** 2 }),
  check: checkStabilised,
  form(problem, parameters) {
    const { domain } = problem;
    return saddlePoint(problem, parameters).add(
      agglomerate(domain).withRoots(dirichletPart(problem)),
      `-gamma*h*minus(thickness)/k
         *(minus(multiplier) + k*plus(dn(u)))*(minus(mu) + k*plus(dn(v)))`,
      {
        data: { gamma: parameters.gamma, thickness: domain.thickness },
        order: orderOf(problem, parameters),
      },
    );
  },
};

type Projected = Stabilised & {
  /** A patch's least length, in cells. */
  readonly patchSize: number;
  /**
   * The degree of the projection on each patch. 0 gives the mean, as in (4.12), which limits the
   * order of convergence. Section 4.5 suggests a higher degree for that reason.
   */
  readonly projectionDegree: number;
};

/**
 * A small penalty on the projection's non-constant coefficients. On a narrow patch the monomials
 * are nearly dependent, and the matrix would be singular without it.
 */
const RIDGE = 1e-12;

/** The monomials of `s` up to a total degree, from the constant. */
function monomials(variables: number, degree: number): string[] {
  const terms: string[] = [];
  for (let j = 0; j <= (variables === 2 ? degree : 0); j++) {
    for (let i = 0; i + j <= degree; i++) terms.push(j > 0 ? `s[0]^${i}*s[1]^${j}` : `s[0]^${i}`);
  }
  return terms;
}

/** Coordinates along each patch, from its centre, in units of its least length. */
function patchCoordinates({ cells, elementToPatch, planes }: Patches, patchSize: number): Value {
  const { domain } = cells;
  const perPatch = (vectorOf: (patch: number) => readonly number[]): CellData[] =>
    Array.from({ length: domain.dim }, (_, i) => {
      const entries = Float64Array.from(elementToPatch, (k) => (k < 0 ? 0 : vectorOf(k)[i]));
      return new CellData(domain, entries);
    });
  return bind(`dot(tangents, [${['x', 'y', 'z'].slice(0, domain.dim)}] - origin)/length`, {
    origin: perPatch((k) => planes[k].origin),
    tangents: planes[0].tangents.map((_, axis) => perPatch((k) => planes[k].tangents[axis])),
    length: (Math.max(1, patchSize) * Math.max(...domain.mesh.cellSize)) / 2,
  });
}

/**
 * The form (4.12). The equation tested by `q` makes `projection` hold the coefficients of the
 * projection Pλ on each patch.
 */
export const localProjectionMultiplier: Method<PoissonProblem, Projected> = {
  name: 'local-projection-multiplier',
  summary: 'Dirichlet data by a boundary multiplier, stabilised by its projection on patches',
  defaults: (degree) => ({
    ...defaults(degree),
    gamma: 0.1 / degree ** 2,
    patchSize: 2,
    projectionDegree: degree - 1,
  }),
  check(problem, parameters) {
    checkStabilised(problem, parameters);
    requireDegree('projectionDegree', parameters.projectionDegree, problem.degree - 1);
  },
  form(problem, parameters) {
    const { gamma, patchSize, projectionDegree } = parameters;
    const part = dirichletPart(problem);
    const patches = boundaryPatches(part, patchSize);
    const basis = monomials(problem.domain.dim - 1, projectionDegree);
    const components = basis.length;
    const form = saddlePoint(problem, parameters, {
      projection: { space: constants(patches, { components }), test: 'q' },
    });
    const order = orderOf(problem, parameters);
    if (components === 1)
      return form.add(part, '-gamma*h/kMean*(multiplier - projection)*(mu - q)', {
        data: { gamma },
        order,
      });
    return form.add(
      part,
      `-gamma*h/kMean*((multiplier - dot(projection, basis))*(mu - dot(q, basis))
         + ${RIDGE}*(dot(projection, q) - projection[0]*q[0]))`,
      { data: { gamma, basis, s: patchCoordinates(patches, patchSize) }, order },
    );
  },
};
