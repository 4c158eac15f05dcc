import { customEquation } from './custom.js';
import { elasticityEquation } from './elasticity.js';
import type { Equation } from './equation.js';
import { darcyEquation, stokesEquation } from './flow.js';
import { poissonEquation } from './poisson.js';

/** Every value of a file's `equation`. */
export const equations: readonly Equation[] = [
  poissonEquation,
  elasticityEquation,
  stokesEquation,
  darcyEquation,
  customEquation,
];
