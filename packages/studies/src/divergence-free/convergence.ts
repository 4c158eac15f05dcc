// Figures 4 to 10, and Remark 5.5.

import { atLeast, atMost, type Check, holds } from '../checks.js';
import { seriesBy } from '../rows.js';
import { defineStudy, type Study } from '../runner.js';
import { fittedSlope } from '../statistics.js';
import { type Errors, errorsOf, SIDE } from './disc.js';

type Measured = Errors & { raw: number };
type Run = Measured & Record<'cells' | 'h', number>;

const LABELS: Record<keyof Measured, string> = {
  l2: 'u in L2',
  h1: 'u in H1',
  divergence: 'largest divergence',
  pressure: 'recovered p',
  raw: 'raw p',
  uncut: 'p on uncut cells',
  multiplier: 'multiplier',
};

interface Refinement extends Pick<Study, 'title' | 'deviations'> {
  readonly name: string;
  readonly method?: string;
  readonly shown: readonly (keyof Measured)[];
  readonly slopes: readonly number[];
  checks(rows: readonly Run[]): Check[];
}

function refinement({
  name,
  method = 'divfree-multiplier',
  shown,
  slopes,
  ...rest
}: Refinement): Study {
  return defineStudy({
    ...rest,
    id: `divergence-free/${name}`,
    cases: (size) =>
      (size === 'quick' ? [16, 24, 32] : [8, 16, 32, 64, 128]).map((cells) => ({
        cells,
        h: SIDE / cells,
      })),
    async measure({ cells }) {
      const raw = shown.includes('raw') ? await errorsOf(method, cells, 'none') : undefined;
      const errors = { ...(await errorsOf(method, cells, 'nearest')), raw: raw?.pressure };
      return Object.fromEntries(shown.map((key) => [key, errors[key]])) as Measured;
    },
    plots(rows) {
      const series = shown
        .filter((key) => key !== 'divergence' || shown.length === 1)
        .map((key) => ({ ...seriesBy(rows, 'h', key)[0], label: LABELS[key] }));
      return [{ title: `${method} in a disc`, xLabel: 'h', yLabel: 'error', series, slopes }];
    },
  });
}

function order(rows: readonly Run[], key: keyof Measured, least: number): Check {
  const fine = rows.filter(({ cells }) => cells >= 16);
  return atLeast(`order of ${LABELS[key]}`, fittedSlope(fine, 'h', key), least);
}

function solenoidal(rows: readonly Run[]): Check {
  return atMost(LABELS.divergence, Math.max(...rows.map(({ divergence }) => divergence)), 1e-9);
}

export const velocityConvergence = refinement({
  name: 'velocity-convergence',
  title: 'Divergence-free flow in a disc: the orders of the velocity',
  shown: ['l2', 'h1'],
  slopes: [1, 2],
  checks: (rows) => [order(rows, 'h1', 0.9), order(rows, 'l2', 1.8)],
});

export const pressureMultiplierConvergence = refinement({
  name: 'pressure-multiplier-convergence',
  title: 'Divergence-free flow in a disc: the orders of the pressure and the traction',
  shown: ['uncut', 'multiplier'],
  slopes: [1],
  checks: (rows) => [order(rows, 'uncut', 0.9), order(rows, 'multiplier', 0.9)],
});

export const pointwiseDivergence = refinement({
  name: 'pointwise-divergence',
  title: 'The largest divergence in any cell, cut or not',
  shown: ['divergence'],
  slopes: [],
  checks: (rows) => [solenoidal(rows)],
});

export const pressureRecovery = refinement({
  name: 'pressure-recovery',
  title: 'The pressure on the whole disc, before and after its recovery',
  shown: ['pressure', 'raw'],
  slopes: [0.5, 1],
  checks: (rows) => [
    order(rows, 'pressure', 0.9),
    holds(
      'control: the raw pressure is worse from 32 cells',
      rows.every(({ cells, raw, pressure }) => cells < 32 || raw > pressure),
    ),
  ],
});

export const nitscheConvergence = refinement({
  name: 'nitsche-convergence',
  title: "Divergence-free flow in a disc by Nitsche's method",
  method: 'divfree-nitsche',
  shown: ['l2', 'h1', 'pressure', 'divergence'],
  slopes: [1, 2],
  checks: (rows) => [order(rows, 'h1', 0.9), order(rows, 'pressure', 0.9), solenoidal(rows)],
});
