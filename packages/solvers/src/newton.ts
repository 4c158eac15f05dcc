import { SolveError } from '@cutfem/expressions';
import { type Partition, UNDIVIDED } from './parallel/partition.js';
import { axpy } from './vectors.js';

/** The equations F(x) = 0. */
export interface NonlinearSystem {
  /** F(x). It may hold NaN where x is out of range: the step is then shortened. */
  residual(x: Float64Array): Float64Array;
  /** Solves F′(x) δ = −r. `number` counts the steps from 1. */
  step(x: Float64Array, r: Float64Array, number: number): Float64Array;
  /** Says that one whole step reaches the solution. */
  readonly isLinear?: boolean;
  /** Present if F is the gradient of an energy whose minimum is wanted. */
  readonly energy?: Energy;
}

export interface Energy {
  /** NaN where x is out of range. */
  at(x: Float64Array): number;
  /** Whether the last step had to shift F′ to make it positive definite, and so is shorter than Newton's. */
  readonly isShifted: boolean;
  /** At a stationary point that is no minimum: a direction along which the energy curves down. */
  descentFrom(x: Float64Array): Float64Array | undefined;
}

export interface NewtonOptions {
  /** It stops at a step this small beside the solution. Default 1e-10. */
  readonly tolerance?: number;
  /** Default 50. */
  readonly maxSteps?: number;
  /** For unknowns that are divided among ranks. */
  readonly partition?: Partition;
}

export interface NewtonResult {
  readonly x: Float64Array;
  /** ‖F‖ at the start and after each step. A linear system has none. */
  readonly residuals: readonly number[];
}

/** The line search gives up at this share of the step, or of the iterate if that is smaller. */
const SHORTEST_STEP = 2 ** -20;
/** From zero the iterate gives no scale, and a nearly singular F′ may overshoot by up to this factor. */
const LARGEST_OVERSHOOT = 1e60;
/** A step that must be shorter than this is judged by more than the residual's norm. */
const CRAWLING_STEP = 2 ** -4;
/** Armijo's share of the decrease that the slope promises. */
const SUFFICIENT = 1e-4;
const MAX_DOUBLINGS = 60;

interface Point {
  readonly x: Float64Array;
  readonly r: Float64Array;
  /** ‖r‖ */
  readonly size: number;
  readonly energy: number;
}

function moved(x: Float64Array, length: number, direction: Float64Array): Float64Array {
  const next = x.slice();
  axpy(length, direction, next);
  return next;
}

/** Doubles a step for as long as the energy falls. */
function lengthened(energy: Energy, x: Float64Array, direction: Float64Array): Float64Array {
  let [length, lowest] = [1, energy.at(moved(x, 1, direction))];
  for (let k = 0; k < MAX_DOUBLINGS; k++, length *= 2) {
    const next = energy.at(moved(x, 2 * length, direction));
    if (!(next < lowest)) break;
    lowest = next;
  }
  return moved(x, length, direction);
}

/** Newton's method with a backtracking line search, on the residual's norm or on an energy. */
export function newton(
  system: NonlinearSystem,
  start: Float64Array,
  options: NewtonOptions = {},
): NewtonResult {
  const { tolerance = 1e-10, maxSteps = 50, partition = UNDIVIDED } = options;
  const { energy } = system;
  if (system.isLinear)
    return { x: moved(start, 1, system.step(start, system.residual(start), 1)), residuals: [] };

  const norm = (v: Float64Array): number => Math.sqrt(partition.dot(v, v));
  const pointAt = (x: Float64Array): Point => {
    const r = system.residual(x);
    return { x, r, size: norm(r), energy: energy?.at(x) ?? 0 };
  };
  let point = pointAt(start);
  const residuals = [point.size];
  const failure = (reason: string): SolveError =>
    new SolveError(
      `Newton's method diverged: ${reason}. The residual went from ` +
        `${residuals[0].toExponential(1)} to ${point.size.toExponential(1)}. The ` +
        `${energy ? 'energy may have no minimum' : 'problem may have no solution'}; ` +
        'otherwise give a closer initial guess or a smaller load.',
    );

  /** The next point along a direction, and whether it is the solution. */
  const search = (direction: Float64Array, step: number): [Point, boolean] => {
    const relativeStep = norm(direction) / norm(point.x);
    const shortest = SHORTEST_STEP / Math.min(Math.max(1, relativeStep), LARGEST_OVERSHOOT);
    // The residual may rise above the last one, but not above all the recent ones: a strict
    // decrease would crawl where penalty terms dominate the norm.
    const ceiling = Math.max(...residuals.slice(-3));
    const slope = partition.dot(point.r, direction);
    const isBetter = (trial: Point, length: number): boolean => {
      if (!energy) {
        if (trial.size < (1 - SUFFICIENT * length) * ceiling) return true;
        // Where F′ is nearly singular the norm allows only tiny steps. One that has not passed the
        // zero of F·δ is progress all the same: it lowers the energy, if F has one.
        return length < CRAWLING_STEP && partition.dot(trial.r, direction) * slope > 0;
      }
      // Near the minimum, rounding hides the energy's fall but not the residual's.
      if (!energy.isShifted && trial.size <= point.size / 2) return true;
      return trial.size < Infinity && trial.energy < point.energy + SUFFICIENT * length * slope;
    };
    for (let length = 1; length >= shortest; ) {
      const trial = pointAt(moved(point.x, length, direction));
      // A small step that gains nothing has reached the level of rounding.
      const isStalled = relativeStep < 1e-7 && trial.size > point.size / 2;
      if (length === 1 && trial.size < Infinity && (relativeStep <= tolerance || isStalled))
        return [trial, true];
      if (isBetter(trial, length)) {
        const mayGoOn = energy?.isShifted && length === 1;
        return [mayGoOn ? pointAt(lengthened(energy, point.x, direction)) : trial, false];
      }
      length /= trial.size > 1e6 * ceiling ? 16 : 2;
    }
    throw failure(`step ${step} found no way to lower the ${energy ? 'energy' : 'residual'}`);
  };

  for (let step = 1; step <= maxSteps; step++) {
    let isSettled = point.size === 0;
    if (!isSettled) {
      [point, isSettled] = search(system.step(point.x, point.r, step), step);
      residuals.push(point.size);
      // Where the solution is zero, no step is small beside it.
      isSettled ||= point.size <= 1e-14 * residuals[0] && norm(point.x) <= tolerance * norm(start);
    }
    if (!isSettled) continue;
    const descent = energy?.descentFrom(point.x);
    if (!energy || !descent) return { x: point.x, residuals };
    point = pointAt(lengthened(energy, point.x, descent));
  }
  throw failure(`it has not settled after ${maxSteps} steps`);
}
