import type { Box, GridMap, Point } from '@cutfem/geometry';

/** How a 2D grid is crowded towards corners. Near each, a point at distance ρ moves to r. */
export interface Grading {
  /** Where the solution is singular, as at re-entrant corners. */
  readonly corners: readonly Point[];
  /** γ in r = ρ^γ. Twice the degree gives the full order at any angle. */
  readonly exponent: number;
}

/** A grid is given by `box` and `cells`, or by `knots`. */
export interface GridOptions {
  /** `[[x0, x1], [y0, y1]]`, with a third pair in 3D. */
  readonly box?: Box;
  /** The number of boxes along every axis, or one number for each. */
  readonly cells?: number | readonly number[];
  /** In place of those two, for an uneven grid: the ascending coordinates of its planes along each axis. */
  readonly knots?: readonly (readonly number[])[];
  /**
   * Default `cartesian`. `simplicial` splits each box round its main diagonal, into 2 triangles or
   * 6 tetrahedra.
   */
  readonly type?: 'cartesian' | 'simplicial';
  /** Turns the grid: the orthonormal directions along which `box` or `knots` are measured. Default: x, y and z. */
  readonly axes?: readonly Point[];
  /** Bends the grid. Shapes, data and forms stay in physical space. A NURBS map brings its own box. */
  readonly map?: GridMap;
  /** In 2D: crowds the cells towards corners. */
  readonly grading?: Grading;
}
