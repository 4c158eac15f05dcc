// Jonsson, Larson and Larsson, "Graded Parametric CutFEM and CutIGA for Elliptic Boundary Value
// Problems in Domains with Corners". The meshes, the angles and the two last shapes are ours.

import type { Study } from '../runner.js';
import { fittedLagrange } from './fitted.js';
import { meshPosition, splineAngles, splitAngleSweep, splitConvergence } from './splines.js';
import { curvedSurface } from './surface.js';
import { twoCorners } from './two-corners.js';

export const gradedCornersStudies: readonly Study[] = [
  fittedLagrange,
  splineAngles,
  splitConvergence,
  splitAngleSweep,
  meshPosition,
  twoCorners,
  curvedSurface,
];
