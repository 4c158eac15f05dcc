import { nitscheMethods, stabilisation } from '../../../terms/stabilised-nitsche.js';
import type { StokesProblem } from '../problem.js';
import { pressureStabilisation, stokesTerms, taylorHoodForm } from '../terms.js';

export const stokesNitsche = nitscheMethods<StokesProblem>(
  ['interface'],
  (problem, parameters, theta) => {
    const { penalty, ghost, ghostStrength } = parameters;
    return taylorHoodForm(problem)
      .add(stokesTerms(problem, { penalty, theta }))
      .add(stabilisation(problem, parameters, problem.meanViscosity))
      .add(pressureStabilisation(problem, problem.meanViscosity, ghost, ghostStrength));
  },
  ({ meanViscosity }) => meanViscosity,
  true,
);
