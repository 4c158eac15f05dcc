import type { Study } from '../runner.js';
import * as contact from './contact.js';
import * as friction from './friction.js';
import { gammaAndPatch, gammaDisplacement, gammaPressure } from './gamma.js';

export const contactStudies: readonly Study[] = [
  contact.referenceSolution,
  contact.printedLoad,
  contact.convergencePlain,
  contact.convergenceStabilised,
  gammaPressure,
  gammaDisplacement,
  contact.exactSignorini,
];

export const frictionStudies: readonly Study[] = [
  friction.printedLoad,
  friction.referenceSolution,
  friction.convergencePlain,
  friction.convergenceStabilised,
  gammaAndPatch,
  friction.slidingTip,
];
