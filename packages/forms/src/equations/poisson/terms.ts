// The terms of Poisson's equation that several methods share.

import { bind, type Contribution, cellMeans } from '@cutfem/assembly';
import { naturalConditions } from '../../terms/common.js';
import { defaultPenalty } from '../../terms/cut-weights.js';
import { filmTerms } from '../../terms/films.js';
import { fluxBound, type NitscheOptions, weightedInterface } from '../../terms/nitsche.js';
import { type NitscheParameters, stabilisation } from '../../terms/stabilised-nitsche.js';
import type { PoissonProblem } from './problem.js';

/** −div(k ∇u) + c u = f, on the domain itself. */
export function poissonInterior(problem: PoissonProblem): Contribution {
  const { domain, conductivity: k, reaction: c, source: f } = problem;
  return (form) =>
    form.add(domain.interior, 'k*dot(grad(u), grad(v)) + c*u*v - f*v', { data: { k, c, f } });
}

/** Nitsche's terms for the Dirichlet conditions. */
export function poissonDirichlet(problem: PoissonProblem, options: NitscheOptions): Contribution {
  const { conductivity: k, meanConductivity } = problem;
  const s = fluxBound(problem, k, meanConductivity);
  return (form) => {
    for (const { measure, dirichlet } of problem.boundary) {
      if (!dirichlet) continue;
      form.add(measure, '-k*dn(u)*v - theta*k*dn(v)*(u - g) + penalty*s/hn*(u - g)*v', {
        data: { ...options, k, s, g: dirichlet.value },
      });
    }
  };
}

/** The whole equation with Nitsche's terms, before any stabilisation. */
export function poissonTerms(problem: PoissonProblem, options: NitscheOptions): Contribution {
  const { conductivity: k, meanConductivity } = problem;
  const s = fluxBound(problem, k, meanConductivity);
  return (form) =>
    form
      .add(poissonInterior(problem))
      .add(poissonDirichlet(problem, options))
      .add(naturalConditions(problem))
      .add(filmTerms(problem, 'penalty*s/hn', ['k*dn(u)', 'k*dn(v)'], { ...options, k, s }))
      .add(weightedInterface(problem, (field) => `k*dn(${field})`, { ...options, k, s }, ['1/k']));
}

/** The ghost penalty of −div(k ∇u) + c u, in which the reaction counts once it outweighs the rest. */
export function poissonStabilisation(
  problem: PoissonProblem,
  parameters: NitscheParameters,
): Contribution {
  const weight = bind('kMean + abs(cMean)*h^2/gamma', {
    kMean: problem.meanConductivity,
    cMean: cellMeans(problem.domain, problem.reaction),
    gamma: defaultPenalty(problem.degree),
  });
  return stabilisation(problem, parameters, weight);
}
