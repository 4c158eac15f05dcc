// §4.4: the six variants of (43), and the jumps of the gradient that Remark 5 suggests.

import { atLeast } from '../checks.js';
import { defineStudy } from '../runner.js';
import type { Variant } from './cylinder.js';
import { hr } from './residual.js';
import { alike, labelOf, measure, orders, plotsOf, ratios, refinements } from './sweeps.js';

const jump = (triple: Variant['triple']): Variant => ({ method: 'Burman–Hansbo, jump', triple });
const gradient = (triple: Variant['triple']): Variant => ({
  method: 'Burman–Hansbo, gradient',
  triple,
});

/** Those that are as accurate as Haslinger–Renard with the same spaces. */
const MATCHED = [
  jump('P1/P1/P0'),
  gradient('P1/P1/P1'),
  jump('P1/P0/P0'),
  gradient('P1/P0/P1'),
  jump('P2/P1/P1'),
];
const COARSER = gradient('P2/P1/P1');
const VARIANTS = [...MATCHED, COARSER, jump('P2/P1/P0')];

export const burmanHansbo = defineStudy({
  id: 'stokes-multipliers/burman-hansbo',
  title: "Stokes flow round a disc, with a penalty on the multiplier's jumps or gradient",
  cases: (size) => refinements([...VARIANTS, ...MATCHED.map(({ triple }) => hr(triple))], size),
  measure,
  checks: (rows) => [
    ...VARIANTS.flatMap((variant) => orders(rows, variant)),
    ...MATCHED.map((variant) => alike(rows, variant, hr(variant.triple), 3)),
    atLeast(
      `${labelOf(COARSER)}: least error of u in L2 over that of Haslinger–Renard`,
      Math.min(...ratios(rows, COARSER, hr(COARSER.triple), 'l2')),
      3,
    ),
  ],
  plots: (rows) =>
    plotsOf(
      'Burman–Hansbo',
      rows.filter(({ method }) => method !== 'Haslinger–Renard'),
    ),
  deviations: [
    {
      claim: 'With the penalty on the gradient, P2/P1/P1 is about as accurate as Haslinger–Renard.',
      measured:
        'It has the same orders on these meshes, but the error of u in L² is eight times larger.',
      evidence:
        'That penalty does not vanish on a linear λ. With the jumps of the gradient, which do, the errors match.',
    },
  ],
});
