import { elevate } from '../bernstein.js';

const values = new Float64Array(128);
const slopes = new Float64Array(128);

/** The degree and the parameter that they were last filled for. */
const tabulated = new Float64Array(2).fill(-1);

/** Leaves the Bernstein polynomials of a degree at t in `values`, and their derivatives in `slopes`. */
function tabulate(degree: number, t: number): void {
  if (degree === tabulated[0] && t === tabulated[1]) return;
  tabulated[0] = degree;
  tabulated[1] = t;
  // Those of one degree less give both: C(d − 1, j)·tʲ·(1 − t)^(d − 1 − j).
  for (let j = 0, factor = 1; j < degree; j++) {
    values[j] = factor;
    factor *= (t * (degree - 1 - j)) / (j + 1);
  }
  for (let j = degree - 1, power = 1; j >= 0; j--, power *= 1 - t) values[j] *= power;
  values[degree] = 0;
  for (let j = 0, before = 0; j <= degree; j++) {
    const own = values[j];
    values[j] = t * before + (1 - t) * own;
    slopes[j] = degree * (before - own);
    before = own;
  }
  if (degree === 0) values[0] = 1;
}

/** Evaluates `size` polynomials at once, whose coefficient j is the run of `c` from j·size. */
export function collapse(
  c: ArrayLike<number>,
  degree: number,
  size: number,
  t: number,
  out: Float64Array,
  derivative: Float64Array,
): void {
  tabulate(degree, t);
  for (let k = 0; k < size; k++) {
    let value = 0;
    let slope = 0;
    for (let j = 0; j <= degree; j++) {
      value += values[j] * c[j * size + k];
      slope += slopes[j] * c[j * size + k];
    }
    out[k] = value;
    derivative[k] = slope;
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

const [line, lineSlope, spare] = [0, 1, 2].map(() => new Float64Array(512));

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
  evaluate(u: number, v: number, out: Float64Array, byU: Float64Array, byV: Float64Array): void {
    const { m, n, width, c } = this;
    collapse(c, m, (n + 1) * width, u, line, lineSlope);
    collapse(line, n, width, v, out, byV);
    collapse(lineSlope, n, width, v, byU, spare);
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
