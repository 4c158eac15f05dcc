// The mixed form (2.7) of Amdouni, "Numerical analysis of some saddle point formulation with X-FEM
// type approximation on cracked or fictitious domains". Its two methods differ only at the tips.

import { bind, type Contribution, type WeakForm, weakForm } from '@cutfem/assembly';
import type { Space } from '@cutfem/spaces';
import { crackLoads } from '../../../../cracks/contact.js';
import type { EnrichedField } from '../../../../cracks/enrichment.js';
import { defaultPenalty } from '../../../../terms/cut-weights.js';
import { ghostPenalty } from '../../../../terms/ghost-penalty.js';
import { Refusal } from '../../../method.js';
import type { BoundaryValueProblem } from '../../../problem.js';
import { dataOf, type ElasticityProblem } from '../../problem.js';
import { mixedElasticityTerms } from '../../terms.js';
import { PAIRS, spacesOf } from './pairs.js';

export type MixedParameters = {
  readonly pair: string;
  /** Nitsche's penalty on the Dirichlet boundary. */
  readonly penalty: number;
  /**
   * The strength of the ghost penalty on the cells that the body's boundary cuts. With 0 the form
   * is the thesis's own.
   */
  readonly ghostStrength: number;
};

/** The pressure's ghost penalty has this multiple of h²/μ as its weight. */
const PRESSURE_SHARE = 0.1;
/**
 * An element that fills less than this fraction of its cell is a sliver. Its ghost penalty is
 * scaled by `SLIVER_SHARE`.
 */
const SLIVER = 0.01;
const SLIVER_SHARE = 1e-6;

export function mixedDefaults(degree: number, given?: Partial<MixedParameters>): MixedParameters {
  const pair = given?.pair ?? (degree === 1 ? 'P1+/P1' : 'P2/P1');
  const { bubbles, degree: own } = PAIRS[pair];
  return { pair, penalty: defaultPenalty(bubbles ? 3 : own), ghostStrength: 0.05 };
}

export function checkMixed(problem: BoundaryValueProblem, { pair }: MixedParameters): void {
  const { domain, degree, family } = problem;
  if (domain.dim !== 2 || !domain.cracks) throw new Refusal('needs a 2D body with cracks');
  if (domain.mesh.map) throw new Refusal('needs a mesh that is neither mapped nor curved');
  if (family !== 'lagrange' || degree > 2)
    throw new Refusal('needs Lagrange elements of degree 1 or 2');
  if (PAIRS[pair].bubbles && !domain.mesh.reference.simplex)
    throw new Refusal(`needs a simplicial mesh for the pair "${pair}"`);
  if ((problem as ElasticityProblem).cracks.some(({ contact }) => contact))
    throw new Refusal('takes no contact between the faces of a crack');
}

/**
 * A term that turns 2μ(ε(u), ε(v)) into the deviatoric 2μ(ε^d(u), ε^d(v)) where ν = 0.5. It
 * vanishes on the exact solution for any ν. It is left out where λ is near zero or negative, since
 * it would cost coercivity there.
 */
function deviatoricTerm(problem: ElasticityProblem): Contribution {
  return (form) => {
    form.add(
      problem.domain.interior,
      '-if(remainder < 0, 0, 2*mu/3)*(div(u) + compliance*p)*(div(v) + compliance*q)',
      { data: dataOf(problem) },
    );
  };
}

/**
 * Ghost penalties, which the thesis lacks. Where the body's boundary cuts cells, they keep the pair
 * stable. On a crack's slivers, a very weak one keeps the basis independent in floating point.
 */
function stabilisation(problem: ElasticityProblem, strength: number): Contribution {
  const { domain, meanShear: mu } = problem;
  const weight = bind(`-${PRESSURE_SHARE}*h^2/mu`, { mu });
  const slivers = domain.active.filter((element) => domain.volumeFraction(element) < SLIVER);
  const penalties = [
    { around: domain.boundary.support().intersect(domain.cutCells), strength },
    { around: slivers, strength: SLIVER_SHARE * strength },
  ];
  return (form) => {
    if (strength === 0) return;
    for (const penalty of penalties) {
      form.add(ghostPenalty('u', { ...penalty, kind: 'patch', weight: mu }));
      form.add(ghostPenalty('p', { ...penalty, kind: 'patch', weight }));
    }
  };
}

export function mixedForm(
  problem: ElasticityProblem,
  { pair, penalty, ghostStrength }: MixedParameters,
  enrich: (space: Space, field: EnrichedField) => Space,
): WeakForm {
  const [displacement, pressure] = spacesOf(problem.domain, pair);
  return weakForm({
    fields: {
      u: { space: enrich(displacement, 'displacement'), test: 'v' },
      p: { space: enrich(pressure, 'pressure'), test: 'q' },
    },
  })
    .add(mixedElasticityTerms(problem, { penalty, theta: 1 }))
    .add(deviatoricTerm(problem))
    .add(crackLoads(problem))
    .add(stabilisation(problem, ghostStrength));
}
