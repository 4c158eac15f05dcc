// Antolin, Wei and Buffa, "Robust numerical integration on curved polyhedra based on folded decompositions".

import type { Study } from '../runner.js';
import { bernsteinCircle2d, bernsteinSpline2d } from './moments-2d.js';
import { poissonCircle2d, poissonSpline2d } from './poisson-2d.js';
import { smooth2d } from './smooth-2d.js';

export const foldedCellsStudies: readonly Study[] = [
  bernsteinSpline2d,
  bernsteinCircle2d,
  smooth2d,
  poissonSpline2d,
  poissonCircle2d,
];
