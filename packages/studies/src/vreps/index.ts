// Antolin, Buffa and Martinelli, "Isogeometric Analysis on V-reps: first results".

import type { Study } from '../runner.js';
import { discConditioning, plateConditioning, sphereConditioning } from './conditioning.js';
import { discMeasures, discPoisson } from './disc.js';
import { distortedDisc, distortedDiscTight } from './distorted.js';
import { discLinearSubtiles, discLowOrderGeometry } from './low-order.js';
import { coolingMold } from './mold.js';
import { plateWithHole } from './plate.js';
import { spherePoisson } from './sphere.js';

export const vrepsStudies: readonly Study[] = [
  discPoisson,
  discMeasures,
  discLowOrderGeometry,
  discLinearSubtiles,
  discConditioning,
  distortedDisc,
  distortedDiscTight,
  plateWithHole,
  plateConditioning,
  spherePoisson,
  sphereConditioning,
  coolingMold,
];
