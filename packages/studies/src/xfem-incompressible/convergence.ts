// §2.5.2, Figures 2.8 and 2.10, and the stress of Figure 2.6b.

import { evaluate, solve } from '@cutfem/assembly';
import { elasticity, elasticQuantities, stressIntensity } from '@cutfem/forms';
import type { Plot } from '@cutfem/reports';
import { atLeast, atMost, between, within } from '../checks.js';
import { groupBy, rowsWhere, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { fittedSlope } from '../statistics.js';
import {
  crackedSquare,
  type Enrichment,
  type Errors,
  errorsOf,
  optionsOf,
  type Scheme,
} from './square.js';

type Case = Scheme & { readonly h: number };

const NAMES = { l2: 'u in L2', energy: 'u in energy', pressure: 'p in L2' };
const NORMS = ['l2', 'energy', 'pressure'] as const;

function meshes(enrichment: Enrichment, pair: string, counts: readonly number[]): Case[] {
  return counts.map((cells) => ({ enrichment, pair, cells, h: 1 / cells }));
}

function plotOf(
  rows: readonly (Case & Errors)[],
  norm: keyof Errors,
  by: keyof Scheme,
  slopes: number[],
): Plot {
  const series = seriesBy(rows, 'h', norm, by);
  return { title: `The error of ${NAMES[norm]}`, xLabel: 'h', yLabel: 'error', series, slopes };
}

export const convergenceMini = defineStudy({
  id: 'xfem-incompressible/convergence-mini',
  title: 'The orders of P1+/P1 with each enrichment',
  // With an even count the crack follows edges, and with an odd one it halves cells.
  cases(size) {
    const counts = [10, 15, 20, 31, 40, 61, 80];
    const isQuick = size === 'quick';
    return [
      // Coarser meshes do not resolve χF, and are short of the asymptotic order in L².
      ...meshes('cut-off', 'P1+/P1', isQuick ? [20, 31] : counts),
      ...meshes('fixed area', 'P1+/P1', isQuick ? [10, 20] : counts),
      ...meshes('H only', 'P1+/P1', isQuick ? [10, 20] : [10, 20, 40]),
    ];
  },
  measure: (own: Case) => errorsOf(own),
  checks(rows) {
    const of = (enrichment: Enrichment): (Case & Errors)[] => rowsWhere(rows, { enrichment });
    const { cells, energy } = of('fixed area').slice(-1)[0];
    const [cutOff] = rowsWhere(of('cut-off'), { cells });
    return [
      ...(['cut-off', 'fixed area'] as const).flatMap((enrichment) =>
        NORMS.map((norm) =>
          atLeast(
            `${enrichment}: order of ${NAMES[norm]}`,
            fittedSlope(of(enrichment), 'h', norm),
            norm === 'l2' ? 1.75 : 0.75,
          ),
        ),
      ),
      between(
        `energy error on ${cells} cells, cut-off over fixed area`,
        cutOff.energy / energy,
        1,
        3,
      ),
      between(
        'control, H only: order of u in energy',
        fittedSlope(of('H only'), 'h', 'energy'),
        0.35,
        0.65,
      ),
    ];
  },
  plots: (rows) => NORMS.map((norm) => plotOf(rows, norm, 'enrichment', [norm === 'l2' ? 2 : 1])),
});

export const convergenceHighOrder = defineStudy({
  id: 'xfem-incompressible/convergence-high-order',
  title: 'Quadratic pairs with the cut-off: the order stops near 3/2',
  cases: (size) =>
    ['P2+/P1disc', 'P2+/P1', 'P2/P1', 'P2/P0'].flatMap((pair) =>
      meshes('cut-off', pair, size === 'quick' ? [16, 26] : [10, 20, 40, 80]),
    ),
  measure: (own: Case) => errorsOf(own),
  checks: (rows) =>
    groupBy(rows, 'pair').flatMap(([pair, own]) =>
      (['energy', 'pressure'] as const).map((norm) => {
        const [name, order] = [`${pair}: order of ${NAMES[norm]}`, fittedSlope(own, 'h', norm)];
        return pair === 'P2/P0' ? atLeast(name, order, 0.85) : between(name, order, 1.3, 1.9);
      }),
    ),
  plots: (rows) => [
    plotOf(rows, 'energy', 'pair', [1, 1.5]),
    plotOf(rows, 'pressure', 'pair', [1, 1.5]),
  ],
});

/** Points across the square, and off its crack. */
const SAMPLES = Array.from({ length: 24 }, (_, k) => (k + 0.5) / 24 - 0.5);

export const tipStress = defineStudy({
  id: 'xfem-incompressible/tip-stress',
  title: 'The stress of P2/P1 with the cut-off, and its intensity factors',
  cases: (size) => meshes('cut-off', 'P2/P1', [size === 'quick' ? 12 : 40]),
  async measure(scheme) {
    const [domain, options] = [crackedSquare(scheme.cells), optionsOf(scheme)];
    const { u, p } = await solve(elasticity(domain, options));
    const [{ kI, kII }] = stressIntensity(domain, { u, p }, options)[0].tips;
    const { vonMises } = elasticQuantities(domain, { u, p }, options);
    const peak = SAMPLES.flatMap((x) => SAMPLES.map((y) => [x, y]))
      .map((point) => ({ point, stress: evaluate(domain, vonMises, point) as number }))
      .reduce((a, b) => (b.stress > a.stress ? b : a));
    return { kI, kII, peakDistance: Math.hypot(...peak.point) };
  },
  checks: ([{ kI, kII, peakDistance }]) => [
    atMost(
      'distance from the tip to the greatest sampled von Mises stress',
      peakDistance,
      1 / SAMPLES.length,
    ),
    within('K_I', kI, 1, { relative: 0.02 }),
    within('K_II', kII, 1, { relative: 0.02 }),
  ],
});
