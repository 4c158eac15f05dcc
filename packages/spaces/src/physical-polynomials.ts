// Polynomials of the physical coordinates, and the L² projection on them of a cell's functions.

import type { CellSet, Site } from '@cutfem/meshes';
import {
  AXES,
  Cell,
  frameOf,
  gauss,
  invert,
  mapPoint,
  ReferenceCell,
  type Vector,
} from '@cutfem/quadrature';
import { Arena, axpy, dot, norm, scale } from '@cutfem/solvers';
import {
  type Basis,
  componentOf,
  type Derivative,
  type Functions,
  type Tabulator,
} from './basis.js';
import { type Products, ProductTabulator } from './product-basis.js';

/** A box along the physical axes, on which the polynomials are orthogonal. */
interface Box {
  readonly centre: Vector;
  readonly sides: Vector;
}

/** Products of Legendre polynomials with a degree for each axis, and at most `total` in all. */
function legendreProducts(degrees: readonly number[], total: number): Products {
  const factors = degrees.map((degree) =>
    Array.from({ length: degree + 1 }, (_, k) => ({
      roots: k === 0 ? [] : [...gauss(k).points],
      scale: 4 ** k,
    })),
  );
  const choices = degrees.reduce<number[][]>(
    (lists, _, axis) => lists.flatMap((list) => factors[axis].map((__, k) => [...list, k])),
    [[]],
  );
  return { factors, choices: choices.filter((own) => own.reduce((a, b) => a + b) <= total) };
}

/** Tabulates them and their physical derivatives, in the box of each element. */
class BoxPolynomials implements Functions {
  readonly size: number;

  constructor(
    private readonly products: Products,
    private readonly roots: CellSet,
    private readonly boxOf: (element: number) => Box,
  ) {
    this.size = products.choices.length;
  }

  tabulator(
    arena: Arena,
    derivatives: readonly Derivative[],
    tables: readonly number[],
    capacity: number,
  ): Tabulator {
    const { dim, map } = this.roots.domain.mesh;
    const inner = new ProductTabulator(this.products, arena, derivatives, tables, capacity);
    const boxCell = new Cell(ReferenceCell.of(dim, false));
    const inBox = new Float64Array(3 * capacity);
    return {
      tabulate: (element, cell, _, points, first, count, ld) => {
        const { centre, sides } = this.boxOf(element);
        const near = cell.centre;
        for (let q = 0, at = 3 * first; q < count; q++, at += 3) {
          const onGrid = mapPoint(cell.frame, [points[at], points[at + 1], points[at + 2]]);
          const position = map?.jetAt(onGrid, near)[0] ?? onGrid;
          for (let i = 0; i < dim; i++)
            inBox[3 * q + i] = 0.5 + (position[i] - centre[i]) / sides[i];
        }
        for (let i = 0; i < dim; i++) boxCell.inverse[4 * i] = 1 / sides[i];
        inner.tabulate(element, boxCell, -1, inBox, 0, count, ld);
      },
    };
  }
}

/** Each function's values at a site's points. */
function valuesAt(
  functions: Functions,
  { elements, cells, rule }: Site,
  arena: Arena,
): Float64Array[] {
  const { count, points } = rule;
  const ld = count + (count & 1);
  const table = arena.allocate(8 * ld * functions.size);
  functions
    .tabulator(arena, [[]], [table], ld)
    .tabulate(elements[0], cells[0], -1, points, 0, count, ld);
  return Array.from({ length: functions.size }, (_, i) =>
    arena.doubles.slice(table / 8 + i * ld, table / 8 + i * ld + count),
  );
}

/**
 * Row after row, each target's least-squares weights on the columns. It is by Gram–Schmidt, since
 * the normal equations would lose too many digits on a cell that is turned against the axes.
 */
function leastSquares(columns: Float64Array[], targets: Float64Array[]): Float64Array {
  const size = columns.length;
  const reduce = (vector: Float64Array, count: number): number[] =>
    columns.slice(0, count).map((unit) => {
      const share = dot(unit, vector);
      axpy(-share, unit, vector);
      return share;
    });
  const triangle = columns.map((column, j) => {
    const entries = [...reduce(column, j), norm(column)];
    scale(1 / entries[j], column);
    return entries;
  });
  const weights = new Float64Array(targets.length * size);
  for (const [i, target] of targets.entries()) {
    const row = reduce(target, size);
    for (let j = size - 1; j >= 0; j--) {
      row[j] /= triangle[j][j];
      for (let k = 0; k < j; k++) row[k] -= triangle[j][k] * row[j];
    }
    weights.set(row, i * size);
  }
  return weights;
}

interface Fit {
  readonly sides: Vector;
  readonly weights: Float64Array;
}

/**
 * One physical component of a basis's functions, projected on the whole of some cells. The
 * polynomials have the component's own degrees, so that without a map nothing is lost.
 */
export class Projection {
  /** Of any element, in the box of its root. */
  readonly polynomials: Functions;
  private readonly products: Products;
  private readonly fits = new Map<number | string, Fit>();
  private readonly siteOf: (root: number) => Site;

  constructor(
    private readonly basis: Basis,
    private readonly component: number,
    private readonly roots: CellSet,
    rootOf: (element: number) => number,
  ) {
    const { domain, cells } = roots;
    const { dim, reference, map } = domain.mesh;
    const { degree } = basis;
    const degrees = componentOf(basis, component).functions.degrees ?? new Array(dim).fill(degree);
    this.products = legendreProducts(degrees, reference.simplex ? degree : Infinity);
    this.polynomials = new BoxPolynomials(this.products, roots, (element) => ({
      centre: domain.centreOf(rootOf(element)),
      sides: this.fitOn(rootOf(element)).sides,
    }));
    // A map may turn the cell, and Q_p then has twice the degree along the cell's axes.
    const read = cells.reader((map ? 4 : 2) * degree + 1);
    const indices = new Map([...cells.definition.elements[0]].map((root, index) => [root, index]));
    this.siteOf = (root) => read(indices.get(root) as number);
  }

  /** Row after row, the weights on the polynomials of each of a root's functions. */
  weightsOn(root: number): Float64Array {
    return this.fitOn(root).weights;
  }

  private fitOn(root: number): Fit {
    const { domain } = this.roots;
    const shape = domain.mesh.map ? -1 : domain.cellKeyOf(root);
    const key = shape < 0 ? root : `${shape} ${this.basis.variantOf?.(root)}`;
    const fit = this.fits.get(key) ?? this.project(this.siteOf(root));
    this.fits.set(key, fit);
    return fit;
  }

  private project(site: Site): Fit {
    const { count, weights } = site.rule;
    const centre = this.roots.domain.centreOf(site.elements[0]);
    const positions = Array.from({ length: count }, (_, q) => site.position(q));
    const sides = centre.map((middle, i) =>
      positions.reduce((most, point) => Math.max(most, 2 * Math.abs(point[i] - middle)), 0),
    );
    const arena = new Arena(2 ** 16, 'an element');
    const polynomials = new BoxPolynomials(this.products, this.roots, () => ({ centre, sides }));
    const weighted = (values: Float64Array): Float64Array =>
      values.map((value, q) => value * Math.sqrt(weights[q]));
    const columns = valuesAt(polynomials, site, arena).map(weighted);
    return {
      sides,
      weights: leastSquares(columns, this.physicalValues(site, arena).map(weighted)),
    };
  }

  /** The component's values in each function, after Piola's map or the division of a density. */
  private physicalValues(site: Site, arena: Arena): Float64Array[] {
    const { basis, component } = this;
    const { dim, map } = this.roots.domain.mesh;
    const { count } = site.rule;
    const inverse = new Float64Array(9);
    const shares = Array.from({ length: count }, (_, q) => {
      if (!map || !basis.transform) return AXES[component];
      const jet = map.jetAt(site.gridPosition(q), site.cells[0].centre);
      const determinant = invert(frameOf(jet[0], jet.slice(1)), dim, inverse);
      const row = basis.transform === 'piola' ? jet.slice(1).map((own) => own[component]) : [1];
      return row.map((entry) => entry / determinant);
    });
    const values = Array.from({ length: basis.size }, () => new Float64Array(count));
    for (const [c, { start, functions }] of (
      basis.components ?? [componentOf(basis, 0)]
    ).entries()) {
      for (const [i, own] of valuesAt(functions, site, arena).entries())
        for (let q = 0; q < count; q++) values[start + i][q] += shares[q][c] * own[q];
    }
    return values;
  }
}
