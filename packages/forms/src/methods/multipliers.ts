// Dirichlet data by a Lagrange multiplier, after chapter 4 of Amdouni, "Numerical analysis of some
// saddle point formulation with X-FEM type approximation on cracked or fictitious domains". The
// field `multiplier` is the thesis's λ = −k ∂u/∂n. Numbers are the thesis's.

import { type FieldDeclaration, traceSpace, type WeakForm, weakForm } from '@cutfem/assembly';
import { agglomerate, boundaryPatches, type Measure } from '@cutfem/meshes';
import { constants, lagrange } from '@cutfem/spaces';
import type { BoundaryValueProblem, PoissonProblem } from '../equations.js';
import { ghostPenalty } from '../ghost-penalty.js';
import { type Method, Refusal } from '../method.js';
import { naturalConditions, poissonInterior } from './terms.js';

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

/** Γ_D */
function dirichletPart({ domain, boundary }: BoundaryValueProblem): Measure {
  return domain.boundary.anyOf(boundary.flatMap((part) => (part.dirichlet ? [part.measure] : [])));
}

function check({ boundary }: BoundaryValueProblem): void {
  if (!boundary.some(({ dirichlet }) => dirichlet))
    throw new Refusal('imposes Dirichlet conditions, and the problem has none');
}

/** (4.6) */
function saddlePoint(
  problem: PoissonProblem,
  { multiplierDegree, ghostStrength }: MultiplierParameters,
  further: Record<string, FieldDeclaration> = {},
): WeakForm {
  const { domain, degree, meanConductivity: kMean } = problem;
  const form = weakForm({
    fields: {
      u: { space: lagrange(domain, degree), test: 'v' },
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
    form.add(measure, 'multiplier*v + (u - g)*mu', { data: { g: dirichlet.value } });
  }
  return form;
}

export const plainMultiplier: Method<MultiplierParameters> = {
  name: 'plain-multiplier',
  summary: 'Dirichlet data by a boundary multiplier, unstabilised; some pairs of spaces lock',
  defaults,
  check,
  poisson: (problem, parameters) => saddlePoint(problem, parameters),
};

/** (4.23). On a badly cut cell, `plus(dn(u))` is the derivative of a good neighbour's polynomial. */
export const barbosaHughesMultiplier: Method<Stabilised> = {
  name: 'barbosa-hughes-multiplier',
  summary: 'Dirichlet data by a boundary multiplier, stabilised by its residual (Barbosa–Hughes)',
  defaults: (degree) => ({ ...defaults(degree), gamma: 0.02 / degree ** 2 }),
  check,
  poisson(problem, parameters) {
    const { domain } = problem;
    return saddlePoint(problem, parameters).add(
      agglomerate(domain).withRoots(dirichletPart(problem)),
      `-gamma*h*minus(thickness)/k
         *(minus(multiplier) + k*plus(dn(u)))*(minus(mu) + k*plus(dn(v)))`,
      { data: { gamma: parameters.gamma, thickness: domain.thickness } },
    );
  },
};

/** (4.12). Testing with `meanTest` makes `mean` the multiplier's mean on each patch, P λ. */
export const localProjectionMultiplier: Method<Stabilised & { readonly patchSize: number }> = {
  name: 'local-projection-multiplier',
  summary: 'Dirichlet data by a boundary multiplier, stabilised towards its means on patches',
  defaults: (degree) => ({ ...defaults(degree), gamma: 1, patchSize: 2 }),
  check(problem, { gamma }) {
    check(problem);
    if (gamma === 0) throw new Refusal('needs a positive gamma');
  },
  poisson(problem, parameters) {
    const part = dirichletPart(problem);
    const patches = boundaryPatches(part, parameters.patchSize);
    return saddlePoint(problem, parameters, {
      mean: { space: constants(patches), test: 'meanTest' },
    }).add(part, '-gamma*h/kMean*(multiplier - mean)*(mu - meanTest)', {
      data: { gamma: parameters.gamma },
    });
  },
};
