import {
  checkOptions,
  constant,
  gradient,
  InputError,
  mul,
  normalVector,
  ONE,
  type Scalar,
  square,
  sub,
  sum,
  ZERO,
} from '@cutfem/expressions';
import type { Measure, PointRule } from '@cutfem/meshes';
import { SparseMatrix, solveLinear } from '@cutfem/solvers';
import type { Field } from '../fields/field.js';
import { checkFits } from '../fields/nodal-values.js';
import { evaluateAll } from '../fields/probes.js';
import { differencedCallback } from '../language/callback-slopes.js';
import { type Data, Lowering, placeOf, type Value } from '../language/scope.js';
import { type IntegralOptions, integrateGraphs } from './integrals.js';

/** The sizes of a function, such as an error. */
export interface Norms {
  /** The L² norm, over all components. */
  readonly l2: number;
  /** The H¹ seminorm: the L² norm of the gradient. */
  readonly h1: number;
}

/** The options of {@link errorNorms}. */
export interface ErrorNormOptions extends Pick<IntegralOptions, 'order'> {
  /** The names in the exact solution. */
  readonly data?: Data;
  /** Default: the interior of the field's domain. On a surface, `h1` has the tangential gradient. */
  readonly over?: Measure;
  /**
   * Whether to remove the error's mean. Default false, but a field's own null modes are always
   * removed.
   */
  readonly moduloConstants?: boolean;
}

/**
 * The coefficients of an error's L² projection on some modes. `products` holds the error's product
 * with each mode, and then the modes' Gram matrix by rows.
 */
function projectionFrom(products: ArrayLike<number>, size: number): Float64Array {
  const gram = SparseMatrix.fromRows(size, size, (i, row) => {
    for (let j = 0; j < size; j++) row.add(j, products[(i + 1) * size + j]);
  });
  return solveLinear(
    gram,
    Float64Array.from({ length: size }, (_, j) => products[j]),
  ).x;
}

/**
 * The absolute errors of a field against an exact solution. A callback's gradient is taken by finite
 * differences, to about ten digits, and it need be defined only inside the domain.
 */
export function errorNorms(field: Field, exact: Value, options: ErrorNormOptions = {}): Norms {
  checkOptions('errorNorms', options, ['data', 'over', 'moduloConstants', 'order']);
  const { space } = field;
  const { domain, set } = space;
  const measure =
    options.over ?? (set === domain.active ? domain.interior : domain.interior.on(set));
  const lowering = new Lowering({
    ...placeOf(measure),
    callbackValue: (name, callback) => differencedCallback(name, callback, measure),
  });
  const target = lowering.lower(exact, [options.data ?? {}], 'the exact solution');
  checkFits(target, space, 'the exact solution');
  const integrals = (formulas: Scalar[]): Float64Array =>
    integrateGraphs(measure, formulas, lowering.used, options.order).values;
  const inner = (a: readonly Scalar[], b: readonly Scalar[]): Scalar =>
    sum(a.map((item, c) => mul(item, b[c])));

  let error = lowering.lower(field, []).items.map((item, c) => sub(item, target.items[c]));
  const modes = field.nullModes.map((mode) => lowering.lower(mode, []).items);
  if (options.moduloConstants && modes.length === 0) {
    modes.push(...error.map((_, k) => error.map((__, c) => (c === k ? ONE : ZERO))));
  }
  if (modes.length > 0) {
    const products = integrals([error, ...modes].flatMap((a) => modes.map((b) => inner(a, b))));
    const x = projectionFrom(products, modes.length);
    error = error.map((item, c) =>
      sub(item, sum(modes.map((mode, k) => mul(constant(x[k]), mode[c])))),
    );
  }
  const n = normalVector(domain.spaceDim).items;
  const slopes = error.flatMap((item) => {
    const full = gradient(item, domain.spaceDim);
    return measure.definition.hasNormal
      ? full.map((entry, i) => sub(entry, mul(inner(full, n), n[i])))
      : full;
  });
  const [l2, h1] = integrals([sum(error.map(square)), sum(slopes.map(square))]).map(Math.sqrt);
  return { l2, h1 };
}

/** At each of some points, a field's components and then their derivatives. */
function jetsAt(field: Field, points: PointRule['points']): number[][] {
  const { set, components, domain } = field.space;
  const values = Array.from({ length: components }, (_, c) => (components > 1 ? `u[${c}]` : 'u'));
  const axes = Array.from({ length: domain.spaceDim }, (_, axis) => axis);
  const slopes = values.flatMap((value) => axes.map((axis) => `grad(${value})[${axis}]`));
  return evaluateAll(set, [...values, ...slopes], points, { u: field }) as number[][];
}

/**
 * The norms of the difference of two fields that need not share a mesh, by a rule whose points lie
 * in both domains, such as one from `measureRule`. The first field's null modes are removed from it.
 */
export function differenceNorms(field: Field, other: Field, rule: PointRule): Norms {
  const { points, weights } = rule;
  const { components, domain } = field.space;
  if (other.space.components !== components || other.space.domain.spaceDim !== domain.spaceDim)
    throw new InputError('The two fields must have the same dimension and number of components.');
  if (points.length === 0 || points.length !== weights.length)
    throw new InputError('The rule needs some points, and a weight for each.');
  const product = (a: number[][], b: number[][], from = 0, to = components): number => {
    let total = 0;
    for (const [q, weight] of weights.entries())
      for (let k = from; k < to; k++) total += weight * a[q][k] * b[q][k];
    return total;
  };
  const minus = (a: number[][], b: number[][], share: number): number[][] =>
    a.map((jet, q) => jet.map((value, k) => value - share * b[q][k]));

  const [own, theirs, ...modes] = [field, other, ...field.nullModes].map((one) =>
    jetsAt(one, points),
  );
  let error = minus(own, theirs, 1);
  if (modes.length > 0) {
    const products = [error, ...modes].flatMap((a) => modes.map((b) => product(a, b)));
    for (const [k, share] of projectionFrom(products, modes.length).entries())
      error = minus(error, modes[k], share);
  }
  return {
    l2: Math.sqrt(product(error, error)),
    h1: Math.sqrt(product(error, error, components, error[0].length)),
  };
}
