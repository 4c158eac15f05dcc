import type { Study } from '../runner.js';
import { arcExact, crackWidth } from './arc.js';
import { gradientJump, uniformBarrier } from './barrier.js';
import { conditioningAlpha, conditioningH, convergenceAlpha, convergenceXi } from './square.js';

export const fractureStudies: readonly Study[] = [
  convergenceAlpha,
  convergenceXi,
  conditioningH,
  conditioningAlpha,
  gradientJump,
  uniformBarrier,
  crackWidth,
  arcExact,
];
