import { type Cell, lobattoPoints, type ReferenceCell, type Vector } from '@cutfem/quadrature';
import type { Arena } from '@cutfem/solvers';
import type { Basis, Derivative, Tabulator } from './basis.js';

/** scale·Π(t − root) */
interface Factor {
  readonly roots: readonly number[];
  readonly scale: number;
}

function factor(roots: readonly number[], one: number): Factor {
  return { roots, scale: 1 / roots.reduce((product, root) => product * (one - root), 1) };
}

/**
 * The Lagrange basis of Q_p on a box, with Gauss–Lobatto nodes, or of P_p on a simplex, with evenly
 * spaced ones. Either way each function is a product of one-variable factors: of the coordinates on
 * a box, and of the barycentric coordinates on a simplex (Silvester's formula).
 */
export class LagrangeBasis implements Basis {
  readonly size: number;
  readonly nodes: readonly Vector[];
  /** Each node as whole multiples of 1/degree, as if evenly spaced. */
  readonly indices: readonly Vector[];
  readonly factors: readonly Factor[];
  /** For each function, its factor in each variable. */
  readonly choices: readonly Vector[];

  constructor(
    readonly reference: ReferenceCell,
    readonly degree: number,
  ) {
    const { dim, simplex, centre } = reference;
    this.indices = reference.lattice(degree);
    this.size = this.indices.length;
    const even = Array.from({ length: degree + 1 }, (_, i) => i / (degree || 1));
    const line = simplex || degree === 0 ? even : lobattoPoints(degree);
    this.nodes = degree === 0 ? [centre] : this.indices.map((index) => index.map((i) => line[i]));
    this.factors = line.map((t, i) => factor(simplex ? line.slice(0, i) : line.toSpliced(i, 1), t));
    this.choices = this.indices.map(([i, j, k]) => [
      ...[i, j, k].slice(0, dim),
      ...(simplex ? [degree - i - j - k] : []),
    ]);
  }

  tabulator(
    arena: Arena,
    derivatives: readonly Derivative[],
    tables: readonly number[],
    capacity: number,
  ): Tabulator {
    return new ProductTabulator(this, arena, derivatives, tables, capacity);
  }
}

/** One term of a physical derivative: a multiple of a derivative in the basis's own variables. */
interface Term {
  /** The address of the rows of factors that each function multiplies. */
  readonly choices: number;
  readonly scale: number;
}

class ProductTabulator implements Tabulator {
  private readonly variables: number;
  private readonly order: number;
  private readonly roots: number[];
  private readonly coordinates: number;
  /** Row (variable, derivative, factor) holds that derivative of that factor at the points. */
  private readonly rows: number;
  private readonly choices = new Map<number, number>();
  private readonly expansions: Term[][][] = [];

  constructor(
    private readonly basis: LagrangeBasis,
    private readonly arena: Arena,
    private readonly derivatives: readonly Derivative[],
    private readonly tables: readonly number[],
    capacity: number,
  ) {
    this.variables = basis.choices[0].length;
    this.order = Math.max(...derivatives.map(({ length }) => length));
    this.roots = basis.factors.map(({ roots }) => {
      const stored = arena.newDoubles(roots.length);
      stored.set(roots);
      return stored.byteOffset;
    });
    this.coordinates = arena.allocate(8 * capacity);
    this.rows = arena.allocate(8 * capacity * this.rowOf(this.variables, 0, 0));
    // Everything is allocated now, so that the caller's views stay valid.
    const base = this.order + 1;
    for (let key = 0; key < base ** this.variables; key++) {
      const orders = basis.choices[0].map((_, v) => Math.floor(key / base ** v) % base);
      const total = orders.reduce((a, b) => a + b);
      if (
        orders.some((order) => order > basis.degree) ||
        !derivatives.some(({ length }) => length === total)
      )
        continue;
      const stored = arena.newIntegers(basis.size * this.variables);
      stored.set(
        basis.choices.flatMap((choice) => choice.map((i, v) => this.rowOf(v, orders[v], i))),
      );
      this.choices.set(key, stored.byteOffset);
    }
  }

  private rowOf(variable: number, derivative: number, index: number): number {
    return (variable * (this.order + 1) + derivative) * this.basis.factors.length + index;
  }

  /** The chain rule, one axis at a time. A key counts derivatives in each variable, in base order + 1. */
  private expand(derivative: Derivative, { inverse, reference }: Cell): Term[] {
    let terms = new Map([[0, 1]]);
    for (const axis of derivative) {
      const next = new Map<number, number>();
      for (let v = 0; v < this.variables; v++) {
        const rate =
          v < reference.dim
            ? inverse[3 * v + axis]
            : -(inverse[axis] + inverse[3 + axis] + inverse[6 + axis]);
        if (rate === 0) continue;
        for (const [key, scale] of terms) {
          const raised = key + (this.order + 1) ** v;
          next.set(raised, (next.get(raised) ?? 0) + rate * scale);
        }
      }
      terms = next;
    }
    return [...terms].flatMap(([key, scale]) => {
      const choices = this.choices.get(key);
      return choices === undefined ? [] : [{ choices, scale }];
    });
  }

  tabulate(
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
    const step = basis.factors.length * ld;
    for (let v = 0; v < variables; v++) {
      for (let q = 0, at = 3 * first; q < count; q++, at += 3) {
        doubles[line + q] =
          v < cell.reference.dim
            ? points[at + v]
            : 1 - points[at] - points[at + 1] - points[at + 2];
      }
      for (let i = 0; i < basis.factors.length; i++) {
        const { roots, scale } = basis.factors[i];
        const out = rows + 8 * ld * this.rowOf(v, 0, i);
        kernels.polynomialRows(
          ld,
          this.coordinates,
          this.roots[i],
          roots.length,
          scale,
          this.order,
          step,
          out,
        );
      }
    }
    const expansions =
      this.expansions[shape] ?? this.derivatives.map((derivative) => this.expand(derivative, cell));
    if (shape >= 0) this.expansions[shape] = expansions;
    for (let d = 0; d < expansions.length; d++) {
      const terms = expansions[d];
      const table = this.tables[d];
      if (terms.length === 0) doubles.fill(0, table / 8, table / 8 + basis.size * ld);
      for (let k = 0; k < terms.length; k++) {
        kernels.productRows(
          basis.size,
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
