// Nitsche's terms for elasticity, in a displacement alone or with a pressure.

import { bind, type Contribution } from '@cutfem/assembly';
import { heldNames } from '../../conditions/dirichlet.js';
import { naturalConditions } from '../../terms/common.js';
import { filmTerms } from '../../terms/films.js';
import { fluxBound, type NitscheOptions, weightedInterface } from '../../terms/nitsche.js';
import { dataOf, type ElasticityProblem, stressOf } from './problem.js';

/** Of a layer, when it is squeezed and when it is sheared. */
const COMPLIANCES = ['1/(2*mu + lambda)', '1/mu'];

/** −div σ = f, on the domain itself. */
export function elasticityInterior({
  domain,
  mu,
  lambda,
  source: f,
}: ElasticityProblem): Contribution {
  return (form) =>
    form.add(domain.interior, `inner(${stressOf('u')}, grad(v)) - dot(f, v)`, {
      data: { mu, lambda, f },
    });
}

export function elasticityTerms(problem: ElasticityProblem, options: NitscheOptions): Contribution {
  const { domain, stiffness, meanStiffness } = problem;
  const s = fluxBound(problem, stiffness, meanStiffness);
  const data = { ...options, ...dataOf(problem), stiffness, s };
  const tractionOf = (field: string): string => `dot(${stressOf(field)}, n)`;
  return (form) => {
    form.add(elasticityInterior(problem));
    for (const part of problem.boundary) {
      if (!part.dirichlet) continue;
      form.add(
        part.measure,
        `-dot(${tractionOf('u')}, w) - theta*dot(${tractionOf('v')}, gap)
         + penalty*s/(stiffness*hn)*(2*mu*dot(gap, w) + max(lambda, 0)*dot(gap, n)*dot(w, n))`,
        { data: { ...data, ...heldNames(part, domain.dim) } },
      );
    }
    form
      .add(naturalConditions(problem))
      .add(filmTerms(problem, 'penalty*s/hn', ['u', 'v'].map(tractionOf), data))
      .add(weightedInterface(problem, tractionOf, data, COMPLIANCES));
  };
}

/** The pressure's terms are symmetric for either sign of theta, since its stability needs that. */
export function mixedElasticityTerms(
  problem: ElasticityProblem,
  options: NitscheOptions,
): Contribution {
  const { domain, mu, meanShear, source: f } = problem;
  const s = bind('2*bound', { bound: fluxBound(problem, mu, meanShear) });
  const data = { ...options, ...dataOf(problem), s };
  const tractionOf = (field: string): string =>
    `dot(${stressOf(field, field === 'u' ? 'p' : 'q')}, n)`;
  return (form) => {
    form.add(
      domain.interior,
      `inner(${stressOf('u', 'p')}, grad(v)) - q*(div(u) + compliance*p) - dot(f, v)`,
      { data: { ...data, f } },
    );
    for (const part of problem.boundary) {
      if (!part.dirichlet) continue;
      form.add(
        part.measure,
        `-dot(${tractionOf('u')}, w) - dot(theta*dot(${stressOf('v', '0')}, n) - q*n, gap) + penalty*s/hn*dot(gap, w)`,
        { data: { ...data, ...heldNames(part, domain.dim) } },
      );
    }
    form
      .add(naturalConditions(problem))
      .add(filmTerms(problem, 'penalty*s/hn', ['u', 'v'].map(tractionOf), data))
      .add(weightedInterface(problem, tractionOf, { ...data, theta: 1 }, COMPLIANCES));
  };
}
