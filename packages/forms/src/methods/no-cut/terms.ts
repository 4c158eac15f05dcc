import type { Contribution } from '@cutfem/assembly';
import type { PoissonProblem } from '../../equations.js';

/** The integrand Σ h^(2j−1) [∂ʲu/∂nʲ]·[∂ʲv/∂nʲ], for j from 1 to `highest`. */
export function normalJumps(u: string, v: string, highest: number): string {
  const orders = Array.from({ length: highest }, (_, index) => index + 1);
  const terms = orders.map(
    (j) => `h^${2 * j - 1}*inner(jump(dn(${u}, ${j})), jump(dn(${v}, ${j})))`,
  );
  return `(${terms.join(' + ')})`;
}

/** Neumann and Robin data, as they arise from integrating by parts. */
export function naturalConditions({ boundary }: PoissonProblem): Contribution {
  return (form) => {
    for (const { measure, neumann, robin } of boundary) {
      if (neumann !== undefined) form.add(measure, '-g*v', { data: { g: neumann } });
      if (robin) form.add(measure, 'coefficient*(u - value)*v', { data: robin });
    }
  };
}
