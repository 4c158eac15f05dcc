import type { Equation } from '../equation.js';
import { key } from '../keys.js';
import {
  burmanHansboMultiplier,
  haslingerRenardMultiplier,
} from './methods/burman-hansbo/multipliers.js';
import { burmanHansboNitsche } from './methods/burman-hansbo/nitsche.js';
import { divfreeFitted } from './methods/divergence-free/fitted.js';
import { divfreeMultiplier, divfreeNitsche } from './methods/divergence-free/unfitted.js';
import { stokesNitsche } from './methods/nitsche.js';
import { minimalStabilisation, splineNitsche } from './methods/splines/nitsche.js';
import { type StokesData, type StokesProblem, stokesFormulas, stokesProblem } from './problem.js';

export const stokesEquation: Equation<StokesData, StokesProblem> = {
  name: 'stokes',
  statement: '−div σ = f and div u = 0, with σ = 2μ ε(u) − pI',
  fields: {
    u: { summary: 'the velocity', vector: 'velocity', exactExample: '[y, 0]' },
    p: { summary: 'the pressure' },
  },
  methodFields: ['multiplier'],
  coefficients: { viscosity: key.value('μ > 0', { default: '1' }) },
  keys: {
    viscousTerm: key.choice(
      'Whether the stress has the symmetric gradient or the plain one',
      ['strain', 'gradient'],
      {
        default: 'strain',
      },
    ),
  },
  conditions: { dirichlet: 'u', neumann: 'the traction σn' },
  quantities: {
    names: ['stress'],
    on: (domain, { u, p }, options) => stokesFormulas(domain, { u, p }, options),
  },
  spaces({ degree, viscousTerm }, dim) {
    const lower = Math.max(degree - 1, 1);
    return [
      { degree, components: dim, regularity: lower - 1, isUncoupled: viscousTerm === 'gradient' },
      { degree: lower, components: 1 },
    ];
  },
  pose: stokesProblem,
  methods: [
    ...stokesNitsche,
    minimalStabilisation,
    splineNitsche,
    burmanHansboNitsche,
    haslingerRenardMultiplier,
    burmanHansboMultiplier,
    divfreeMultiplier,
    divfreeNitsche,
    divfreeFitted,
  ],
};
