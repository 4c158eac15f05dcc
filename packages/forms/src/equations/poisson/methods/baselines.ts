// The classical CutFEM methods that Lozinski, "CutFEM without cutting the mesh cells", compares
// with, under that paper's numbers and parameters. They integrate over the domain itself; the
// paper misprints the loads of (46) to (48) as integrals over Ω_h.

import { type Contribution, weakForm } from '@cutfem/assembly';
import { lagrange } from '@cutfem/spaces';
import { bandOf } from '../../../terms/cells.js';
import { naturalConditions, normalJumps } from '../../../terms/common.js';
import { zeroMeanForm } from '../../../terms/zero-mean.js';
import { alsoCalled, type Method, Refusal } from '../../method.js';
import type { PoissonProblem } from '../problem.js';
import { poissonInterior } from '../terms.js';

/** `ghostStrength` is the paper's σ, and `penalty` is its γ. */
type Stabilised = { readonly ghostStrength: number };
type Penalised = Stabilised & { readonly penalty: number };

function ghostJumps(problem: PoissonProblem, sigma: number): Contribution {
  const { domain, degree, meanConductivity: kMean } = problem;
  return (form) =>
    form.add(domain.ghostFaces, `sigma*kMean*${normalJumps('u', 'v', degree)}`, {
      data: { sigma, kMean },
    });
}

/** The form (45), with a piecewise constant multiplier on the cut cells. */
const cutfemP0Multiplier: Method<PoissonProblem, Stabilised> = {
  name: 'cutfem-p0-multiplier',
  summary: 'Dirichlet data by a stabilised piecewise constant multiplier; degree 1',
  defaults: () => ({ ghostStrength: 0.01 }),
  conditions: ['Dirichlet'],
  check({ domain, degree }) {
    if (degree !== 1)
      throw new Refusal(`needs degree 1 to match its constant multiplier, not ${degree}`);
    if (bandOf(domain).elements.length > domain.cutCells.elements.length) {
      throw new Refusal(
        'has its multiplier on the cut cells, but part of this boundary lies along faces or walls of the mesh',
      );
    }
  },
  form(problem, { ghostStrength: sigma }) {
    const { domain, meanConductivity: kMean } = problem;
    const band = domain.cutCells;
    const form = weakForm({
      fields: {
        u: { space: problem.space(), test: 'v' },
        multiplier: { space: lagrange(band, 0), test: 'mu' },
      },
      data: { sigma, kMean },
    })
      .add(poissonInterior(problem))
      .add(band.interiorFaces, '-sigma*h/kMean*jump(multiplier)*jump(mu)');
    for (const { measure, dirichlet } of problem.boundary) {
      if (dirichlet)
        form.add(measure, 'multiplier*v + (u - g)*mu', { data: { g: dirichlet.value } });
    }
    return form;
  },
};

/** θ = 1 gives (46), and θ = −1 gives (47). */
function classicalNitsche(theta: number): Method<PoissonProblem, Penalised>['form'] {
  return (problem, { penalty: gamma, ghostStrength: sigma }) => {
    const { conductivity: k } = problem;
    const form = weakForm({ fields: { u: { space: problem.space(), test: 'v' } } })
      .add(poissonInterior(problem))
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

const cutfemNitscheSymmetric: Method<PoissonProblem, Penalised> = {
  name: 'cutfem-nitsche-symmetric',
  summary: 'Classical symmetric Nitsche CutFEM, with small fixed penalties',
  // The inverse inequality's constant grows as the square of the degree.
  defaults: (degree) => ({ penalty: 5 * degree ** 2, ghostStrength: 0.1 }),
  form: classicalNitsche(1),
};

const cutfemNitscheAntisymmetric: Method<PoissonProblem, Penalised> = {
  name: 'cutfem-nitsche-antisymmetric',
  summary: 'Classical antisymmetric Nitsche CutFEM, with small fixed penalties',
  defaults: () => ({ penalty: 1, ghostStrength: 0.01 }),
  form: classicalNitsche(-1),
};

/**
 * The form (48). With a reaction it is the baseline in section 5.2 of Duprez, Lleras and Lozinski's
 * φ-FEM paper.
 */
const cutfemNeumann: Method<PoissonProblem, Stabilised> = {
  name: 'cutfem-neumann',
  summary: 'Classical CutFEM for Neumann and Robin data, with a small ghost penalty',
  defaults: () => ({ ghostStrength: 0.01 }),
  conditions: ['Neumann', 'Robin'],
  form(problem, { ghostStrength: sigma }) {
    return zeroMeanForm(problem)
      .add(poissonInterior(problem))
      .add(ghostJumps(problem, sigma))
      .add(naturalConditions(problem));
  },
};

export const cutfemBaselines: readonly Method<PoissonProblem>[] = [
  cutfemP0Multiplier,
  cutfemNitscheSymmetric,
  cutfemNitscheAntisymmetric,
  cutfemNeumann,
  alsoCalled('cutfem-neumann-reaction', cutfemNeumann),
];
