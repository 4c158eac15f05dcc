import type { Workspace } from '../arena.js';
import type { SparseMatrix } from '../matrix.js';
import { NotPositiveDefiniteError } from './errors.js';
import { type FactorKind, Front } from './front.js';
import {
  Field,
  factorsLength,
  halfLength,
  RECORD_LENGTH,
  trapezoidLength,
  updateLength,
} from './records.js';
import type { Scaling } from './scaling.js';

/** The supernodes in flat arrays, which other threads can read. Children come before their parent. */
export interface Tree {
  /** Each supernode's pivots and then its border, from `start` on. */
  readonly unknowns: Int32Array;
  readonly start: Int32Array;
  /** The rank of each one's first pivot. */
  readonly firstRank: Int32Array;
  readonly children: Int32Array;
  readonly rank: Int32Array;
}

export interface System {
  /** The matrix, followed for LU by its transpose. */
  readonly graph: readonly Pick<SparseMatrix, 'rowStart' | 'columnIndex' | 'values'>[];
  readonly kind: FactorKind;
  readonly tree: Tree;
  readonly scaling: Scaling;
  /** The first record, as an index of the arena's integers. */
  readonly records: number;
}

/** What an elimination needs if no pivot is delayed: the size of its largest front, and doubles for waiting updates. */
export interface Demand {
  readonly largest: number;
  readonly stack: number;
}

/** Factorises fronts in the tree's order, and keeps their updates on a stack until a parent takes them. */
export class Elimination {
  private readonly front: Front;
  private readonly symmetric: boolean;
  private readonly rowPlace: Int32Array;
  private readonly columnPlace: Int32Array;
  /** Each with the top of the stack before it came. */
  private readonly waiting: { record: number; below: number }[] = [];
  private stackTop = 0;
  private stackEnd = 0;

  constructor(
    private readonly scratch: Workspace,
    private readonly system: System,
    { largest, stack }: Demand,
  ) {
    this.symmetric = system.kind !== 'lu';
    this.front = new Front(scratch, system.kind);
    this.front.reserve(largest);
    this.startStack(stack);
    this.rowPlace = new Int32Array(system.tree.rank.length);
    this.columnPlace = this.symmetric ? this.rowPlace : new Int32Array(this.rowPlace.length);
  }

  static doublesFor({ largest, stack }: Demand): number {
    return Front.doublesFor(largest) + stack + 4;
  }

  /** Takes the update of a supernode that was factorised elsewhere. */
  adopt(node: number): void {
    this.waiting.push({ record: this.system.records + node * RECORD_LENGTH, below: this.stackTop });
  }

  /** Empties the stack, for another subtree. */
  restart(): void {
    this.stackTop = this.waiting[0]?.below ?? this.stackTop;
    this.waiting.length = 0;
  }

  /** The factors go to `store`, and so does an update that must outlast the stack. */
  factor(node: number, store: Workspace, keepsUpdate = false): void {
    const { front, waiting } = this;
    const { tree, kind } = this.system;
    const children = waiting.splice(waiting.length - tree.children[node]);
    const records = children.map(({ record }) => record);
    const rows = this.gather(node, records, Field.rows, this.rowPlace);
    const columns = this.symmetric
      ? rows
      : this.gather(node, records, Field.columns, this.columnPlace);
    const pivots = tree.firstRank[node + 1] - tree.firstRank[node];
    const candidates = pivots + rows.length - (tree.start[node + 1] - tree.start[node]);
    front.reset(rows, columns);
    this.addMatrixEntries(pivots, tree.firstRank[node]);
    for (const record of records) this.addUpdate(record);
    if (children.length > 0) this.stackTop = children[0].below;
    this.adopt(node);

    front.eliminate(candidates);
    if (kind === 'cholesky' && front.done < candidates) throw new NotPositiveDefiniteError();
    const record = this.system.records + node * RECORD_LENGTH;
    this.saveFactors(record, store);
    const length = updateLength(front.size - front.done, this.symmetric);
    const update = keepsUpdate ? store.allocate(8 * length) / 8 : this.push(length);
    front.saveUpdate(update);
    this.scratch.integers[record + Field.update] = update;
    this.scratch.integers[record + Field.delayed] = candidates - front.done;
  }

  private startStack(length: number): void {
    this.stackTop = this.scratch.allocate(8 * length) / 8;
    this.stackEnd = this.stackTop + length;
    for (const own of this.waiting) own.below = this.stackTop;
  }

  /** Where delayed pivots outgrow the stack a new one starts, and what waits stays in the old. */
  private push(length: number): number {
    if (this.stackTop + length > this.stackEnd) this.startStack(3 * length);
    this.stackTop += length;
    return this.stackTop - length;
  }

  /** Where the rows or columns of a front's update are listed, among the arena's integers. */
  private passedUp(record: number, field: number): number {
    const { integers } = this.scratch;
    return 2 * integers[record + field] + integers[record + Field.done];
  }

  /** A front's unknowns: its pivots, those that its children delayed, and its border. */
  private gather(
    node: number,
    records: readonly number[],
    field: number,
    place: Int32Array,
  ): Int32Array {
    const { unknowns, start, firstRank } = this.system.tree;
    const { integers } = this.scratch;
    let size = start[node + 1] - start[node];
    for (const record of records) size += integers[record + Field.delayed];
    const gathered = new Int32Array(size);
    const border = start[node] + firstRank[node + 1] - firstRank[node];
    let used = 0;
    for (let k = start[node]; k < border; k++) gathered[used++] = unknowns[k];
    for (const record of records) {
      const first = this.passedUp(record, field);
      for (let k = 0; k < integers[record + Field.delayed]; k++)
        gathered[used++] = integers[first + k];
    }
    for (let k = border; used < size; k++) gathered[used++] = unknowns[k];
    for (let k = 0; k < size; k++) place[gathered[k]] = k;
    return gathered;
  }

  private addMatrixEntries(pivots: number, firstRank: number): void {
    const { graph, tree, scaling } = this.system;
    const { rank } = tree;
    const { size, entries, rows } = this.front;
    const { rowPlace, columnPlace } = this;
    const memory = this.scratch.doubles;
    // The pivots' columns, which are rows of the transpose; a symmetric matrix is its own.
    const transposed = graph[graph.length - 1];
    for (let p = 0; p < pivots; p++) {
      const j = rows[p];
      const lowest = this.symmetric ? rank[j] : firstRank;
      const out = entries + p * size;
      for (let k = transposed.rowStart[j], end = transposed.rowStart[j + 1]; k < end; k++) {
        const i = transposed.columnIndex[k];
        if (rank[i] < lowest) continue;
        memory[out + rowPlace[i]] = transposed.values[k] * scaling.rows[i] * scaling.columns[j];
      }
    }
    if (this.symmetric) return;
    const { rowStart, columnIndex, values } = graph[0];
    for (let p = 0; p < pivots; p++) {
      const i = rows[p];
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = columnIndex[k];
        if (rank[j] < firstRank + pivots) continue;
        memory[entries + columnPlace[j] * size + p] =
          values[k] * scaling.rows[i] * scaling.columns[j];
      }
    }
  }

  private addUpdate(record: number): void {
    const { integers } = this.scratch;
    const { places } = this.front;
    const size = integers[record + Field.size] - integers[record + Field.done];
    const rows = this.passedUp(record, Field.rows);
    const columns = this.passedUp(record, Field.columns);
    for (let k = 0; k < size; k++) {
      integers[places + k] = this.rowPlace[integers[rows + k]];
      integers[places + size + k] = this.columnPlace[integers[columns + k]];
    }
    this.front.addUpdate(size, integers[record + Field.update]);
  }

  private saveFactors(record: number, store: Workspace): void {
    const { front, symmetric } = this;
    const { size, done } = front;
    const pivots = store.allocate(8 * factorsLength(size, done, symmetric)) / 8;
    const lower = pivots + 2 * done;
    const upper = symmetric ? lower : lower + halfLength(size, done);
    const rows = lower + trapezoidLength(size, done);
    const columns = upper + trapezoidLength(size, done);
    const { integers } = this.scratch;
    front.savePivots(pivots);
    front.saveLower(lower);
    if (!symmetric) front.saveUpper(upper);
    for (let k = 0; k < size; k++) {
      integers[2 * rows + k] = front.rows[k];
      integers[2 * columns + k] = front.columns[k];
    }
    integers.set([size, done, rows, columns, pivots, lower, upper], record);
  }
}
