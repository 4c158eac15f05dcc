// A long rule as weights on a Gauss grid: wᵢ = ∫ Lᵢ. The two agree on every polynomial that the
// grid interpolates. The grid spans just the rule's own points, so a sliver keeps its digits.

import { gaussRule } from './gauss.js';
import type { Rule } from './rule.js';

export class Compression {
  /** The number of points that it leaves. */
  readonly count: number;
  private readonly nodes: ArrayLike<number>;
  /** 1 / ∏(tᵢ − tⱼ), which makes the product of the other factors a Lagrange polynomial. */
  private readonly scales: Float64Array;
  private readonly values: Float64Array[];
  private readonly sums: Float64Array;
  private readonly low = new Float64Array(3);
  private readonly width = new Float64Array(3);

  /** For polynomials of this degree in each variable. */
  constructor(
    private readonly dim: number,
    degree: number,
  ) {
    const nodes = Array.from(gaussRule(degree + 1).points);
    this.nodes = Float64Array.from(nodes);
    this.scales = Float64Array.from(nodes, (own) =>
      nodes.reduce((scale, other) => (other === own ? scale : scale / (own - other)), 1),
    );
    this.values = [0, 1, 2].map((axis) => new Float64Array(axis < dim ? nodes.length : 1).fill(1));
    this.count = nodes.length ** dim;
    this.sums = new Float64Array(this.count);
  }

  /** Replaces a rule's points and weights. Some of the new points may lie outside its set. */
  apply(rule: Rule): void {
    const { dim, nodes, sums, low, width } = this;
    const [first, second, third] = this.values;
    const { points, weights, count } = rule;
    this.enclose(rule);
    sums.fill(0);
    for (let q = 0; q < count; q++) {
      for (let axis = 0; axis < dim; axis++)
        this.tabulate((points[3 * q + axis] - low[axis]) / width[axis], this.values[axis]);
      for (let k = 0, at = 0; k < third.length; k++) {
        for (let j = 0; j < second.length; j++) {
          const factor = weights[q] * third[k] * second[j];
          for (let i = 0; i < first.length; i++) sums[at++] += factor * first[i];
        }
      }
    }
    const frame = [low[0], low[1], low[2], width[0], 0, 0, 0, width[1], 0, 0, 0, width[2]];
    rule.clear();
    for (let k = 0; k < third.length; k++) {
      for (let j = 0; j < second.length; j++)
        for (let i = 0; i < first.length; i++)
          rule.push(frame, nodes[i], nodes[j], nodes[k], sums[rule.count]);
    }
  }

  private enclose({ points, count }: Rule): void {
    for (let axis = 0; axis < this.dim; axis++) {
      let [least, most] = [Infinity, -Infinity];
      for (let at = axis; at < 3 * count; at += 3) {
        if (points[at] < least) least = points[at];
        if (points[at] > most) most = points[at];
      }
      this.low[axis] = least;
      this.width[axis] = most - least || Number.MIN_VALUE;
    }
  }

  private tabulate(t: number, out: Float64Array): void {
    const { nodes, scales } = this;
    for (let i = 0, before = 1; i < out.length; before *= t - nodes[i++])
      out[i] = scales[i] * before;
    for (let i = out.length - 1, after = 1; i >= 0; after *= t - nodes[i--]) out[i] *= after;
  }
}
