import { mul, type Scalar, sum, variable } from '@cutfem/expressions';
import type { Measure } from '@cutfem/meshes';
import type { ElementCache } from '../system/element-cache.js';
import type { JacobianSummand, Linearisation, ResidualSummand } from './linearisation.js';
import type { Orders } from './order.js';
import type { Named } from './scope.js';

/** Element matrices and loads that outlive one form, because later ones have the same in some cells. */
export interface KeptElements {
  /** A key that is the same for a site in every form, or `undefined` if its integrals may differ. */
  keyOf(index: number): number | undefined;
  readonly matrices: ElementCache;
  readonly loads: ElementCache;
}

/** What the element loop integrates over a measure: a vector, a matrix, or both. */
export interface Integrand {
  readonly measure: Measure;
  readonly orders: Orders;
  /** The data that it is built from, for messages. */
  readonly used: readonly Named[];
  /** The vector's integrand. */
  readonly residual: readonly ResidualSummand[];
  /** The matrix's integrand. */
  readonly jacobian: readonly JacobianSummand[];
  readonly kept?: KeptElements;
}

/** One integral of a form, checked and differentiated. */
export interface Term extends Integrand, Linearisation {
  /** Present if the term is the variation of this energy density. */
  readonly energy?: Scalar;
}

/** A term with the unknowns taken as zero in its vector, which then costs less. */
export function atZero(term: Term): Integrand {
  return { ...term, residual: term.load };
}

/** A linear term's matrix times the state, as a vector that is integrated without that matrix. */
export function actionOf(term: Integrand): Integrand {
  // Summed for each test jet first, a stress stays symmetric under rounding, and does no work on a rotation.
  const tests = new Map(term.jacobian.map(({ test }) => [test.key, test]));
  const residual = [...tests.values()].map((test) => ({
    test,
    coefficient: sum(
      term.jacobian
        .filter((own) => own.test.key === test.key)
        .map(({ trial, coefficient }) => mul(coefficient, variable(trial))),
    ),
  }));
  return { ...term, residual, jacobian: [] };
}
