import type { Contribution } from '@cutfem/assembly';
import { type StokesProblem, viscousStress } from '../../problem.js';

/** The viscous part of σn, as a formula of a velocity and of `mu`. */
export function viscousTraction(problem: StokesProblem, u: string): string {
  return `dot(${viscousStress(problem, u)}, n)`;
}

/** −div σ = f and −div u = 0, on the domain itself. The pressure may be discontinuous. */
export function stokesInterior(problem: StokesProblem): Contribution {
  const { domain, viscosity: mu, source: f } = problem;
  return (form) =>
    form.add(
      domain.interior,
      `inner(${viscousStress(problem, 'u')}, grad(v)) - p*div(v) - q*div(u) - dot(f, v)`,
      { data: { mu, f } },
    );
}
