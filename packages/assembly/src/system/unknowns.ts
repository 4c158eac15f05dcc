// A form is assembled over all of its fields' coefficients, and solved for the free ones:
// coefficients = prolongation·unknowns + offset. Aggregation, dependent traces and strong Dirichlet
// data all come down to this one map. Only the offset changes with the Dirichlet values.

import { axpy, SparseMatrix } from '@cutfem/solvers';
import { Watch } from '../language/sources.js';
import type { FieldSymbol } from '../language/symbols.js';
import type { FixedData } from './fixed.js';

/** One field's share of the unknowns. */
export interface Block {
  readonly field: FieldSymbol;
  readonly start: number;
  readonly size: number;
  /**
   * For each of its unknowns, the field's coefficient that it is. Absent when all coefficients are
   * free.
   */
  readonly coefficients?: Int32Array;
}

/** How coefficients follow from unknowns, where they are not the same. */
export interface Constraints {
  readonly prolongation: SparseMatrix;
  /** The unknown that each coefficient is, or −1 if it is fixed or follows others. */
  readonly unknownOf: Int32Array;
}

/** What an assembler needs to know of a form's unknowns. */
export interface Numbering {
  readonly size: number;
  readonly coefficientCount: number;
  readonly constraints?: Constraints;
}

/** The block that an unknown belongs to. */
export function blockAt(blocks: readonly Block[], unknown: number): Block {
  return blocks.findLast(({ start }) => start <= unknown) ?? blocks[0];
}

export function isIn({ start, size }: Block, unknown: number): boolean {
  return unknown >= start && unknown < start + size;
}

/** The coefficient of its field that an unknown is. */
export function coefficientOf({ start, coefficients }: Block, unknown: number): number {
  return coefficients ? coefficients[unknown - start] : unknown - start;
}

export function nodeOf(block: Block, unknown: number): number {
  return (coefficientOf(block, unknown) / block.field.space.perNode) | 0;
}

/** From one value for each coefficient of a field, picks those of its unknowns. */
export function atUnknowns<T extends Float64Array | Uint8Array | Int32Array>(
  block: Block,
  values: T,
): T {
  const { coefficients, size } = block;
  if (!coefficients) return values;
  const picked = values.slice(0, size) as T;
  for (let k = 0; k < size; k++) picked[k] = values[coefficients[k]];
  return picked;
}

function blockOf(field: FieldSymbol, fixed: ReadonlyMap<number, number>, start: number): Block {
  const { size, perNode, constraints } = field.space;
  if (constraints.size === 0 && fixed.size === 0) return { field, start, size };
  const coefficients = new Int32Array(size)
    .map((_, i) => i)
    .filter((i) => !fixed.has(i) && !constraints.has((i / perNode) | 0));
  return { field, start, size: coefficients.length, coefficients };
}

export class Unknowns implements Numbering {
  readonly blocks: Block[] = [];
  readonly size: number = 0;
  readonly coefficientCount: number;
  readonly constraints: Constraints | undefined;
  /** The coefficients when every unknown is zero. Absent if they are zero too. New values make a new array. */
  offset: Float64Array | undefined;
  /** 1 for each coefficient that Dirichlet data can reach. Absent if there are none. */
  readonly isLifted: Uint8Array | undefined;
  private readonly watch: Watch;
  /** The version of the Dirichlet data from which `offset` was computed. */
  private version = 0;

  /** `fixed` has the strong Dirichlet data of each field. */
  constructor(
    fields: readonly FieldSymbol[],
    private readonly fixed: readonly FixedData[],
  ) {
    const values = fixed.map((own) => own.values());
    this.watch = new Watch(fixed.flatMap(({ sources }) => sources));
    for (const [k, field] of fields.entries()) {
      const block = blockOf(field, values[k], this.size);
      this.blocks.push(block);
      this.size += block.size;
    }
    const count = fields.reduce((sum, { space }) => sum + space.size, 0);
    this.coefficientCount = count;
    if (this.size === count) return;

    const unknownOf = new Int32Array(count).fill(-1);
    for (const { field, start, size, coefficients } of this.blocks) {
      for (let k = 0; k < size; k++) unknownOf[field.offset + (coefficients?.[k] ?? k)] = start + k;
    }
    const isLifted = new Uint8Array(count);
    const prolongation = SparseMatrix.fromRows(count, this.size, (i, row) => {
      const k = fields.findLastIndex((field) => field.offset <= i);
      const { space, offset: first } = fields[k];
      const add = (own: number, weight: number): void => {
        if (unknownOf[first + own] >= 0) row.add(unknownOf[first + own], weight);
        else isLifted[i] = 1;
      };
      const own = i - first;
      const combination = space.constraints.get((own / space.perNode) | 0);
      if (!combination || values[k].has(own)) add(own, 1);
      else {
        for (const [j, node] of combination.nodes.entries())
          add(node * space.perNode + (own % space.perNode), combination.weights[j]);
      }
    });
    this.constraints = { prolongation, unknownOf };
    this.isLifted = isLifted.includes(1) ? isLifted : undefined;
    this.offset = this.offsetFor(values);
  }

  /** Takes up any change in the parameters, fields or callbacks that the Dirichlet data read. */
  refresh(): void {
    this.watch.update();
    const version = this.watch.versionOf();
    if (version === this.version) return;
    this.offset = this.offsetFor(this.fixed.map((own) => own.values()));
    this.version = version;
  }

  private offsetFor(values: readonly ReadonlyMap<number, number>[]): Float64Array | undefined {
    const offset = new Float64Array(this.coefficientCount);
    for (const [k, { field }] of this.blocks.entries()) {
      const own = offset.subarray(field.offset, field.offset + field.space.size);
      const setFixed = (): void => {
        for (const [coefficient, value] of values[k]) own[coefficient] = value;
      };
      setFixed();
      field.space.complete(own);
      // A node that is both fixed and constrained keeps its data.
      setFixed();
    }
    return offset.some((value) => value !== 0) ? offset : undefined;
  }

  /** The change of the coefficients that a change of the unknowns makes. */
  prolong(x: Float64Array): Float64Array {
    if (!this.constraints) return x;
    const coefficients = new Float64Array(this.coefficientCount);
    this.constraints.prolongation.apply(x, coefficients);
    return coefficients;
  }

  coefficientsAt(x: Float64Array): Float64Array {
    const coefficients = this.prolong(x);
    if (this.offset) axpy(1, this.offset, coefficients);
    return coefficients;
  }

  /** A load on the coefficients as one on the unknowns. */
  reduceVector(vector: Float64Array): Float64Array {
    if (!this.constraints) return vector;
    const reduced = new Float64Array(this.size);
    this.constraints.prolongation.applyTransposed(vector, reduced);
    return reduced;
  }
}
