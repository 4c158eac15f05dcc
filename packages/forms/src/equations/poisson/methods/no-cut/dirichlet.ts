// The one-field methods of Lozinski, "CutFEM without cutting the mesh cells: a new way to impose
// Dirichlet and Neumann boundary conditions on unfitted meshes". The equation is extended to the
// active cells Ω_h, so every volume integral is over whole cells. Equation numbers are the paper's.

import { integrate, type Value, type WeakForm, weakForm } from '@cutfem/assembly';
import { requireExtension } from '../../../../conditions/requirements.js';
import { normalJumps } from '../../../../terms/common.js';
import { type Method, Refusal } from '../../../method.js';
import type { PoissonProblem } from '../../problem.js';

type NitscheParameters = {
  /** The boundary penalty, the paper's γ. */
  readonly penalty: number;
  /** The strength of the ghost penalty, the paper's σ. */
  readonly ghostStrength: number;
};

/**
 * The paper's small σ is the default only for P₁ on simplices, the one case that it tests. The
 * proof needs σ large enough, and below about 0.3 other spaces lose stability at some cuts.
 */
function defaultsWith(sigmaForP1: number): Method<PoissonProblem, NitscheParameters>['defaults'] {
  return (degree, mesh) => ({
    penalty: 1,
    ghostStrength: degree === 1 && mesh?.reference.simplex ? sigmaForP1 : 1,
  });
}

/** Nitsche's form on the active cells. `scale` multiplies both penalties. */
function extendedNitsche(
  problem: PoissonProblem,
  parameters: NitscheParameters,
  scale: Value,
): WeakForm {
  const { domain, degree, conductivity: k, reaction: c, source: f } = problem;
  const { penalty: gamma, ghostStrength: sigma } = parameters;
  const form = weakForm({
    fields: { u: { space: problem.space(), test: 'v' } },
    data: { k, c, f, gamma, sigma, scale },
  })
    // (9) and (10). Section 4.1 misprints the second term as −(u, ∂v/∂n).
    .add(domain.active.cells, 'k*dot(grad(u), grad(v)) + c*u*v - f*v')
    .add(domain.active.boundaryFaces, '-k*dn(u)*v')
    .add(domain.ghostFaces, `sigma*scale*${normalJumps('u', 'v', degree)}`);
  if (degree > 1) {
    // Section 4.1 adds a least-squares term in the equation's residual on each cut cell. (42) omits
    // its load.
    form.add(
      domain.cutCells.cells,
      'sigma*scale*h^2/k^2*(div(k*grad(u)) - c*u + f)*(div(k*grad(v)) - c*v)',
    );
  }
  for (const { measure, dirichlet, robin } of problem.boundary) {
    if (dirichlet) {
      form.add(measure, '(u - g)*(k*dn(v) + scale*gamma/h*v)', { data: { g: dirichlet.value } });
    }
    if (robin) {
      // The Robin terms of (42), for u + κ ∂u/∂n = g.
      form.add(
        measure,
        '(u + kappa*dn(u) - g)*(k*dn(v) + scale*gamma/(gamma*kappa + h)*(v + kappa*dn(v)))',
        { data: { g: robin.value, alpha: robin.coefficient, kappa: 'k/alpha' } },
      );
    }
  }
  return form;
}

export const noCutDirichlet: Method<PoissonProblem, NitscheParameters> = {
  name: 'no-cut-dirichlet',
  summary: 'Dirichlet data, with integrals over whole cells only (Lozinski)',
  defaults: defaultsWith(0.01),
  conditions: ['Dirichlet'],
  check: requireExtension,
  form: (problem, parameters) => extendedNitsche(problem, parameters, problem.meanConductivity),
};

/** The variant of section 5.4. */
export const noCutDiffusion: Method<PoissonProblem, NitscheParameters> = {
  name: 'no-cut-diffusion',
  summary: 'As no-cut-dirichlet, with penalties that the conductivity does not scale',
  defaults: defaultsWith(0),
  conditions: ['Dirichlet'],
  check: requireExtension,
  form: (problem, parameters) => extendedNitsche(problem, parameters, 1),
};

/**
 * The form (42). Dirichlet data are its case κ = 0. It has no limit as κ → ∞, so it takes no
 * Neumann data.
 */
export const noCutRobinNitsche: Method<PoissonProblem, NitscheParameters> = {
  name: 'no-cut-robin-nitsche',
  summary: 'Robin and Dirichlet data in one field, on whole cells; loses an order in L2',
  defaults: defaultsWith(0.01),
  conditions: ['Robin', 'Dirichlet'],
  check(problem: PoissonProblem) {
    for (const [index, { measure, robin }] of problem.boundary.entries()) {
      if (robin && integrate(measure, 'coefficient <= 0', robin) > 0)
        throw new Refusal(`needs boundary[${index}].robin.coefficient to be positive`);
    }
    requireExtension(problem);
  },
  form: (problem, parameters) => extendedNitsche(problem, parameters, problem.meanConductivity),
};
