import { SolveError } from '@cutfem/expressions';
import { Arena } from '../arena.js';
import type { SparseMatrix } from '../matrix.js';
import type { Analysis, Supernode } from './dissection.js';
import { type FactorKind, Front, trapezoidLength } from './front.js';
import type { Scaling } from './scaling.js';

export class NotPositiveDefiniteError extends SolveError {
  constructor() {
    super('The matrix is not positive definite. Use the solver "ldlt" or "lu".');
  }
}

export class SingularMatrixError extends SolveError {
  override name = 'SingularMatrixError';

  /** `unknown` is one that the equations leave free. */
  constructor(readonly unknown: number) {
    super(`The matrix is singular: the equations do not determine unknown ${unknown}.`);
  }
}

/** What one front leaves for the solves. `lower` and `upper` are addresses of trapezoids. */
export interface FrontFactors {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly diagonal: readonly number[];
  readonly coupling: readonly number[];
  readonly lower: number;
  readonly upper: number;
}

/** The Schur complement that a front passes up. Its first `delayed` unknowns found no pivot. */
interface Update {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly delayed: number;
  /** Its place on the stack, in doubles. */
  readonly offset: number;
}

/** The numerical factorisation: one front per supernode, from the leaves to the root. */
export class Multifrontal {
  readonly arena: Arena;
  readonly fronts: FrontFactors[] = [];
  private readonly front: Front;
  private readonly symmetric: boolean;
  private readonly updates: Update[] = [];
  private readonly rowPlace: Int32Array;
  private readonly columnPlace: Int32Array;
  private readonly places: number;
  private stack: number;
  private stackCapacity = 0;
  private stackTop = 0;

  /** `graph` is the matrix, followed for LU by its transpose. */
  constructor(
    private readonly graph: readonly SparseMatrix[],
    private readonly kind: FactorKind,
    private readonly analysis: Analysis,
    private readonly scaling: Scaling,
  ) {
    const size = graph[0].rows;
    this.symmetric = kind !== 'lu';
    let largest = 0;
    const tops = [0];
    for (const { pivots, border, children } of analysis.supernodes) {
      largest = Math.max(largest, pivots.length + border.length);
      tops.length -= children;
      tops.push(tops[tops.length - 1] + this.updateLength(border.length));
      this.stackCapacity = Math.max(this.stackCapacity, tops[tops.length - 1]);
    }
    const factors = (this.symmetric ? 1 : 2) * analysis.entries;
    const doubles = factors + this.stackCapacity + Front.doublesFor(largest) + 2 * size;
    this.arena = new Arena(8 * doubles, 'the direct solver');
    this.front = new Front(this.arena, kind);
    this.front.reserve(largest);
    this.stack = this.arena.allocate(8 * this.stackCapacity) / 8;
    this.places = this.arena.allocate(8 * size) / 4;
    this.rowPlace = new Int32Array(size);
    this.columnPlace = new Int32Array(size);

    let eliminated = 0;
    for (const node of analysis.supernodes) {
      this.factorFront(node, eliminated);
      eliminated += node.pivots.length;
    }
    const [left] = this.updates;
    if (left.delayed > 0) throw new SingularMatrixError(left.columns[0]);
  }

  private updateLength(size: number): number {
    return this.symmetric ? (size * (size + 1)) / 2 : size * size;
  }

  private factorFront(node: Supernode, firstRank: number): void {
    const { front } = this;
    const children = this.updates.splice(this.updates.length - node.children);
    const candidates = children.reduce((sum, child) => sum + child.delayed, node.pivots.length);
    const gather = (which: 'rows' | 'columns', place: Int32Array): Int32Array => {
      const unknowns = new Int32Array(candidates + node.border.length);
      unknowns.set(node.pivots);
      let used = node.pivots.length;
      for (const child of children) {
        for (let k = 0; k < child.delayed; k++) unknowns[used++] = child[which][k];
      }
      unknowns.set(node.border, used);
      for (let k = 0; k < unknowns.length; k++) place[unknowns[k]] = k;
      return unknowns;
    };
    const rows = gather('rows', this.rowPlace);
    const columns = gather('columns', this.columnPlace);
    front.reset(rows, this.symmetric ? rows : columns);
    this.addMatrixEntries(node.pivots, firstRank);
    for (const child of children) this.addUpdate(child);
    if (children.length > 0) this.stackTop = children[0].offset;

    front.eliminate(candidates);
    if (this.kind === 'cholesky' && front.done < candidates) throw new NotPositiveDefiniteError();
    if (front.done > 0) this.saveFactors();
    this.pushUpdate(candidates - front.done);
  }

  private addMatrixEntries(pivots: Int32Array, firstRank: number): void {
    const { rank } = this.analysis;
    const { size, entries } = this.front;
    const { rowPlace, columnPlace, scaling } = this;
    const memory = this.arena.doubles;
    // The pivots' columns, which are rows of the transpose; a symmetric matrix is its own.
    const transposed = this.graph[this.graph.length - 1];
    for (const j of pivots) {
      const lowest = this.symmetric ? rank[j] : firstRank;
      const out = entries + columnPlace[j] * size;
      for (let k = transposed.rowStart[j]; k < transposed.rowStart[j + 1]; k++) {
        const i = transposed.columnIndex[k];
        if (rank[i] < lowest) continue;
        memory[out + rowPlace[i]] = transposed.values[k] * scaling.rows[i] * scaling.columns[j];
      }
    }
    if (this.symmetric) return;
    const { rowStart, columnIndex, values } = this.graph[0];
    for (const i of pivots) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = columnIndex[k];
        if (rank[j] < firstRank + pivots.length) continue;
        const value = values[k] * scaling.rows[i] * scaling.columns[j];
        memory[entries + columnPlace[j] * size + rowPlace[i]] = value;
      }
    }
  }

  private addUpdate({ rows, columns, offset }: Update): void {
    const { arena, places, front } = this;
    const size = rows.length;
    for (let k = 0; k < size; k++) {
      arena.integers[places + k] = this.rowPlace[rows[k]];
      arena.integers[places + size + k] = this.columnPlace[columns[k]];
    }
    arena.kernels.extendAdd(
      size,
      8 * (this.stack + offset),
      4 * places,
      4 * (places + size),
      8 * front.entries,
      front.size,
      Number(this.symmetric),
    );
  }

  private saveFactors(): void {
    const { front } = this;
    const save = (upper: boolean): number => {
      const address = this.arena.allocate(8 * trapezoidLength(front.size, front.done));
      front.saveTrapezoid(address / 8, upper);
      return address;
    };
    const lower = save(false);
    const { rows, columns, diagonal, coupling } = front;
    const upper = this.symmetric ? lower : save(true);
    this.fronts.push({ rows, columns, diagonal, coupling, lower, upper });
  }

  private pushUpdate(delayed: number): void {
    const { size, done, entries, rows, columns } = this.front;
    const offset = this.stackTop;
    const needed = offset + this.updateLength(size - done);
    if (needed > this.stackCapacity) {
      // Delayed pivots have outgrown the estimate.
      this.stackCapacity = Math.ceil(1.5 * needed);
      const moved = this.arena.allocate(8 * this.stackCapacity) / 8;
      this.arena.doubles.copyWithin(moved, this.stack, this.stack + offset);
      this.stack = moved;
    }
    this.arena.kernels.packColumns(
      size - done,
      size - done,
      8 * (entries + done * size + done),
      size,
      Number(this.symmetric),
      8 * (this.stack + offset),
    );
    this.stackTop = needed;
    this.updates.push({
      rows: rows.subarray(done),
      columns: columns.subarray(done),
      delayed,
      offset,
    });
  }
}
