// Each output as one number whose error can be estimated: a weighted sum of the components of goals.

import { type Goal, genericWeights, type Numbers } from '@cutfem/assembly';
import type { Output } from '../outputs/outputs.js';
import { entriesOf, sizeOf } from './result.js';

type Values = Readonly<Record<string, Numbers>>;

/** Of a value, in the differences that give a formula's derivatives. */
const STEP = 1e-7;

/** Mostly along the value, whose length is what the tolerance is measured by, and partly across it. */
function weightsFor(value: Numbers): number[] {
  const [entries, size] = [entriesOf(value), sizeOf(value)];
  if (entries.length === 1) return [1];
  const generic = genericWeights(entries.length);
  const sign = Math.sign(entries.reduce((sum, own, k) => sum + own * generic[k], 0)) || 1;
  return entries.map((own, k) => (size > 0 ? own / size : generic[k]) + (sign * generic[k]) / 2);
}

function withChange(value: Numbers, component: number, change: number): Numbers {
  let next = 0;
  const changed = (own: Numbers): Numbers =>
    Array.isArray(own) ? own.map(changed) : own + (next++ === component ? change : 0);
  return changed(value);
}

/** The values of all outputs, with those of the formulas worked out anew. */
function rederived(outputs: readonly Output[], given: Values): Values {
  const values: [string, Numbers][] = [];
  for (const { name, derive } of outputs)
    values.push([name, derive?.(Object.fromEntries(values)) ?? given[name]]);
  return Object.fromEntries(values);
}

/** For each output, the goals whose sum changes as it does. A formula is linearised in the outputs that it uses. */
export function weightedGoals(
  outputs: readonly Output[],
  values: Values,
  goals: Readonly<Record<string, Goal[]>>,
): Goal[][] {
  const weighted = (name: string, weights: number[]): Goal[] =>
    weights.some(Boolean) ? goals[name].map((goal) => ({ ...goal, weights })) : [];
  return outputs.map(({ name, derive }, place) => {
    const weights = weightsFor(values[name]);
    if (!derive) return weighted(name, weights);
    const before = entriesOf(values[name]);
    return outputs
      .slice(0, place)
      .filter((used) => !used.derive)
      .flatMap(({ name: used }) => {
        const step = STEP * (sizeOf(values[used]) || 1);
        const rates = entriesOf(values[used]).map((_, component) => {
          const changed = rederived(outputs, {
            ...values,
            [used]: withChange(values[used], component, step),
          });
          return entriesOf(changed[name]).reduce(
            (sum, own, k) => sum + (weights[k] * (own - before[k])) / step,
            0,
          );
        });
        return weighted(used, rates);
      });
  });
}
