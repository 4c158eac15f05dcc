// Nitsche's method with a ghost penalty, after Burman and Hansbo, "Fictitious domain finite element
// methods using cut elements: II. A stabilized Nitsche method".

import {
  bind,
  type Contribution,
  cellMeans,
  type Value,
  type WeakForm,
  weakForm,
} from '@cutfem/assembly';
import { CellData } from '@cutfem/meshes';
import { contactOf, crackLoads, defaultContact } from '../cracks/contact.js';
import { withTipFunctions } from '../cracks/enrichment.js';
import type { ElasticityProblem } from '../equations/elasticity/problem.js';
import { elasticityTerms, mixedElasticityTerms } from '../equations/elasticity/terms.js';
import type { Method } from '../equations/method.js';
import type { PoissonProblem } from '../equations/poisson/problem.js';
import type { BoundaryValueProblem } from '../equations/problem.js';
import {
  pressureStabilisation,
  stokesTerms,
  taylorHood,
  taylorHoodForm,
} from '../equations/stokes/terms.js';
import { ghostPenalty, stiffenThinCells, thinCells } from './ghost-penalty.js';
import { poissonTerms } from './nitsche.js';

export type NitscheParameters = {
  /** γ in γ/h. */
  readonly penalty: number;
  readonly ghost: 'face' | 'patch' | 'none';
  readonly ghostStrength: number;
};

/** Away from Nitsche's terms the ghost penalty only serves the conditioning, and it blurs stresses. */
const NATURAL_SHARE = 0.1;

/** 1 on the cells with Nitsche's terms and on those beside them, and the natural share elsewhere. */
function ghostShares({ domain, boundary }: BoundaryValueProblem): Value {
  const held = boundary.flatMap(({ measure, dirichlet }) => (dirichlet ? [measure] : []));
  if (held.includes(domain.boundary)) return 1;
  const lists = held.map((measure) => measure.support().elements);
  if (domain.divider) lists.push(...domain.interface.definition.elements);
  const shares = new Float64Array(domain.elementCount).fill(NATURAL_SHARE);
  for (const element of lists.flatMap((list) => [...list])) {
    shares[element] = 1;
    for (const next of domain.allNeighbours(element)) shares[next] = 1;
  }
  return new CellData(domain, shares);
}

export function stabilisation(
  problem: BoundaryValueProblem,
  { ghost, ghostStrength, penalty }: NitscheParameters,
  weight: Value,
): Contribution {
  const { domain, boundary } = problem;
  return (form) => {
    if (ghost === 'none') return;
    const shared = bind('share*weight', { share: ghostShares(problem), weight });
    form.add(ghostPenalty('u', { kind: ghost, strength: ghostStrength, weight: shared }));
    // On a thin part the penalty is large, and so is the rounding that the higher modes must outweigh.
    const data = { penalty, weight, thickness: domain.thickness };
    const rounding = bind('1e-14*penalty*weight/thickness', data);
    for (const { measure, dirichlet } of boundary) {
      if (dirichlet)
        form.add(stiffenThinCells('u', measure.on(thinCells(domain.active)).support(), rounding));
    }
  };
}

export function defaultPenalty(degree: number): number {
  return 5 * degree * (degree + 1);
}

/** The ghost penalty of −div(k ∇u) + c u, in which the reaction counts once it outweighs the rest. */
export function poissonStabilisation(
  problem: PoissonProblem,
  parameters: NitscheParameters,
): Contribution {
  const weight = bind('kMean + abs(cMean)*h^2/gamma', {
    kMean: problem.meanConductivity,
    cMean: cellMeans(problem.domain, problem.reaction),
    gamma: defaultPenalty(problem.degree),
  });
  return stabilisation(problem, parameters, weight);
}

/** Tips get their singular functions, and a nearly incompressible body a pressure. */
function elasticityForm(
  problem: ElasticityProblem,
  parameters: NitscheParameters,
  theta: number,
): WeakForm {
  const { domain, needsPressure, meanShear } = problem;
  const { penalty, ghost, ghostStrength } = parameters;
  const [displacement, pressure] = needsPressure
    ? taylorHood(problem)
    : [problem.space(domain.dim)];
  const contact = contactOf(problem, defaultContact(problem));
  const form = weakForm<string>({
    fields: {
      u: { space: withTipFunctions(displacement, 'displacement'), test: 'v' },
      ...(pressure && { p: { space: withTipFunctions(pressure, 'pressure'), test: 'q' } }),
      ...contact.fields,
    },
  })
    .add(crackLoads(problem))
    .add(contact.terms);
  if (!needsPressure) {
    return form
      .add(elasticityTerms(problem, { penalty, theta }))
      .add(stabilisation(problem, parameters, problem.meanStiffness));
  }
  return form
    .add(mixedElasticityTerms(problem, { penalty, theta }))
    .add(stabilisation(problem, parameters, meanShear))
    .add(pressureStabilisation(problem, meanShear, ghost, ghostStrength));
}

function nitsche(name: string, summary: string, theta: number): Method<NitscheParameters> {
  return {
    name,
    summary,
    takesInterface: true,
    takesCracks: true,
    takesIncompressible: true,
    defaults: (degree) => ({ penalty: defaultPenalty(degree), ghost: 'face', ghostStrength: 0.2 }),
    choices: { ghost: ['face', 'patch', 'none'] },

    poisson(problem, parameters) {
      const space = problem.space();
      return weakForm({ fields: { u: { space, test: 'v' } } })
        .add(poissonTerms(problem, { penalty: parameters.penalty, theta }))
        .add(poissonStabilisation(problem, parameters));
    },

    elasticity: (problem, parameters) => elasticityForm(problem, parameters, theta),

    stokes(problem, parameters) {
      const { penalty, ghost, ghostStrength } = parameters;
      return taylorHoodForm(problem)
        .add(stokesTerms(problem, { penalty, theta }))
        .add(stabilisation(problem, parameters, problem.meanViscosity))
        .add(pressureStabilisation(problem, problem.meanViscosity, ghost, ghostStrength));
    },
  };
}

export const symmetricNitsche = nitsche(
  'nitsche',
  'Symmetric Nitsche with a ghost penalty; stable for every cut',
  1,
);

export const nonsymmetricNitsche = nitsche(
  'nitsche-nonsymmetric',
  'Nonsymmetric Nitsche with a ghost penalty; stable for any positive penalty',
  -1,
);
