// Streamline upwinding, after Brooks and Hughes, "Streamline upwind/Petrov-Galerkin formulations
// for convection dominated flows with particular emphasis on the incompressible Navier-Stokes
// equations", with Nitsche's terms and a ghost penalty. Dirichlet data are imposed through the
// diffusive terms, and at the inflow. So a boundary layer at an outlet that the grid cannot resolve
// is ignored, and causes no oscillations.

import { bind, cellMeans, type WeakForm, weakForm } from '@cutfem/assembly';
import { naturalConditions } from '../../../terms/common.js';
import { defaultPenalty } from '../../../terms/cut-weights.js';
import { filmTerms } from '../../../terms/films.js';
import { weightedInterface } from '../../../terms/nitsche.js';
import {
  type NitscheParameters,
  nitscheMethods,
  stabilisation,
} from '../../../terms/stabilised-nitsche.js';
import { poissonInterior } from '../../poisson/terms.js';
import type { ConvectionProblem } from '../problem.js';

/** The ghost penalty treats the transport as a conductivity of this multiple of |β|h/p. */
const TRANSPORT_SHARE = 0.25;

function streamlineForm(
  problem: ConvectionProblem,
  parameters: NitscheParameters,
  theta: number,
): WeakForm {
  const { domain, degree, transport: beta, conductivity: k, reaction: c, source: f } = problem;
  const { thickness } = domain;
  const means = {
    kMean: problem.meanConductivity,
    speed: cellMeans(domain, bind('norm(beta)', { beta })),
    cMean: cellMeans(domain, c),
  };
  // The upwinding weight τ is about the shortest of the time scales of transport, diffusion and
  // reaction on a cell. The diffusive one is small enough that the energy bounds the terms with
  // second derivatives, even where the domain is thin.
  const rates = `(2*p*norm(beta)/h)^2 + ((8 + 4*p^4)*k/(thickness*h)^2)^2 + c^2`;
  const tau = bind('if(rates > 0, 1/sqrt(rates), 0)', { rates, p: degree, beta, k, c, thickness });
  // The penalty scales with the constant that bounds the flux by the energy, as for Poisson's
  // equation. It is guarded against 0/0 where k is zero.
  const s = bind('if(k > 0, k*max(1, k/kMean), 0)/depth + 1e-14*speed*h', {
    k,
    depth: problem.weights?.depth ?? thickness,
    ...means,
  });
  const data = { theta, penalty: parameters.penalty, beta, k, c, f, s, tau };

  // The flow carries β·n g across a Dirichlet part. What u carries beyond that diffuses through the
  // layer that the grid leaves out.
  const carried = 'if(k > 0, dot(beta, n), min(dot(beta, n), 0))';
  const held = '(penalty*s/hn + max(-dot(beta, n), 0))';
  // Behind a film of coefficient α, the true u exceeds g by the flux over α.
  const throughFilm = `if(alpha > ${held}, (alpha - ${held})/(alpha + ${carried})*${carried}*(u - g + k*dn(u)/alpha), 0)`;
  const omittedFlux = problem.boundary.flatMap(({ measure: on, dirichlet, film }) => {
    if (film)
      return [{ on, flux: throughFilm, data: { ...data, alpha: film.coefficient, g: film.value } }];
    return dirichlet
      ? [{ on, flux: `${carried}*(u - g)`, data: { ...data, g: dirichlet.value } }]
      : [];
  });

  const form = weakForm({ fields: { u: { space: problem.space(), test: 'v', omittedFlux } } })
    .add(poissonInterior(problem))
    .add(
      domain.interior,
      'dot(beta, grad(u))*v + tau*(dot(beta, grad(u)) - div(k*grad(u)) + c*u - f)*dot(beta, grad(v))',
      { data },
    )
    .add(naturalConditions(problem))
    .add(filmTerms(problem, held, ['k*dn(u)', 'k*dn(v)'], data))
    .add(weightedInterface(problem, (field) => `k*dn(${field})`, data, ['1/max(k, 1e-100)']));
  for (const { measure, dirichlet } of problem.boundary) {
    if (!dirichlet) continue;
    form.add(measure, `-k*dn(u)*v - theta*k*dn(v)*(u - g) + ${held}*(u - g)*v`, {
      data: { ...data, g: dirichlet.value },
    });
  }
  if (problem.interface) {
    // Upwinding across the interface: the downstream side takes its value from the upstream side.
    form.add(
      domain.interface,
      '(jump(u) - given)*(max(-minus(dot(beta, n)), 0)*minus(v) - max(plus(dot(beta, n)), 0)*plus(v))',
      { data: { beta, given: problem.interface.jump } },
    );
  }
  const weight = bind(
    `kMean + ${TRANSPORT_SHARE / degree}*speed*h + abs(cMean)*h^2/${defaultPenalty(degree)}`,
    means,
  );
  return form.add(stabilisation(problem, parameters, weight));
}

export const streamlineNitsche = nitscheMethods(
  ['interface', 'cracks'],
  streamlineForm,
  ({ meanConductivity }) => meanConductivity,
);
