import type { Kernel } from '@cutfem/expressions';
import type { Frame } from '../frame.js';
import { MAX_ORDER } from '../rule.js';

/** Five intervals with three segments each, and the most Gauss points that any order needs. */
const CAPACITY = 15 * (MAX_ORDER / 2 + 8) ** 2;

/** Points of a `MonotoneBox`, and the function's value and physical gradient at them. */
export class Batch {
  count = 0;
  readonly t = [0, 1, 2].map(() => new Float64Array(CAPACITY));
  readonly weights = new Float64Array(CAPACITY);
  private readonly x = [0, 1, 2].map(() => new Float64Array(CAPACITY));
  /** Entry k of point q is at `k * count + q`. */
  readonly values = new Float64Array(4 * CAPACITY);

  push(a: number, b: number, c: number): void {
    this.t[0][this.count] = a;
    this.t[1][this.count] = b;
    this.t[2][this.count++] = c;
  }

  evaluate(kernel: Kernel, frame: Frame): void {
    const { count, x } = this;
    const [a, b, c] = this.t;
    for (let i = 0; i < 3; i++) {
      const out = x[i];
      for (let q = 0; q < count; q++)
        out[q] = frame[i] + frame[3 + i] * a[q] + frame[6 + i] * b[q] + frame[9 + i] * c[q];
    }
    kernel(count, x, this.values, count);
  }

  /** Newton's method along an axis. A point whose line has no root stops at the end nearest to one. */
  moveToRoots(kernel: Kernel, frame: Frame, axis: number): void {
    const { count, values } = this;
    const t = this.t[axis];
    const at = 3 + 3 * axis;
    // Convergence is quadratic, so a step this small leaves only rounding.
    for (let i = 0, largest = 1; i < 30 && largest > 1e-8; i++) {
      this.evaluate(kernel, frame);
      largest = 0;
      for (let q = 0; q < count; q++) {
        const slope =
          values[count + q] * frame[at] +
          values[2 * count + q] * frame[at + 1] +
          values[3 * count + q] * frame[at + 2];
        const next = Math.min(1, Math.max(0, t[q] - values[q] / slope));
        largest = Math.max(largest, Math.abs(next - t[q]));
        t[q] = next;
      }
    }
  }
}
