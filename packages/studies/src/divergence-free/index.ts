import type { Study } from '../runner.js';
import {
  nitscheConvergence,
  pointwiseDivergence,
  pressureMultiplierConvergence,
  pressureRecovery,
  velocityConvergence,
} from './convergence.js';
import { coriolis, coriolisFitted } from './coriolis.js';

export const divergenceFreeStudies: readonly Study[] = [
  velocityConvergence,
  pressureMultiplierConvergence,
  pointwiseDivergence,
  pressureRecovery,
  coriolis,
  coriolisFitted,
  nitscheConvergence,
];
