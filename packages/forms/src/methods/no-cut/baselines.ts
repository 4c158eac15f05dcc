// The classical CutFEM methods that Lozinski, "CutFEM without cutting the mesh cells", compares
// with, under that paper's numbers and parameters. They integrate over the domain itself; the
// paper misprints the loads of (46) to (48) as integrals over Ω_h.

import { type Contribution, weakForm } from '@cutfem/assembly';
import { lagrange } from '@cutfem/spaces';
import type { PoissonProblem } from '../../equations.js';
import type { Method } from '../../method.js';
import { bandOf } from './cells.js';
import { refusal, requireConditions } from './requirements.js';
import { naturalConditions, normalJumps } from './terms.js';
import { zeroMeanForm } from './zero-mean.js';

/** σ, and γ. */
type Stabilised = { readonly ghostStrength: number };
type Penalised = Stabilised & { readonly penalty: number };

function equation({
  domain,
  conductivity: k,
  reaction: c,
  source: f,
}: PoissonProblem): Contribution {
  return (form) =>
    form.add(domain.interior, 'k*dot(grad(u), grad(v)) + c*u*v - f*v', { data: { k, c, f } });
}

function ghostJumps(problem: PoissonProblem, sigma: number): Contribution {
  const { domain, degree, meanConductivity: kMean } = problem;
  return (form) =>
    form.add(domain.ghostFaces, `sigma*kMean*${normalJumps('u', 'v', degree)}`, {
      data: { sigma, kMean },
    });
}

/** (45) */
export const cutfemP0Multiplier: Method<Stabilised> = {
  name: 'cutfem-p0-multiplier',
  summary: 'Dirichlet data by a stabilised piecewise constant multiplier; degree 1',
  defaults: () => ({ ghostStrength: 0.01 }),
  poisson(problem, { ghostStrength: sigma }) {
    const { name } = cutfemP0Multiplier;
    const { domain, degree, meanConductivity: kMean } = problem;
    requireConditions(name, problem, ['Dirichlet']);
    if (degree !== 1)
      throw refusal(name, `needs degree 1 to match its constant multiplier, not ${degree}`);
    const band = domain.cutCells;
    if (bandOf(domain).elements.length > band.elements.length) {
      throw refusal(
        name,
        'has its multiplier on the cut cells, but part of this boundary lies along faces or walls of the mesh',
      );
    }
    const form = weakForm({
      fields: {
        u: { space: lagrange(domain, 1), test: 'v' },
        lambda: { space: lagrange(band, 0), test: 'mu' },
      },
      data: { sigma, kMean },
    })
      .add(equation(problem))
      .add(band.interiorFaces, '-sigma*h/kMean*jump(lambda)*jump(mu)');
    for (const { measure, dirichlet } of problem.boundary) {
      if (dirichlet) form.add(measure, 'lambda*v + (u - g)*mu', { data: { g: dirichlet.value } });
    }
    return form;
  },
};

/** θ = 1 gives (46), and θ = −1 gives (47). */
function classicalNitsche(theta: number): Method<Penalised>['poisson'] {
  return (problem, { penalty: gamma, ghostStrength: sigma }) => {
    const { domain, degree, conductivity: k } = problem;
    const form = weakForm({ fields: { u: { space: lagrange(domain, degree), test: 'v' } } })
      .add(equation(problem))
      .add(ghostJumps(problem, sigma))
      .add(naturalConditions(problem));
    for (const { measure, dirichlet } of problem.boundary) {
      if (!dirichlet) continue;
      form.add(measure, 'k*(-dn(u)*v - theta*(u - g)*dn(v) + gamma/h*(u - g)*v)', {
        data: { k, theta, gamma, g: dirichlet.value },
      });
    }
    return form;
  };
}

export const cutfemNitscheSymmetric: Method<Penalised> = {
  name: 'cutfem-nitsche-symmetric',
  summary: 'Classical symmetric Nitsche CutFEM, with small fixed penalties',
  // The inverse inequality's constant grows as the square of the degree.
  defaults: (degree) => ({ penalty: 5 * degree ** 2, ghostStrength: 0.1 }),
  poisson: classicalNitsche(1),
};

export const cutfemNitscheAntisymmetric: Method<Penalised> = {
  name: 'cutfem-nitsche-antisymmetric',
  summary: 'Classical antisymmetric Nitsche CutFEM, with small fixed penalties',
  defaults: () => ({ penalty: 1, ghostStrength: 0.01 }),
  poisson: classicalNitsche(-1),
};

/** (48) */
export const cutfemNeumann: Method<Stabilised> = {
  name: 'cutfem-neumann',
  summary: 'Classical CutFEM for Neumann and Robin data, with a small ghost penalty',
  defaults: () => ({ ghostStrength: 0.01 }),
  poisson(problem, { ghostStrength: sigma }) {
    requireConditions(cutfemNeumann.name, problem, ['Neumann', 'Robin']);
    return zeroMeanForm(problem)
      .add(equation(problem))
      .add(ghostJumps(problem, sigma))
      .add(naturalConditions(problem));
  },
};
