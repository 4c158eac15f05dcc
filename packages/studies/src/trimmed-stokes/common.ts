import { type Field, integrate, type Value, type WeakForm } from '@cutfem/assembly';
import { type BoundaryCondition, infSup, type StokesOptions, stokes } from '@cutfem/forms';
import type { Domain, Measure } from '@cutfem/meshes';

export const ELEMENTS = ['raviart-thomas', 'nedelec', 'taylor-hood'] as const;
export type Element = (typeof ELEMENTS)[number];

export const UNIT_SQUARE = [0, 1].map(() => [0, 1]);
const NO_SLIP: BoundaryCondition[] = [{ dirichlet: 0 }];

export interface Discretisation {
  readonly element: Element;
  /** The pressure's degree. */
  readonly k: number;
  readonly penalty: number | 'auto';
  /** θ. Without it, nothing is stabilised. */
  readonly threshold?: number;
}

/** The paper's equation, with its nonsymmetric form. */
export function paperForm(
  domain: Domain,
  { k, threshold, ...parameters }: Discretisation,
  options: StokesOptions = { boundary: NO_SLIP },
): WeakForm {
  const choice =
    threshold === undefined
      ? { name: 'spline-nitsche' }
      : { name: 'minimal-stabilisation', threshold };
  const method = { ...choice, ...parameters, symmetry: 0 };
  return stokes(domain, { ...options, degree: k + 1, viscousTerm: 'gradient', method });
}

export interface InfSupConstants {
  readonly beta0: number;
  readonly beta1: number;
}

/** Those of b₀ and b₁ on a method's own spaces. `weak` is the boundary without strong data. */
export function infSupConstants(
  weak: Measure,
  choice: Omit<Discretisation, 'penalty'>,
): InfSupConstants {
  const { domain } = weak;
  const { u, p } = paperForm(domain, { ...choice, penalty: 1 }).fields;
  const pair = { velocity: u.space, pressure: p.space, fixed: u.fixed, weak, zeroMean: true };
  const order = 4 * u.space.degree;
  const coupling = (form: WeakForm): unknown => form.add(domain.interior, '-q*div(u)', { order });
  return { beta0: infSup({ ...pair, coupling }).constant, beta1: infSup(pair).constant };
}

export interface Errors {
  readonly velocity: number;
  readonly pressure: number;
}

/** In the norms ‖·‖₁,ₕ and ‖·‖₀,ₕ. */
export function errorsOf(
  { u, p }: Readonly<Record<'u' | 'p', Field>>,
  exact: { readonly u: Value; readonly p: Value },
  dirichlet: Measure,
): Errors {
  const data = { e: 'u - U', d: 'p - P', u, p, U: exact.u, P: exact.p };
  const normOf = (inside: string, onBoundary: string): number =>
    Math.sqrt(
      integrate(dirichlet.domain.interior, inside, data) + integrate(dirichlet, onBoundary, data),
    );
  return {
    velocity: normOf('inner(grad(e), grad(e))', 'dot(e, e)/h'),
    pressure: normOf('d^2', 'h*d^2'),
  };
}
