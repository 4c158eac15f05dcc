// The test cases of Amdouni, "Numerical analysis of some saddle point formulation with X-FEM type
// approximation on cracked or fictitious domains", section 4.4. In each, Ω is where u < 0, u = 0 on
// the lower half of its boundary, and the flux is given on the upper half. Here h = 1/N.

import { type Field, integrate, solve } from '@cutfem/assembly';
import { poisson } from '@cutfem/forms';
import { levelSet } from '@cutfem/geometry';
import { cut, type Measure } from '@cutfem/meshes';
import { cubeGrid } from '../grids.js';
import { relativeErrors, unlessSingular } from '../measurements.js';

const PROBLEMS = {
  flower: {
    dim: 2,
    exact: '-5*(0.47^4 - (x^2 + y^2)^2*(2.5 + 1.5*sin(8*atan2(y, x) + 2*pi/9)))',
    source: '(x^2 + y^2)*(360*sin(8*atan2(y, x) + 2*pi/9) - 200)',
    where: 'y < 0',
  },
  ball: {
    dim: 3,
    exact: '5*((x^2 + y^2 + z^2)^1.5 - 0.47^3)',
    source: '-60*hypot(x, y, z)',
    where: 'z < 0',
  },
};

/** The elements of u and of the multiplier. */
export const PAIRS = ['P1/P0', 'P1/P1', 'P1/P2', 'Q1/Q0', 'P2/P1', 'Q2/Q1'] as const;
export type Pair = (typeof PAIRS)[number];

export function degreeOf(pair: Pair): number {
  return Number(pair[1]);
}

export type Settings = { readonly name: string } & Readonly<Record<string, number | string>>;

export const PLAIN: Settings = { name: 'plain-multiplier' };

export function barbosaHughes(gamma: number): Settings {
  return { name: 'barbosa-hughes-multiplier', gamma };
}

/** The thesis projects on the patches' means. */
export function localProjection(gamma: number, patchSize = 2): Settings {
  return { name: 'local-projection-multiplier', gamma, patchSize, projectionDegree: 0 };
}

export interface Case {
  readonly pair: Pair;
  readonly cells: number;
}

export interface Solved {
  readonly u: Field;
  readonly multiplier: Field;
  readonly exact: string;
  /** Γ_D */
  readonly part: Measure;
}

/** The flower has its true boundary. The ball's level set has degree 1, as in the thesis. */
export async function solveCase(
  problem: keyof typeof PROBLEMS,
  settings: Settings,
  { pair, cells }: Case,
): Promise<Solved> {
  const { dim, exact, source, where } = PROBLEMS[problem];
  const type = pair[0] === 'P' ? 'simplicial' : 'cartesian';
  const mesh = cubeGrid(dim, [-0.5, 0.5], cells, type);
  const domain = cut(mesh, dim === 2 ? levelSet(exact) : levelSet(exact).interpolated(1));
  const form = poisson(domain, {
    method: { ...settings, multiplierDegree: Number(pair[4]) },
    degree: degreeOf(pair),
    boundary: [{ where, dirichlet: 0 }, { neumann: 'exact' }],
    exact,
    source,
  });
  const { u, multiplier } = await solve(form);
  return { u, multiplier, exact, part: domain.boundary.where(where).on(multiplier.space.set) };
}

/** Relative errors: of u in L² and H¹, and of the multiplier in L²(Γ_D). */
export interface Errors {
  readonly l2: number;
  readonly h1: number;
  readonly lambda: number;
}

export function errorsOf({ u, multiplier, exact, part }: Solved): Errors {
  const data = { multiplier, flux: `norm(grad(${exact}))` };
  const squared = integrate(part, '(multiplier + flux)^2', data, { order: 8 });
  const lambda = Math.sqrt(squared / integrate(part, 'flux^2', data));
  return { ...relativeErrors(u, exact), lambda };
}

export async function errors(...setUp: Parameters<typeof solveCase>): Promise<Errors> {
  return errorsOf(await solveCase(...setUp));
}

export type Outcome = Partial<Errors> & { readonly singular: boolean };

export function outcome(...setUp: Parameters<typeof solveCase>): Promise<Outcome> {
  return unlessSingular(() => errors(...setUp));
}
