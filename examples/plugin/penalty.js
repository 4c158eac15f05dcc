// A method for a built-in equation, after Babuška, "The finite element method with penalty".

import { ghostPenalty, weakForm } from 'cutfem';

/** @type {import('cutfem/forms').Method<import('cutfem/forms').PoissonProblem>} */
export const boundaryPenalty = {
  name: 'boundary-penalty',
  summary: 'Dirichlet values by a penalty alone',
  conditions: ['Dirichlet'],
  defaults: () => ({ penalty: 1e4 }),
  form(problem, { penalty }) {
    const { domain, boundary, conductivity: k, reaction: c, source: f } = problem;
    const fields = { u: { space: problem.space(), test: 'v' } };
    const form = weakForm({ fields, data: { k, c, f, penalty } })
      .add(domain.interior, 'k*dot(grad(u), grad(v)) + c*u*v - f*v')
      .add(ghostPenalty('u', { weight: problem.meanConductivity }));
    for (const { measure, dirichlet } of boundary)
      form.add(measure, 'penalty*k/h*(u - g)*v', { data: { g: dirichlet?.value ?? 0 } });
    return form;
  },
};
