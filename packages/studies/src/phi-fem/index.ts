import type { Study } from '../runner.js';
import { ballConvergence } from './ball.js';
import { ballConditioning, conditioningRotation, flowerConditioning } from './conditioning.js';
import {
  flowerP1,
  flowerP2,
  flowerRotationL2,
  flowerRotationL3,
  gammaSensitivity,
  sigmaSensitivity,
} from './flower.js';
import { rectangleConvergence, rectangleRotation, rectangleRotationCutfem } from './rectangle.js';

export const phiFemStudies: readonly Study[] = [
  flowerP1,
  flowerP2,
  flowerRotationL2,
  flowerRotationL3,
  sigmaSensitivity,
  gammaSensitivity,
  flowerConditioning,
  conditioningRotation,
  rectangleConvergence,
  rectangleRotation,
  rectangleRotationCutfem,
  ballConvergence,
  ballConditioning,
];
