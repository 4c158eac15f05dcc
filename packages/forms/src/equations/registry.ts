import { aggregatedNitsche } from '../terms/aggregated.js';
import { nonsymmetricNitsche, symmetricNitsche } from '../terms/ghost-nitsche.js';
import { trimmedIga } from '../terms/trimmed-iga.js';
import { fittedDarcyMethods } from './darcy/methods/fitted.js';
import { divergencePreserving } from './darcy/methods/unfitted.js';
import { barbosaHughesContact } from './elasticity/methods/contact/barbosa-hughes.js';
import { localProjectionContact, plainContact } from './elasticity/methods/contact/multipliers.js';
import { gluedBarbosaHughes, gluedMultiplier } from './elasticity/methods/glued.js';
import { xfemCutoffMixed } from './elasticity/methods/xfem-mixed/cut-off.js';
import { xfemFixedAreaMixed } from './elasticity/methods/xfem-mixed/fixed-area.js';
import type { Method } from './method.js';
import {
  fractureRobust,
  fractureRobustSplitBeta,
  fractureStandard,
} from './poisson/fracture/methods.js';
import { cutfemBaselines } from './poisson/methods/baselines.js';
import { gradedNitsche } from './poisson/methods/graded.js';
import {
  barbosaHughesMultiplier,
  localProjectionMultiplier,
  plainMultiplier,
} from './poisson/methods/multipliers.js';
import {
  noCutDiffusion,
  noCutDirichlet,
  noCutRobinNitsche,
} from './poisson/methods/no-cut/dirichlet.js';
import { noCutNeumann, noCutRobinFlux } from './poisson/methods/no-cut/flux.js';
import { phiFemNeumann, phiFemNeumannContinuous } from './poisson/methods/phi-fem.js';
import { projectedLookup } from './poisson/methods/projected-lookup.js';
import {
  burmanHansboMultiplier,
  haslingerRenardMultiplier,
} from './stokes/methods/burman-hansbo/multipliers.js';
import { burmanHansboNitsche } from './stokes/methods/burman-hansbo/nitsche.js';
import { divfreeFitted } from './stokes/methods/divergence-free/fitted.js';
import { divfreeMultiplier, divfreeNitsche } from './stokes/methods/divergence-free/unfitted.js';
import { minimalStabilisation, splineNitsche } from './stokes/methods/splines/nitsche.js';

/** The first that solves a kind of problem is its default. */
const DISTINCT: readonly Method[] = [
  symmetricNitsche,
  nonsymmetricNitsche,
  aggregatedNitsche,
  trimmedIga,
  minimalStabilisation,
  splineNitsche,
  gradedNitsche,
  barbosaHughesMultiplier,
  localProjectionMultiplier,
  plainMultiplier,
  gluedBarbosaHughes,
  gluedMultiplier,
  barbosaHughesContact,
  localProjectionContact,
  plainContact,
  phiFemNeumann,
  phiFemNeumannContinuous,
  noCutDirichlet,
  noCutDiffusion,
  noCutNeumann,
  noCutRobinFlux,
  noCutRobinNitsche,
  projectedLookup,
  ...cutfemBaselines,
  fractureRobust,
  fractureRobustSplitBeta,
  fractureStandard,
  xfemCutoffMixed,
  xfemFixedAreaMixed,
  burmanHansboNitsche,
  haslingerRenardMultiplier,
  burmanHansboMultiplier,
  divfreeMultiplier,
  divfreeNitsche,
  divfreeFitted,
  divergencePreserving,
  ...fittedDarcyMethods,
];

/** Variants that a paper treats apart, and that one method here covers. */
const VARIANTS: Readonly<Record<string, string>> = {
  'no-cut-dirichlet': 'no-cut-dirichlet-pk',
  'no-cut-neumann': 'no-cut-neumann-pk',
  'cutfem-neumann': 'cutfem-neumann-reaction',
  'contact-multiplier': 'tresca-multiplier',
};

/** Every method that can be chosen by name. */
export const methods: readonly Method[] = DISTINCT.flatMap((method) => {
  const name = VARIANTS[method.name];
  return name ? [method, { ...method, name, summary: `Another name for ${method.name}` }] : method;
});
