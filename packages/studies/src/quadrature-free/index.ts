import type { Study } from '../runner.js';
import { cadParts, cubeStudies } from './cubes.js';
import { degreeGrowth } from './degree-growth.js';
import { moments2d, moments3d } from './moments.js';
import { perforatedAnnulus, squareCircularHole, squareFreeformHole } from './plates.js';

export const quadratureFreeStudies: readonly Study[] = [
  moments2d,
  moments3d,
  squareCircularHole,
  squareFreeformHole,
  perforatedAnnulus,
  ...cubeStudies,
  degreeGrowth,
  cadParts,
];
