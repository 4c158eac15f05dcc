// Constants of continuity and coercivity, as eigenvalues of one field's block of a form.
import { assemble, type Contribution, type WeakForm, weakForm } from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import { largestEigenpair, SparseMatrix } from '@cutfem/solvers';

/**
 * A relative shift of the diagonal. Rigid motions may be in the kernels of both matrices, and this
 * makes one of them definite.
 */
const SHIFT = 1e-10;

/** The symmetric part of the matrix that couples a field with its own test function. */
function blockOf(form: WeakForm, name: string): SparseMatrix {
  form.field(name);
  if (!form.isLinear) throw new InputError('A constant of stability needs a linear form.');
  const [{ start, size }] = form.unknowns.blocks.filter(({ field }) => field.name === name);
  const block = assemble(form).matrix.submatrix(Array.from({ length: size }, (_, i) => start + i));
  return combined([0.5, block], [0.5, block.transpose()]);
}

/** The sum of square matrices of one size, each times its weight. */
function combined(...terms: readonly (readonly [number, SparseMatrix])[]): SparseMatrix {
  const { rows } = terms[0][1];
  return SparseMatrix.fromRows(rows, rows, (i, row) => {
    for (const [weight, { rowStart, columnIndex, values }] of terms) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
        row.add(columnIndex[k], weight * values[k]);
    }
  });
}

/**
 * The greatest a(u, u)/‖u‖² over a field's unknowns, where a is the block of a linear form in that
 * field alone. `norm` adds the terms of a positive definite product of the field and its test
 * function.
 */
export function continuityConstant(form: WeakForm, field: string, norm: Contribution): number {
  const { space, test, fixed } = form.field(field);
  const gram = weakForm({ fields: { [field]: { space, test, fixed } }, data: form.data }).add(norm);
  return largestEigenpair(blockOf(form, field), blockOf(gram, field)).value;
}

/**
 * How much of a negative stabilisation a field can bear: the t at which a + t·(b − a) stops being
 * positive, where a and b are the blocks of `plain` and `stabilised` in that field alone. Both
 * forms must give it the same space, and a must be positive except on rigid motions. Infinity if
 * there is no such t.
 */
export function coercivityLimit(plain: WeakForm, stabilised: WeakForm, field: string): number {
  const [a, b] = [plain, stabilised].map((form) => blockOf(form, field));
  if (a.rows !== b.rows)
    throw new InputError(
      `"${field}" has ${a.rows} unknowns in one form, and ${b.rows} in the other.`,
    );
  const loss = combined([1, a], [-1, b]);
  for (let i = 0; i < a.rows; i++) a.values[a.find(i, i)] *= 1 + SHIFT;
  const isUnchanged = loss.values.every((value) => value === 0);
  const worst = isUnchanged ? 0 : largestEigenpair(loss, a).value;
  return worst > 0 ? 1 / worst : Infinity;
}
