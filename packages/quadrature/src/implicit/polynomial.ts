import {
  add,
  COORDINATES,
  constant,
  mul,
  type Scalar,
  sub,
  sum,
  variable,
} from '@cutfem/expressions';
import type { Cell } from '../cell.js';
import type { ReferenceCell } from '../reference.js';
import type { Source } from './local-function.js';

/** A polynomial on a reference cell, by its coefficients of xⁱ yʲ zᵏ with i fastest. */
export class Polynomial implements Source {
  private readonly size: number;
  private readonly coefficients: Float64Array;
  private readonly shifted: Float64Array;
  private readonly reach = new Float64Array(4);
  private readonly rounding: number;

  /** The interpolant of values at `cell.lattice(degree)`. */
  constructor(
    private readonly cell: ReferenceCell,
    degree: number,
    values: readonly number[],
  ) {
    const size = degree + 1;
    const nodes = cell.lattice(degree);
    const c = new Float64Array(size ** cell.dim);
    const isNode = new Uint8Array(c.length);
    for (const [n, [i, j, k]] of nodes.entries()) {
      c[i + size * (j + size * k)] = values[n];
      isNode[i + size * (j + size * k)] = 1;
    }
    this.size = size;
    // Divided differences along each axis give the Newton form, on a simplex's nodes as on a box's.
    this.alongAxes((start, step) => {
      for (let order = 1; order < size; order++) {
        for (let i = degree; i >= order; i--) {
          const at = start + i * step;
          if (isNode[at]) c[at] = ((c[at] - c[at - step]) * degree) / order;
        }
      }
    });
    this.alongAxes((start, step) => {
      for (let node = degree - 1; node >= 0; node--) {
        for (let i = node; i < degree; i++)
          c[start + i * step] -= (node / degree) * c[start + (i + 1) * step];
      }
    });
    this.coefficients = c;
    this.shifted = new Float64Array(c.length);
    this.rounding = 4 * Number.EPSILON * c.reduce((total, value) => total + Math.abs(value), 0);
  }

  /** Visits every line of coefficients, one axis after another. */
  private alongAxes(visit: (start: number, step: number, axis: number) => void): void {
    const { size } = this;
    const total = size ** this.cell.dim;
    for (let axis = 0, step = 1; axis < this.cell.dim; axis++, step *= size) {
      for (let outer = 0; outer < total; outer += step * size) {
        for (let start = outer; start < outer + step; start++) visit(start, step, axis);
      }
    }
  }

  noise(): number {
    return this.rounding;
  }

  evaluate(x: number, y: number, z: number, out: Float64Array): void {
    this.horner(this.coefficients, x, y, z, out);
  }

  /** Writes the value and the three derivatives, by Horner's rule, nested. */
  private horner(
    coefficients: Float64Array,
    x: number,
    y: number,
    z: number,
    out: Float64Array,
  ): void {
    const { size } = this;
    out[0] = out[1] = out[2] = out[3] = 0;
    for (let at = coefficients.length; at > 0; ) {
      let plane = 0;
      let planeX = 0;
      let planeY = 0;
      for (let j = 0; j < size; j++) {
        let line = 0;
        let lineX = 0;
        for (let i = 0; i < size; i++) {
          lineX = lineX * x + line;
          line = line * x + coefficients[--at];
        }
        planeY = planeY * y + plane;
        planeX = planeX * y + lineX;
        plane = plane * y + line;
      }
      out[3] = out[3] * z + out[0];
      out[2] = out[2] * z + planeY;
      out[1] = out[1] * z + planeX;
      out[0] = out[0] * z + plane;
    }
    if (this.cell.dim === 2) out[3] = 0;
  }

  /** From the Taylor series about the box's centre. */
  readonly bound = (low: Float64Array, high: Float64Array, out: Float64Array): void => {
    const { size, shifted, reach } = this;
    shifted.set(this.coefficients);
    this.alongAxes((start, step, axis) => {
      const centre = (low[axis] + high[axis]) / 2;
      for (let pass = 0; pass < size - 1; pass++) {
        for (let i = size - 2; i >= pass; i--)
          shifted[start + i * step] += centre * shifted[start + (i + 1) * step];
      }
    });
    const [rx, ry, rz] = [0, 1, 2].map((axis) => (high[axis] - low[axis]) / 2);
    // The terms' sizes summed, and the three derivatives of that sum by the radii, bound the rest.
    const middle = [shifted[0], shifted[1], shifted[size], shifted[size * size] ?? 0];
    for (let at = 0; at < shifted.length; at++) shifted[at] = Math.abs(shifted[at]);
    this.horner(shifted, rx, ry, rz, reach);
    for (let k = 0; k < 4; k++) {
      const radius = Math.max(0, reach[k] - Math.abs(middle[k]));
      out[2 * k] = middle[k] - radius;
      out[2 * k + 1] = middle[k] + radius;
    }
  };

  /** The same polynomial as a formula of the physical coordinates in a cell. */
  graphOn({ frame, inverse }: Cell): Scalar {
    const offset = COORDINATES.map((x, i) => sub(variable(x), constant(frame[i])));
    let terms = Array.from(this.coefficients, constant);
    for (let axis = 0; axis < this.cell.dim; axis++) {
      const t = sum(offset.map((x, i) => mul(constant(inverse[3 * axis + i]), x)));
      const lines = Array.from({ length: terms.length / this.size }, (_, line) =>
        terms.slice(line * this.size, (line + 1) * this.size),
      );
      terms = lines.map((line) => line.reduceRight((rest, term) => add(mul(rest, t), term)));
    }
    return terms[0];
  }
}
