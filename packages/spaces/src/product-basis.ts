// Bases whose functions are products of one-variable polynomials, and their tables.

import type { Cell, Vector } from '@cutfem/quadrature';
import type { Arena } from '@cutfem/solvers';
import type { Derivative, Tabulator } from './basis.js';

/** scale·Π(t − root) */
export interface Factor {
  readonly roots: readonly number[];
  readonly scale: number;
}

export interface Products {
  /** For each variable: the coordinates on a box, and the barycentric ones on a simplex. */
  readonly factors: readonly (readonly Factor[])[];
  /** For each function, its factor in each variable. */
  readonly choices: readonly Vector[];
  /** If given, an element's own factor i is the sum over j of entry [i][j] times factor j. */
  mixing?(element: number, variable: number): readonly (readonly number[])[];
}

/** One term of a physical derivative: a multiple of a derivative in the basis's own variables. */
interface Term {
  /** The address of the rows of factors that each function multiplies. */
  readonly choices: number;
  readonly scale: number;
}

export class ProductTabulator implements Tabulator {
  private readonly variables: number;
  private readonly order: number;
  private readonly roots: number[][];
  /** The most factors of any variable. */
  private readonly width: number;
  private readonly size: number;
  private readonly coordinates: number;
  /** Row (variable, derivative, factor) holds that derivative of that factor at the points. */
  private readonly rows: number;
  private readonly choices = new Map<number, number>();
  private readonly expansions: Term[][][] = [];

  constructor(
    private readonly basis: Products,
    private readonly arena: Arena,
    private readonly derivatives: readonly Derivative[],
    private readonly tables: readonly number[],
    capacity: number,
  ) {
    this.variables = basis.choices[0].length;
    this.order = Math.max(...derivatives.map(({ length }) => length));
    this.size = basis.choices.length;
    this.width = Math.max(...basis.factors.map(({ length }) => length));
    this.roots = basis.factors.map((own) =>
      own.map(({ roots }) => {
        const stored = arena.newDoubles(roots.length);
        stored.set(roots);
        return stored.byteOffset;
      }),
    );
    this.coordinates = arena.allocate(8 * capacity);
    this.rows = arena.allocate(8 * capacity * this.rowOf(this.variables, 0, 0));
    // Everything is allocated now, so that the caller's views stay valid.
    const base = this.order + 1;
    for (let key = 0; key < base ** this.variables; key++) {
      const orders = basis.choices[0].map((_, v) => Math.floor(key / base ** v) % base);
      const total = orders.reduce((a, b) => a + b);
      if (
        orders.some((order, v) => order >= basis.factors[v].length) ||
        !derivatives.some(({ length }) => length === total)
      )
        continue;
      const stored = arena.newIntegers(this.size * this.variables);
      stored.set(
        basis.choices.flatMap((choice) => choice.map((i, v) => this.rowOf(v, orders[v], i))),
      );
      this.choices.set(key, stored.byteOffset);
    }
  }

  private rowOf(variable: number, derivative: number, index: number): number {
    return (variable * (this.order + 1) + derivative) * this.width + index;
  }

  /** The chain rule, one axis at a time. A key counts derivatives in each variable, in base order + 1. */
  private expand(derivative: Derivative, { inverse, reference }: Cell): Term[] {
    let terms = [{ key: 0, scale: 1 }];
    for (const axis of derivative) {
      const next: typeof terms = [];
      for (let v = 0, step = 1; v < this.variables; v++, step *= this.order + 1) {
        const rate =
          v < reference.dim
            ? inverse[3 * v + axis]
            : -(inverse[axis] + inverse[3 + axis] + inverse[6 + axis]);
        if (rate === 0) continue;
        for (const { key, scale } of terms) {
          const like = next.find((term) => term.key === key + step);
          if (like) like.scale += rate * scale;
          else next.push({ key: key + step, scale: rate * scale });
        }
      }
      terms = next;
    }
    const found: Term[] = [];
    for (const { key, scale } of terms) {
      const choices = this.choices.get(key);
      if (choices !== undefined) found.push({ choices, scale });
    }
    return found;
  }

  private mix(matrix: readonly (readonly number[])[], variable: number, ld: number): void {
    const { doubles } = this.arena;
    const given = new Float64Array(matrix.length);
    for (let order = 0; order <= this.order; order++) {
      const start = this.rows / 8 + ld * this.rowOf(variable, order, 0);
      for (let at = start; at < start + ld; at++) {
        for (let j = 0; j < given.length; j++) given[j] = doubles[at + j * ld];
        for (let i = 0; i < given.length; i++) {
          let sum = 0;
          for (let j = 0; j < given.length; j++) sum += matrix[i][j] * given[j];
          doubles[at + i * ld] = sum;
        }
      }
    }
  }

  tabulate(
    element: number,
    cell: Cell,
    shape: number,
    points: Float64Array,
    first: number,
    count: number,
    ld: number,
  ): void {
    const { basis, arena, variables, rows } = this;
    const { doubles, kernels } = arena;
    const line = this.coordinates / 8;
    const step = this.width * ld;
    for (let v = 0; v < variables; v++) {
      for (let q = 0, at = 3 * first; q < count; q++, at += 3) {
        doubles[line + q] =
          v < cell.reference.dim
            ? points[at + v]
            : 1 - points[at] - points[at + 1] - points[at + 2];
      }
      for (let i = 0; i < basis.factors[v].length; i++) {
        const { roots, scale } = basis.factors[v][i];
        const out = rows + 8 * ld * this.rowOf(v, 0, i);
        kernels.polynomialRows(
          ld,
          this.coordinates,
          this.roots[v][i],
          roots.length,
          scale,
          this.order,
          step,
          out,
        );
      }
      if (basis.mixing) this.mix(basis.mixing(element, v), v, ld);
    }
    const expansions =
      this.expansions[shape] ?? this.derivatives.map((derivative) => this.expand(derivative, cell));
    if (shape >= 0) this.expansions[shape] = expansions;
    for (let d = 0; d < expansions.length; d++) {
      const terms = expansions[d];
      const table = this.tables[d];
      if (terms.length === 0) doubles.fill(0, table / 8, table / 8 + this.size * ld);
      for (let k = 0; k < terms.length; k++) {
        kernels.productRows(
          this.size,
          ld,
          variables,
          terms[k].choices,
          rows,
          terms[k].scale,
          Number(k > 0),
          table,
        );
      }
    }
  }
}
