// Gunderman, Weiss and Evans, "Spectral mesh-free quadrature for planar regions bounded by rational
// parametric curves".

import type { Study } from '../runner.js';
import { circleMonomials, circleWorkedExample, wrenchMoments } from './circle.js';
import { baselines, timing } from './comparison.js';
import { shapesNonpolynomial, shapesPolynomial } from './shapes.js';

export const spectralQuadratureStudies: readonly Study[] = [
  circleMonomials,
  circleWorkedExample,
  wrenchMoments,
  shapesPolynomial,
  shapesNonpolynomial,
  baselines,
  timing,
];
