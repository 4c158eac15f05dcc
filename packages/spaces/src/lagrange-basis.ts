import { lobattoPoints, type ReferenceCell, type Vector } from '@cutfem/quadrature';
import type { Arena } from '@cutfem/solvers';
import type { Derivative, ScalarBasis, Tabulator } from './basis.js';
import { type Factor, type Products, ProductTabulator } from './product-basis.js';

function factor(roots: readonly number[], one: number): Factor {
  return { roots, scale: 1 / roots.reduce((product, root) => product * (one - root), 1) };
}

/**
 * The Lagrange basis of Q_p on a box, with Gauss–Lobatto nodes, or of P_p on a simplex, with evenly
 * spaced ones. Either way each function is a product of one-variable factors: of the coordinates on
 * a box, and of the barycentric coordinates on a simplex (Silvester's formula).
 */
export class LagrangeBasis implements ScalarBasis, Products {
  readonly size: number;
  readonly nodes: readonly Vector[];
  /** Each node as whole multiples of 1/degree, as if evenly spaced. */
  readonly indices: readonly Vector[];
  readonly factors: readonly (readonly Factor[])[];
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
    const own = line.map((t, i) => factor(simplex ? line.slice(0, i) : line.toSpliced(i, 1), t));
    this.factors = new Array<Factor[]>(dim + Number(simplex)).fill(own);
    this.choices = this.indices.map(([i, j, k]) => [
      ...[i, j, k].slice(0, dim),
      ...(simplex ? [degree - i - j - k] : []),
    ]);
  }

  get polynomialDegree(): number {
    return this.degree;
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
