// The older ways to integrate over a curved region, which the Green rules are compared with.

import { type Bezier, type Bounds, Outline, overlap } from '@cutfem/geometry';
import { gaussRule } from '../gauss.js';
import { greenSpectral } from './green.js';
import type { NamedRule } from './named-rule.js';
import { positiveCells } from './positive-cells.js';

/** The parts of some curves that enter a box. They are halved until small beside it. */
function partsWithin(curves: readonly Bezier[], box: Bounds, noise: number): Bezier[] {
  const small = Math.hypot(box[2] - box[0], box[3] - box[1]) / 16;
  return curves.flatMap((curve) => {
    if (!overlap(curve.bounds, box, -noise)) return [];
    return curve.size > small + noise ? partsWithin(curve.halves(), box, noise) : curve;
  });
}

/** Quarters the boxes that the boundary crosses, and keeps the Gauss points that lie inside. */
const quadtree: NamedRule = {
  name: 'quadtree',
  settings: { levels: { range: [0, 12] } },

  planar({ loops }, { cell, noise, options }, add) {
    const outline = new Outline(loops);
    const { points, weights } = gaussRule(options.points ?? 2);

    function visit(box: Bounds, near: readonly Bezier[], levels: number): void {
      const [x0, y0, x1, y1] = box;
      const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
      const crossing = partsWithin(near, box, noise);
      if (crossing.length === 0 && outline.winding([x, y]) === 0) return;
      if (crossing.length > 0 && levels > 0) {
        visit([x0, y0, x, y], crossing, levels - 1);
        visit([x, y0, x1, y], crossing, levels - 1);
        visit([x0, y, x, y1], crossing, levels - 1);
        visit([x, y, x1, y1], crossing, levels - 1);
        return;
      }
      for (const [i, s] of points.entries()) {
        for (const [j, t] of points.entries()) {
          const point = [x0 + s * (x1 - x0), y0 + t * (y1 - y0)];
          if (crossing.length === 0 || outline.winding(point) !== 0)
            add(point, weights[i] * weights[j] * (x1 - x0) * (y1 - y0));
        }
      }
    }

    const [low, high] = [new Float64Array(3), new Float64Array(3)];
    cell.boundingBox(low, high);
    visit([low[0], low[1], high[0], high[1]], loops.flat(), Number(options.levels ?? 3));
  },
};

export const baselines: readonly NamedRule[] = [
  quadtree,
  { name: 'linear-mesh', planar: positiveCells.planar, defaults: { degree: 1, points: 2 } },
  { name: 'rational-mesh', planar: positiveCells.planar },
  { ...greenSpectral, name: 'green-polygon', defaults: { degree: 1 } },
  { ...greenSpectral, name: 'green-cubic', defaults: { degree: 3 } },
];
