// Figures 10 and 11: the disc on a distorted grid, whose pre-image is known only to a tolerance.
// The paper does not give its map, so this one is a substitute.

import { solve } from '@cutfem/assembly';
import { circle, formulaMap, region } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { atMost, between, type Check } from '../checks.js';
import { defineStudy, type Study } from '../runner.js';
import { byDegree, errorsOf, optimalOrders, sweep, tilesFor } from './common.js';
import { discForm, discMeasureErrors, HALF, WAVE } from './disc.js';

const BUBBLE = '(1 - x^2)*(1 - y^2)';
const LOOSE = 1e-8;
const TIGHT = 1e-12;

/** `stalls` judges an error that the tolerance alone sets: that of degree 6 on the finest grid. */
function distortedStudy(
  id: string,
  tolerance: number,
  stalls: (name: string, error: number) => Check,
): Study {
  return defineStudy({
    id,
    title: `The disc on a distorted grid, pulled back to within ${tolerance}`,
    cases: (size) =>
      size === 'quick'
        ? sweep([2, 4, 6], (p) => (p < 6 ? [16, 32] : [8, 16, 64]))
        : sweep([1, 2, 3, 4, 5, 6], (p) => [8, 16, 32, 64, ...(p === 6 ? [96] : [])]),
    async measure({ p, cells }) {
      const map = formulaMap([`${HALF}*(x + 0.2*${BUBBLE})`, `${HALF}*(y + 0.1*${BUBBLE})`]);
      const mesh = grid({ map, box: [0, 1].map(() => [-1, 1]), cells });
      const domain = cut(mesh, region(circle([0, 0], 1)), { rule: tilesFor(p), tolerance });
      const { u } = await solve(discForm(domain, p));
      return { ...errorsOf(u, WAVE, tolerance), ...discMeasureErrors(domain) };
    },
    checks: (rows) => [
      ...optimalOrders(rows, tolerance),
      ...(['l2', 'area', 'perimeter'] as const).map((name) =>
        stalls(`p = 6 on the finest grid: ${name} error`, rows[rows.length - 1][name]),
      ),
    ],
    plots: (rows) => [
      byDegree(`The distorted disc, to ${tolerance}`, rows, 'l2', 'L2 error', [2, 7]),
      byDegree(`Its area, to ${tolerance}`, rows, 'area', 'error', [2, 4, 6]),
    ],
  });
}

// A boundary that is off by the tolerance changes a measure by up to the perimeter times as much.
export const distortedDisc = distortedStudy('vreps/distorted-disc', LOOSE, (name, error) =>
  between(name, error, 10 * TIGHT, 10 * LOOSE),
);

export const distortedDiscTight = distortedStudy(
  'vreps/distorted-disc-tight',
  TIGHT,
  (name, error) => atMost(name, error, 10 * TIGHT),
);
