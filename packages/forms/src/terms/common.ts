// Terms that several methods share.

import type { Contribution } from '@cutfem/assembly';
import type { BoundaryValueProblem } from '../equations/problem.js';

/** The integrand Σ h^(2j−1) [∂ʲu/∂nʲ]·[∂ʲv/∂nʲ], for j from 1 to `highest`. */
export function normalJumps(u: string, v: string, highest: number): string {
  const orders = Array.from({ length: highest }, (_, index) => index + 1);
  const terms = orders.map(
    (j) => `h^${2 * j - 1}*inner(jump(dn(${u}, ${j})), jump(dn(${v}, ${j})))`,
  );
  return `(${terms.join(' + ')})`;
}

/** Neumann and Robin data, as they arise from integrating by parts, for a field `u` with the test function `v`. */
export function naturalConditions(problem: BoundaryValueProblem): Contribution {
  return (form) => {
    for (const { measure, dirichlet, neumann, robin } of problem.boundary) {
      if (robin) form.add(measure, 'coefficient*inner(u - value, v)', { data: robin });
      if (neumann === undefined) continue;
      const free = dirichlet?.fixed.map((fixed, c) => `${1 - fixed}*g[${c}]`);
      form.add(measure, `-inner(${free ? `[${free}]` : 'g'}, v)`, { data: { g: neumann } });
    }
  };
}
