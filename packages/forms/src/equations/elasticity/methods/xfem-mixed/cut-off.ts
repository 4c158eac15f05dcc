// Amdouni, §2.3: V = FE + H·FE + χ·span F^u, and Q = FE + H·FE + χ·span F^p.

import { type CutOffRadii, withCubicCutOff } from '../../../../cracks/cubic-cut-off.js';
import type { Method } from '../../../method.js';
import { checkMixed, type MixedParameters, mixedDefaults, mixedForm } from './form.js';
import { PAIRS } from './pairs.js';

export const xfemCutoffMixed: Method<MixedParameters & CutOffRadii> = {
  name: 'xfem-cutoff-mixed',
  summary: 'Mixed XFEM for cracks up to ν = 0.5, with ten unknowns for each tip',
  takesCracks: true,
  takesIncompressible: true,
  defaults: (degree, _, given) => ({ ...mixedDefaults(degree, given), r0: 'auto', r1: 'auto' }),
  choices: { pair: Object.keys(PAIRS), r0: ['auto'], r1: ['auto'] },
  check: checkMixed,
  elasticity: (problem, parameters) =>
    mixedForm(problem, parameters, (space, field) => withCubicCutOff(space, field, parameters)),
};
