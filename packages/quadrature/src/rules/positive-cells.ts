// Cells that do not fold, so that every weight is positive and every point lies in the shape.

import { positiveFans } from '@cutfem/geometry';
import { approximateCurve } from '../curves/approximation.js';
import { fanTile, gentleParts } from '../curves/curve-tiles.js';
import type { NamedRule } from './named-rule.js';
import { addTile } from './named-rule.js';
import { positiveSolidCells } from './positive-solids.js';

export const positiveCells: NamedRule = {
  name: 'positive-cells',

  planar({ exact }, request, add) {
    const { options, noise } = request;
    for (const { seed, edges } of positiveFans(exact, noise)) {
      for (const curve of edges.flatMap((edge) => approximateCurve(edge, options, noise))) {
        for (const part of options.points ? [{ curve, bend: 0 }] : gentleParts(curve))
          addTile(fanTile(part, seed), request, add);
      }
    }
  },

  solid: positiveSolidCells,
};
