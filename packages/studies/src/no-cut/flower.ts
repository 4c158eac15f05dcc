// The test case of Lozinski, "CutFEM without cutting the mesh cells", section 5. The paper does not
// define its criss-cross mesh or its h. Here one diagonal splits each square, and h = 1/N.

import { type Field, solve } from '@cutfem/assembly';
import { type BoundaryCondition, type MethodChoice, poisson } from '@cutfem/forms';
import { levelSet } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { relativeErrors } from '../measurements.js';
import type { StudySize } from '../runner.js';

/** (43), turned by `angle`, and (44). */
export const PHI = '(x^2 + y^2)^2*(5 + 3*sin(7*(atan2(y, x) - angle) + 7*pi/36))/2 - 0.47^4';
export const EXACT = 'sin(x)*exp(y)';

const CONDITIONS = {
  dirichlet: { dirichlet: 'exact' },
  // The true normal, as in the paper, and not the polygon's.
  neumann: { neumann: `dot(grad(${EXACT}), grad(phi))/norm(grad(phi))` },
  polygonNeumann: { neumann: 'exact' },
  robin: { robin: { coefficient: 1, value: 'exact' } },
  stiffRobin: { robin: { coefficient: 1e4, value: 'exact' } },
} satisfies Record<string, BoundaryCondition>;

export interface FlowerCase {
  readonly cells: number;
  readonly angle?: number;
  /** Degree 1 has a polygonal boundary, and higher degrees the true one. */
  readonly degree?: number;
}

export async function solveFlower(
  condition: keyof typeof CONDITIONS,
  method: MethodChoice,
  { cells, angle = 0, degree = 1 }: FlowerCase,
): Promise<Field> {
  const side = [-0.5, 0.5];
  const shape = levelSet(PHI, { angle });
  const domain = cut(
    grid({ box: [side, side], cells, type: 'simplicial' }),
    degree === 1 ? shape.interpolated(1) : shape,
  );
  const boundary = [CONDITIONS[condition]];
  const data = { phi: PHI, angle };
  const { u } = await solve(poisson(domain, { method, degree, boundary, exact: EXACT, data }));
  return u;
}

export interface Errors {
  readonly l2: number;
  readonly h1: number;
}

export async function flowerErrors(...setUp: Parameters<typeof solveFlower>): Promise<Errors> {
  return relativeErrors(await solveFlower(...setUp), EXACT);
}

export function refinements(counts: readonly number[]): { cells: number; h: number }[] {
  return counts.map((cells) => ({ cells, h: 1 / cells }));
}

/** Turns of the flower through one petal, on each of several meshes. */
export function sweep(size: StudySize): { cells: number; angle: number }[] {
  const [meshes, count] = size === 'quick' ? [[16, 48], 5] : [[16, 32, 64], 36];
  return meshes.flatMap((cells) =>
    Array.from({ length: count }, (_, i) => ({ cells, angle: (2 * Math.PI * i) / (7 * count) })),
  );
}
