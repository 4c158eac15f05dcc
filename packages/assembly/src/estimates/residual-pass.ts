// Integrates the squared residuals of a solution and of its adjoints over a measure, in one pass, so
// that they share each site's rule and tables.

import type { Scalar } from '@cutfem/expressions';
import type { Measure, Site } from '@cutfem/meshes';
import { CHUNK, Evaluator } from '../evaluation/evaluator.js';
import type { Orders } from '../language/order.js';
import type { Named } from '../language/scope.js';
import type { Adjoints } from './adjoint.js';

export interface Pass {
  readonly measure: Measure;
  readonly orders: Orders;
  /** The solution's integrands, and then any adjoints'. */
  readonly formulas: readonly (readonly Scalar[])[];
  /** Takes a site's integrals for one solution: 0 for the form's own, and from 1 for the adjoints. */
  take(solution: number, site: Site, sums: Float64Array): void;
  /** Sees the values of the form's own integrands at `count` points from `first`, with `CHUNK` for each. */
  readonly watch?: (site: Site, first: number, count: number, values: Float64Array) => void;
}

export function runPass(
  { measure, orders, formulas, take, watch }: Pass,
  state: Float64Array,
  adjoints: Adjoints | undefined,
  used: readonly Named[],
): void {
  const evaluator = new Evaluator(measure, formulas.flat(), [], used);
  const programs = formulas.map((own) => evaluator.compile(own));
  const states = [state, ...(adjoints?.solutions ?? []).map(({ z }) => z)];
  const choice = adjoints?.choice.values ?? new Float64Array(0);
  const sums = states.map((_, k) => new Float64Array(programs[Math.min(k, 1)].size));
  const read = measure.reader(...orders);
  for (let index = 0; index < measure.count; index++) {
    const site = read(index);
    const { weights, count } = site.rule;
    for (let first = 0; first < count; first += CHUNK) {
      evaluator.state = state;
      evaluator.load(site, first);
      for (let k = 0; k < states.length; k++) {
        if (k > 0) {
          choice[k - 1] = 1;
          evaluator.restate(states[k]);
          choice[k - 1] = 0;
        }
        const values = evaluator.run(programs[Math.min(k, 1)]);
        if (k === 0) watch?.(site, first, evaluator.count, values);
        for (let f = 0; f < sums[k].length; f++) {
          let sum = first === 0 ? 0 : sums[k][f];
          for (let q = 0; q < evaluator.count; q++)
            sum += weights[first + q] * values[f * CHUNK + q];
          sums[k][f] = sum;
        }
      }
    }
    for (let k = 0; k < states.length && count > 0; k++) take(k, site, sums[k]);
  }
}
