// Puppi, "Isogeometric discretizations of the Stokes problem on trimmed geometries".

import type { Study } from '../runner.js';
import { cavity, circularTrim, cylinder } from './flows.js';
import { mappedPentagonInfSup, pentagonConvergence, pentagonInfSup } from './pentagon.js';
import { continuityBlowup, infSupDecay, rotatingSquare } from './stability.js';

export const trimmedStokesStudies: readonly Study[] = [
  continuityBlowup,
  infSupDecay,
  pentagonInfSup,
  pentagonConvergence,
  mappedPentagonInfSup,
  rotatingSquare,
  circularTrim,
  cylinder,
  cavity,
];
