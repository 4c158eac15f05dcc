import { InputError } from '@cutfem/expressions';
import { valueAt } from '../bernstein.js';
import {
  alongAxis,
  entryCount,
  filledTable,
  productOf,
  type Table,
  unitFactors,
} from './products.js';

/** A polynomial of one to three variables, by its coefficients in the Bernstein basis of the unit box. */
export class BernsteinPolynomial implements Table {
  /** The coefficients. The last variable's index runs fastest. */
  readonly values: Float64Array;

  /**
   * It takes ∏(degree + 1) coefficients, with the last variable's index
   * fastest.
   */
  constructor(
    /** Its degree in each variable. */
    readonly degrees: readonly number[],
    coefficients: ArrayLike<number>,
  ) {
    const areWhole = degrees.every((degree) => Number.isInteger(degree) && degree >= 0);
    if (!areWhole || degrees.length < 1 || degrees.length > 3)
      throw new InputError(`A polynomial has one to three whole degrees, not [${degrees}].`);
    const count = entryCount(degrees);
    if (coefficients.length !== count) {
      throw new InputError(
        `Degree ${degrees.join(' × ')} needs ${count} coefficients, not ${coefficients.length}.`,
      );
    }
    this.values =
      coefficients instanceof Float64Array ? coefficients : Float64Array.from(coefficients);
  }

  /** @internal */
  static of({ degrees, values }: Table): BernsteinPolynomial {
    return new BernsteinPolynomial(degrees, values);
  }

  /** Its integral over the unit box: the mean of its coefficients. */
  get integral(): number {
    return this.values.reduce((sum, value) => sum + value) / this.values.length;
  }

  /** The least and the greatest coefficient, which bound it on the unit box. */
  get range(): [number, number] {
    let [least, most] = [Infinity, -Infinity];
    for (const value of this.values)
      [least, most] = [Math.min(least, value), Math.max(most, value)];
    return [least, most];
  }

  /** Its value at a point, which has one coordinate for each variable. */
  at(point: readonly number[]): number {
    this.checkCount(point.length, 'coordinates');
    return point.reduce<BernsteinPolynomial>((rest, t, axis) => rest.fixed(axis, t), this)
      .values[0];
  }

  /** With one variable held at a value. */
  fixed(axis: number, t: number): BernsteinPolynomial {
    return this.along(axis, 0, (line, out) => {
      out[0] = t === 0 || t === 1 ? line[t * (line.length - 1)] : valueAt([...line], t);
    });
  }

  /** factor·this + offset */
  scaled(factor: number, offset = 0): BernsteinPolynomial {
    return new BernsteinPolynomial(
      this.degrees,
      this.values.map((value) => factor * value + offset),
    );
  }

  /** The sum, at the higher degree in each variable. */
  plus(other: BernsteinPolynomial): BernsteinPolynomial {
    this.checkCount(other.degrees.length, 'variables in the other term');
    const degrees = this.degrees.map((degree, axis) => Math.max(degree, other.degrees[axis]));
    const [a, b] = [this, other].map((term) => term.raised(degrees).values);
    return new BernsteinPolynomial(
      degrees,
      a.map((value, k) => value + b[k]),
    );
  }

  /** The product, whose degrees are the sums of theirs. */
  times(other: BernsteinPolynomial): BernsteinPolynomial {
    this.checkCount(other.degrees.length, 'variables in the other factor');
    return BernsteinPolynomial.of(productOf([this, other]));
  }

  /** The same polynomial, written at higher degrees. */
  raised(degrees: readonly number[]): BernsteinPolynomial {
    this.checkCount(degrees.length, 'degrees');
    const rises = degrees.map((degree, axis) => degree - this.degrees[axis]);
    if (!rises.every((rise) => Number.isInteger(rise) && rise >= 0))
      throw new InputError(`Degree [${this.degrees}] cannot be raised to [${degrees}].`);
    return BernsteinPolynomial.of(
      unitFactors(rises).reduce((result, one) => productOf([result, one]), this),
    );
  }

  /** At lower degrees, for as long as a step moves no coefficient by more than a tolerance. */
  reduced(tolerance: number): BernsteinPolynomial {
    for (const [axis, n] of this.degrees.entries()) {
      if (n === 0) continue;
      let misfit = 0;
      const lower = this.along(axis, n - 1, (c, out) => {
        // Undoes cᵢ = (i·outᵢ₋₁ + (n − i)·outᵢ)/n from both ends, which is stable up to the middle.
        const middle = (n + 1) >> 1;
        for (let i = 0; i < middle; i++) out[i] = (n * c[i] - (i && i * out[i - 1])) / (n - i);
        for (let i = n; i > middle; i--)
          out[i - 1] = (n * c[i] - (i < n ? (n - i) * out[i] : 0)) / i;
        const found =
          (middle * out[middle - 1] + (middle < n ? (n - middle) * out[middle] : 0)) / n;
        misfit = Math.max(misfit, Math.abs(found - c[middle]));
      });
      if (misfit <= tolerance) return lower.reduced(tolerance);
    }
    return this;
  }

  /** The derivative by a variable, counted from 0. */
  derivative(axis: number): BernsteinPolynomial {
    const n = this.degrees[axis];
    return this.along(axis, Math.max(0, n - 1), (line, out) => {
      for (let i = 0; i < n; i++) out[i] = n * (line[i + 1] - line[i]);
    });
  }

  /** The one that vanishes where that variable is 0. */
  antiderivative(axis: number): BernsteinPolynomial {
    const n = this.degrees[axis];
    return this.along(axis, n + 1, (line, out) => {
      for (let i = 0; i <= n; i++) out[i + 1] = out[i] + line[i] / (n + 1);
    });
  }

  /** With a polynomial in place of each variable, by de Casteljau's algorithm on polynomials. */
  compose(inner: readonly BernsteinPolynomial[]): BernsteinPolynomial {
    this.checkCount(inner.length, 'polynomials to substitute');
    for (const own of inner) inner[0].checkCount(own.degrees.length, 'variables in each');
    const last = inner.length - 1;
    const basis = inner[last].basisAt(this.degrees[last]);
    let terms: Table[] = [];
    for (let start = 0; start < this.values.length; start += basis.length) {
      const sum = filledTable(basis[0].degrees);
      for (const [i, { values }] of basis.entries()) {
        const coefficient = this.values[start + i];
        for (let k = 0; k < values.length; k++) sum.values[k] += coefficient * values[k];
      }
      terms.push(sum);
    }
    for (let axis = last - 1; axis >= 0; axis--) {
      const [t, rest, count] = [inner[axis], inner[axis].scaled(-1, 1), this.degrees[axis] + 1];
      const lines = terms;
      terms = Array.from({ length: lines.length / count }, (_, k) => {
        const line = lines.slice(k * count, (k + 1) * count);
        for (let size = count - 1; size > 0; size--)
          for (let i = 0; i < size; i++) line[i] = productOf([line[i], rest], [line[i + 1], t]);
        return line[0];
      });
    }
    return BernsteinPolynomial.of(terms[0]);
  }

  /** @internal Each Bernstein polynomial of a degree, with this in place of its variable. */
  basisAt(degree: number): Table[] {
    const rest = this.scaled(-1, 1);
    const constant = this.degrees.map(() => 0);
    let basis = [filledTable(constant, 1)];
    for (let n = 1; n <= degree; n++) {
      const lower = basis;
      basis = [productOf([lower[0], rest])];
      for (let i = 1; i < n; i++) basis.push(productOf([lower[i], rest], [lower[i - 1], this]));
      basis.push(productOf([lower[n - 1], this]));
    }
    return basis;
  }

  private along(
    axis: number,
    degree: number,
    map: (line: Float64Array, out: Float64Array) => void,
  ): BernsteinPolynomial {
    if (this.degrees[axis] === undefined)
      throw new InputError(`A polynomial of ${this.degrees.length} variables has no axis ${axis}.`);
    return BernsteinPolynomial.of(alongAxis(this, axis, degree, map));
  }

  private checkCount(count: number, what: string): void {
    const { length } = this.degrees;
    if (count !== length)
      throw new InputError(
        `A polynomial of ${length} variables needs ${length} ${what}, not ${count}.`,
      );
  }
}
