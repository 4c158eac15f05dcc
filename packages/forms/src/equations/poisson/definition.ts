import { aggregatedMethod } from '../../terms/aggregation.js';
import { trimmedMethod } from '../../terms/trimmed-iga.js';
import type { Equation } from '../equation.js';
import { key } from '../keys.js';
import { alsoCalled } from '../method.js';
import { fractureRobust, fractureRobustSplitBeta, fractureStandard } from './fracture/methods.js';
import {
  type FracturedOptions,
  type FractureProblem,
  fractureProblem,
} from './fracture/problem.js';
import { cutfemBaselines } from './methods/baselines.js';
import { gradedNitsche } from './methods/graded.js';
import {
  barbosaHughesMultiplier,
  localProjectionMultiplier,
  plainMultiplier,
} from './methods/multipliers.js';
import { poissonNitsche } from './methods/nitsche.js';
import { noCutDiffusion, noCutDirichlet, noCutRobinNitsche } from './methods/no-cut/dirichlet.js';
import { noCutNeumann, noCutRobinFlux } from './methods/no-cut/flux.js';
import { phiFemNeumann, phiFemNeumannContinuous } from './methods/phi-fem.js';
import { projectedLookup } from './methods/projected-lookup.js';
import { type DiffusionOptions, type PoissonProblem, poissonProblem } from './problem.js';
import { poissonInterior, poissonTerms } from './terms.js';

const SHARED = {
  statement: '−div(k ∇u) + c u = f',
  coefficients: {
    conductivity: key.value('k > 0', { default: '1' }),
    reaction: key.value('c', { default: '0' }),
  },
  conditions: { dirichlet: 'u', neumann: 'the flux k ∂u/∂n' },
  spaces: ({ degree }: { degree: number }) => [{ degree, components: 1, mayRepeat: true }],
};

const fractureEquation: Equation<FracturedOptions, FractureProblem> = {
  ...SHARED,
  name: 'fracture',
  fields: {
    u: { summary: 'the pressure' },
    uFracture: { summary: 'the pressure in the fracture', isOnInterface: true },
  },
  keys: {
    fracture: key.mapping('A thin layer that carries flow along it, and resists flow across it', {
      width: key.value('Its width', { example: '0.01' }),
      permeability: key.value('Its permeability', { example: '100' }),
      source: key.value('Per unit of its length or area', { default: '0', mayBeExact: true }),
      xi: key.value("From 0.5 to 1: how one wall's flux weighs against the other's", {
        default: '1',
      }),
    }),
  },
  pose: fractureProblem,
  methods: [fractureRobust, fractureRobustSplitBeta, fractureStandard],
};

export const poissonEquation: Equation<DiffusionOptions, PoissonProblem> = {
  ...SHARED,
  name: 'poisson',
  fields: { u: { summary: 'the solution' } },
  methodFields: ['multiplier'],
  // Nothing flows through a crack's faces.
  cracks: {},
  variants: { fracture: fractureEquation },
  pose: poissonProblem,
  methods: [
    ...poissonNitsche,
    aggregatedMethod(false, poissonTerms),
    trimmedMethod(false, poissonInterior),
    gradedNitsche,
    barbosaHughesMultiplier,
    localProjectionMultiplier,
    plainMultiplier,
    phiFemNeumann,
    phiFemNeumannContinuous,
    noCutDirichlet,
    alsoCalled('no-cut-dirichlet-pk', noCutDirichlet),
    noCutDiffusion,
    noCutNeumann,
    alsoCalled('no-cut-neumann-pk', noCutNeumann),
    noCutRobinFlux,
    noCutRobinNitsche,
    projectedLookup,
    ...cutfemBaselines,
  ],
};
