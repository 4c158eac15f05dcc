// Figures 6 and 7: tiles of a lower degree than the space's spoil its order.

import { errorNorms, solve } from '@cutfem/assembly';
import type { RuleOptions } from '@cutfem/quadrature';
import { atLeast, atMost, between } from '../checks.js';
import { groupBy, rowsWhere, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { fittedSlope } from '../statistics.js';
import { forErrors, lastOrder, type Run, SLACK, sweep, tilesFor } from './common.js';
import { disc, discForm, WAVE } from './disc.js';

/** The H¹ error, and its parts in the cut and the uncut cells. */
async function errorsWith(
  p: number,
  cells: number,
  rule: RuleOptions,
): Promise<{ h1: number; cut: number; uncut: number }> {
  const domain = disc(cells, rule);
  const { u } = await solve(discForm(domain, p));
  const { interior, cutCells, uncutCells } = forErrors(domain);
  const [cut, uncut] = [cutCells, uncutCells].map(
    (set) => errorNorms(u, WAVE, { over: interior.on(set) }).h1,
  );
  return { h1: Math.hypot(cut, uncut), cut, uncut };
}

export const discLowOrderGeometry = defineStudy({
  id: 'vreps/disc-low-order-geometry',
  title: 'The disc with tiles of a degree r below that of the space',
  cases: (size) =>
    (size === 'quick'
      ? sweep([3], () => [32, 64, 128])
      : sweep([2, 3, 4], () => [8, 16, 32, 64, 128])
    ).flatMap((run) => Array.from({ length: run.p }, (_, k) => ({ ...run, r: k + 1 }))),
  measure: ({ p, cells, r }) => errorsWith(p, cells, { ...tilesFor(p), degree: r }),
  checks: (rows) =>
    groupBy(rows, 'p').flatMap(([p, own]) => {
      const finest = (r: number): number => rowsWhere(own, { r }).at(-1)?.h1 ?? Number.NaN;
      const lower = Array.from({ length: p - 1 }, (_, k) => k + 1);
      // The error of straight tiles depends on how a grid cuts, so three grids are fitted.
      const linear = rowsWhere(own, { r: 1 }).slice(-3);
      return [
        // Theorem 2.5 gives the order r, and Remark 2.7 half an order more.
        between(
          `p = ${p}, r = 1: order in the cut cells`,
          fittedSlope(linear, 'h', 'cut'),
          1,
          1.5 + SLACK,
        ),
        atMost(`p = ${p}, r = 1: H1 order`, fittedSlope(linear, 'h', 'h1'), p - SLACK),
        atLeast(`p = r = ${p}: H1 order`, lastOrder(rowsWhere(own, { r: p }), 'h1'), p - SLACK),
        atLeast(
          `p = ${p}: least gain from one more degree of the tiles, on the finest grid`,
          Math.min(...lower.map((r) => finest(r) / finest(r + 1))),
          1,
        ),
      ];
    }),
  plots(rows) {
    const { p } = rows[rows.length - 1];
    return (['cut', 'uncut'] as const).map((part) => ({
      title: `Degree ${p} on tiles of degree r: the ${part} cells`,
      xLabel: 'h / L',
      yLabel: 'H1 error',
      series: seriesBy(rowsWhere(rows, { p }), 'h', part, 'r'),
      slopes: [1.5, p],
    }));
  },
});

export const discLinearSubtiles = defineStudy({
  id: 'vreps/disc-linear-subtiles',
  title: 'The disc with m straight tiles along the boundary in each cell',
  cases(size) {
    const withTiles = (p: number, grids: number[], counts: number[]): (Run & { m: number })[] =>
      sweep([p], () => grids).flatMap((run) => counts.map((m) => ({ ...run, m })));
    if (size === 'quick') return withTiles(4, [32, 64], [1, 4, 16]);
    return [
      ...[3, 4].flatMap((p) => withTiles(p, [8, 16, 32, 64, 128], [1, 2, 4, 8, 16])),
      // With these the loss of order only begins at 128 cells.
      ...withTiles(3, [256], [16]),
    ];
  },
  async measure({ p, cells, m }) {
    const { points } = tilesFor(p);
    const { h1 } = await errorsWith(p, cells, { name: 'linear-subtiles', parts: m, points });
    return { h1 };
  },
  checks: (rows) =>
    groupBy(rows, 'p').flatMap(([p, own]) => {
      const curves = groupBy(own, 'm');
      const [{ cells }] = rowsWhere(own, { m: 1 }).slice(-1);
      const finest = rowsWhere(own, { cells }).map(({ h1 }) => h1);
      const gains = finest.slice(1).map((error, k) => finest[k] / error);
      return [
        atLeast(`p = ${p}: least gain from more tiles, on ${cells} cells`, Math.min(...gains), 1),
        ...curves.map(([m, curve]) =>
          atMost(`p = ${p}, m = ${m}: H1 order`, lastOrder(curve, 'h1'), p - SLACK),
        ),
      ];
    }),
  plots: (rows) =>
    groupBy(rows, 'p').map(([p, own]) => ({
      title: `Degree ${p} on straight tiles`,
      xLabel: 'h / L',
      yLabel: 'H1 error',
      series: seriesBy(own, 'h', 'h1', 'm'),
      slopes: [1.5, p],
    })),
});
