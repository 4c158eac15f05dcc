import type { Cell, Vector } from '@cutfem/quadrature';
import type { Arena } from '@cutfem/solvers';

/** A partial derivative, as the physical axes along which it is taken; `[]` is the value. */
export type Derivative = readonly number[];

/**
 * Evaluates a basis at points of one cell. A table has a row for each function and a column for
 * each point, and lives in the caller's arena.
 */
export interface Tabulator {
  /**
   * Fills the table of each derivative for `count` reference points, from `points[3 * first]` on.
   * Rows are `ld` long. Cells with the same `shape` ≥ 0 are translates.
   */
  tabulate(
    element: number,
    cell: Cell,
    shape: number,
    points: Float64Array,
    first: number,
    count: number,
    ld: number,
  ): void;
}

/** Scalar functions on one cell, and how to tabulate them. */
export interface Functions {
  readonly size: number;
  /** Present if they are polynomials on the whole cell: their highest degree in any variable. */
  readonly polynomialDegree?: number;
  /** The degree along each axis, where these may differ. */
  readonly degrees?: readonly number[];
  /** `tables` are the addresses to fill, one per derivative; `capacity` is the most points at once. */
  tabulator(
    arena: Arena,
    derivatives: readonly Derivative[],
    tables: readonly number[],
    capacity: number,
  ): Tabulator;
}

interface NodalBasis {
  readonly size: number;
  /** The highest degree among its polynomials. */
  readonly degree: number;
  /** The reference points whose values determine a function: one for each of the basis's. */
  readonly nodes: readonly Vector[];
  /** What stands for `nodes` if they differ from element to element. They may lie outside its cell. */
  nodesIn?(element: number): readonly Vector[];
  /** On a mapped grid, with the Jacobian J: `piola` makes û into J û / det J, and `density` into û / det J. */
  readonly transform?: 'piola' | 'density';
  /** The coefficients that give these values at the nodes. Without it, they are the values. */
  fromNodal?(element: number, values: ArrayLike<number>): number[];
  /** The reference points whose coordinates are the coefficients of x, y and z. Without it, the nodes. */
  anchorsOf?(element: number): readonly Vector[];
  /** Elements with the same number have the same functions. Without it, all have. */
  variantOf?(element: number): number;
  readonly extension?: Extension;
  /** Of an enriched basis: the basis whose functions come first, and the positions of the further nodes. */
  readonly enrichment?: { readonly of: Basis; readonly places: readonly Vector[] };
}

/**
 * What stands for a basis's own functions on some elements, whose nodes are then another's. Each of
 * the two is zero where the other applies. These are physical: no map or chain rule acts on them.
 */
export interface Extension {
  /** The basis that was extended. */
  readonly of: Basis;
  covers(element: number): boolean;
  readonly components: readonly Component[];
}

/** A vector field has a copy of it for each component. */
export interface ScalarBasis extends NodalBasis, Functions {
  readonly components?: undefined;
}

/** One component of a vector basis, along an axis of the mesh: of its functions from `start` on. The others have none. */
export interface Component {
  readonly start: number;
  readonly functions: Functions;
}

/** Functions that are vectors themselves. */
export interface VectorBasis extends NodalBasis {
  readonly components: readonly Component[];
  /** A field's nodal values are its products with these. */
  directionsOf(element: number): readonly Vector[];
  /** The functions that Dirichlet data on a face of the cell determine. */
  functionsOn(face: number): readonly number[];
}

export type Basis = ScalarBasis | VectorBasis;

/** Some of a basis's functions: those of its extension, or all but its enrichment. */
export type BasisPart = 'extension' | 'unenriched';

/** Where a component's functions lie among a cell's, of which copies of a scalar basis follow one another. */
export function componentOf(basis: Basis, c: number, part?: BasisPart): Component {
  if (part === 'extension' && basis.extension) return basis.extension.components[c];
  if (part === 'unenriched' && basis.enrichment)
    return {
      start: c * basis.size,
      functions: componentOf(basis.enrichment.of, c).functions,
    };
  return basis.components ? basis.components[c] : { start: c * basis.size, functions: basis };
}
