// Products in tensor Bernstein form, by Bᵢᵐ Bⱼⁿ = C(m, i) C(n, j) / C(m + n, i + j) · Bᵢ₊ⱼᵐ⁺ⁿ.
// A binomial overflows from degree 1030, but that ratio lies in (0, 1].

import { InputError, memoised } from '@cutfem/expressions';

/** One number for each Bernstein polynomial of up to three variables. The last index runs fastest. */
export interface Table {
  readonly degrees: readonly number[];
  readonly values: Float64Array;
}

/** The most entries of a table, and of all the ratios that are remembered. */
const MAX_ENTRIES = 2 ** 23;
const MAX_DEGREE = 2 ** 13;

export function entryCount(degrees: readonly number[]): number {
  const count = degrees.reduce((all, degree) => all * (degree + 1), 1);
  if (count <= MAX_ENTRIES && Math.max(...degrees) <= MAX_DEGREE) return count;
  throw new InputError(`A polynomial of degree ${degrees.join(' × ')} is too large for memory.`);
}

/** C(n, k) is `mantissas[k]` times 2 to the power `exponents[k]`. */
interface Binomials {
  readonly mantissas: Float64Array;
  readonly exponents: Int32Array;
}

/** From exact integers, so that each is rounded once. */
function binomialRow(n: number): Binomials {
  const row = { mantissas: new Float64Array(n + 1), exponents: new Int32Array(n + 1) };
  for (let k = 0, exact = 1n; 2 * k <= n; k++) {
    const exponent = 4 * exact.toString(16).length;
    row.exponents[k] = row.exponents[n - k] = exponent;
    row.mantissas[k] = row.mantissas[n - k] = Number((exact << 64n) >> BigInt(exponent)) / 2 ** 64;
    exact = (exact * BigInt(n - k)) / BigInt(k + 1);
  }
  return row;
}

const binomialsOf = memoised(binomialRow, {
  capacity: MAX_ENTRIES,
  sizeOf: ({ mantissas }) => mantissas.length,
});

/** The ratio for (i, j) is entry j·(m + 1) + i. */
function ratioTable([m, n]: readonly number[]): Float64Array {
  const ratios = new Float64Array(entryCount([m, n]));
  const [a, b, c] = [m, n, m + n].map(binomialsOf);
  for (let j = 0, at = 0; j <= n; j++) {
    for (let i = 0; i <= m; i++) {
      const exponent = a.exponents[i] + b.exponents[j] - c.exponents[i + j];
      ratios[at++] = ((a.mantissas[i] * b.mantissas[j]) / c.mantissas[i + j]) * 2 ** exponent;
    }
  }
  return ratios;
}

const ratiosOf = memoised(ratioTable, {
  capacity: MAX_ENTRIES,
  sizeOf: (ratios) => ratios.length,
  keyOf: ([m, n]) => m * (MAX_DEGREE + 1) + n,
});

const padded = (degrees: readonly number[]): number[] => [0, 0, ...degrees].slice(-3);

/** Adds low·factor to `high`, or else the transpose of that map, applied to `high`, to `low`. */
function convolve(low: Table, factor: Table, high: Table, isTransposed: boolean): void {
  const [m0, m1, m2] = padded(low.degrees);
  const [n0, n1, n2] = padded(factor.degrees);
  const [first, second, third] = [ratiosOf([m0, n0]), ratiosOf([m1, n1]), ratiosOf([m2, n2])];
  const [a, b, c] = [low.values, factor.values, high.values];
  for (let i0 = 0, row = 0; i0 <= m0; i0++) {
    for (let i1 = 0; i1 <= m1; i1++, row += m2 + 1) {
      for (let j0 = 0, entry = 0; j0 <= n0; j0++) {
        for (let j1 = 0; j1 <= n1; j1++) {
          const outer = first[j0 * (m0 + 1) + i0] * second[j1 * (m1 + 1) + i1];
          const start = ((i0 + j0) * (m1 + n1 + 1) + i1 + j1) * (m2 + n2 + 1);
          for (let j2 = 0; j2 <= n2; j2++) {
            const scale = outer * b[entry++];
            const line = j2 * (m2 + 1);
            const at = start + j2;
            if (isTransposed)
              for (let i = 0; i <= m2; i++) a[row + i] += scale * third[line + i] * c[at + i];
            else for (let i = 0; i <= m2; i++) c[at + i] += scale * third[line + i] * a[row + i];
          }
        }
      }
    }
  }
}

export function filledTable(degrees: readonly number[], value = 0): Table {
  const values = new Float64Array(entryCount(degrees));
  return { degrees, values: value === 0 ? values : values.fill(value) };
}

/** The coefficients of a product, or of a sum of products of one degree. */
export function productOf(...pairs: (readonly [Table, Table])[]): Table {
  const [[first, second]] = pairs;
  const result = filledTable(first.degrees.map((degree, axis) => degree + second.degrees[axis]));
  for (const [a, b] of pairs) {
    if (a.values.length >= b.values.length) convolve(a, b, result, false);
    else convolve(b, a, result, false);
  }
  return result;
}

/** From the moments ∫ Bᵢ dμ, those of factor·dμ, whose degrees are less by the factor's. */
export function weightedMoments(moments: Table, factor: Table): Table {
  const result = filledTable(moments.degrees.map((degree, axis) => degree - factor.degrees[axis]));
  convolve(result, factor, moments, true);
  return result;
}

/** The constant 1, in factors of one variable each, whose degrees add up to these. */
export function unitFactors(degrees: readonly number[]): Table[] {
  const zeros = degrees.map(() => 0);
  return degrees.flatMap((degree, axis) =>
    degree > 0 ? filledTable(zeros.with(axis, degree), 1) : [],
  );
}

/** The moments of the same measure at lower degrees. */
export function loweredMoments(moments: Table, degrees: readonly number[]): Table {
  const drops = moments.degrees.map((degree, axis) => degree - degrees[axis]);
  return unitFactors(drops).reduce(weightedMoments, moments);
}

/** A polynomial's integral, from moments of its own degrees. */
export function pairing({ values: a }: Table, { values: b }: Table): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** Applies a linear map, which gives lines of a new degree, to every line along an axis. */
export function alongAxis(
  { degrees, values }: Table,
  axis: number,
  degree: number,
  map: (line: Float64Array, out: Float64Array) => void,
): Table {
  const result = filledTable(degrees.with(axis, degree));
  const stride = entryCount(degrees.slice(axis + 1));
  const [line, out] = [new Float64Array(degrees[axis] + 1), new Float64Array(degree + 1)];
  for (let block = 0; block * stride * line.length < values.length; block++) {
    for (let k = 0; k < stride; k++) {
      for (let i = 0; i < line.length; i++)
        line[i] = values[(block * line.length + i) * stride + k];
      map(line, out);
      for (let i = 0; i <= degree; i++)
        result.values[(block * out.length + i) * stride + k] = out[i];
    }
  }
  return result;
}

/** Applies a matrix, given by its rows, along an axis. */
export function transformed(table: Table, axis: number, rows: readonly ArrayLike<number>[]): Table {
  return alongAxis(table, axis, rows.length - 1, (line, out) => {
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      let sum = 0;
      for (let j = 0; j < line.length; j++) sum += row[j] * line[j];
      out[i] = sum;
    }
  });
}
