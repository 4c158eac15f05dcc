import type { Study } from '../runner.js';
import { plainConvergence, stabilisedConvergence } from './convergence.js';
import { penny, rift, sneddon } from './pressurised.js';
import { gammaSweep, lengthSweep, positionSweep, solverEquivalence } from './sweeps.js';
import { volcano } from './volcano.js';

export const crackGluingStudies: readonly Study[] = [
  plainConvergence,
  stabilisedConvergence,
  gammaSweep,
  lengthSweep,
  positionSweep,
  rift,
  sneddon,
  volcano,
  penny,
  solverEquivalence,
];
