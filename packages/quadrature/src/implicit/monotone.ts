// The common case of dimension reduction, without its search: one function that is monotone along
// every axis of a box in 3D. Each line then has at most one root, which the values at its ends
// bracket, and the roots on a whole set of parallel lines are found together.

import type { Kernel } from '@cutfem/expressions';
import type { Cell } from '../cell.js';
import { AXES, compose, type Frame, frameOf, ORIGIN } from '../frame.js';
import { gaussRule } from '../gauss.js';
import type { Rule } from '../rule.js';
import type { Batch } from './batch.js';
import type { LocalFunction } from './local-function.js';
import { extraPoints } from './reduction.js';
import { bend, MAX_BEND } from './refinement.js';
import type { Workspace } from './workspace.js';

export class MonotoneBox {
  /** From the turned box to physical space. */
  private readonly physical: Frame;

  private constructor(
    private readonly cell: Cell,
    private readonly kernel: Kernel,
    /** From the turned box to the cell's. In it, the shape lies towards the origin along every axis. */
    private readonly frame: Frame,
    /** The function times this is negative in the shape. */
    private readonly sign: number,
    private readonly bends: readonly number[],
    private readonly workspace: Workspace,
  ) {
    this.physical = compose(cell.frame, frame);
  }

  /** `f` must have been analysed on the cell, and `kernel` gives its value and gradient. */
  static of(
    cell: Cell,
    f: LocalFunction,
    kernel: Kernel,
    sign: number,
    workspace: Workspace,
  ): MonotoneBox | undefined {
    const slopes = AXES.map((axis) => f.leastSlope(axis));
    const order = [0, 1, 2].sort((i, j) => slopes[i] - slopes[j]);
    const bends = order.map((i) => bend(f, AXES[i]));
    if (!(bends[0] <= 2 * MAX_BEND && bends[1] <= MAX_BEND)) return undefined;
    const rises = AXES.map((axis) => sign * Math.sign(f.meanSlope(axis)));
    const origin = rises.map((rise) => (1 - rise) / 2);
    const frame = frameOf(
      origin,
      order.map((i) => ORIGIN.with(i, rises[i])),
    );
    return new MonotoneBox(cell, kernel, frame, sign, bends, workspace);
  }

  /**
   * A rule on the base, with the height of the surface over each point. `withFull` adds the points
   * whose whole line is in the shape, after the others.
   */
  private base(degree: number, withFull: boolean): Batch {
    const { kernel, physical, bends } = this;
    const [lines, base] = this.workspace.batches;
    const extra = extraPoints(3, bends[2]);
    const inner = gaussRule(Math.ceil((degree + 2) / 2) + extra);
    const outer = gaussRule(
      Math.ceil((degree + 3) / 2) + Math.max(extra, extraPoints(3, bends[1])),
    );

    // The base breaks where the surface meets the four edges along the first axis.
    base.count = 0;
    for (let edge = 0; edge < 4; edge++) base.push(0.5, edge & 1, edge >> 1);
    base.moveToRoots(kernel, physical, 0);
    const ends = base.t[0];
    const breaks = [0, ends[3], Math.min(ends[1], ends[2]), Math.max(ends[1], ends[2]), ends[0]];

    // Over each point, it meets the ceiling and then the floor.
    lines.count = 0;
    for (let i = withFull ? 1 : 2; i < breaks.length; i++) {
      const width = breaks[i] - breaks[i - 1];
      for (let p = 0; p < outer.points.length && width > 0; p++) {
        lines.weights[lines.count] = width * outer.weights[p];
        lines.push(breaks[i - 1] + width * outer.points[p], 0.5, 1);
        lines.push(breaks[i - 1] + width * outer.points[p], 0.5, 0);
      }
    }
    lines.moveToRoots(kernel, physical, 1);

    base.count = 0;
    const addSegments = (isFull: boolean): void => {
      const [a, b] = lines.t;
      for (let k = 0; k < lines.count; k += 2) {
        const start = isFull ? 0 : b[k];
        const width = (isFull ? b[k] : b[k + 1]) - start;
        for (let q = 0; q < inner.points.length && width > 0; q++) {
          base.weights[base.count] = lines.weights[k] * width * inner.weights[q];
          base.push(a[k], start + width * inner.points[q], isFull ? 1 : 0.5);
        }
      }
    };
    addSegments(false);
    base.moveToRoots(kernel, physical, 2);
    if (withFull) addSegments(true);
    return base;
  }

  volume(degree: number, out: Rule): void {
    const { frame } = this;
    const { jacobian } = this.cell;
    const { points, weights } = gaussRule(Math.ceil((degree + 1) / 2));
    const base = this.base(degree, true);
    const [a, b, height] = base.t;
    for (let q = 0; q < base.count; q++) {
      const weight = jacobian * base.weights[q] * height[q];
      for (let k = 0; k < points.length && weight > 0; k++)
        out.push(frame, a[q], b[q], height[q] * points[k], weight * weights[k]);
    }
  }

  surface(degree: number, out: Rule): void {
    const { frame, physical, sign } = this;
    const base = this.base(degree, false);
    base.evaluate(this.kernel, physical);
    const { count, values } = base;
    const [a, b, height] = base.t;
    for (let q = 0; q < count; q++) {
      const gx = sign * values[count + q];
      const gy = sign * values[2 * count + q];
      const gz = sign * values[3 * count + q];
      const size = Math.sqrt(gx * gx + gy * gy + gz * gz);
      // dS = |∇f| / |∂f/∂t| times the base's measure.
      const rise = gx * physical[9] + gy * physical[10] + gz * physical[11];
      out.push(frame, a[q], b[q], height[q], (this.cell.jacobian * base.weights[q] * size) / rise);
      out.setNormal(out.count - 1, gx / size, gy / size, gz / size);
    }
  }
}
