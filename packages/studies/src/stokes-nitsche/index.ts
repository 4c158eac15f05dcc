import type { Study } from '../runner.js';
import { miniConvergence, p1p1Convergence } from './convergence.js';
import { cutConditioning, parameterSensitivity, weakStabilisation } from './stabilisation.js';

export const stokesNitscheStudies: readonly Study[] = [
  p1p1Convergence,
  miniConvergence,
  weakStabilisation,
  parameterSensitivity,
  cutConditioning,
];
