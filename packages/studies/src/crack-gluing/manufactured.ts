// Section 5.1 of Bodart, Cayol, Court and Koko, "XFEM-based fictitious domain method for linear
// elasticity model with crack": a smooth field that jumps by a constant across a line. The paper
// gives neither the moduli nor the jump. Here λ = μ = 1.

import { integrate, solve, type WeakForm } from '@cutfem/assembly';
import { SolveError } from '@cutfem/expressions';
import {
  type ElasticityOptions,
  elasticity,
  elasticQuantities,
  type MethodChoice,
} from '@cutfem/forms';
import { crack } from '@cutfem/geometry';
import { type Cracks, cut, type Domain, type Mesh } from '@cutfem/meshes';
import { unitSquare } from '../grids.js';
import { relativeErrors } from '../measurements.js';

/** The crack is the part of y = 2(x − x0) from x = start to x = start + width. */
export interface Placement {
  readonly x0: number;
  readonly start: number;
  readonly width: number;
}

export const PLACEMENT: Placement = { x0: 0.317, start: 0.47, width: 0.05 };

const SMOOTH = '[(x + y)*cos(x), (x - y)*sin(y)]';
const MATERIAL = { young: 2.5, poisson: 0.25, plane: 'strain' } as const;
/** It stands for the paper's none, and only keeps the matrix regular on slivers. */
const TRACE_OF_GHOST = 1e-9;

export function paperMethod(
  gamma: number,
  multiplierDegree = 0,
  ghostStrength = TRACE_OF_GHOST,
): MethodChoice {
  const shared = { multiplierDegree, ghostStrength };
  return gamma > 0
    ? { name: 'glued-barbosa-hughes', gamma, ...shared }
    : { name: 'glued-multiplier', ...shared };
}

export function crackedAt(mesh: Mesh, { x0, start, width }: Placement): Domain {
  const path = [start, start + width].map((x) => [x, 2 * (x - x0)]);
  return cut(mesh, undefined, { cracks: [crack({ path })] });
}

export function optionsFor(
  degree: number,
  method: MethodChoice,
  { x0 } = PLACEMENT,
): ElasticityOptions {
  const exact = `${SMOOTH} - if(y > 2*(x - ${x0}), 0, 1)*[0.1, 0.05]`;
  return { ...MATERIAL, degree, method, exact, cracks: [{ pressure: 'exact' }] };
}

/** A pair such as `P2/P0` or `Q3/Q1`, as its two degrees. */
export function degreesOf(pair: string): number[] {
  return [Number(pair[1]), Number(pair[4])];
}

export interface Trial {
  readonly pair: string;
  readonly cells: number;
  readonly gamma: number;
  readonly ghost?: number;
  readonly placement?: Placement;
}

function pose({ pair, cells, gamma, ghost, placement = PLACEMENT }: Trial): {
  form: WeakForm;
  options: ElasticityOptions;
} {
  const [degree, multiplierDegree] = degreesOf(pair);
  const mesh = unitSquare(cells, pair[0] === 'P' ? 'simplicial' : 'cartesian');
  const options = optionsFor(degree, paperMethod(gamma, multiplierDegree, ghost), placement);
  return { form: elasticity(crackedAt(mesh, placement), options), options };
}

/** Dual CG begins with Cholesky's factors of the two sides, and stops if there are none. */
export async function isCoercive(trial: Trial): Promise<boolean> {
  try {
    await solve(pose(trial).form, { solver: 'dual-cg', tolerance: 0.5 });
    return true;
  } catch (error) {
    if (error instanceof SolveError && error.failure === 'indefinite') return false;
    throw error;
  }
}

/** Relative errors. `mismatch` is that between the tractions of the two sides of Γ₀. */
export async function errorsOf(
  trial: Trial,
): Promise<Record<'l2' | 'h1' | 'multiplier' | 'mismatch', number>> {
  const { form, options } = pose(trial);
  const { u, multiplier0: m } = await solve(form);
  const { domain } = u.space;
  const exact = options.exact as string;
  const data = {
    m,
    own: elasticQuantities(domain, { u }, options).stress,
    t: `dot(2*sym(grad(${SMOOTH})) + div(${SMOOTH})*I, n)`,
  };
  const seam = (domain.cracks as Cracks).prolongationOf(0);
  const [traction, wrong, apart] = ['t', 'minus(m) + t', 'dot(jump(own), n)'].map((value) =>
    Math.sqrt(integrate(seam, `norm(${value})^2`, data, { order: 7 })),
  );
  return {
    ...relativeErrors(u, exact),
    multiplier: wrong / traction,
    mismatch: apart / traction,
  };
}
