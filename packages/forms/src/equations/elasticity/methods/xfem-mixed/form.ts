// The mixed form (2.7) of Amdouni, "Numerical analysis of some saddle point formulation with X-FEM
// type approximation on cracked or fictitious domains". Its two methods differ only at the tips.

import { bind, type Contribution, type WeakForm, weakForm } from '@cutfem/assembly';
import type { Space } from '@cutfem/spaces';
import { crackLoads } from '../../../../cracks/contact.js';
import type { EnrichedField } from '../../../../cracks/enrichment.js';
import { ghostPenalty } from '../../../../terms/ghost-penalty.js';
import { defaultPenalty } from '../../../../terms/stabilised-nitsche.js';
import { Refusal } from '../../../method.js';
import type { BoundaryValueProblem } from '../../../problem.js';
import { dataOf, type ElasticityProblem } from '../../problem.js';
import { mixedElasticityTerms } from '../../terms.js';
import { PAIRS, spacesOf } from './pairs.js';

export type MixedParameters = {
  readonly pair: string;
  /** Of Nitsche's terms, on the Dirichlet boundary. */
  readonly penalty: number;
  /** On the cut cells of the body's boundary. With 0 the form is the thesis's own. */
  readonly ghostStrength: number;
};

/** Of h²/μ: the weight of the pressure's ghost penalty. */
const PRESSURE_SHARE = 0.1;
/** An element with less than this share of its cell is a sliver, and gets this share of the penalty. */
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
 * Turns 2μ(ε(u), ε(v)) into 2μ(ε^d(u), ε^d(v)) where ν = 0.5. The exact solution makes it zero for
 * any ν. It is left out where λ is near zero or below, since the form has no stiffness to spare there.
 */
function deviatoricPart(problem: ElasticityProblem): Contribution {
  return (form) => {
    form.add(
      problem.domain.interior,
      '-if(remainder < 0, 0, 2*mu/3)*(div(u) + compliance*p)*(div(v) + compliance*q)',
      { data: dataOf(problem) },
    );
  };
}

/**
 * The thesis has none. Where the body's boundary cuts cells, it keeps the pair stable. On a crack's
 * slivers a trace of it tells apart the functions that rounding would confuse.
 */
function stabilisation(problem: ElasticityProblem, strength: number): Contribution {
  const { domain, meanShear: mu } = problem;
  const weight = bind(`-${PRESSURE_SHARE}*h^2/mu`, { mu });
  const slivers = domain.active.filter((element) => domain.volumeFraction(element) < SLIVER);
  const parts = [
    { around: domain.boundary.support().intersect(domain.cutCells), strength },
    { around: slivers, strength: SLIVER_SHARE * strength },
  ];
  return (form) => {
    if (strength === 0) return;
    for (const part of parts) {
      form.add(ghostPenalty('u', { ...part, kind: 'patch', weight: mu }));
      form.add(ghostPenalty('p', { ...part, kind: 'patch', weight }));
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
    .add(deviatoricPart(problem))
    .add(crackLoads(problem))
    .add(stabilisation(problem, ghostStrength));
}
