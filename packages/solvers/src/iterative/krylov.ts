import { checkOptions, InputError, SolveError } from '@cutfem/expressions';
import { axpy, dot, norm, type Operator, residual, scale } from '../vectors.js';

/**
 * Options of `cg`, `minres` and `gmres`. Each starts from zero, and throws a `SolveError` unless it
 * converges.
 */
export interface KrylovOptions {
  /**
   * An approximate inverse. CG and MINRES need it symmetric positive definite. By default there is
   * none.
   */
  readonly preconditioner?: Operator;
  /** The wanted ‖b − Ax‖ / ‖b‖. Default 1e-10. */
  readonly tolerance?: number;
  /** Default 1000. */
  readonly maxIterations?: number;
  /** The size of A's entries in each row. With it, a residual at the level of rounding counts as converged. */
  readonly rowSizes?: Float64Array;
  /** Called after each iteration, with its number and an estimate of the relative residual. */
  readonly onIteration?: (iteration: number, residual: number) => void;
}

/** The converged answer of an iterative solver. */
export interface KrylovResult {
  /** The solution. */
  readonly x: Float64Array;
  /** The number taken, over all restarts. */
  readonly iterations: number;
  /** ‖b − Ax‖ / ‖b‖, computed afresh from x. */
  readonly residual: number;
}

/** Improves x, whose residual is r, while `proceed` accepts the estimates of the residual's norm. */
type Cycle = (
  a: Operator,
  precondition: Operator,
  x: Float64Array,
  r: Float64Array,
  proceed: (estimate: number) => boolean,
) => void;

/** The residual that rounding alone leaves: a few ε ‖ |A| |x| ‖. */
export function roundingResidual(rowSizes: Float64Array, x: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += (rowSizes[i] * x[i]) ** 2;
  return 8 * Number.EPSILON * Math.sqrt(sum);
}

export const DEFAULT_TOLERANCE = 1e-10;

/** Restarts a method until the true residual, and not its recurrence, meets the tolerance. */
function iterate(
  name: string,
  cycle: Cycle,
  a: Operator,
  b: Float64Array,
  options: KrylovOptions,
): KrylovResult {
  checkOptions(name, options, [
    'preconditioner',
    'tolerance',
    'maxIterations',
    'rowSizes',
    'onIteration',
  ]);
  if (typeof a?.apply !== 'function' || !Number.isInteger(a.rows))
    throw new InputError(`${name} needs a matrix or an operator, such as assemble(form).matrix.`);
  if (b?.length !== a.rows) throw new InputError(`The right-hand side must be ${a.rows} numbers.`);
  const { tolerance = DEFAULT_TOLERANCE, maxIterations = 1000, rowSizes } = options;
  const precondition = options.preconditioner ?? { rows: a.rows, apply: (u, v) => v.set(u) };
  const x = new Float64Array(a.rows);
  const r = b.slice();
  const size = norm(b);
  if (size === 0) return { x, iterations: 0, residual: 0 };
  let iterations = 0;
  for (;;) {
    cycle(a, precondition, x, r, (estimate) => {
      options.onIteration?.(iterations + 1, estimate / size);
      return ++iterations < maxIterations && estimate > tolerance * size;
    });
    const left = residual(a, x, b, r);
    const floor = rowSizes ? Math.min(roundingResidual(rowSizes, x), 1e-5 * size) : 0;
    if (left <= Math.max(tolerance * size, floor)) return { x, iterations, residual: left / size };
    if (iterations >= maxIterations || !Number.isFinite(left)) {
      throw new SolveError(
        `${name} did not converge: the relative residual is ${(left / size).toExponential(1)} ` +
          `after ${iterations} iterations. The matrix may be singular; try a direct solver.`,
      );
    }
  }
}

/** p = z + β p */
function turn(p: Float64Array, beta: number, z: Float64Array): void {
  for (let i = 0; i < p.length; i++) p[i] = z[i] + beta * p[i];
}

/** A step along p, whose image is q, in one pass. Returns the new r·r. */
function advance(
  step: number,
  p: Float64Array,
  q: Float64Array,
  x: Float64Array,
  r: Float64Array,
): number {
  let squares = 0;
  for (let i = 0; i < x.length; i++) {
    x[i] += step * p[i];
    const left = r[i] - step * q[i];
    r[i] = left;
    squares += left * left;
  }
  return squares;
}

const cgCycle: Cycle = (a, precondition, x, r, proceed) => {
  const p = new Float64Array(a.rows);
  const q = new Float64Array(a.rows);
  let previous = Infinity;
  let squares: number;
  do {
    precondition.apply(r, q);
    const rho = dot(r, q);
    turn(p, rho / previous, q);
    a.apply(p, q);
    const energy = dot(p, q);
    if (!(energy > 0 && rho > 0)) {
      throw new SolveError('CG broke down: the matrix is not positive definite.', 'indefinite');
    }
    squares = advance(rho / energy, p, q, x, r);
    previous = rho;
  } while (proceed(Math.sqrt(squares)));
};

/** Paige and Saunders' method: preconditioned Lanczos with a running QR factorisation. */
const minresCycle: Cycle = (a, precondition, x, r, proceed) => {
  const fresh = (): Float64Array => new Float64Array(a.rows);
  let [vOld, v, vNew] = [fresh(), fresh(), fresh()];
  v.set(r);
  let [z, zNew, wOld, w] = [fresh(), fresh(), fresh(), fresh()];
  const length = (u: Float64Array, out: Float64Array): number => {
    precondition.apply(u, out);
    const square = dot(u, out);
    if (square >= 0) return Math.sqrt(square);
    throw new SolveError(
      'MINRES broke down: its preconditioner is not positive definite.',
      'indefinite',
    );
  };
  let beta = length(v, z);
  let eta = beta;
  // The recurrence tracks the preconditioner's norm; this converts to the Euclidean one.
  const conversion = norm(r) / beta;
  let [cosOld, cos, sinOld, sin] = [1, 1, 0, 0];
  do {
    scale(1 / beta, v);
    scale(1 / beta, z);
    a.apply(z, vNew);
    const alpha = dot(vNew, z);
    axpy(-alpha, v, vNew);
    axpy(-beta, vOld, vNew);
    const betaNew = length(vNew, zNew);
    const unrotated = cos * alpha - cosOld * sin * beta;
    const diagonal = Math.hypot(unrotated, betaNew);
    const above = sin * alpha + cosOld * cos * beta;
    const twoAbove = sinOld * beta;
    [cosOld, cos, sinOld, sin] = [cos, unrotated / diagonal, sin, betaNew / diagonal];
    for (let i = 0; i < x.length; i++) {
      wOld[i] = (z[i] - twoAbove * wOld[i] - above * w[i]) / diagonal;
    }
    axpy(cos * eta, wOld, x);
    eta *= -sin;
    beta = betaNew;
    [wOld, w, z, zNew] = [w, wOld, zNew, z];
    [vOld, v, vNew] = [v, vNew, vOld];
  } while (proceed(Math.abs(eta) * conversion));
};

const GMRES_RESTART = 60;

/** Preconditioned on the right, so that it minimises the true residual. */
const gmresCycle: Cycle = (a, precondition, x, r, proceed) => {
  const z = new Float64Array(a.rows);
  const basis = [r.slice()];
  const rhs = [norm(r)];
  scale(1 / rhs[0], basis[0]);
  const triangle: number[][] = [];
  const rotations: [cos: number, sin: number][] = [];
  do {
    const k = triangle.length;
    const w = new Float64Array(a.rows);
    precondition.apply(basis[k], z);
    a.apply(z, w);
    const column = basis.map((v) => {
      const projection = dot(w, v);
      axpy(-projection, v, w);
      return projection;
    });
    const below = norm(w);
    if (below > 0) scale(1 / below, w);
    basis.push(w);
    for (const [i, [cos, sin]] of rotations.entries()) {
      const upper = column[i];
      column[i] = cos * upper + sin * column[i + 1];
      column[i + 1] = cos * column[i + 1] - sin * upper;
    }
    const diagonal = Math.hypot(column[k], below);
    rotations.push([column[k] / diagonal, below / diagonal]);
    rhs.push((-below / diagonal) * rhs[k]);
    rhs[k] *= column[k] / diagonal;
    column[k] = diagonal;
    triangle.push(column);
  } while (proceed(Math.abs(rhs[triangle.length])) && triangle.length < GMRES_RESTART);

  r.fill(0);
  for (let k = triangle.length - 1; k >= 0; k--) {
    const weight = rhs[k] / triangle[k][k];
    for (let i = 0; i < k; i++) rhs[i] -= triangle[k][i] * weight;
    axpy(weight, basis[k], r);
  }
  precondition.apply(r, z);
  axpy(1, z, x);
};

/** Conjugate gradients, for a symmetric positive definite operator. */
export function cg(a: Operator, b: Float64Array, options: KrylovOptions = {}): KrylovResult {
  return iterate('CG', cgCycle, a, b, options);
}

/** For a symmetric operator that may be indefinite. */
export function minres(a: Operator, b: Float64Array, options: KrylovOptions = {}): KrylovResult {
  return iterate('MINRES', minresCycle, a, b, options);
}

/** For any operator. It restarts every 60 iterations. */
export function gmres(a: Operator, b: Float64Array, options: KrylovOptions = {}): KrylovResult {
  return iterate('GMRES', gmresCycle, a, b, options);
}
