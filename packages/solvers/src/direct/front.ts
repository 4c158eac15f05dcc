import type { Workspace } from '../arena.js';
import type { Kernels } from '../kernels.js';
import { runKernel } from '../parallel/kernel-job.js';

/** Cholesky needs a symmetric positive definite matrix, LDLᵀ a symmetric one, and LU neither. */
export type FactorKind = 'cholesky' | 'ldlt' | 'lu';

/** Pivots are gathered into panels this wide before the rest of the front is updated. */
const PANEL = 48;
/** Threads share the work on this many entries, in strips of columns. */
const MIN_SHARED_ENTRIES = 300 ** 2;
const STRIP = 64;
/** A pivot may be this fraction of the largest entry of its column. */
const THRESHOLD = 0.01;

/**
 * A dense frontal matrix, stored by columns, and its partial factorisation F = L D U with unit
 * triangles. Within a panel a column is brought up to date only when it is tried as a pivot, so a
 * rejected one costs nothing more. Symmetric kinds use the lower triangle alone, and U = Lᵀ.
 */
export class Front {
  size = 0;
  /** The unknown of each row and column. Symmetric kinds use one array for both. */
  rows!: Int32Array;
  columns!: Int32Array;
  /** How many pivots are done. */
  done = 0;
  /** Where the 2×2 pivots start, each with its entry below the diagonal. D's diagonal stays in the front. */
  private couplings: [number, number][] = [];
  /** For the rows and then the columns of a child's update: an offset into `arena.integers`. */
  places = 0;
  /** Offsets into `arena.doubles`. Column p of `panel` is row `panelStart + p` of D U. */
  entries = 0;
  private panel = 0;
  private packing = 0;
  private trial = 0;
  private panelStart = 0;
  private capacity = -1;

  constructor(
    private readonly arena: Workspace,
    private readonly kind: FactorKind,
  ) {}

  static doublesFor(size: number): number {
    return (size + 4) * (size + 4 + 3 * (PANEL + 2) + 3);
  }

  /** Makes room for fronts up to this size. */
  reserve(size: number): void {
    if (size <= this.capacity) return;
    const capacity = this.capacity < 0 ? size : Math.ceil(1.2 * size);
    const length = capacity + 4;
    this.entries = this.arena.allocate(8 * Front.doublesFor(capacity)) / 8;
    this.capacity = capacity;
    this.panel = this.entries + length * length;
    this.packing = this.panel + length * (PANEL + 2);
    this.trial = this.packing + 2 * length * (PANEL + 2);
    this.places = 2 * (this.trial + 2 * length);
  }

  /** Starts a front of zeros. */
  reset(rows: Int32Array, columns: Int32Array): void {
    this.reserve(rows.length);
    this.size = rows.length;
    this.rows = rows;
    this.columns = columns;
    const { size } = this;
    this.onColumns('clearColumns', size, size, [size, 8 * this.entries, this.lowerOnly]);
  }

  /** Adds a packed matrix of this size, whose rows and columns are listed at `places`. */
  addUpdate(size: number, update: number): void {
    const { places, entries } = this;
    const args = [
      size,
      8 * update,
      4 * places,
      4 * (places + size),
      8 * entries,
      this.size,
      this.lowerOnly,
    ];
    this.onColumns('extendAdd', size, size, args);
  }

  private get lowerOnly(): number {
    return Number(this.kind !== 'lu');
  }

  private onColumns(
    kernel: keyof Kernels,
    rows: number,
    columns: number,
    args: readonly number[],
  ): void {
    const { arena } = this;
    if (!arena.isShared || rows * columns < MIN_SHARED_ENTRIES) {
      arena.kernels[kernel](0, columns, ...args);
      return;
    }
    const cuts = new Int32Array(Math.ceil(columns / STRIP) + 1).map((_, k) =>
      Math.min(columns, k * STRIP),
    );
    runKernel(arena, kernel, cuts, args);
  }

  /** Eliminates as many of the first `candidates` unknowns as is stable. The rest are delayed. */
  eliminate(candidates: number): void {
    this.done = 0;
    this.panelStart = 0;
    this.couplings = [];
    if (this.kind !== 'lu') this.takeDiagonalPivots(candidates);
    if (this.kind !== 'cholesky') this.searchForPivots(candidates);
    this.flush();
  }

  /** The usual case, which a kernel does. LDLᵀ puts an unstable pivot last, and Cholesky stops at it. */
  private takeDiagonalPivots(candidates: number): void {
    const { size, kind } = this;
    const threshold = kind === 'cholesky' ? 0 : THRESHOLD;
    const [entries, panel] = [8 * this.entries, 8 * this.panel];
    for (let untried = candidates; this.done < untried; ) {
      const { done, panelStart } = this;
      const end = Math.min(untried, panelStart + PANEL);
      this.done = this.arena.kernels.takePivots(
        size,
        done,
        end,
        panelStart,
        entries,
        panel,
        threshold,
      );
      if (this.done === panelStart + PANEL) this.flush();
      if (this.done === end) continue;
      if (kind === 'cholesky') return;
      this.swapSymmetric(this.done, --untried);
    }
  }

  private searchForPivots(candidates: number): void {
    let column = 0;
    for (let failures = 0; failures < candidates - this.done; column++) {
      if (column < this.done || column >= candidates) column = this.done;
      const accepted =
        this.kind === 'lu'
          ? this.tryRowPivot(column, candidates)
          : this.trySymmetricPivot(column, candidates);
      failures = accepted ? 0 : failures + 1;
      if (this.done - this.panelStart >= PANEL) this.flush();
    }
  }

  private flush(): void {
    const { size, done, entries, panelStart } = this;
    this.panelStart = done;
    if (done === panelStart || done === size) return;
    const { arena } = this;
    const [rest, width, work] = [size - done, done - panelStart, 8 * this.packing];
    arena.kernels.packFactors(
      rest,
      width,
      8 * (entries + panelStart * size + done),
      8 * (this.panel + done),
      size,
      work,
    );
    const corner = 8 * (entries + done * size + done);
    const args = [rest, width, work, corner, size, this.lowerOnly];
    // An edge tile reaches three rows into the next column. Once those are done, no other strip writes there.
    if (done < 4) arena.kernels.rankUpdate(0, rest, ...args);
    else this.onColumns('rankUpdate', rest, rest, args);
  }

  /** Writes the up-to-date column at `out`, from row `done` on. */
  private currentColumn(column: number, out: number): void {
    const { size, done, entries, panelStart } = this;
    const memory = this.arena.doubles;
    const mirrored = this.kind === 'lu' ? done : column;
    for (let i = done; i < mirrored; i++) memory[out + i] = memory[entries + i * size + column];
    const from = entries + column * size;
    for (let i = mirrored; i < size; i++) memory[out + i] = memory[from + i];
    this.subtractPanel(entries + panelStart * size, this.panel + column, out);
  }

  /** Subtracts the panel's share: its columns at `block`, weighted by the row at `weights`. */
  private subtractPanel(block: number, weights: number, out: number): void {
    const { size, done } = this;
    const width = done - this.panelStart;
    const { addProduct } = this.arena.kernels;
    addProduct(
      size - done,
      width,
      -1,
      8 * (block + done),
      size,
      8 * weights,
      size,
      8 * (out + done),
    );
  }

  /** The row, from `done` up to `end`, of the largest entry of a column; −1 if all are zero. */
  private largestRow(column: number, end: number, skip = -1, alsoSkip = -1): number {
    const memory = this.arena.doubles;
    let row = -1;
    let largest = 0;
    for (let i = this.done; i < end; i++) {
      const magnitude = Math.abs(memory[column + i]);
      if (magnitude > largest && i !== skip && i !== alsoSkip) {
        largest = magnitude;
        row = i;
      }
    }
    return row;
  }

  private largest(column: number, skip = -1, alsoSkip = -1): number {
    const row = this.largestRow(column, this.size, skip, alsoSkip);
    return row < 0 ? 0 : Math.abs(this.arena.doubles[column + row]);
  }

  private trySymmetricPivot(column: number, candidates: number): boolean {
    const memory = this.arena.doubles;
    const first = this.panel + (this.done - this.panelStart) * this.size;
    this.currentColumn(column, first);
    const a = memory[first + column];
    if (Math.abs(a) > THRESHOLD * this.largest(first, column)) {
      this.swapSymmetric(this.done, column);
      this.storePivot(first);
      return true;
    }
    const partner = this.largestRow(first, candidates, column);
    if (partner < 0) return false;

    // The test of Duff and Reid: a 2×2 pivot must keep the entries of L below 1/THRESHOLD.
    const second = first + this.size;
    this.currentColumn(partner, second);
    const b = memory[first + partner];
    const c = memory[second + partner];
    const determinant = a * c - b * b;
    const belowFirst = this.largest(first, column, partner);
    const belowSecond = this.largest(second, column, partner);
    const growth = Math.max(
      Math.abs(c) * belowFirst + Math.abs(b) * belowSecond,
      Math.abs(b) * belowFirst + Math.abs(a) * belowSecond,
    );
    if (!(Math.abs(determinant) > THRESHOLD * Math.max(growth, b * b))) return false;

    const { size, done } = this;
    this.swapSymmetric(done, column);
    this.swapSymmetric(done + 1, partner === done ? column : partner);
    const out = this.entries + done * size;
    memory[out + done + 1] = 0;
    for (let i = done + 2; i < size; i++) {
      memory[out + i] = (c * memory[first + i] - b * memory[second + i]) / determinant;
      memory[out + size + i] = (a * memory[second + i] - b * memory[first + i]) / determinant;
    }
    memory[out + done] = a;
    memory[out + size + done + 1] = c;
    this.couplings.push([done, b]);
    this.done += 2;
    return true;
  }

  private tryRowPivot(column: number, candidates: number): boolean {
    const { size, done, entries, panelStart, trial } = this;
    const memory = this.arena.doubles;
    this.currentColumn(column, trial);
    const row = this.largestRow(trial, candidates);
    if (row < 0 || Math.abs(memory[trial + row]) < THRESHOLD * this.largest(trial)) return false;
    if (row !== done) {
      this.swap(entries + done, entries + row, size, size);
      this.swap(trial + done, trial + row, 1, 1);
      swapItems(this.rows, done, row);
    }
    if (column !== done) {
      this.swap(entries + done * size, entries + column * size, size, 1);
      this.swap(this.panel + done, this.panel + column, done - panelStart, size);
      swapItems(this.columns, done, column);
    }
    const pivotRow = this.panel + (done - panelStart) * size;
    for (let j = done; j < size; j++) memory[pivotRow + j] = memory[entries + j * size + done];
    this.subtractPanel(this.panel, entries + panelStart * size + done, pivotRow);
    const inverse = 1 / memory[trial + done];
    for (let j = done + 1; j < size; j++) {
      memory[entries + j * size + done] = memory[pivotRow + j] * inverse;
    }
    this.storePivot(trial);
    return true;
  }

  /** Takes the next 1×1 pivot, given its up-to-date column. */
  private storePivot(column: number): void {
    const { size, done } = this;
    const memory = this.arena.doubles;
    const out = this.entries + done * size;
    const inverse = 1 / memory[column + done];
    for (let i = done + 1; i < size; i++) memory[out + i] = memory[column + i] * inverse;
    memory[out + done] = memory[column + done];
    this.done++;
  }

  /** Exchanges unknowns p ≤ q in the lower triangle, the panel and the two trial columns. */
  private swapSymmetric(p: number, q: number): void {
    if (p === q) return;
    const { size, entries } = this;
    const memory = this.arena.doubles;
    this.swap(entries + p, entries + q, p, size);
    swapItems(memory, entries + p * size + p, entries + q * size + q);
    for (let i = p + 1; i < q; i++)
      swapItems(memory, entries + p * size + i, entries + i * size + q);
    this.swap(entries + p * size + q + 1, entries + q * size + q + 1, size - q - 1, 1);
    this.swap(this.panel + p, this.panel + q, this.done - this.panelStart + 2, size);
    swapItems(this.rows, p, q);
  }

  private swap(a: number, b: number, count: number, step: number): void {
    const memory = this.arena.doubles;
    for (let k = 0; k < count; k++) swapItems(memory, a + k * step, b + k * step);
  }

  /** Writes D's diagonal, and then the entries below it into memory that holds zeros. */
  savePivots(out: number): void {
    const { size, done, entries } = this;
    const memory = this.arena.doubles;
    for (let k = 0; k < done; k++) memory[out + k] = memory[entries + k * size + k];
    for (const [k, entry] of this.couplings) memory[out + done + k] = entry;
  }

  /** Packs the finished columns of L as a trapezoid. */
  saveLower(out: number): void {
    const { size, done, entries } = this;
    this.onColumns('packColumns', size, done, [size - 1, 8 * (entries + 1), size, 1, 8 * out]);
  }

  /** Packs the finished rows of U as a trapezoid. */
  saveUpper(out: number): void {
    const { size, entries } = this;
    const memory = this.arena.doubles;
    for (let j = 0, place = out; j < this.done; j++) {
      for (let i = j + 1; i < size; i++) memory[place++] = memory[entries + i * size + j];
    }
  }

  /** Packs the Schur complement. */
  saveUpdate(out: number): void {
    const { size, done, entries } = this;
    const rest = size - done;
    const corner = 8 * (entries + done * size + done);
    this.onColumns('packColumns', rest, rest, [rest, corner, size, this.lowerOnly, 8 * out]);
  }
}

function swapItems(array: Float64Array | Int32Array, i: number, j: number): void {
  const kept = array[i];
  array[i] = array[j];
  array[j] = kept;
}
