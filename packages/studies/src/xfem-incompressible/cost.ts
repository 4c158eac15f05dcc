// §2.5.2, Table 2.1 and Figure 2.9.

import { assemble, coordinatesOf } from '@cutfem/assembly';
import { conditionNumber } from '@cutfem/solvers';
import { atLeast, within } from '../checks.js';
import { rowsWhere, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { type Enrichment, formOf, type Scheme } from './square.js';

const BOTH = ['cut-off', 'fixed area'] as const;
const TABLE: Record<(typeof BOTH)[number], Record<number, number>> = {
  'cut-off': { 40: 11516, 60: 25666, 80: 45416 },
  'fixed area': { 40: 13456, 60: 30046, 80: 53376 },
};

export const dofCount = defineStudy({
  id: 'xfem-incompressible/dof-count',
  title: 'The unknowns of P1+/P1 with each enrichment',
  cases: (size) =>
    BOTH.flatMap((enrichment) =>
      (size === 'quick' ? [40] : [40, 60, 80]).map((cells) => ({ enrichment, cells })),
    ),
  measure: (own) => ({ unknowns: formOf({ ...own, pair: 'P1+/P1' }).size }),
  // The table has three more, as many as the thesis's constraints on rigid motions. Vertices that
  // lie on the fixed area's circle are in or out by rounding.
  checks: (rows) =>
    rows.map(({ enrichment, cells, unknowns }) => {
      const printed = TABLE[enrichment][cells];
      const absolute = enrichment === 'cut-off' ? 3 : Math.floor(0.005 * printed);
      const name = `${enrichment}, ${cells} cells: unknowns less the table's ${printed}`;
      return within(name, unknowns - printed, 0, { absolute });
    }),
  deviations: [
    {
      claim: 'Table 2.1 counts the unknowns of P2/P1.',
      measured: 'Its figures are those of P1+/P1.',
      evidence:
        'With 40 cells a side, P2/P1 has 2·81² + 41² = 14803 unknowns before any enrichment.',
    },
  ],
});

/** Three unknowns at the right-hand corners are removed, and the rigid motions with them. */
function conditionWhenHeld(scheme: Scheme): { condition: number } {
  const form = formOf(scheme);
  const [xs, ys] = form.field('u').space.coordinates;
  const [low, high] = [-0.5, 0.5].map((y) =>
    xs.findIndex((x, node) => Math.hypot(x - 0.5, ys[node] - y) < 1e-9),
  );
  const held = [2 * low, 2 * low + 1, 2 * high];
  const free = Array.from({ length: form.size }, (_, i) => i).filter((i) => !held.includes(i));
  const coordinates = coordinatesOf(form).map((axis) => Float64Array.from(free, (i) => axis[i]));
  return {
    condition: conditionNumber(assemble(form).matrix.submatrix(free, free), { coordinates }),
  };
}

export const conditioning = defineStudy({
  id: 'xfem-incompressible/conditioning',
  title: 'The condition number of P2/P1 with each enrichment',
  cases: (size) =>
    BOTH.flatMap((enrichment) =>
      (size === 'quick' ? [10] : [10, 20, 30, 40]).map((cells) => ({ enrichment, cells })),
    ),
  measure: (own) => conditionWhenHeld({ ...own, pair: 'P2/P1' }),
  checks(rows) {
    const last = (enrichment: Enrichment): number =>
      rowsWhere<{ enrichment: Enrichment; condition: number }>(rows, { enrichment }).slice(-1)[0]
        .condition;
    return [
      atLeast('finest mesh: fixed area over cut-off', last('fixed area') / last('cut-off'), 10),
    ];
  },
  plots: (rows) => [
    {
      title: 'The condition number of P2/P1',
      xLabel: 'cells',
      yLabel: 'κ',
      series: seriesBy(rows, 'cells', 'condition', 'enrichment'),
    },
  ],
});
