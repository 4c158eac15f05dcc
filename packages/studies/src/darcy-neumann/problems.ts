// The four problems of Section 7.1. Each pressure is the negative of the paper's.

import type { WeakForm } from '@cutfem/assembly';
import { darcy } from '@cutfem/forms';
import { cut, type Mesh } from '@cutfem/meshes';
import { unitSquare } from '../grids.js';
import { fittedSlope } from '../statistics.js';
import { quarterAnnulus, unitDisc } from './meshes.js';

export interface Problem {
  readonly name: string;
  readonly exact: { readonly u: string; readonly p: string };
  /** Where the pressure is given. The rest has the flux, along the mesh's own normal. */
  readonly open?: string;
  mesh(cells: number, k: number): Mesh;
}

export const squareTriangles: Problem = {
  name: 'a square of triangles',
  exact: { u: '[x*sin(x)*sin(y), sin(x)*cos(y) + x*cos(x)*cos(y)]', p: '1/8 - x^3*y' },
  mesh: (cells) => unitSquare(cells, 'simplicial'),
};

export const discTriangles: Problem = {
  name: 'a disc of triangles',
  exact: { u: '[exp(x)*sin(x*y)/10, x^4 + y^2]', p: '-x^3*cos(x) - y^2*sin(x)' },
  mesh: unitDisc,
};

export const squareQuads: Problem = {
  name: 'a square of quadrilaterals',
  // The paper prints cosh y in the first component, whose divergence is then not zero.
  exact: {
    u: '[cos(x)*sinh(y), sin(x)*cosh(y)]',
    p: 'sin(x)*sinh(y) + (cos(1) - 1)*(cosh(1) - 1)',
  },
  open: 'y == 0',
  mesh: (cells) => unitSquare(cells, 'cartesian'),
};

export const annulusQuads: Problem = {
  name: 'a quarter annulus of isoparametric quadrilaterals',
  exact: { u: '[-x*y^2, -x^2*y - 3*y^2/2]', p: '-(x^2*y^2 + y^3)/2' },
  open: 'straight',
  mesh: (cells, k) => quarterAnnulus(cells, k + 1),
};

/** Each method's name, less its `darcy-`. */
export const METHODS = ['nitsche-symmetric', 'nitsche-nonsymmetric', 'penalty'];

/** RT_k, with the weight γ = h⁻ʲ. */
export interface Run {
  readonly method: string;
  readonly k: number;
  readonly j: number;
  readonly cells: number;
}

/** Every method with RT₀ to RT₂, at the paper's weights. */
export function sweep(grids: (k: number) => readonly number[]): Run[] {
  return METHODS.flatMap((method) =>
    [0, 1, 2].flatMap((k) =>
      grids(k).map((cells) => ({ method, k, j: method === 'penalty' ? k + 1 : 1, cells })),
    ),
  );
}

export function formOf({ exact, open, mesh }: Problem, { method, k, j, cells }: Run): WeakForm {
  const domain = cut(mesh(cells, k));
  // This undoes the method's scaling by the domain's size, which the paper has not.
  const penalty = domain.interior.size() ** (-(j + 1) / 2);
  return darcy(domain, {
    degree: k + 1,
    exact,
    boundary: [...(open ? [{ where: open, dirichlet: 'exact' }] : []), { neumann: 'exact' }],
    method: { name: `darcy-${method}`, penalty, power: j + 1 },
  });
}

/** The exponent of h, between the two finest meshes. */
export function lastOrder<R extends Run>(rows: readonly R[], name: keyof R): number {
  return -fittedSlope(rows.slice(-2), 'cells', name);
}

/** The rows of each curve, under its label. */
export function curvesOf<R extends Run>(rows: readonly R[], by: 'k' | 'j'): [string, R[]][] {
  const labelOf = (row: R): string => `${row.method}, ${by} = ${row[by]}`;
  return [...new Set(rows.map(labelOf))].map((label) => [
    label,
    rows.filter((row) => labelOf(row) === label),
  ]);
}
