import { weakForm } from '@cutfem/assembly';
import { nitscheMethods } from '../../../terms/stabilised-nitsche.js';
import type { PoissonProblem } from '../problem.js';
import { poissonStabilisation, poissonTerms } from '../terms.js';

export const poissonNitsche = nitscheMethods<PoissonProblem>(
  ['interface', 'cracks'],
  (problem, parameters, theta) =>
    weakForm({ fields: { u: { space: problem.space(), test: 'v' } } })
      .add(poissonTerms(problem, { penalty: parameters.penalty, theta }))
      .add(poissonStabilisation(problem, parameters)),
  ({ meanConductivity }) => meanConductivity,
);
