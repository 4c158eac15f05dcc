import type { Study } from '../runner.js';
import {
  cutfemComparison,
  dirichletConvergence,
  dirichletParameters,
  dirichletRotation,
} from './dirichlet.js';
import { ballDiffusion, robinAndPk } from './extensions.js';
import {
  neumannConvergence,
  neumannCutfem,
  neumannParameters,
  neumannRotation,
  neumannScaledGradDiv,
} from './neumann.js';

export const noCutStudies: readonly Study[] = [
  dirichletConvergence,
  dirichletRotation,
  dirichletParameters,
  cutfemComparison,
  neumannConvergence,
  neumannRotation,
  neumannScaledGradDiv,
  neumannCutfem,
  neumannParameters,
  ballDiffusion,
  robinAndPk,
];
