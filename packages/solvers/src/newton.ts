import { SolveError } from '@cutfem/expressions';
import { axpy, norm } from './vectors.js';

export interface NonlinearSystem {
  /** F(x). It may hold NaN where x is out of range: the step is then shortened. */
  residual(x: Float64Array): Float64Array;
  /** Solves F′(x) δ = −r. */
  step(x: Float64Array, r: Float64Array): Float64Array;
}

export interface NewtonOptions {
  /** It stops at a step this small beside the solution. Default 1e-10. */
  readonly tolerance?: number;
  /** Default 50. */
  readonly maxSteps?: number;
  readonly onStep?: (step: number, residual: number) => void;
}

export interface NewtonResult {
  readonly x: Float64Array;
  /** ‖F‖ at the start and after each step. */
  readonly residuals: readonly number[];
}

const SHORTEST_STEP = 2 ** -20;

/** Newton's method with a backtracking line search. */
export function newton(
  system: NonlinearSystem,
  start: Float64Array,
  options: NewtonOptions = {},
): NewtonResult {
  const { tolerance = 1e-10, maxSteps = 50 } = options;
  let x = start;
  let r = system.residual(x);
  const residuals = [norm(r)];
  const failure = (reason: string): SolveError =>
    new SolveError(
      `Newton's method diverged: ${reason}. The residual went from ` +
        `${residuals[0].toExponential(1)} to ${norm(r).toExponential(1)}. The problem may have ` +
        'no solution; otherwise give a closer initial guess or a smaller load.',
    );
  for (let step = 1; step <= maxSteps; step++) {
    const current = residuals[step - 1];
    if (current === 0) return { x, residuals };
    const direction = system.step(x, r);
    const relativeStep = norm(direction) / norm(x);
    // The residual may rise above the last one, but not above all the recent ones: a strict
    // decrease would crawl where penalty terms dominate the norm.
    const ceiling = Math.max(...residuals.slice(-3));
    for (let length = 1; ; length /= 2) {
      if (length < SHORTEST_STEP) throw failure(`step ${step} found no way to lower the residual`);
      const trial = x.slice();
      axpy(length, direction, trial);
      const trialResidual = system.residual(trial);
      const size = norm(trialResidual);
      // A small step that gains nothing has reached the level of rounding.
      const stalled = relativeStep < 1e-7 && size > current / 2;
      const converged = length === 1 && size < Infinity && (relativeStep <= tolerance || stalled);
      if (!converged && !(size <= (1 - 1e-4 * length) * ceiling)) continue;
      [x, r] = [trial, trialResidual];
      residuals.push(size);
      options.onStep?.(step, size);
      if (converged || (size <= 1e-14 * residuals[0] && norm(x) <= tolerance * norm(start))) {
        return { x, residuals };
      }
      break;
    }
  }
  throw failure(`it has not settled after ${maxSteps} steps`);
}
