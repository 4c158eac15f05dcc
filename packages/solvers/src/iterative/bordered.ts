import { factorise } from '../direct/factorisation.js';
import { SparseMatrix } from '../matrix.js';
import { axpy, type Operator } from '../vectors.js';

export interface BlockPreconditioner {
  /** Symmetric and positive definite, for MINRES. */
  readonly diagonal: Operator;
  /** For GMRES, which then needs a third as many iterations. */
  readonly triangular: Operator;
  /** What the matrix's diagonal would be if it were definite. It gives all equations one unit. */
  readonly sizes: Float64Array;
}

/**
 * Extends a preconditioner to a few dense rows that it leaves out, such as the multiplier of a mean.
 * They are eliminated exactly, as if it were the inverse of the rest.
 */
export function bordered(
  inner: BlockPreconditioner,
  matrix: SparseMatrix,
  border: Int32Array,
): BlockPreconditioner {
  const { rows } = matrix;
  const dense = matrix.submatrix(
    border,
    new Int32Array(rows).map((_, i) => i),
  );
  const column = new Float64Array(rows);
  const [left, amounts] = [new Float64Array(border.length), new Float64Array(border.length)];
  // Each is 1 in one row of the border, and meets the other equations as well as `inner` can.
  const responses = Array.from(border, (row) => {
    const response = new Float64Array(rows);
    response[row] = -1;
    matrix.apply(response, column);
    inner.triangular.apply(column, response);
    response[row] = 1;
    return response;
  });
  const entries = responses.flatMap((response, j) => {
    dense.apply(response, left);
    return Array.from(left, (value, i) => [i, j, value] as const);
  });
  const complement = SparseMatrix.fromEntries(border.length, border.length, entries);
  const inverse = factorise(complement);
  const sizes = inner.sizes.slice();
  for (const [k, row] of border.entries()) sizes[row] = Math.abs(complement.get(k, k)) || 1;

  const diagonal: Operator = {
    rows,
    apply(input, output) {
      inner.diagonal.apply(input, output);
      for (const row of border) output[row] = input[row] / sizes[row];
    },
  };
  const triangular: Operator = {
    rows,
    apply(input, output) {
      inner.triangular.apply(input, output);
      for (const row of border) output[row] = 0;
      dense.apply(output, left);
      for (const [k, row] of border.entries()) left[k] = input[row] - left[k];
      inverse.apply(left, amounts);
      for (const [k, response] of responses.entries()) axpy(amounts[k], response, output);
    },
  };
  return { sizes, diagonal, triangular };
}
