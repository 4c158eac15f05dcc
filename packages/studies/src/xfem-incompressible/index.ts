// Amdouni, "Numerical analysis of some saddle point formulation with X-FEM type approximation on
// cracked or fictitious domains", Chapter 2.

import type { Study } from '../runner.js';
import { convergenceHighOrder, convergenceMini, tipStress } from './convergence.js';
import { conditioning, dofCount } from './cost.js';
import { infSupCrackPosition, infSupRefinement } from './stability.js';

export const xfemIncompressibleStudies: readonly Study[] = [
  infSupRefinement,
  infSupCrackPosition,
  convergenceMini,
  dofCount,
  conditioning,
  convergenceHighOrder,
  tipStress,
];
