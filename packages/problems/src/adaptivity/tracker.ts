// Follows one output from grid to grid, and judges how well it is known.

import { type GoalError, mayBeSingular, type Numbers, type SmallFeatures } from '@cutfem/assembly';
import { probeTolerance } from '@cutfem/meshes';
import type { SolvedProblem } from '../analyses/run.js';
import { byComponent } from '../convergence/converge.js';
import { entriesOf, estimated, type OutputEstimate, sizeOf } from './result.js';

/** What a grid says of all outputs alike. */
export interface Circumstances {
  readonly solved: SolvedProblem;
  readonly features: SmallFeatures;
  /** The share by which quadrature may put any output off. */
  readonly floor: number;
  /** Where that arises, by element. */
  readonly floorShares: Float64Array;
  /** Whether the grid has grown enough that an output which still cannot be told from zero is called that. */
  readonly isSearched: boolean;
}

interface Step {
  readonly value: Numbers;
  /** The residual's bound, before any calibration. */
  readonly bound: number;
  /** The size of the cell in which most of the error arises, or that holds the probe. */
  readonly size: number;
}

/** Refinement goes on to this share of the tolerance, since a bound that is not calibrated may be a little low. */
const MARGIN = 0.9;
/** The range of the factor on a residual's bound, and the margin on one that is below 1. */
const [LEAST_FACTOR, MOST_FACTOR, SAFETY] = [0.4, 10, 1.25];
/** A grid whose bound is above this share of the value says nothing of the finer ones. */
const ROUGHEST = 0.25;
/** An iterative solver leaves about this relative error. */
const NOISE = 2e-11;
/** A value below this share of its natural size has cancelled. */
const CANCELLED = 1e-9;
/** A singularity shows once the cells at it have shrunk by this factor. */
const ZOOM = 12;
/** An edge makes no stress grow faster than this power of 1/h. What does is a layer that is not yet resolved. */
const STEEPEST = 0.8;
/** Below this share of the box, nothing is left to resolve. */
const SMALLEST = 1e-7;

export class Tracker {
  estimate: OutputEstimate = estimated(Infinity, 1, 'unfinished');
  /** By how much its error exceeds what it may be, if a finer grid would help. Otherwise 0. */
  excess = 0;
  /** Where its error arises, by element. */
  shares: Float64Array = new Float64Array(0);
  private readonly steps: Step[] = [];

  constructor(
    private readonly tolerance: number,
    /** The point of a probe. */
    readonly at?: readonly number[],
  ) {}

  update(value: Numbers, found: GoalError, circumstances: Circumstances): void {
    const { tolerance, at } = this;
    const { solved, floor, floorShares, isSearched } = circumstances;
    const { domain } = solved;
    const size = sizeOf(value);
    const worst = at
      ? domain.locate(at).element
      : found.shares.reduce((most, own, e, all) => (own > all[most] ? e : most), 0);
    this.steps.push({ value, bound: found.error, size: domain.sizeOf(worst) });
    const factor = this.calibration();
    const bound = factor * found.error;
    const isSmall = size < 3 * (bound + found.rounding) || size < 1e-6 * found.gross;
    const scale = isSmall ? found.scale() : size;
    const lasting = found.rounding + NOISE * size;
    const error = bound + floor * Math.max(size, size < 1e-6 * scale ? scale : 0) + lasting;
    this.shares = found.shares.map(
      (own, e) => (own * bound) / (found.error || 1) + size * floorShares[e],
    );
    this.excess = 0;
    const isZero =
      size <= CANCELLED * scale
        ? error <= tolerance * scale
        : size <= error && error <= (isSearched ? tolerance / 10 : CANCELLED) * scale;
    if (this.estimate.status === 'diverging')
      this.estimate = { ...this.estimate, ...estimated(error, size, 'diverging') };
    else if (isZero) this.estimate = estimated(Math.max(error, size), size, 'zero');
    else if (error <= tolerance * size) {
      this.estimate = estimated(error, size, 'converged');
      if (factor >= 1 && error - lasting > MARGIN * tolerance * size)
        this.excess = error / (MARGIN * tolerance * size);
    } else {
      const place = at ?? domain.centreOf(worst).slice(0, domain.spaceDim);
      const isSingular = this.isSingular(place, worst, circumstances);
      this.estimate = {
        ...estimated(error, size, isSingular ? 'diverging' : 'unfinished'),
        ...(isSingular && { singularAt: place }),
      };
      const target = Math.max(MARGIN * tolerance * size, size <= error ? error / 8 : 0);
      if (!isSingular && lasting < target) this.excess = error / target;
    }
  }

  /** Says that the grid misses a feature whose effect no residual shows, so that the estimate cannot be trusted. */
  doubt(): void {
    if (this.estimate.status === 'diverging') return;
    this.estimate = estimated(Infinity, 1, 'unfinished');
    this.excess = Math.max(this.excess, 16);
  }

  /**
   * The factor on the residual's bound. If the error is a steady share of the bound, that share is the
   * change in the value over the fall in the bound. It is trusted to lower the estimate only if the
   * value has moved the same way twice.
   */
  private calibration(): number {
    const falls = [this.steps[this.steps.length - 1]];
    for (const step of this.steps.toReversed())
      if (falls.length < 3 && step.bound > 1.5 * falls[falls.length - 1].bound) falls.push(step);
    const changes = falls
      .slice(1)
      .map((step, k) => entriesOf(byComponent([step.value, falls[k].value], ([a, b]) => b - a)));
    const shares = changes.map(
      (change, k) => Math.hypot(...change) / (falls[k + 1].bound - falls[k].bound),
    );
    const isSteady =
      changes.length === 2 &&
      falls[2].bound < ROUGHEST * sizeOf(falls[0].value) &&
      changes[0].reduce((sum, own, i) => sum + own * changes[1][i], 0) > 0;
    const lowered = isSteady ? Math.max(LEAST_FACTOR, SAFETY * Math.max(...shares)) : 1;
    return Math.min(MOST_FACTOR, Math.max(Math.min(1, lowered), shares[0] ?? 0));
  }

  /** Whether it has grown, and its error has not fallen, while the cells closed in on an edge. */
  private isSingular(
    place: readonly number[],
    element: number,
    { solved: { domain, form }, features }: Circumstances,
  ): boolean {
    const last = this.steps[this.steps.length - 1];
    const earlier = this.steps.slice(0, -2).findLast(({ size }) => size >= ZOOM * last.size);
    if (!earlier || last.bound < 0.7 * earlier.bound) return false;
    const reach = probeTolerance(domain.mesh);
    if (last.size < (SMALLEST / 1e-5) * reach) return true;
    const growth =
      Math.log(sizeOf(last.value) / sizeOf(earlier.value)) / Math.log(earlier.size / last.size);
    if (!(growth > 0.02 && growth < STEEPEST)) return false;
    if (
      features.all(domain, domain.active.filter((own) => own === element).grown).elements.length > 0
    )
      return false;
    if (!this.at) return mayBeSingular(form, place, 2 * last.size) ?? false;
    // A fillet is no edge, however small, so the smallest ball that reaches the surface decides.
    return (
      mayBeSingular(form, place, reach / 100) ??
      mayBeSingular(form, place, reach / 10) ??
      mayBeSingular(form, place, reach) ??
      false
    );
  }
}
