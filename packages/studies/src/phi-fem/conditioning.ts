// Figures 8 and 12. The matrix is not symmetric, so κ₂ is the ratio of its singular values.

import { atMost } from '../checks.js';
import { sweepPlot } from '../no-cut/common.js';
import { defineStudy } from '../runner.js';
import { BALL, conditioning, FLOWER, meshes, turns } from './cases.js';
import { conditioningPlot, growsAsInverseSquare, spreadAtMost, worstOrder } from './common.js';

export const flowerConditioning = defineStudy({
  id: 'phi-fem/flower-conditioning',
  title: 'φ-FEM on the flower: the condition number under refinement',
  cases: () => meshes(FLOWER, [16, 32, 64, 128]),
  measure: (setUp) => conditioning(FLOWER, setUp),
  checks: (rows) => [growsAsInverseSquare(rows)],
  plots: (rows) => [conditioningPlot('φ-FEM on the flower', rows)],
});

export const conditioningRotation = defineStudy({
  id: 'phi-fem/conditioning-rotation',
  title: 'φ-FEM: the condition number as the flower turns',
  cases: (size) => turns(size, [16, 32]),
  measure: (place) => conditioning(FLOWER, place),
  checks: (rows) => [
    ...spreadAtMost(rows, 'kappa', 10),
    atMost('exponent of the largest condition number', -worstOrder(rows, 'kappa'), 2.3),
  ],
  plots: (rows) => [
    { ...sweepPlot('φ-FEM as the flower turns', rows, ['kappa']), yLabel: 'condition number' },
  ],
});

export const ballConditioning = defineStudy({
  id: 'phi-fem/ball-conditioning',
  title: 'φ-FEM on a ball: the condition number under refinement',
  cases: (size) => meshes(BALL, size === 'quick' ? [8, 12] : [8, 12, 16, 24]),
  measure: (setUp) => conditioning(BALL, setUp),
  checks: (rows) => [growsAsInverseSquare(rows)],
  plots: (rows) => [conditioningPlot('φ-FEM on a ball', rows)],
});
