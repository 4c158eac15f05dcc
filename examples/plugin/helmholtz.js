// An equation, with one method.

import { ghostPenalty, weakForm } from 'cutfem';
import { key, naturalConditions, poseProblem } from 'cutfem/forms';

/** @type {import('cutfem/forms').Equation<any, any>} */
export const helmholtz = {
  name: 'helmholtz',
  statement: '−Δu − κ² u = f',
  fields: { u: { summary: 'the amplitude' } },
  coefficients: { wavenumber: key.value('κ', { example: '5' }) },
  conditions: { dirichlet: 'u', neumann: '∂u/∂n' },
  pose: (domain, options) =>
    poseProblem(domain, options, {
      coefficients: { wavenumber: options.wavenumber },
      operator: '-div(grad(u)) - wavenumber^2*u',
      flux: 'dn(u)',
    }),
  methods: [
    {
      name: 'nitsche',
      summary: "Nitsche's method with a ghost penalty",
      defaults: (degree) => ({ penalty: 10 * degree ** 2 }),
      form(problem, { penalty }) {
        const { domain, boundary, wavenumber: kappa, source: f } = problem;
        const fields = { u: { space: problem.space(), test: 'v' } };
        const form = weakForm({ fields, data: { kappa, f, penalty } })
          .add(domain.interior, 'dot(grad(u), grad(v)) - kappa^2*u*v - f*v')
          .add(naturalConditions(problem))
          .add(ghostPenalty('u'));
        for (const { measure, dirichlet } of boundary) {
          if (!dirichlet) continue;
          const data = { g: dirichlet.value };
          form.add(measure, '-dn(u)*v + (penalty/h*v - dn(v))*(u - g)', { data });
        }
        return form;
      },
    },
  ],
};
