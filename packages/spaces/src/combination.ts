import type { Cell } from '@cutfem/quadrature';
import type { Arena } from '@cutfem/solvers';
import type { Derivative, Functions, Tabulator } from './basis.js';

/** For an element whose cell is loaded: row after row, each function's weights on those of a base. */
export type Weights = (element: number, cell: Cell) => ArrayLike<number>;

/** Functions that are sums of simpler ones. Cells that are translates must have the same weights. */
export class Combinations implements Functions {
  constructor(
    readonly size: number,
    private readonly base: Functions,
    private readonly weightsOf: Weights,
  ) {}

  tabulator(
    arena: Arena,
    derivatives: readonly Derivative[],
    tables: readonly number[],
    capacity: number,
  ): Tabulator {
    const { size, base, weightsOf } = this;
    const baseTables = tables.map(() => arena.allocate(8 * capacity * base.size));
    const inner = base.tabulator(arena, derivatives, baseTables, capacity);
    const weights = arena.allocate(8 * size * base.size);
    const byShape: ArrayLike<number>[] = [];
    return {
      tabulate(element, cell, shape, points, first, count, ld) {
        inner.tabulate(element, cell, shape, points, first, count, ld);
        const own = byShape[shape] ?? weightsOf(element, cell);
        if (shape >= 0) byShape[shape] = own;
        arena.doubles.set(own, weights / 8);
        for (const [d, table] of tables.entries()) {
          arena.doubles.fill(0, table / 8, table / 8 + size * ld);
          for (let i = 0; i < size; i++) {
            const [row, out] = [weights + 8 * i * base.size, table + 8 * i * ld];
            arena.kernels.addProduct(ld, base.size, 1, baseTables[d], ld, row, 1, out);
          }
        }
      },
    };
  }
}
