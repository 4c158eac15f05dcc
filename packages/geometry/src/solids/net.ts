import { elevate } from '../bernstein.js';

/** Room for a point's entries, of which a net has four at most. The −0 makes the engine store doubles. */
export const newEntries = (): number[] => [-0, 0, 0, 0];

/**
 * Evaluates `size` polynomials at once, whose coefficient j is the run of `c` from j·size. Horner's
 * rule gives the two of one degree less that each lies between, and so its derivative too.
 */
export function collapse(
  c: readonly number[],
  degree: number,
  size: number,
  t: number,
  out: number[],
  derivative: number[],
): void {
  const s = 1 - t;
  for (let k = 0; k < size; k++) {
    let low = c[k];
    let high = degree === 0 ? low : c[size + k];
    for (let j = 1, factor = 1, next = high; j < degree; j++) {
      factor *= (t * (degree - j)) / j;
      low = s * low + factor * next;
      next = c[(j + 1) * size + k];
      high = s * high + factor * next;
    }
    out[k] = s * low + t * high;
    derivative[k] = degree * (high - low);
  }
}

/** De Casteljau's algorithm in place, on every block of degree + 1 runs. The range may pass [0, 1]. */
function narrow(c: number[], degree: number, size: number, from: number, to: number): void {
  const t = from / to;
  for (let start = 0; start < c.length; start += (degree + 1) * size) {
    const end = start + (degree + 1) * size;
    for (let level = 1; level <= degree && to !== 1; level++) {
      for (let k = end - 1; k >= start + level * size; k--)
        c[k] = c[k - size] + to * (c[k] - c[k - size]);
    }
    for (let level = 1; level <= degree && from !== 0; level++) {
      for (let k = start; k < end - level * size; k++) c[k] += t * (c[k + size] - c[k]);
    }
  }
}

/** Polynomials on the unit square in tensor Bernstein form, of degree m in u and n in v. */
export class Net {
  /** Entry k of coefficient (i, j) is `c[(i·(n + 1) + j)·width + k]`. */
  constructor(
    readonly m: number,
    readonly n: number,
    readonly width: number,
    readonly c: readonly number[],
  ) {}

  /** From the rows of its coefficients, each with its entries. */
  static of(rows: readonly (readonly (readonly number[])[])[]): Net {
    return new Net(rows.length - 1, rows[0].length - 1, rows[0][0].length, rows.flat(2));
  }

  get rows(): number[][][] {
    const { m, n, width, c } = this;
    return Array.from({ length: m + 1 }, (_, i) =>
      Array.from({ length: n + 1 }, (__, j) => {
        const at = (i * (n + 1) + j) * width;
        return c.slice(at, at + width);
      }),
    );
  }

  /** On [u0, u1] × [v0, v1]. */
  part(u0: number, u1: number, v0: number, v1: number): Net {
    const { m, n, width } = this;
    const c = this.c.slice();
    narrow(c, m, (n + 1) * width, u0, u1);
    narrow(c, n, width, v0, v1);
    return new Net(m, n, width, c);
  }

  /** On the part of axis 0 or 1 between two parameters. */
  between(axis: number, from: number, to: number): Net {
    return axis === 0 ? this.part(from, to, 0, 1) : this.part(0, 1, from, to);
  }

  /** A quarter turn: its value at (u, v) is this one's at (v, 1 − u). */
  turned(): Net {
    const { m, n, width, c } = this;
    const turned: number[] = [];
    for (let j = n; j >= 0; j--) {
      for (let i = 0; i <= m; i++)
        for (let k = 0; k < width; k++) turned.push(c[(i * (n + 1) + j) * width + k]);
    }
    return new Net(n, m, width, turned);
  }

  /** With u reversed. */
  mirrored(): Net {
    return Net.of(this.rows.reverse());
  }

  /** Writes the entries at a point, and their derivatives by u and by v. */
  evaluate(u: number, v: number, out: number[], byU: number[], byV: number[]): void {
    const { m, n, width, c } = this;
    const line = c.slice(0, (n + 1) * width);
    const lineSlope = line.slice();
    collapse(c, m, line.length, u, line, lineSlope);
    // The mixed derivative is not wanted, and the next call overwrites it.
    collapse(lineSlope, n, width, v, byU, byV);
    collapse(line, n, width, v, out, byV);
  }

  /** For one polynomial: its coefficients along v = 0 or v = 1. */
  edge(end: number): number[] {
    const found: number[] = [];
    for (let i = 0; i <= this.m; i++) found.push(this.c[i * (this.n + 1) + end * this.n]);
    return found;
  }

  /** For one polynomial that vanishes on v = 0: its quotient by v, at the same degree. */
  overV(): Net {
    const { m, n, c } = this;
    const rows = Array.from({ length: m + 1 }, (_, i) => {
      const row = c.slice(i * (n + 1) + 1, (i + 1) * (n + 1));
      return elevate(
        row.map((value, j) => (value * n) / (j + 1)),
        n,
      );
    });
    return new Net(m, n, 1, rows.flat());
  }
}
