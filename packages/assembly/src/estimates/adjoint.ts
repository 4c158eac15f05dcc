// The adjoint problems of some goals: each solution says how much a residual at each place changes its goal.

import { constant, mul, neg, rewrite, type Scalar, variable } from '@cutfem/expressions';
import { genericVector } from '@cutfem/solvers';
import type { WeakForm } from '../language/form.js';
import { type Parameter, parameter } from '../language/parameter.js';
import { type FieldSymbol, fieldSymbol, Jet, ParameterValue } from '../language/symbols.js';
import type { Integrand } from '../language/term.js';
import type { PreparedForm } from '../prepared/prepared-form.js';
import { vectorOf } from '../system/assembler.js';
import type { GoalTerm } from './goal.js';

/** All of the problems as one form, whose unknowns stand for the solution of the one that is chosen. */
export interface Adjoints {
  readonly terms: readonly Integrand[];
  /** 1 for the chosen goal, and 0 for the others. */
  readonly choice: Parameter;
  /** By goal: the coefficients of its solution, and the error that rounding makes in it. */
  readonly solutions: readonly { readonly z: Float64Array; readonly rounding: number }[];
  /** By goal: the sum of the sizes of what each coefficient adds to it. */
  readonly grossValues: readonly number[];
}

/** A function that puts known coefficients in the place of the unknowns. */
export function atState(state: Float64Array): (formula: Scalar) => Scalar {
  const known = new Map<FieldSymbol, FieldSymbol>();
  return (formula) =>
    rewrite(formula, ({ variable: jet }) => {
      if (!(jet instanceof Jet) || jet.field.role !== 'unknown') return undefined;
      const symbol =
        known.get(jet.field) ?? fieldSymbol({ ...jet.field, role: 'known', coefficients: state });
      known.set(jet.field, symbol);
      return variable(jet.of(symbol));
    });
}

/** Moved by a trace of noise, since a norm such as the von Mises stress has no derivative at exactly zero. */
export function offZero(state: Float64Array): Float64Array {
  return genericVector(state.length).map(
    (noise, i) => state[i] + noise * (1e-14 * state[i] + 1e-50),
  );
}

function transposed(
  { terms, partners }: WeakForm,
  atSolution: (formula: Scalar) => Scalar,
): Integrand[] {
  const swapped = (jet: Jet): Jet => jet.of(partners.get(jet.field) as FieldSymbol);
  return terms
    .filter(({ jacobian }) => jacobian.length > 0)
    .map(({ measure, orders, used, jacobian: own }) => {
      const jacobian = own.map(({ test, trial, coefficient }) => ({
        test: swapped(trial),
        trial: swapped(test),
        coefficient: atSolution(coefficient),
      }));
      const residual = jacobian.map(({ test, trial, coefficient }) => ({
        test,
        coefficient: mul(coefficient, variable(trial)),
      }));
      return { measure, orders, used, residual, jacobian };
    });
}

/** Solves the form transposed, and linearised at the coefficients `state`, with each goal's derivative as its load. */
export function solveAdjoints(
  prepared: PreparedForm,
  state: Float64Array,
  goals: readonly (readonly GoalTerm[])[],
  tolerances: readonly number[],
): Adjoints {
  const atSolution = atState(offZero(state));
  const choice = parameter(goals.map(() => 0));
  const times = (factor: Scalar, term: GoalTerm): GoalTerm => ({
    ...term,
    residual: term.residual.map(({ test, coefficient }) => ({
      test,
      coefficient: mul(factor, atSolution(coefficient)),
    })),
  });
  const loads = goals.map((terms) =>
    vectorOf(
      terms.map((term) => times(constant(-1), term)),
      state.length,
    ),
  );
  const chosen = goals.flatMap((terms, k) =>
    terms
      .filter(({ at }) => !at)
      .map((term) => times(neg(variable(new ParameterValue(choice, k))), term)),
  );
  return {
    terms: [...transposed(prepared.form, atSolution), ...chosen],
    choice,
    grossValues: loads.map((load) =>
      load.reduce((total, own, i) => total + Math.abs(own * state[i]), 0),
    ),
    solutions: prepared.adjoints(state, loads, tolerances),
  };
}
