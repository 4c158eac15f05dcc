import { crackFormulas } from '../../cracks/quantities.js';
import { crackResults } from '../../cracks/results.js';
import { aggregatedMethod } from '../../terms/aggregation.js';
import { trimmedMethod } from '../../terms/trimmed-iga.js';
import type { Equation } from '../equation.js';
import { key } from '../keys.js';
import { alsoCalled } from '../method.js';
import { barbosaHughesContact } from './methods/contact/barbosa-hughes.js';
import { localProjectionContact, plainContact } from './methods/contact/multipliers.js';
import { gluedBarbosaHughes, gluedMultiplier } from './methods/glued.js';
import { elasticityNitsche } from './methods/nitsche.js';
import { xfemCutoffMixed } from './methods/xfem-mixed/cut-off.js';
import { xfemFixedAreaMixed } from './methods/xfem-mixed/fixed-area.js';
import {
  type ElasticityData,
  type ElasticityProblem,
  elasticFormulas,
  elasticityProblem,
} from './problem.js';
import { elasticityInterior, elasticityTerms } from './terms.js';

export const elasticityEquation: Equation<ElasticityData, ElasticityProblem> = {
  name: 'elasticity',
  statement: '−div σ = f',
  fields: {
    u: { summary: 'the displacement', vector: 'displacement', exactExample: '[x, 0]' },
    p: { summary: 'the pressure of a nearly incompressible body', isOptional: true },
  },
  coefficients: {
    young: key.value("Young's modulus E > 0", { example: '210e9' }),
    poisson: key.value("Poisson's ratio, above −1 and at most 0.5", { example: '0.3' }),
    plane: key.choice('the model of a plane body', ['stress', 'strain'], {
      example: 'stress',
      dim: 2,
    }),
  },
  conditions: { dirichlet: 'u', neumann: 'the traction σn' },
  quantities: {
    names: ['strain', 'stress', 'vonMises'],
    pictured: ['vonMises'],
    on: (domain, { u, p }, options) => elasticFormulas(domain, { u, p }, options),
  },
  cracks: {
    conditions: {
      pressure: key.value('It pushes the faces apart', { default: '0', mayBeExact: true }),
      contact: key.flag('Whether the faces are kept from overlapping', { default: 'false' }),
      friction: key.value("Tresca's bound on the shear. It needs contact, and 2D"),
    },
    quantities: {
      names: ['opening', 'slip', 'contactPressure', 'shear'],
      on: (fields, options) => crackFormulas({ ...fields, u: fields.u }, options),
    },
    results: crackResults,
  },
  spaces: ({ degree }, dim) => [{ degree, components: dim, mayRepeat: true }],
  pose: elasticityProblem,
  featuresOf: ({ isIncompressible }): Record<string, string> =>
    isIncompressible ? { incompressible: 'has no pressure, which "poisson: 0.5" needs' } : {},
  methods: [
    ...elasticityNitsche,
    aggregatedMethod(true, elasticityTerms),
    trimmedMethod(true, elasticityInterior),
    gluedBarbosaHughes,
    gluedMultiplier,
    barbosaHughesContact,
    localProjectionContact,
    plainContact,
    alsoCalled('tresca-multiplier', plainContact),
    xfemCutoffMixed,
    xfemFixedAreaMixed,
  ],
};
