import {
  describeShape,
  InputError,
  nodesOf,
  partial,
  rewrite,
  type Scalar,
  substitute,
  type Tensor,
  variable,
  variablesOf,
  ZERO,
} from '@cutfem/expressions';
import type { Measure } from '@cutfem/meshes';
import { sideFor } from '../evaluation/field-tables.js';
import { type FieldSymbol, Jet } from './symbols.js';

/** One summand of an integrand, which is Σ coefficient·test. */
export interface ResidualSummand {
  readonly test: Jet;
  readonly coefficient: Scalar;
}

/** One summand of an integrand's derivative by the unknowns, which is Σ coefficient·test·trial. */
export interface JacobianSummand extends ResidualSummand {
  readonly trial: Jet;
}

export interface Linearisation {
  readonly residual: readonly ResidualSummand[];
  /** The residual where the unknowns are zero. */
  readonly load: readonly ResidualSummand[];
  readonly jacobian: readonly JacobianSummand[];
  /** Whether the Jacobian is the same at every state. */
  readonly isLinear: boolean;
}

export function jetsOf(formulas: readonly Scalar[], role: FieldSymbol['role']): Jet[] {
  return variablesOf(formulas).filter(
    (input): input is Jet => input instanceof Jet && input.field.role === role,
  );
}

export function withoutJets(formula: Scalar, jets: readonly Jet[]): Scalar {
  return substitute(formula, new Map(jets.map(({ key }) => [key, ZERO])));
}

const isNonzero = ({ coefficient }: ResidualSummand): boolean => coefficient.value !== 0;

/**
 * Whether a jet appears in a comparison or a floor. Their derivative is zero although they are not
 * constant, so derivatives alone would take them for linear.
 */
export function hasConditionOn(formula: Scalar, role: FieldSymbol['role']): boolean {
  const steps = nodesOf([formula]).filter(
    ({ op }) => op === 'less' || op === 'equal' || op === 'floor',
  );
  return jetsOf(steps, role).length > 0;
}

/** The graph with the side of the measure written into each of its jets. */
export function withSides(formula: Scalar, measure: Measure): Scalar {
  return rewrite(formula, ({ variable: input }) =>
    input instanceof Jet ? variable(input.onSide(sideFor(input, measure))) : undefined,
  );
}

/** Undoes that, so that a formula of the domain can be put on either side of a surface. */
export function withoutSides(formula: Scalar): Scalar {
  return rewrite(formula, ({ variable: input }) =>
    input instanceof Jet ? variable(input.onSide(undefined)) : undefined,
  );
}

/** Differentiates an integrand by its test functions, and the result by its unknowns. */
export function linearise({ shape, items }: Tensor, measure: Measure): Linearisation {
  if (shape.length > 0) {
    throw new InputError(
      `Shape mismatch: the integrand on ${measure.name} must be a scalar, not ${describeShape(shape)}.`,
    );
  }
  const integrand = withSides(items[0], measure);
  const tests = jetsOf([integrand], 'test');
  const residual = tests
    .map((test) => ({ test, coefficient: partial(integrand, test) }))
    .filter(isNonzero);
  const coefficients = residual.map(({ coefficient }) => coefficient);
  if (jetsOf(coefficients, 'test').length > 0 || hasConditionOn(integrand, 'test')) {
    throw new InputError(`The integrand on ${measure.name} must be linear in the test functions.`, {
      subject: 'form',
    });
  }
  if (withoutJets(integrand, tests).value !== 0) {
    throw new InputError(`A term of the integrand on ${measure.name} has no test function.`, {
      subject: 'form',
    });
  }
  const trials = jetsOf([integrand], 'unknown');
  const jacobian = residual
    .flatMap(({ test, coefficient }) =>
      jetsOf([coefficient], 'unknown').map((trial) => ({
        test,
        trial,
        coefficient: partial(coefficient, trial),
      })),
    )
    .filter(isNonzero);
  const load = residual
    .map(({ test, coefficient }) => ({ test, coefficient: withoutJets(coefficient, trials) }))
    .filter(isNonzero);
  const varies =
    jetsOf(
      jacobian.map(({ coefficient }) => coefficient),
      'unknown',
    ).length > 0;
  return { residual, load, jacobian, isLinear: !varies && !hasConditionOn(integrand, 'unknown') };
}
