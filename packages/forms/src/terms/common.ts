// Terms that several methods share.

import type { Contribution } from '@cutfem/assembly';
import { type ElasticityProblem, stressOf } from '../equations/elasticity/problem.js';
import type { PoissonProblem } from '../equations/poisson/problem.js';
import type { BoundaryValueProblem } from '../equations/problem.js';

/** The integrand Σ h^(2j−1) [∂ʲu/∂nʲ]·[∂ʲv/∂nʲ], for j from 1 to `highest`. */
export function normalJumps(u: string, v: string, highest: number): string {
  const orders = Array.from({ length: highest }, (_, index) => index + 1);
  const terms = orders.map(
    (j) => `h^${2 * j - 1}*inner(jump(dn(${u}, ${j})), jump(dn(${v}, ${j})))`,
  );
  return `(${terms.join(' + ')})`;
}

/** −div(k ∇u) + c u = f, on the domain itself. */
export function poissonInterior(problem: PoissonProblem): Contribution {
  const { domain, conductivity: k, reaction: c, source: f } = problem;
  return (form) =>
    form.add(domain.interior, 'k*dot(grad(u), grad(v)) + c*u*v - f*v', { data: { k, c, f } });
}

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

/** Neumann and Robin data, as they arise from integrating by parts. */
export function naturalConditions({ boundary }: BoundaryValueProblem): Contribution {
  return (form) => {
    for (const { measure, dirichlet, neumann, robin } of boundary) {
      if (robin) form.add(measure, 'coefficient*inner(u - value, v)', { data: robin });
      if (neumann === undefined) continue;
      const free = dirichlet?.fixed.map((fixed, c) => `${1 - fixed}*g[${c}]`);
      form.add(measure, `-inner(${free ? `[${free}]` : 'g'}, v)`, { data: { g: neumann } });
    }
  };
}
