import {
  constant,
  gradient,
  mul,
  normalVector,
  ONE,
  type Scalar,
  square,
  sub,
  sum,
  ZERO,
} from '@cutfem/expressions';
import type { Measure } from '@cutfem/meshes';
import { SparseMatrix, solveLinear } from '@cutfem/solvers';
import { checkFits, type Field } from './field.js';
import { type IntegralOptions, integrateGraphs, placeOf } from './functionals.js';
import { type Data, Lowering, type Value } from './scope.js';

export interface Norms {
  readonly l2: number;
  /** The seminorm: the L² norm of the gradient. */
  readonly h1: number;
}

export interface ErrorOptions extends Pick<IntegralOptions, 'order'> {
  /** The names in the exact solution. */
  readonly data?: Data;
  /** Default: the interior of the field's domain. On a surface, `h1` has the tangential gradient. */
  readonly over?: Measure;
  /** Whether to remove the error's mean. A field's own null modes are always removed. */
  readonly moduloConstants?: boolean;
}

/** The absolute errors of a field against an exact solution. */
export function errorNorms(field: Field, exact: Value, options: ErrorOptions = {}): Norms {
  const { space } = field;
  const { domain, set } = space;
  const measure =
    options.over ?? (set === domain.active ? domain.interior : domain.interior.on(set));
  const lowering = new Lowering(placeOf(measure));
  const target = lowering.lower(exact, [options.data ?? {}]);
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
    // The L² projection of the error on the modes.
    const size = modes.length;
    const products = integrals([error, ...modes].flatMap((a) => modes.map((b) => inner(a, b))));
    const gram = SparseMatrix.fromRows(size, size, (i, row) => {
      for (let j = 0; j < size; j++) row.add(j, products[(i + 1) * size + j]);
    });
    const { x } = solveLinear(gram, products.slice(0, size));
    error = error.map((item, c) =>
      sub(item, sum(modes.map((mode, k) => mul(constant(x[k]), mode[c])))),
    );
  }
  const n = normalVector(domain.spaceDim).items;
  const slopes = error.flatMap((item) => {
    const full = gradient(item, domain.spaceDim);
    return measure.parts.hasNormal
      ? full.map((entry, i) => sub(entry, mul(inner(full, n), n[i])))
      : full;
  });
  const [l2, h1] = integrals([sum(error.map(square)), sum(slopes.map(square))]).map(Math.sqrt);
  return { l2, h1 };
}
