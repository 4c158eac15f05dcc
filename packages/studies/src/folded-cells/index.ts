// Antolin, Wei and Buffa, "Robust numerical integration on curved polyhedra based on folded decompositions".

import type { Study } from '../runner.js';
import { cylinderSplit } from './cylinder-split.js';
import { bernsteinCircle2d, bernsteinSpline2d } from './moments-2d.js';
import { bernstein3d } from './moments-3d.js';
import { poissonCircle2d, poissonSpline2d } from './poisson-2d.js';
import { engine, poissonBoolean3d, poissonCylinder3d } from './poisson-3d.js';
import { smooth2d } from './smooth-2d.js';
import { smooth3d } from './smooth-3d.js';

export const foldedCellsStudies: readonly Study[] = [
  bernsteinSpline2d,
  bernsteinCircle2d,
  smooth2d,
  poissonSpline2d,
  poissonCircle2d,
  cylinderSplit,
  bernstein3d,
  smooth3d,
  poissonCylinder3d,
  poissonBoolean3d,
  engine,
];
