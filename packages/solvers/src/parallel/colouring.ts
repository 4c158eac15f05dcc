// Orders tasks in phases, within which none writes a row that another reads or writes.

import type { Plan } from './tasks.js';

/** Rows are tracked in groups of 2⁵. */
const GROUP_SHIFT = 5;
const COLOURS = 31;

export interface Schedule extends Plan {
  /** The task at each place. */
  readonly order: Int32Array;
  readonly after: Int32Array;
}

export class Colouring {
  /** By group: the colours that write it, and those that read it, as bits. */
  private readonly written: Int32Array;
  private readonly read: Int32Array;
  private readonly colours: number[] = [];

  constructor(rows: number) {
    this.written = new Int32Array((rows >> GROUP_SHIFT) + 1);
    this.read = new Int32Array(this.written.length);
  }

  /** The next task, by the groups of rows that it uses. */
  add(writes: ArrayLike<number>, reads: ArrayLike<number> = []): void {
    const { written, read } = this;
    let taken = 0;
    for (let k = 0; k < writes.length; k++) taken |= written[writes[k]] | read[writes[k]];
    for (let k = 0; k < reads.length; k++) taken |= written[reads[k]];
    let colour = 0;
    while (colour < COLOURS && taken & (1 << colour)) colour++;
    // Past the last colour, each task is a phase of its own.
    this.colours.push(colour < COLOURS ? colour : COLOURS + this.colours.length);
    if (colour === COLOURS) return;
    for (let k = 0; k < writes.length; k++) written[writes[k]] |= 1 << colour;
    for (let k = 0; k < reads.length; k++) read[reads[k]] |= 1 << colour;
  }

  /** With `isReversed`, the same from its end. */
  schedule(isReversed = false): Schedule {
    const { colours } = this;
    const order = Int32Array.from(colours.keys()).sort((a, b) => colours[a] - colours[b] || a - b);
    if (isReversed) order.reverse();
    const after = new Int32Array(order.length);
    for (let k = 1; k < order.length; k++)
      after[k] = colours[order[k]] === colours[order[k - 1]] ? after[k - 1] : k;
    return { count: order.length, order, after };
  }
}

/** The distinct groups of some rows. */
export class Groups {
  private readonly isListed: Uint8Array;
  private list: number[] = [];

  constructor(rows: number) {
    this.isListed = new Uint8Array((rows >> GROUP_SHIFT) + 1);
  }

  /** The rows `rows[from]` up to `rows[to]`, each moved on by `shift`. */
  add(rows: Int32Array, from: number, to: number, shift = 0): void {
    for (let k = from; k < to; k++) this.addGroup((rows[k] + shift) >> GROUP_SHIFT);
  }

  /** All rows from the first to the last. */
  addRange(first: number, last: number): void {
    for (let group = first >> GROUP_SHIFT; group <= last >> GROUP_SHIFT; group++)
      this.addGroup(group);
  }

  /** Returns them, and starts anew. */
  take(): number[] {
    const { list } = this;
    for (const group of list) this.isListed[group] = 0;
    this.list = [];
    return list;
  }

  private addGroup(group: number): void {
    if (this.isListed[group]) return;
    this.isListed[group] = 1;
    this.list.push(group);
  }
}
