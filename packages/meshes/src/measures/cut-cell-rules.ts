import { bernstein } from '@cutfem/geometry';
import { Cell, chooseRule, mapPoint, Rule, type RuleOptions } from '@cutfem/quadrature';
import type { Domain } from '../domain/types.js';

/** A function of the grid's coordinates. In the plane, z is 0. */
export type Integrand = (x: number, y: number, z: number) => number;

/** Writes tⁱ(1 − t)^(p − i), for each i. */
function fillPowers(t: number, out: Float64Array): void {
  for (let i = 0, power = 1; i < out.length; i++, power *= t) out[i] = power;
  for (let i = out.length - 1, power = 1; i >= 0; i--, power *= 1 - t) out[i] *= power;
}

/** Compares rules on a domain's cut cells, which are clipped only once. Results follow `domain.cutCells`. */
export class CutCellRules {
  private readonly cuts: { cell: Cell; cut: ReturnType<Domain['cutOf']> }[];
  private readonly rule = new Rule();

  constructor(private readonly domain: Domain) {
    this.cuts = Array.from(domain.cutCells.elements, (element) => {
      const cell = new Cell(domain.mesh.reference);
      domain.load(element, cell);
      return { cell, cut: domain.cutOf(element, cell) };
    });
  }

  /**
   * Applies `measure` to each cut cell's rule. The rule is in reference coordinates, and in a
   * buffer that is reused.
   */
  private map<T>(options: RuleOptions, measure: (rule: Rule, cell: Cell) => T): T[] {
    const chosen = chooseRule(this.domain.shape, options);
    return this.cuts.map(({ cell, cut }) => {
      ((chosen && cut.by?.(chosen)) ?? cut).volume(0, this.rule.clear());
      return measure(this.rule, cell);
    });
  }

  /** For each integrand, its integral over each cell, by a rule with given `points`. */
  integrals(options: RuleOptions, integrands: readonly Integrand[]): number[][] {
    const byCell = this.map(options, ({ count, points, weights }, { frame }) => {
      const sums = integrands.map(() => 0);
      for (let q = 0; q < count; q++) {
        const [x, y, z] = mapPoint(frame, [points[3 * q], points[3 * q + 1], points[3 * q + 2]]);
        for (let k = 0; k < sums.length; k++) sums[k] += weights[q] * integrands[k](x, y, z);
      }
      return sums;
    });
    return integrands.map((_, k) => byCell.map((sums) => sums[k]));
  }

  /**
   * For each box cell, the integrals of the Bernstein polynomials of a degree in each variable, with
   * the last fastest. Their variables are the cell's own, or the grid's coordinates.
   */
  bernsteinMoments(
    options: RuleOptions,
    degree: number,
    variables: 'cell' | 'grid',
  ): Float64Array[] {
    const { dim } = this.domain;
    const tables = Array.from({ length: dim }, () => new Float64Array(degree + 1));
    const [first, second, third] = dim === 3 ? tables : [Float64Array.of(1), ...tables];
    const ways = Array.from({ length: degree + 1 }, (_, i) => bernstein.binomial(degree, i));
    const factors = tables.reduce((all) => all.flatMap((a) => ways.map((b) => a * b)), [1]);
    return this.map(options, ({ count, points, weights }, { frame }) => {
      const sums = new Float64Array(factors.length);
      for (let q = 0; q < count; q++) {
        for (let axis = 0; axis < dim; axis++) {
          const t = points[3 * q + axis];
          fillPowers(
            variables === 'cell' ? t : frame[axis] + frame[3 + 4 * axis] * t,
            tables[axis],
          );
        }
        for (let i = 0, at = 0; i < first.length; i++) {
          for (let j = 0; j <= degree; j++) {
            const factor = weights[q] * first[i] * second[j];
            for (let k = 0; k <= degree; k++) sums[at++] += factor * third[k];
          }
        }
      }
      return sums.map((sum, at) => factors[at] * sum);
    });
  }
}
