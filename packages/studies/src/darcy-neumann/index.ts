// Burman and Puppi, "Two mixed finite element formulations for the weak imposition of the Neumann
// boundary conditions for the Darcy flow".

import type { Study } from '../runner.js';
import { conditioningStudy } from './conditioning.js';
import { convergenceStudy } from './convergence.js';
import { annulusQuads, discTriangles, squareQuads, squareTriangles } from './problems.js';
import { weightStudy } from './weights.js';

export const darcyNeumannStudies: readonly Study[] = [
  convergenceStudy('darcy-neumann/square-triangles', squareTriangles, { superconverges: true }),
  convergenceStudy('darcy-neumann/disc-triangles', discTriangles, { superconverges: true }),
  convergenceStudy('darcy-neumann/square-quads', squareQuads, { conserves: true }),
  convergenceStudy('darcy-neumann/annulus-quads', annulusQuads),
  conditioningStudy('darcy-neumann/conditioning-square', squareQuads, 0.3),
  conditioningStudy('darcy-neumann/conditioning-annulus', annulusQuads, 0.4),
  weightStudy('darcy-neumann/weight-square-triangles', squareTriangles),
  weightStudy('darcy-neumann/weight-disc', discTriangles),
  weightStudy('darcy-neumann/weight-square-quads', squareQuads),
  weightStudy('darcy-neumann/weight-annulus', annulusQuads),
];
