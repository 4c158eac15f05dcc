// A form is assembled over all of its fields' coefficients, and solved for the free ones:
// coefficients = prolongation·unknowns + offset. Aggregation, dependent traces and strong Dirichlet
// data all come down to this one map.

import { axpy, galerkinProduct, SparseMatrix } from '@cutfem/solvers';
import type { FieldSymbol } from '../language/symbols.js';

/** One field's share of the unknowns. */
export interface Block {
  readonly field: FieldSymbol;
  readonly start: number;
  readonly size: number;
  /** The field's coefficient that each of them is. Absent when all are free. */
  readonly coefficients?: Int32Array;
}

/** The values that a field is given, by coefficient. */
export type FixedValues = ReadonlyMap<number, number>;

/** Of one value per coefficient of a field, those of its unknowns. */
export function atUnknowns<T extends Float64Array | Uint8Array>(block: Block, values: T): T {
  const { coefficients, size } = block;
  if (!coefficients) return values;
  const picked = values.slice(0, size) as T;
  for (let k = 0; k < size; k++) picked[k] = values[coefficients[k]];
  return picked;
}

function blockOf(field: FieldSymbol, fixed: FixedValues, start: number): Block {
  const { size, perNode, constraints } = field.space;
  if (constraints.size === 0 && fixed.size === 0) return { field, start, size };
  const coefficients = new Int32Array(size)
    .map((_, i) => i)
    .filter((i) => !fixed.has(i) && !constraints.has((i / perNode) | 0));
  return { field, start, size: coefficients.length, coefficients };
}

export class Unknowns {
  readonly blocks: Block[] = [];
  readonly size: number = 0;
  readonly coefficientCount: number;
  /** The coefficients when every unknown is zero. Absent if they are zero too. */
  readonly offset: Float64Array | undefined;
  private readonly prolongation: SparseMatrix | undefined;

  constructor(fields: readonly FieldSymbol[], fixed: readonly FixedValues[]) {
    for (const [k, field] of fields.entries()) {
      const block = blockOf(field, fixed[k], this.size);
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
    const offset = new Float64Array(count);
    this.prolongation = SparseMatrix.fromRows(count, this.size, (i, row) => {
      const k = fields.findLastIndex((field) => field.offset <= i);
      const { space, offset: first } = fields[k];
      const add = (own: number, weight: number): void => {
        if (unknownOf[first + own] >= 0) row.add(unknownOf[first + own], weight);
        else offset[i] += weight * (fixed[k].get(own) as number);
      };
      const own = i - first;
      const combination = space.constraints.get((own / space.perNode) | 0);
      if (!combination || fixed[k].has(own)) add(own, 1);
      else {
        for (const [j, node] of combination.nodes.entries())
          add(node * space.perNode + (own % space.perNode), combination.weights[j]);
      }
    });
    this.offset = offset.some((value) => value !== 0) ? offset : undefined;
  }

  /** The change of the coefficients that a change of the unknowns makes. */
  prolong(x: Float64Array): Float64Array {
    if (!this.prolongation) return x;
    const coefficients = new Float64Array(this.coefficientCount);
    this.prolongation.apply(x, coefficients);
    return coefficients;
  }

  coefficientsAt(x: Float64Array): Float64Array {
    const coefficients = this.prolong(x);
    if (this.offset) axpy(1, this.offset, coefficients);
    return coefficients;
  }

  reduceVector(vector: Float64Array): Float64Array {
    if (!this.prolongation) return vector;
    const reduced = new Float64Array(this.size);
    this.prolongation.applyTransposed(vector, reduced);
    return reduced;
  }

  reduceMatrix(matrix: SparseMatrix): SparseMatrix {
    return this.prolongation ? galerkinProduct(matrix, this.prolongation) : matrix;
  }
}
