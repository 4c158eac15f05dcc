// Burman and Hansbo, "Fictitious domain methods using cut elements: III. A stabilized Nitsche
// method for Stokes' problem". Numbers are the paper's. The equation of q has the other sign
// here, which makes the matrix symmetric and the pressure's penalties negative.

import type { Contribution } from '@cutfem/assembly';
import type { Mesh } from '@cutfem/meshes';
import { heldNames } from '../../../../conditions/dirichlet.js';
import { naturalConditions } from '../../../../terms/common.js';
import { flowForm } from '../../../../terms/flow.js';
import { fluxBound } from '../../../../terms/nitsche.js';
import { type Method, Refusal } from '../../../method.js';
import type { StokesProblem } from '../../problem.js';
import {
  checkPair,
  defaultPair,
  fieldsOf,
  type Pair,
  type PressureStabilisation,
  pressureStabilisation,
} from './pairs.js';
import { stokesInterior, viscousTraction } from './terms.js';

type PairParameters = {
  readonly pair: Pair;
  /** γ_μ */
  readonly penalty: number;
  readonly ghost: 'derivative-jump' | 'patch-projection';
  /** γ_g */
  readonly ghostStrength: number;
  /** Brezzi and Pitkäranta's term can stand in for the pressure's ghost penalty. */
  readonly ghostOn: 'both' | 'velocity';
  readonly stabilisation: PressureStabilisation;
  /** γ_p */
  readonly pressureStrength: number;
};

const NEEDED: Record<Pair, PressureStabilisation> = {
  'taylor-hood': 'none',
  'equal-order': 'cip',
  discontinuous: 'jump',
  mini: 'none',
};

/** h_K, the diameter of a cube or of one of its simplices. */
function diameter({ domain }: StokesProblem): string {
  return `sqrt(${domain.dim})*h`;
}

/** The boundary terms of a_h and b_h. `w` and `gap` hold the constrained components alone. */
function nitscheTerms(problem: StokesProblem, penalty: number): Contribution {
  const { domain, viscosity: mu, meanViscosity, viscousTerm } = problem;
  const s = fluxBound(problem, mu, meanViscosity);
  const gamma = viscousTerm === 'strain' ? 2 * penalty : penalty;
  const traction = (u: string, p: string): string => `(${viscousTraction(problem, u)} - ${p}*n)`;
  return (form) => {
    for (const part of problem.boundary) {
      if (!part.dirichlet) continue;
      form.add(
        part.measure,
        `-dot(${traction('u', 'p')}, w) - dot(${traction('v', 'q')}, gap) + gamma*s/hK*dot(gap, w)`,
        { data: { ...heldNames(part, domain.dim), mu, s, gamma, hK: diameter(problem) } },
      );
    }
  };
}

/** `weight` times g_σ of §3.1. A discontinuous field needs the jump of its value too. */
function ghostTerm(
  problem: StokesProblem,
  { ghost, ghostStrength }: PairParameters,
  field: string,
  sigma: number,
  weight: string,
): Contribution {
  const { domain, degree, meanViscosity: mu } = problem;
  const data = { weight: `${ghostStrength}*${weight}`, mu, sigma, hK: diameter(problem) };
  return (form) => {
    const { space, test } = form.field(field);
    if (ghost === 'patch-projection') {
      // Bubbles are not kept: G_F has the degree of the complete polynomials.
      const patches = domain.ghostPatches.fluctuations(Math.min(space.degree, degree));
      form.add(patches, `weight*hK^(sigma - 3)*inner(jump(${field}), jump(${test}))`, { data });
      return;
    }
    const terms: string[] = [];
    for (let j = space.regularity + 1; j <= space.degree; j++) {
      const product = `inner(jump(dnGrid(${field}, ${j})), jump(dnGrid(${test}, ${j})))`;
      terms.push(`hK^(${2 * (j - 1)} + sigma)*${product}`);
    }
    form.add(domain.ghostFaces, `weight*(${terms.join(' + ')})`, { data });
  };
}

/**
 * The paper's γ_μ = 10 does not keep a_h coercive on a sliver, and these do. At equal γ_g a
 * projection is hundreds of times weaker than the jumps, so it gets larger weights.
 */
function defaults(degree: number, _?: Mesh, given: Partial<PairParameters> = {}): PairParameters {
  const { pair = defaultPair(degree), ghost = 'derivative-jump' } = given;
  const isJump = ghost === 'derivative-jump';
  return {
    pair,
    penalty: isJump ? 10 * Math.max(degree, 2) ** 2 : 60 * degree ** 2,
    ghost,
    ghostStrength: isJump ? 0.1 : 100,
    ghostOn: 'both',
    stabilisation: NEEDED[pair],
    pressureStrength: 0.1,
  };
}

export const burmanHansboNitsche: Method<StokesProblem, PairParameters> = {
  name: 'burman-hansbo-nitsche',
  summary:
    "Stokes flow by Nitsche's method, with a choice of pairs, ghost penalties and stabilisations",
  defaults,
  choices: {
    pair: Object.keys(NEEDED),
    ghost: ['derivative-jump', 'patch-projection'],
    ghostOn: ['both', 'velocity'],
    stabilisation: ['cip', 'brezzi-pitkaranta', 'local-projection', 'jump', 'none'],
  },

  check(problem, { pair, stabilisation }) {
    checkPair(problem, pair);
    if (stabilisation === 'none') return;
    if ((pair === 'discontinuous') !== (stabilisation === 'jump')) {
      throw new Refusal(
        `stabilises a discontinuous pressure by "jump", and a continuous one otherwise, so the pair "${pair}" cannot take "${stabilisation}"`,
      );
    }
  },

  /** (3.1) */
  form(problem, parameters) {
    const { pair, penalty, ghostOn, stabilisation, pressureStrength } = parameters;
    const form = flowForm(problem, { fields: fieldsOf(problem, pair) })
      .add(stokesInterior(problem))
      .add(nitscheTerms(problem, penalty))
      .add(naturalConditions(problem))
      .add(pressureStabilisation(problem, stabilisation, pressureStrength, diameter(problem)))
      .add(ghostTerm(problem, parameters, 'u', 1, 'mu'));
    return ghostOn === 'both' ? form.add(ghostTerm(problem, parameters, 'p', 3, '(-1/mu)')) : form;
  },
};
