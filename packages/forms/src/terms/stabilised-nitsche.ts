// Nitsche's method with a ghost penalty, after Burman and Hansbo, "Fictitious domain finite element
// methods using cut elements: II. A stabilized Nitsche method".

import { bind, type Contribution, type Value, type WeakForm } from '@cutfem/assembly';
import type { Method } from '../equations/method.js';
import type { BoundaryValueProblem } from '../equations/problem.js';
import { defaultPenalty, plainWeights } from './cut-weights.js';
import { withFilms } from './films.js';
import { ghostPenalty, stiffenThinCells, thinCells } from './ghost-penalty.js';
import { thinAtInterface, weakerSide } from './layers.js';
import { withLightWeights } from './light-weights.js';

export type NitscheParameters = {
  /** γ in γ/h. */
  readonly penalty: number;
  readonly ghost: 'face' | 'patch' | 'none';
  readonly ghostStrength: number;
};

/** The ghost penalty on `u`, for an equation whose stiffness is `weight`. */
export function stabilisation(
  problem: BoundaryValueProblem,
  { ghost, ghostStrength, penalty }: NitscheParameters,
  weight: Value,
): Contribution {
  const { domain, boundary } = problem;
  return (form) => {
    if (ghost === 'none') return;
    const { ghost: share, depth, layers } = problem.weights ?? plainWeights(problem);
    form.add(ghostPenalty('u', { kind: ghost, strength: ghostStrength, weight, share }));
    // On a thin part the penalty is large, and so is the rounding that the higher modes must outweigh.
    const data = { penalty, weight, thickness: depth };
    const rounding = bind('1e-14*penalty*weight/thickness', data);
    for (const { measure, dirichlet, film } of boundary) {
      if (dirichlet || film)
        form.add(stiffenThinCells('u', measure.on(thinCells(domain.active)).support(), rounding));
    }
    const thin = domain.hasInterface && thinAtInterface(domain, 0.5);
    if (thin && thin.elements.length > 0)
      form.add(stiffenThinCells('u', thin, bind('10*own', { own: weakerSide(thin, rounding) })));
    if (!layers) return;
    const strain = form.field('u').space.components > 1 ? 'sym(grad(u))' : 'grad(u)';
    form.add(layers.cells.cells, `support*inner(${strain}, grad(v))`, {
      data: { support: layers.support },
    });
  };
}

/**
 * An equation's methods `nitsche-light`, `nitsche` and `nitsche-nonsymmetric`. `form` gets θ, which is
 * −1 for the last and else 1. `stiffnessOf` gives the equation's stiffness by element.
 */
export function nitscheMethods<Problem extends BoundaryValueProblem>(
  handles: readonly string[],
  form: (problem: Problem, parameters: NitscheParameters, theta: number) => WeakForm,
  stiffnessOf: (problem: Problem) => Value,
  isVector = false,
): Method<Problem, NitscheParameters>[] {
  const variants = [
    [
      'nitsche-light',
      'Symmetric Nitsche with no more ghost penalty than each cell needs; it does not lock',
      1,
    ],
    ['nitsche', 'Symmetric Nitsche with a ghost penalty; stable for every cut', 1],
    [
      'nitsche-nonsymmetric',
      'Nonsymmetric Nitsche with a ghost penalty; stable for any positive penalty',
      -1,
    ],
  ] as const;
  return variants.map(([name, summary, theta]) => ({
    name,
    summary,
    handles,
    hasLiveLoads: true,
    defaults: (degree) => ({ penalty: defaultPenalty(degree), ghost: 'face', ghostStrength: 0.2 }),
    choices: { ghost: ['face', 'patch', 'none'] },
    form: (problem, parameters) => {
      if (name !== 'nitsche-light') return form(problem, parameters, theta);
      const stiffness = stiffnessOf(problem);
      const boundary = withFilms(problem, parameters.penalty, stiffness);
      return withLightWeights({ ...problem, boundary }, isVector, stiffness, (own) =>
        form(own, parameters, theta),
      );
    },
  }));
}
