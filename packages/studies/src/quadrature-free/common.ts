// −Δu = f with u = Π sin(πxₖ), by B-splines of degree p: u = 0 on the walls, and its flux elsewhere.

import { errorNorms, type Field, integrate, solve, type Value } from '@cutfem/assembly';
import { poisson } from '@cutfem/forms';
import type { Shape } from '@cutfem/geometry';
import { cut, type Domain, type Measure, type Mesh } from '@cutfem/meshes';
import type { Plot } from '@cutfem/reports';
import { atLeast, type Check } from '../checks.js';
import { cubeGrid } from '../grids.js';
import { groupBy, seriesBy } from '../rows.js';
import { fittedSlope } from '../statistics.js';
import { TRIMMED } from './shapes.js';

export const exactIn = (dim: number): string =>
  ['x', 'y', 'z']
    .slice(0, dim)
    .map((axis) => `sin(pi*${axis})`)
    .join('*');

export const unitGrid = (dim: number, cells: number): Mesh => cubeGrid(dim, [0, 1], cells);

export interface Sweep {
  readonly p: number;
  readonly cells: number;
  readonly h: number;
}

export interface Errors {
  readonly l2: number;
  readonly h1: number;
}

export const sweep = (degrees: readonly number[], cellsOf: (p: number) => number[]): Sweep[] =>
  degrees.flatMap((p) => cellsOf(p).map((cells) => ({ p, cells, h: 1 / cells })));

/** With the boundary in each cell replaced by Béziers of a degree. */
export const fittedCut = (mesh: Mesh, shape: Shape, degree: number): Domain =>
  cut(mesh, shape, { rule: { name: 'divergence-moments', degree } });

/**
 * With the normal of the fitted boundary, u would solve the problem on the fitted shape too, and
 * hide that shape's error. So the true `normal` is used wherever it has a formula.
 */
export async function solveTrimmed(domain: Domain, degree: number, normal?: Value): Promise<Field> {
  const exact = exactIn(domain.dim);
  const form = poisson(domain, {
    method: 'projected-lookup',
    family: 'bspline',
    degree,
    exact,
    data: { wave: exact, outward: normal ?? 0 },
    boundary: [
      { where: TRIMMED, neumann: normal ? 'dot(grad(wave), outward)' : 'exact' },
      { dirichlet: 0 },
    ],
  });
  return (await solve(form, { solver: 'direct' })).u;
}

/** Over the exact shape, with p + 6 Gauss points along each direction in 2D, and p + 2 in 3D. */
export function relativeErrors(u: Field, over: Measure): Errors {
  const { dim } = over.domain;
  const exact = exactIn(dim);
  const { l2, h1 } = errorNorms(u, exact, {
    over,
    order: 2 * u.space.degree + (dim === 2 ? 11 : 3),
  });
  const norm = (square: string): number =>
    Math.sqrt(integrate(over, square, { exact }, { order: 3 }));
  return { l2: l2 / norm('exact^2'), h1: h1 / norm('dot(grad(exact), grad(exact))') };
}

/** The order on the three finest grids. */
export const finalOrder = <R extends Sweep>(rows: readonly R[], name: keyof R): number =>
  fittedSlope(rows.slice(-3), 'h', name);

export const SLACK = 0.25;

export function optimal(rows: readonly (Sweep & Errors)[]): Check[] {
  return groupBy(rows, 'p').flatMap(([p, own]) => [
    atLeast(`p = ${p}: H1 order`, finalOrder(own, 'h1'), p - SLACK),
    atLeast(`p = ${p}: L2 order`, finalOrder(own, 'l2'), p + 1 - SLACK),
  ]);
}

export function errorPlots(title: string, rows: readonly (Sweep & Errors)[]): Plot[] {
  const degrees = groupBy(rows, 'p').map(([p]) => p);
  return (['l2', 'h1'] as const).map((norm) => ({
    title,
    xLabel: 'h',
    yLabel: `relative ${norm.toUpperCase()} error`,
    series: seriesBy(rows, 'h', norm, 'p'),
    slopes: degrees.map((p) => p + Number(norm === 'l2')),
  }));
}
