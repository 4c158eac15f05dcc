import type { Method } from './method.js';
import { cutfemBaselines } from './methods/baselines.js';
import { barbosaHughesContact } from './methods/contact/barbosa-hughes.js';
import { localProjectionContact, plainContact } from './methods/contact/multipliers.js';
import { fittedDarcyMethods } from './methods/darcy/fitted.js';
import { divergencePreserving } from './methods/darcy/unfitted.js';
import { divfreeFitted } from './methods/divergence-free/fitted.js';
import { divfreeMultiplier, divfreeNitsche } from './methods/divergence-free/unfitted.js';
import { fractureRobust, fractureRobustSplitBeta, fractureStandard } from './methods/fracture.js';
import { gluedBarbosaHughes, gluedMultiplier } from './methods/glued.js';
import { gradedNitsche } from './methods/graded.js';
import {
  barbosaHughesMultiplier,
  localProjectionMultiplier,
  plainMultiplier,
} from './methods/multipliers.js';
import { aggregatedNitsche } from './methods/nitsche/aggregated.js';
import { nonsymmetricNitsche, symmetricNitsche } from './methods/nitsche/ghost.js';
import { noCutDiffusion, noCutDirichlet, noCutRobinNitsche } from './methods/no-cut/dirichlet.js';
import { noCutNeumann, noCutRobinFlux } from './methods/no-cut/flux.js';
import { phiFemNeumann, phiFemNeumannContinuous } from './methods/phi-fem.js';
import { projectedLookup } from './methods/projected-lookup.js';
import { minimalStabilisation, splineNitsche } from './methods/spline-stokes/nitsche.js';
import { burmanHansboMultiplier, haslingerRenardMultiplier } from './methods/stokes/multipliers.js';
import { burmanHansboNitsche } from './methods/stokes/nitsche.js';
import { trimmedIga } from './methods/trimmed-iga.js';
import { xfemCutoffMixed } from './methods/xfem-mixed/cut-off.js';
import { xfemFixedAreaMixed } from './methods/xfem-mixed/fixed-area.js';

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
