// The divergence-free pair on a fitted mesh, with strong Dirichlet data. The velocity's error does
// not depend on the pressure.

import { weakForm } from '@cutfem/assembly';
import { macroConstants, macroVectors } from '@cutfem/spaces';
import { fixedOnWalls } from '../../../../conditions/dirichlet.js';
import { requireFitted, requireWalls } from '../../../../conditions/requirements.js';
import { naturalConditions } from '../../../../terms/common.js';
import { type Method, Refusal } from '../../../method.js';
import type { StokesProblem } from '../../problem.js';
import { stokesInterior } from '../burman-hansbo/terms.js';
import { requireLinear, splitDomain } from './requirements.js';

export const divfreeFitted: Method<StokesProblem> = {
  name: 'divfree-fitted',
  summary: 'Stokes flow with no divergence at any point, on a fitted mesh with strong data',
  domainFor: splitDomain,
  check(problem) {
    requireLinear(problem);
    requireFitted(problem);
    requireWalls(problem);
    if (problem.boundary.some(({ dirichlet }) => dirichlet?.fixed.includes(0)))
      throw new Refusal('fixes all components of the velocity or none');
  },
  form(problem) {
    const { domain } = problem;
    const fields = {
      u: { space: macroVectors(domain), test: 'v', fixed: fixedOnWalls(problem) },
      p: { space: macroConstants(domain), test: 'q' },
    };
    return weakForm({ fields }).add(stokesInterior(problem)).add(naturalConditions(problem));
  },
};
