// The three test cases of Duprez, Lleras and Lozinski, "φ-FEM, a finite element method on domains
// defined by level-sets: the Neumann boundary case", section 5. Each solves −Δu + u = f.

import { bind, errorNorms, Field, interpolate, solve, type WeakForm } from '@cutfem/assembly';
import { type MethodChoice, poisson } from '@cutfem/forms';
import { levelSet } from '@cutfem/geometry';
import { cut, type Domain, grid } from '@cutfem/meshes';
import { lagrange } from '@cutfem/spaces';
import { conditionOf } from '../measurements.js';
import { type Errors, EXACT, PHI } from '../no-cut/flower.js';
import type { StudySize } from '../runner.js';

/** The formulas may use `angle`, which is θ₀. */
export interface TestCase {
  readonly dim: number;
  /** Half the side of the box. */
  readonly reach: number;
  readonly phi: string;
  /** Then φ_h = φ, and the shape can be cut as it is, which is quicker. */
  readonly isQuadratic?: boolean;
  readonly exact: string;
  readonly source: string;
  /** g̃, which may use `phi` and `exact` too. */
  readonly neumann: string;
}

/** (5.3). The last term vanishes on Γ, and spoils the natural extension on purpose. */
const EXTENDED_FLUX = 'dot(grad(exact), grad(phi))/norm(grad(phi)) + exact*phi';

/** (5.1) and (5.2) */
export const FLOWER: TestCase = {
  dim: 2,
  reach: 0.5,
  phi: PHI,
  exact: EXACT,
  source: EXACT,
  neumann: EXTENDED_FLUX,
};

const X = '(x*cos(angle) - y*sin(angle))';
const Y = '(x*sin(angle) + y*cos(angle))';
const WAVE = `cos(pi*${X})*cos(pi*${Y}/2)`;

/** (5.4) and (5.5) */
export const RECTANGLE: TestCase = {
  dim: 2,
  reach: 1.1 * Math.sqrt(5),
  phi: `max(abs(${X}), abs(${Y})/2) - 1`,
  exact: WAVE,
  source: `(1 + 5*pi^2/4)*${WAVE}`,
  neumann: '0',
};

const R = 'sqrt(x^2 + y^2 + z^2)';

/** (5.6) and (5.7) */
export const BALL: TestCase = {
  dim: 3,
  reach: 1,
  phi: 'x^2 + y^2 + z^2 - 0.75^2',
  isQuadratic: true,
  exact: `cos(${R})`,
  source: `2*cos(${R}) + 2*sin(${R})/${R}`,
  neumann: EXTENDED_FLUX,
};

export interface SetUp {
  readonly cells: number;
  readonly angle?: number;
  /** The degrees of u and of φ_h. */
  readonly k?: number;
  readonly l?: number;
  readonly sigma?: number;
  /** γ₁ = γ₂ = γ_div */
  readonly gamma?: number;
  readonly continuousP?: boolean;
}

/** Its active cells are the paper's Ω_h, and its uncut cells are Ω_h^i. */
function domainOf(test: TestCase, { cells, angle = 0, l = 3 }: SetUp): Domain {
  const { dim, reach, phi, isQuadratic } = test;
  const mesh = grid({ box: new Array(dim).fill([-reach, reach]), cells, type: 'simplicial' });
  const shape = levelSet(phi, { angle });
  return cut(mesh, isQuadratic && l >= 2 ? shape : shape.interpolated(l));
}

function formOn(domain: Domain, test: TestCase, setUp: SetUp, method: MethodChoice): WeakForm {
  const { angle = 0, k = 1 } = setUp;
  const { phi, exact, source } = test;
  const boundary = [{ neumann: bind(test.neumann, { phi, exact, angle }) }];
  return poisson(domain, { method, degree: k, reaction: 1, source, boundary, data: { angle } });
}

function phiFem({ l = 3, sigma = 0.01, gamma = 10, continuousP }: SetUp): MethodChoice {
  return {
    name: continuousP ? 'phi-fem-neumann-continuous-p' : 'phi-fem-neumann',
    scaling: 'paper',
    levelSetDegree: l,
    ghostStrength: sigma,
    gradDiv: gamma,
    fluxPenalty: gamma,
    boundaryPenalty: gamma,
  };
}

/** Relative errors on the uncut cells of `domain`. As in the paper, `h1` is the full norm. */
function innerErrors(u: Field, domain: Domain, { exact }: TestCase, { angle = 0 }: SetUp): Errors {
  const options = { over: domain.uncutCells.cells, data: { angle } };
  const error = errorNorms(u, exact, options);
  const size = errorNorms(new Field(u.space), exact, options);
  return {
    l2: error.l2 / size.l2,
    h1: Math.hypot(error.l2, error.h1) / Math.hypot(size.l2, size.h1),
  };
}

export async function phiFemErrors(test: TestCase, setUp: SetUp): Promise<Errors> {
  const domain = domainOf(test, setUp);
  const { u } = await solve(formOn(domain, test, setUp, phiFem(setUp)));
  return innerErrors(u, domain, test, setUp);
}

/**
 * CutFEM, on the true shape or on that of a piecewise linear level set. Its errors are taken on
 * the same cells as those of φ-FEM.
 */
export async function cutfemErrors(
  test: TestCase,
  setUp: SetUp,
  geometry: 'true' | 'linear' = 'true',
): Promise<Errors> {
  const domain = domainOf(test, setUp);
  const shape = levelSet(test.phi, { angle: setUp.angle ?? 0 });
  const own = cut(domain.mesh, geometry === 'true' ? shape : shape.interpolated(1));
  const { u } = await solve(formOn(own, test, setUp, 'cutfem-neumann'));
  return innerErrors(u, domain, test, setUp);
}

/** What the mesh allows: the errors of the exact solution's nodal interpolant. */
export function interpolationErrors(test: TestCase, setUp: SetUp): Errors {
  const { angle = 0, k = 1 } = setUp;
  const domain = domainOf(test, setUp);
  return innerErrors(interpolate(lagrange(domain, k), test.exact, { angle }), domain, test, setUp);
}

export function conditioning(test: TestCase, setUp: SetUp): { kappa: number } {
  const form = formOn(domainOf(test, setUp), test, setUp, phiFem(setUp));
  return { kappa: conditionOf(form) };
}

/** h is the diameter of a cell. */
export function meshes(
  { dim, reach }: TestCase,
  counts: readonly number[],
): { cells: number; h: number }[] {
  return counts.map((cells) => ({ cells, h: (2 * reach * Math.sqrt(dim)) / cells }));
}

/** Turns through 2π/7, which is one petal of the flower, on each of several meshes. */
export function turns(
  size: StudySize,
  counts: readonly number[],
): { cells: number; angle: number }[] {
  const steps = size === 'quick' ? 4 : 36;
  return counts.flatMap((cells) =>
    Array.from({ length: steps }, (_, i) => ({ cells, angle: (2 * Math.PI * i) / (7 * steps) })),
  );
}
