// The two-field methods of Lozinski, "CutFEM without cutting the mesh cells". A second field,
// `flux` ≈ −k∇u, lives on the band of cells along Γ, and carries the boundary data out to Γ_h, the
// boundary of the active cells. The paper calls it y, and its test function z. Equation numbers are
// the paper's.

import { bind, type WeakForm } from '@cutfem/assembly';
import { requireExtension } from '../../../../conditions/requirements.js';
import { bandOf } from '../../../../terms/cells.js';
import { naturalConditions, normalJumps } from '../../../../terms/common.js';
import { zeroMeanForm } from '../../../../terms/zero-mean.js';
import type { ConditionKind, Method } from '../../../method.js';
import type { PoissonProblem } from '../../problem.js';

type FluxParameters = {
  /** The weight of the divergence term is γ_div = gradDiv·h^gradDivPower. */
  readonly gradDiv: number;
  readonly gradDivPower: number;
  /** The weight γ₁ of the term that ties `flux` to −k∇u. */
  readonly fluxPenalty: number;
  /** The strength of the ghost penalty, the paper's σ. */
  readonly ghostStrength: number;
};

function fluxForm(problem: PoissonProblem, parameters: FluxParameters): WeakForm {
  const { domain, degree, conductivity: k, reaction: c, source: f } = problem;
  const { fluxPenalty: gamma1, ghostStrength: sigma } = parameters;
  const gammaDiv = bind('gradDiv*h^gradDivPower', parameters);
  const band = bandOf(domain);
  const inside = domain.active.filter((element) => !band.has(element), 'the inner cells');
  const form = zeroMeanForm(problem, {
    fields: { flux: { space: problem.space(domain.dim, band), test: 'w' } },
    data: { k, c, f, kMean: problem.meanConductivity, gammaDiv, gamma1, sigma },
  })
    // (13) and (14); with Robin data, (41).
    .add(domain.active.cells, 'k*dot(grad(u), grad(v)) + c*u*v - f*v')
    .add(domain.active.boundaryFaces.on(band), 'dot(flux, n)*v')
    .add(domain.boundary, '-dot(flux, n)*v')
    .add(
      band.cells,
      `gammaDiv/k*(div(flux) + c*u - f)*(div(w) + c*v)
       + gamma1/k*dot(flux + k*grad(u), w + k*grad(v))`,
    )
    .add(band.facesTo(inside), `sigma*kMean*${normalJumps('u', 'v', degree)}`)
    .add(naturalConditions(problem));
  // Above degree 1, section 4.2 penalises the jumps of the flux's derivatives too.
  if (degree > 1)
    form.add(band.interiorFaces, `sigma/kMean*h^2*${normalJumps('flux', 'w', degree - 1)}`);
  return form;
}

function fluxMethod(
  name: string,
  summary: string,
  kinds: ConditionKind[],
): Method<PoissonProblem, FluxParameters> {
  return {
    name,
    summary,
    defaults: () => ({ gradDiv: 1, gradDivPower: 0, fluxPenalty: 10, ghostStrength: 0.01 }),
    conditions: kinds,
    check: requireExtension,
    form: fluxForm,
  };
}

export const noCutNeumann = fluxMethod(
  'no-cut-neumann',
  'Neumann data, with integrals over whole cells only and a flux unknown (Lozinski)',
  ['Neumann'],
);

export const noCutRobinFlux = fluxMethod(
  'no-cut-robin-flux',
  'Robin and Neumann data, on whole cells with a flux unknown',
  ['Robin', 'Neumann'],
);
