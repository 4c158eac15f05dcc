// Amdouni, §2.3: V = FE + H·FE + χ·span F^u, and Q = FE + H·FE + χ·span F^p.

import { type CutOffRadii, withCubicCutOff } from '../../../../cracks/cubic-cut-off.js';
import type { Method } from '../../../method.js';
import type { ElasticityProblem } from '../../problem.js';
import { checkMixed, type MixedParameters, mixedDefaults, mixedForm } from './form.js';
import { PAIRS } from './pairs.js';

export const xfemCutoffMixed: Method<ElasticityProblem, MixedParameters & CutOffRadii> = {
  name: 'xfem-cutoff-mixed',
  summary: 'Mixed XFEM for cracks up to ν = 0.5, with ten unknowns for each tip',
  handles: ['cracks', 'incompressible'],
  defaults: (degree, _, given) => ({ ...mixedDefaults(degree, given), r0: 'auto', r1: 'auto' }),
  choices: { pair: Object.keys(PAIRS), r0: ['auto'], r1: ['auto'] },
  check: checkMixed,
  form: (problem, parameters) =>
    mixedForm(problem, parameters, (space, field) => withCubicCutOff(space, field, parameters)),
};
