import type { Study } from '../runner.js';
import { plain3d, projection3d } from './ball.js';
import { barbosaHughes2d, locking, plain2d, projection2d } from './flower.js';
import { barbosaHughesGamma, gammaP1P0, gammaP1P1, gammaP2P1 } from './gamma.js';

export const localProjectionStudies: readonly Study[] = [
  locking,
  plain2d,
  barbosaHughes2d,
  projection2d,
  gammaP1P0,
  gammaP1P1,
  gammaP2P1,
  barbosaHughesGamma,
  plain3d,
  projection3d,
];
