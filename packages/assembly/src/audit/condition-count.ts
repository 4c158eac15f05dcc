// How many independent conditions some equations put on the jets of the unknowns at one point.

import {
  constant,
  isConstant,
  partial,
  type Scalar,
  substitute,
  variablesOf,
} from '@cutfem/expressions';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import type { Jet } from '../language/symbols.js';

/** One summand of an equation. Summands with the same test jet add up to one equation. */
export interface Equation {
  readonly test: Jet;
  readonly coefficient: Scalar;
}

/** What rounding may leave of terms of size 1 that cancel. */
const ROUNDING = 1e-9;
const MAX_STEPS = 30;

interface Summand {
  readonly row: number;
  readonly test: Jet;
  readonly value: Scalar;
  readonly slopes: readonly Scalar[];
}

/** For each jet, the greatest of the sizes of all jets of the same field. */
function greatestByField(jets: readonly Jet[], sizes: readonly number[]): number[] {
  return jets.map(
    ({ field }) => Math.max(...sizes.filter((_, k) => jets[k].field.offset === field.offset)) || 1,
  );
}

/**
 * The equations' values and Jacobian at a state, scaled so that lengths are in cells and each field
 * has entries of size 1. The scales come from the summands, since a sum that cancels is only
 * rounding.
 */
function linearised(
  summands: readonly Summand[],
  jets: readonly Jet[],
  state: readonly number[],
  h: number,
): { jacobian: Matrix; values: Matrix; units: number[]; size: number } {
  const numbers = new Map(jets.map(({ key }, j) => [key, constant(state[j])]));
  const at = (item: Scalar, { test }: Summand): number =>
    substitute(item, numbers).value / h ** test.axes.length;
  const slopes = summands.map((own) =>
    own.slopes.map((slope, j) => at(slope, own) / h ** jets[j].axes.length),
  );
  const tests = summands.map(({ test }) => test);
  const rowUnits = greatestByField(
    tests,
    slopes.map((row) => Math.max(0, ...row.map(Math.abs))),
  );
  const columnUnits = greatestByField(
    jets,
    jets.map((_, j) => Math.max(...slopes.map((row, k) => Math.abs(row[j]) / rowUnits[k]))),
  );
  const rows = 1 + Math.max(...summands.map(({ row }) => row));
  const jacobian = Matrix.zeros(rows, jets.length);
  const values = Matrix.zeros(rows, 1);
  const units = jets.map(({ axes }, j) => 1 / (columnUnits[j] * h ** axes.length));
  let size = Math.max(...state.map((value, j) => Math.abs(value) / units[j]));
  for (const [k, own] of summands.entries()) {
    const value = at(own.value, own) / rowUnits[k];
    size = Math.max(size, Math.abs(value));
    values.set(own.row, 0, values.get(own.row, 0) + value);
    for (const [j, slope] of slopes[k].entries())
      jacobian.set(own.row, j, jacobian.get(own.row, j) + slope / (rowUnits[k] * columnUnits[j]));
  }
  return { jacobian, values, units, size };
}

/**
 * The number of independent conditions in all copies of the equations together: the Jacobian's rank
 * at a solution, which Gauss–Newton finds. It is infinite if linear equations have no solution, and
 * `undefined` if no solution of nonlinear ones was found.
 */
export function countConditions(
  copies: readonly (readonly Equation[])[],
  h: number,
): number | undefined {
  const jets = variablesOf(copies.flat().map(({ coefficient }) => coefficient)) as Jet[];
  if (jets.length === 0) return 0;
  const keys = [...new Set(copies[0].map(({ test }) => test.key))];
  const summands = copies.flatMap((equations, copy) =>
    equations.map(({ test, coefficient }) => ({
      row: copy * keys.length + keys.indexOf(test.key),
      test,
      value: coefficient,
      slopes: jets.map((jet) => partial(coefficient, jet)),
    })),
  );
  const isLinear = summands.every(({ slopes }) => slopes.every(isConstant));
  // Linear equations start from zero, where even small data are not lost in rounding. Nonlinear
  // ones start elsewhere, since they may be degenerate at zero.
  let state = jets.map((_, j) => (isLinear ? 0 : 0.5 + 0.2 * Math.sin(1 + 3 * j)));
  for (let step = 0; step < (isLinear ? 3 : MAX_STEPS); step++) {
    const { jacobian, values, units, size } = linearised(summands, jets, state, h);
    if (!Number.isFinite(size + jacobian.norm())) return undefined;
    const {
      diagonal,
      leftSingularVectors: u,
      rightSingularVectors: v,
    } = new SingularValueDecomposition(jacobian, { autoTranspose: true });
    const rank = diagonal.filter((value) => value > ROUNDING).length;
    // The rank may be higher away from the solutions, so the residual must fall well below the
    // threshold at which the rank is judged.
    if (values.norm() <= (isLinear ? 1 : 1e-3) * ROUNDING * size) return rank;
    const shares = u.transpose().mmul(values);
    state = state.map((value, j) => {
      let change = 0;
      for (let k = 0; k < rank; k++) change += (v.get(j, k) * shares.get(k, 0)) / diagonal[k];
      return value - change * units[j];
    });
  }
  return isLinear ? Infinity : undefined;
}
