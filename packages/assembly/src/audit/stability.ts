// What a form's matrix shows of its stability on one grid.

import { checkOptions, constant, mul, type Scalar, variablesOf } from '@cutfem/expressions';
import {
  conditionNumber,
  dividedBy,
  factorise,
  NotPositiveDefiniteError,
  SparseMatrix,
} from '@cutfem/solvers';
import { isDiffusive } from '../language/field-roles.js';
import type { WeakForm } from '../language/form.js';
import type { JacobianSummand } from '../language/linearisation.js';
import type { Data } from '../language/scope.js';
import { CellValue } from '../language/symbols.js';
import type { Term } from '../language/term.js';
import { NullSpace } from '../null-space/null-space.js';
import { coordinatesOf } from '../prepared/layouts.js';
import { assemble } from '../system/assemble.js';
import { type Block, blockAt } from '../system/unknowns.js';
import { withTerms } from './exact-residual.js';

/** Added to the diagonal, as a share of its usual size, so that a free constant or rigid motion counts as stable. */
const SEMIDEFINITE_SHIFT = 1e-7;

/** The Jacobian at the interpolants of some functions, one for each field. */
export function jacobianAt(form: WeakForm, functions: Data): SparseMatrix {
  if (form.isLinear) return assemble(form).matrix;
  const values = Object.keys(form.fields).map((name) => [name, functions[name]]);
  return assemble(form, form.unknownsOf(Object.fromEntries(values))).matrix;
}

export function isCellSize(input: unknown): input is CellValue {
  return input instanceof CellValue && typeof input.source === 'string';
}

export function dependsOnCellSize(coefficient: Scalar): boolean {
  return variablesOf([coefficient]).some(isCellSize);
}

function median(values: Float64Array): number {
  return values.slice().sort()[values.length >> 1];
}

/**
 * A scale for each field, repeated for all of its unknowns: the median of its diagonal, or of the
 * Schur complement's diagonal if that is larger, as for a pressure.
 */
function fieldSizes(matrix: SparseMatrix, blocks: readonly Block[]): Float64Array {
  const { rowStart, columnIndex, values } = matrix;
  const diagonal = matrix.diagonal().map(Math.abs);
  const sizes = new Float64Array(matrix.rows);
  const usual = ({ start, size }: Block): number => median(diagonal.subarray(start, start + size));
  for (const { start, size } of blocks.toSorted(
    (a, b) => Number(usual(b) > 0) - Number(usual(a) > 0),
  )) {
    const own = diagonal.slice(start, start + size).map((entry, i) => {
      let eliminated = 0;
      for (let k = rowStart[start + i]; k < rowStart[start + i + 1]; k++)
        if (sizes[columnIndex[k]] > 0) eliminated += values[k] ** 2 / sizes[columnIndex[k]];
      return Math.max(entry, eliminated);
    });
    sizes.fill(median(own) || 1, start, start + size);
  }
  return sizes;
}

export interface Conditioning {
  /** κ₂, once the fields' units are taken out and free modes are held. Small cuts are not scaled away. */
  readonly condition: number;
  /** The field with the weakest equation. */
  readonly weakest: string;
}

export function conditioningOf(form: WeakForm, functions: Data): Conditioning {
  const { blocks } = form.unknowns;
  const matrix = jacobianAt(form, functions);
  const roots = fieldSizes(matrix, blocks).map(Math.sqrt);
  matrix.addToDiagonal(new NullSpace(form, matrix).springsFor(matrix));
  const scaled = dividedBy(matrix, roots);
  const sums = scaled.absoluteRowSums();
  const least = sums.reduce((best, sum, i) => (sum < sums[best] ? i : best), 0);
  return {
    condition: conditionNumber(scaled, { coordinates: coordinatesOf(form) }),
    weakest: blockAt(blocks, least).field.name,
  };
}

/** A change to the penalties on surfaces. */
interface PenaltyChange {
  /** Multiplies them all. */
  readonly factor?: number;
  /** Divides those that do not depend on h, as a grid this many times finer does in effect. */
  readonly refinement?: number;
}

/** A field's own terms of highest order, with its penalties changed. Reaction and convection are left out. */
function principalSummands(
  { measure, jacobian }: Term,
  { field }: Block,
  { factor = 1, refinement = 1 }: PenaltyChange,
): JacobianSummand[] {
  const { role, isInterface } = measure.definition;
  return jacobian.flatMap((summand) => {
    const { test, trial, coefficient } = summand;
    if (test.field.offset !== field.offset || trial.field.offset !== field.offset) return [];
    if (role === 'interior') return test.axes.length > 0 && trial.axes.length > 0 ? [summand] : [];
    if (test.axes.length + trial.axes.length > 0 || !(role === 'boundary' || isInterface))
      return [summand];
    const followsGrid = dependsOnCellSize(coefficient);
    if (!followsGrid && !hasFluxTerm(jacobian)) return [];
    const weight = followsGrid ? factor : factor / refinement;
    return [{ ...summand, coefficient: mul(constant(weight), coefficient) }];
  });
}

function hasFluxTerm(summands: readonly JacobianSummand[]): boolean {
  return summands.some(({ trial }) => trial.axes.length > 0);
}

function isSemidefinite(form: WeakForm, matrix: SparseMatrix, { start, size }: Block): boolean {
  // The user may have written minus the usual form.
  const usual = median(matrix.diagonal().subarray(start, start + size));
  const both = [matrix, matrix.transpose()];
  const symmetricPart = SparseMatrix.fromRows(size, size, (i, row) => {
    row.add(i, SEMIDEFINITE_SHIFT);
    for (const { rowStart, columnIndex, values } of both) {
      for (let k = rowStart[start + i]; k < rowStart[start + i + 1]; k++)
        if (values[k] !== 0) row.add(columnIndex[k] - start, values[k] / (2 * usual));
    }
  });
  const coordinates = coordinatesOf(form).map((axis) => axis.subarray(start, start + size));
  try {
    factorise(symmetricPart, { kind: 'cholesky', coordinates, allowSingular: true });
    return true;
  } catch (error) {
    if (error instanceof NotPositiveDefiniteError) return false;
    throw error;
  }
}

/**
 * The first field with a diffusion term whose own block of the matrix is not semidefinite, after a
 * change to its penalties.
 */
export function indefiniteField(
  form: WeakForm,
  functions: Data,
  change: PenaltyChange = {},
): string | undefined {
  checkOptions('indefiniteField', change, ['factor', 'refinement']);
  return form.unknowns.blocks.find((block) => {
    if (block.size === 0 || !isDiffusive(form, block.field.name)) return false;
    const terms = form.terms
      .map((term) => ({
        ...term,
        residual: [],
        load: [],
        jacobian: principalSummands(term, block, change),
      }))
      .filter(({ jacobian }) => jacobian.length > 0);
    return !isSemidefinite(form, jacobianAt(withTerms(form, terms), functions), block);
  })?.field.name;
}
