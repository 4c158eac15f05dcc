// §2.5.1: the numerical inf-sup test, with u in H¹ and p in L².

import { infSup } from '@cutfem/forms';
import { atLeast, atMost } from '../checks.js';
import { column, groupBy, rowsWhere, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { spread } from '../statistics.js';
import { formOf } from './square.js';

const STABLE = ['P1+/P1', 'P2/P1', 'P2/P0', 'P2+/P1', 'P2+/P1disc'];
const CONTROLS = ['P1/P1', 'P1/P0'];

function constantOf(pair: string, cells: number, offset = 0): { beta: number } {
  const form = formOf({ enrichment: 'cut-off', pair, cells }, offset);
  const [velocity, pressure] = ['u', 'p'].map((name) => form.field(name).space);
  return { beta: infSup({ velocity, pressure }).constant };
}

export const infSupRefinement = defineStudy({
  id: 'xfem-incompressible/inf-sup-refinement',
  title: 'The inf-sup constant of each pair with the cut-off, under refinement',
  cases: (size) =>
    [...STABLE, ...CONTROLS].flatMap((pair) =>
      (size === 'quick' ? [8, 12] : [8, 16, 24, 40]).map((cells) => ({
        pair,
        cells,
        h: 1 / cells,
      })),
    ),
  measure: ({ pair, cells }) => constantOf(pair, cells),
  checks(rows) {
    const betas = (pair: string): number[] => column(rowsWhere(rows, { pair }), 'beta');
    const least = Math.min(...STABLE.flatMap(betas));
    return [
      ...STABLE.map((pair) =>
        atMost(`${pair}: ratio of the last two β`, spread(betas(pair).slice(-2)), 1.2),
      ),
      ...CONTROLS.map((pair) =>
        atMost(
          `control, ${pair}: last β over the least of a stable pair`,
          betas(pair).slice(-1)[0] / least,
          0.5,
        ),
      ),
    ];
  },
  plots: (rows) => [
    {
      title: 'The inf-sup constant under refinement',
      xLabel: 'h',
      yLabel: 'β',
      series: seriesBy(
        rows.filter(({ beta }) => beta > 1e-4),
        'h',
        'beta',
        'pair',
      ),
    },
  ],
});

export const infSupCrackPosition = defineStudy({
  id: 'xfem-incompressible/inf-sup-crack-position',
  title: 'The inf-sup constant of P1+/P1 as the crack nears a row of edges',
  cases: (size) => [
    ...[0.5, 0.1, 1e-2, 1e-3, 1e-4, 1e-6].map((share) => ({ cells: 10, share })),
    ...(size === 'quick' ? [] : [0.5, 1e-2, 1e-6]).map((share) => ({ cells: 100, share })),
  ],
  measure: ({ cells, share }) => constantOf('P1+/P1', cells, share / cells),
  checks: (rows) =>
    groupBy(rows, 'cells').map(([cells, own]) =>
      atLeast(`h = 1/${cells}: least β over the greatest`, 1 / spread(column(own, 'beta')), 0.2),
    ),
  plots: (rows) => [
    {
      title: 'The inf-sup constant against the position of the crack',
      xLabel: 'δ/h',
      yLabel: 'β',
      series: seriesBy(rows, 'share', 'beta', 'cells'),
    },
  ],
});
