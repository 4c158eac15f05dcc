// The errors of section 5.3.

import { convergencePlot } from '../no-cut/common.js';
import { defineStudy } from '../runner.js';
import { BALL, meshes, phiFemErrors } from './cases.js';
import { optimal } from './common.js';

export const ballConvergence = defineStudy({
  id: 'phi-fem/ball-convergence',
  title: 'φ-FEM of degree 1 on a ball',
  cases: (size) => meshes(BALL, size === 'quick' ? [8, 16] : [8, 16, 32]),
  measure: (setUp) => phiFemErrors(BALL, setUp),
  checks: (rows) => optimal(rows, 1),
  plots: (rows) => [convergencePlot('φ-FEM on a ball', rows)],
});
