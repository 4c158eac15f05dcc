// §4.1 to §4.3: no stabilisation, and the multiplier's residual with and without reconstruction.

import { atLeast, atMost, type Check, holds } from '../checks.js';
import { rowsWhere } from '../rows.js';
import { type Deviation, defineStudy } from '../runner.js';
import { observedOrders } from '../statistics.js';
import type { Variant } from './cylinder.js';
import {
  alike,
  labelOf,
  measure,
  orders,
  plotsOf,
  type Run,
  ratios,
  refinements,
} from './sweeps.js';

const plain = (triple: Variant['triple']): Variant => ({ method: 'unstabilised', triple });
const bh = (triple: Variant['triple']): Variant => ({ method: 'Barbosa–Hughes', triple });
export const hr = (triple: Variant['triple']): Variant => ({ method: 'Haslinger–Renard', triple });
const BH_REGULAR: Variant = { method: 'Barbosa–Hughes, θ = 1e-8', triple: 'P1/P1/P1' };
const BH_SMALL: Variant = { method: 'Barbosa–Hughes, γ₀ = 0.001', triple: 'P2/P1/P0' };

const SINGULAR: Deviation = {
  claim: 'With no pressure stabilisation, the systems of P1/P1/P1 could be solved.',
  measured: 'They are singular on every mesh.',
  evidence:
    'In two corners a triangle has all its vertices on the walls, so no equation holds the pressure there. The paper warns that such systems may be singular.',
};

function isSingular(rows: readonly Run[], variant: Variant): Check {
  const runs = rowsWhere(rows, variant);
  const all = runs.length > 0 && runs.every(({ singular }) => singular);
  return holds(`control, ${labelOf(variant)}: singular on every mesh`, all);
}

/** The least order of u in H¹ from one mesh to the next. */
function worstStep(rows: readonly Run[], variant: Variant): number {
  return Math.min(...observedOrders(rowsWhere(rows, variant), 'h', 'h1'));
}

export const unstabilised = defineStudy({
  id: 'stokes-multipliers/unstabilised',
  title: 'Stokes flow round a disc, with an unstabilised multiplier',
  cases: (size) => refinements([plain('P2/P1/P1'), plain('P2/P1/P0'), plain('P1/P1/P1')], size),
  measure,
  checks: (rows) => [
    ...orders(rows, plain('P2/P1/P1')),
    ...orders(rows, plain('P2/P1/P0')),
    isSingular(rows, plain('P1/P1/P1')),
  ],
  plots: (rows) => plotsOf('No stabilisation', rows),
  deviations: [
    {
      claim: 'P2/P1/P0 converges at the optimal order.',
      measured: 'The order of u in H¹ sinks from 2 towards 3/2.',
      evidence:
        'A P0 multiplier approximates λ only to h^(3/2) in the energy norm. With a P1 multiplier the same code keeps order 2.',
    },
    SINGULAR,
  ],
});

export const barbosaHughes = defineStudy({
  id: 'stokes-multipliers/barbosa-hughes',
  title: 'Stokes flow round a disc, with the stabilisation of Barbosa and Hughes',
  cases: (size) =>
    refinements([bh('P2/P1/P1'), bh('P2/P1/P0'), BH_SMALL, bh('P1/P1/P1'), BH_REGULAR], size),
  measure,
  checks: (rows) => [
    ...orders(rows, bh('P2/P1/P1')),
    ...orders(rows, BH_REGULAR, ['l2', 'h1', 'force']),
    isSingular(rows, bh('P1/P1/P1')),
    atLeast(
      `${labelOf(BH_SMALL)}: least order of u in H1 in a step`,
      worstStep(rows, BH_SMALL),
      1.3,
    ),
    atMost('control, the same at γ₀ = 0.05', worstStep(rows, bh('P2/P1/P0')), 1),
  ],
  plots: (rows) => plotsOf('Barbosa–Hughes', rows),
  deviations: [
    {
      claim: 'P2/P1/P0 converges at the optimal order with γ₀ = 0.05.',
      measured: 'Its errors are erratic, and grow from 10 to 20 cells.',
      evidence:
        'The term is negative on the velocity, and outweighs the viscous term on small cuts. With γ₀ = 0.001 the errors fall steadily.',
    },
    {
      ...SINGULAR,
      measured: `${SINGULAR.measured} With θ = 1e-8, u and the force converge as claimed.`,
    },
  ],
});

export const brezziPitkaranta = defineStudy({
  id: 'stokes-multipliers/hr-brezzi-pitkaranta',
  title: 'Haslinger–Renard with a P1 pressure, stabilised after Brezzi and Pitkäranta',
  cases: (size) => refinements([hr('P1/P1/P1'), hr('P1/P1/P0'), BH_REGULAR], size),
  measure,
  checks: (rows) => [
    ...orders(rows, hr('P1/P1/P1')),
    ...orders(rows, hr('P1/P1/P0')),
    alike(rows, hr('P1/P1/P0'), hr('P1/P1/P1'), 1.5),
    atMost(
      'largest error of p over that of Barbosa–Hughes',
      Math.max(...ratios(rows, hr('P1/P1/P1'), BH_REGULAR, 'pressure')),
      1,
    ),
  ],
  plots: (rows) => plotsOf('Haslinger–Renard with a P1 pressure', rows),
});

export const interiorPenalty = defineStudy({
  id: 'stokes-multipliers/hr-interior-penalty',
  title: 'Haslinger–Renard with a P0 pressure, stabilised by its jumps',
  cases: (size) => refinements([hr('P1/P0/P1'), hr('P1/P0/P0'), hr('P1/P1/P1')], size),
  measure,
  checks: (rows) => [
    ...orders(rows, hr('P1/P0/P1')),
    ...orders(rows, hr('P1/P0/P0')),
    alike(rows, hr('P1/P0/P0'), hr('P1/P0/P1'), 1.5),
    atLeast(
      'least error of p over that of a P1 pressure',
      Math.min(...ratios(rows, hr('P1/P0/P1'), hr('P1/P1/P1'), 'pressure')),
      1,
    ),
  ],
  plots: (rows) => plotsOf('Haslinger–Renard with a P0 pressure', rows),
});

export const taylorHood = defineStudy({
  id: 'stokes-multipliers/hr-taylor-hood',
  title: 'Haslinger–Renard with Taylor–Hood elements',
  cases: (size) => refinements([hr('P2/P1/P1'), bh('P2/P1/P1')], size),
  measure,
  checks: (rows) => [
    ...orders(rows, hr('P2/P1/P1')),
    alike(rows, hr('P2/P1/P1'), bh('P2/P1/P1'), 2),
  ],
  plots: (rows) => plotsOf('Haslinger–Renard with Taylor–Hood elements', rows),
});
