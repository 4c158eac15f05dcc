// Fournié and Lozinski, "Stability and optimal convergence of unfitted extended finite element
// methods with Lagrange multipliers for the Stokes equations". Equation numbers are the paper's.
// The field `multiplier` is λ = −σn, whose integral over a body is the force on it; its test
// function is `m`.

import { bind, type Contribution, traceSpace, type WeakForm } from '@cutfem/assembly';
import { agglomerate, type CellSet, type Measure } from '@cutfem/meshes';
import { lagrange, type Space } from '@cutfem/spaces';
import { projector } from '../../../../conditions/boundary.js';
import { dirichletPart, fixedOnWalls } from '../../../../conditions/dirichlet.js';
import { requireDegree, requirePositive } from '../../../../conditions/requirements.js';
import { naturalConditions } from '../../../../terms/common.js';
import { flowForm } from '../../../../terms/flow.js';
import { ghostPenalty } from '../../../../terms/ghost-penalty.js';
import { type Method, Refusal } from '../../../method.js';
import type { BoundaryValueProblem } from '../../../problem.js';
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

type TractionParameters = {
  readonly pair: Exclude<Pair, 'mini'>;
  /** Degree 0 is discontinuous, and the others are continuous. */
  readonly multiplierDegree: number;
  /** γ₀ or γ: the weight of the multiplier's stabilisation. */
  readonly gamma: number;
  /** The strength of the pressure's stabilisation, the paper's θ. */
  readonly pressureStrength: number;
  /** The paper has no ghost penalty. The default only keeps the matrix regular on slivers. */
  readonly ghostStrength: number;
};

/** The stabilisation of the pressure that each pair needs. */
const PRESSURE_TERMS: Record<TractionParameters['pair'], PressureStabilisation> = {
  'taylor-hood': 'none',
  'equal-order': 'brezzi-pitkaranta',
  discontinuous: 'jump',
};

function defaults(degree: number): TractionParameters {
  return {
    pair: defaultPair(degree) as TractionParameters['pair'],
    multiplierDegree: degree - 1,
    gamma: 0.05 / degree ** 4,
    pressureStrength: 0.05,
    ghostStrength: 1e-9,
  };
}

/** Γ: where Dirichlet data are given away from the walls of the mesh. */
function immersedPart(problem: BoundaryValueProblem): Measure {
  return dirichletPart(problem).offWalls();
}

function check(
  problem: BoundaryValueProblem,
  { pair, multiplierDegree }: TractionParameters,
): void {
  checkPair(problem, pair);
  if (pair !== 'taylor-hood' && problem.degree > 1)
    throw new Refusal(`takes the pair "${pair}" only at degree 1`);
  requireDegree('multiplierDegree', multiplierDegree, problem.degree);
  if (!problem.boundary.some(({ dirichlet }) => dirichlet) || immersedPart(problem).isEmpty())
    throw new Refusal('imposes Dirichlet data away from the walls of the mesh, and there are none');
}

/**
 * The form (6), with the pressure's stabilisation. For a component that is left free, λ is set to
 * minus the given traction.
 */
function saddlePoint(
  problem: StokesProblem,
  parameters: TractionParameters,
  multipliers: Space,
): WeakForm {
  const { domain, meanViscosity: mu } = problem;
  const { pair, pressureStrength, ghostStrength: strength } = parameters;
  const { u, p } = fieldsOf(problem, pair);
  const fields = {
    u: { ...u, fixed: fixedOnWalls(problem) },
    p,
    multiplier: { space: multipliers, test: 'm' },
  };
  const form = flowForm(problem, { fields })
    .add(stokesInterior(problem))
    .add(naturalConditions(problem))
    .add(pressureStabilisation(problem, PRESSURE_TERMS[pair], pressureStrength, 'h'))
    .add(ghostPenalty('u', { strength, weight: mu }))
    .add(ghostPenalty('p', { strength, weight: bind('-h^2/mu', { mu }) }));
  for (const part of problem.boundary) {
    if (!part.dirichlet) continue;
    const P = projector(part, domain.dim);
    form.add(
      part.measure.offWalls(),
      `dot(multiplier, dot(P, v)) + dot(m, dot(P, u - g)) - h/mu*dot(m, dot(I - P, multiplier + t))`,
      { data: { P, mu, g: part.dirichlet.value, t: part.neumann ?? P.map(() => 0) } },
    );
  }
  return form;
}

/**
 * The forms (15), (29) and (30). A threshold of 0 gives Barbosa and Hughes's form (8), and γ₀ = 0
 * gives (6).
 */
export const haslingerRenardMultiplier: Method<
  StokesProblem,
  TractionParameters & { readonly threshold: number }
> = {
  name: 'haslinger-renard-multiplier',
  summary: 'Stokes flow with the traction as a multiplier, stabilised by its residual',
  // The paper's γ₀ = 0.05 and θ_min = 0.01 do not keep the form coercive on every cut.
  defaults: (degree) => ({ ...defaults(degree), gamma: 0.02 / degree ** 4, threshold: 0.25 }),
  choices: { pair: Object.keys(PRESSURE_TERMS) },

  check(problem, parameters) {
    check(problem, parameters);
    if (parameters.threshold > 1)
      throw new Refusal(`needs a share of a cell as threshold, not ${parameters.threshold}`);
  },

  form(problem, parameters) {
    const { domain, viscosity: mu } = problem;
    const { pair, multiplierDegree, gamma, threshold } = parameters;
    const surface = immersedPart(problem);
    const traces = traceSpace(surface, multiplierDegree, { components: domain.dim });
    // The side `plus` reads the polynomial of a good neighbour, which is the reconstruction of
    // Definition 1. A stabilised pressure does not need it, and is read on its own cell.
    const pressureSide = pair === 'taylor-hood' ? 'plus' : 'minus';
    const residual = (lambda: string, u: string, p: string): string =>
      `minus(${lambda}) + plus(${viscousTraction(problem, u)}) - ${pressureSide}(${p})*n`;
    return saddlePoint(problem, parameters, traces).add(
      agglomerate(domain, { threshold }).withRoots(surface),
      `-gamma*h*minus(thickness)/mu*dot(${residual('multiplier', 'u', 'p')}, ${residual('m', 'v', 'q')})`,
      { data: { gamma, mu, thickness: domain.thickness } },
    );
  },
};

/**
 * The cells that hold a surface. Where it runs along faces, these cells may share no faces, so
 * their neighbours are added to connect the band.
 */
function bandRound(surface: Measure): CellSet {
  const { domain } = surface;
  const own = surface.support();
  const added = own.filter((element) => !domain.isCut(element)).grown;
  return domain.active.filter((element) => own.has(element) || added.has(element), own.name);
}

/**
 * A polynomial that vanishes on a flat boundary has no jumps, so nothing would determine it. This
 * small multiple of the gradient penalty S¹ does.
 */
const RIDGE = 1e-9;

/**
 * The multiplier's stabilisation S_λ: the gradient penalty S¹, or the jump penalty of S⁰ and Remark
 * 5.
 */
function multiplierPenalty(
  { meanViscosity: mu }: StokesProblem,
  kind: 'jump' | 'gradient',
  gamma: number,
): Contribution {
  return (form) => {
    const { set: band, degree, regularity } = form.field('multiplier').space;
    const data = { gamma, mu, share: kind === 'gradient' ? 1 : RIDGE };
    if (degree > 0)
      form.add(band.cells, '-share*gamma*h^2/mu*inner(grad(multiplier), grad(m))', { data });
    for (let j = regularity + 1; j <= degree && kind === 'jump'; j++) {
      const jumps = `dot(jump(dnGrid(multiplier, ${j})), jump(dnGrid(m, ${j})))`;
      form.add(band.interiorFaces, `-gamma*h^${2 * j + 1}/mu*${jumps}`, { data });
    }
  };
}

/** The form (43). */
export const burmanHansboMultiplier: Method<
  StokesProblem,
  TractionParameters & { readonly stabilisation: 'jump' | 'gradient' }
> = {
  name: 'burman-hansbo-multiplier',
  summary: 'Stokes flow with the traction as a multiplier, stabilised by its jumps or its gradient',
  defaults: (degree) => ({ ...defaults(degree), stabilisation: 'jump' }),
  choices: { pair: Object.keys(PRESSURE_TERMS), stabilisation: ['jump', 'gradient'] },

  check(problem, parameters) {
    check(problem, parameters);
    requirePositive('gamma', parameters.gamma);
    if (parameters.stabilisation === 'gradient' && parameters.multiplierDegree === 0)
      throw new Refusal('needs a multiplierDegree of 1 or more to penalise the gradient');
  },

  form(problem, parameters) {
    const { multiplierDegree, stabilisation, gamma } = parameters;
    const band = bandRound(immersedPart(problem));
    const multipliers = lagrange(band, multiplierDegree, { components: problem.domain.dim });
    return saddlePoint(problem, parameters, multipliers).add(
      multiplierPenalty(problem, stabilisation, gamma),
    );
  },
};
