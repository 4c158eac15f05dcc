// Tables of basis functions, less their L² projection on the polynomials of a site.

import type { Measure } from '@cutfem/meshes';
import type { Rule } from '@cutfem/quadrature';
import { type Arena, axpy, dot, scale } from '@cutfem/solvers';

/** The tables of one space on one side, each with a row for every function. */
interface Tables {
  readonly side: number;
  readonly tables: readonly number[];
  readonly functions: { readonly size: number };
}

/**
 * The values at a rule's points of an orthonormal basis of P_degree. Each is a coordinate times an
 * earlier one, as in Arnoldi's process, which stays accurate where monomials would not.
 */
function orthonormalPolynomials(rule: Rule, dim: number, degree: number): Float64Array[] {
  const { weights } = rule;
  const inner = (a: Float64Array, b: Float64Array): number => {
    let sum = 0;
    for (let q = 0; q < a.length; q++) sum += weights[q] * a[q] * b[q];
    return sum;
  };
  const constant = new Float64Array(rule.count).fill(1 / Math.sqrt(rule.total));
  const basis = [{ values: constant, degree: 0, axis: 0 }];
  for (const parent of basis) {
    for (let axis = parent.axis; axis < dim && parent.degree < degree; axis++) {
      const values = parent.values.map((value, q) => value * rule.points[3 * q + axis]);
      // The second pass removes what rounding left of the first.
      for (const other of [...basis, ...basis])
        axpy(-inner(values, other.values), other.values, values);
      scale(1 / Math.sqrt(inner(values, values)), values);
      basis.push({ values, degree: parent.degree + 1, axis });
    }
  }
  return basis.map(({ values }) => values);
}

/**
 * Subtracts the projection from tables of basis functions. On a patch, the functions of each side
 * are zero in the other cell, and those of side 1 change sign, so that `jump(u)` is the
 * fluctuation.
 */
export class Fluctuations {
  private polynomials: Float64Array[] = [];
  private weights: Float64Array = new Float64Array(0);
  private pointsPerSide = 0;
  /** For each row of the tables in turn, its product with each polynomial. */
  private readonly moments = new Map<Tables, Float64Array>();

  constructor(
    private readonly measure: Measure,
    private readonly degree: number,
    private readonly arena: Arena,
  ) {}

  start(own: Tables, rule: Rule): void {
    const { domain, definition } = this.measure;
    this.polynomials = orthonormalPolynomials(rule, domain.dim, this.degree);
    this.weights = rule.weights;
    this.pointsPerSide = rule.count / definition.domains.length;
    const rows = own.tables.length * own.functions.size;
    this.moments.set(own, new Float64Array(rows * this.polynomials.length));
  }

  /** Adds the chunk that the tables hold to the moments. */
  accumulate(own: Tables, first: number, count: number, ld: number): void {
    const { polynomials, weights } = this;
    this.visitRows(own, first, count, ld, (row, moments) => {
      const weighted = row.map((value, q) => value * weights[first + q]);
      for (const [k, values] of polynomials.entries())
        moments[k] += dot(weighted, values.subarray(first, first + count));
    });
  }

  /** Subtracts the projection from the chunk that the tables hold. */
  subtract(own: Tables, first: number, count: number, ld: number): void {
    this.visitRows(own, first, count, ld, (row, moments) => {
      for (const [k, values] of this.polynomials.entries())
        axpy(-moments[k], values.subarray(first, first + count), row);
      if (own.side === 1) scale(-1, row);
    });
  }

  /** Sets each row of the tables to zero outside its own cell, and visits it with its moments. */
  private visitRows(
    own: Tables,
    first: number,
    count: number,
    ld: number,
    visit: (row: Float64Array, moments: Float64Array) => void,
  ): void {
    const { length } = this.polynomials;
    const moments = this.moments.get(own) as Float64Array;
    const boundary = Math.max(0, this.pointsPerSide - first);
    let at = 0;
    for (const table of own.tables) {
      for (let i = 0; i < own.functions.size; i++, at += length) {
        const start = table / 8 + i * ld;
        const row = this.arena.doubles.subarray(start, start + count);
        if (own.side === 0) row.fill(0, boundary);
        else row.fill(0, 0, boundary);
        visit(row, moments.subarray(at, at + length));
      }
    }
  }
}
