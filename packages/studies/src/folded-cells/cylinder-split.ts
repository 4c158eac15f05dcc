// The pyramids of one whole solid, from a seed outside it.

import { shapeCells, shapeRule } from '@cutfem/meshes';
import { atLeast, within } from '../checks.js';
import { column, rowsWhere } from '../rows.js';
import { defineStudy } from '../runner.js';
import { sum } from '../statistics.js';
import { notchedCube } from './solid-domains.js';

const VOLUME = 1 - (0.65 ** 2 * Math.PI) / 4;
const RULE = { name: 'folded-pyramids', seed: [0, 0, 0.3], points: 12 };

export const cylinderSplit = defineStudy({
  id: 'folded-cells/cylinder-split',
  title: 'A cube less a quarter cylinder is seven pyramids, of which one is negative',
  cases: () => [{ seed: RULE.seed.join(', ') }],
  measure: () =>
    shapeCells(notchedCube(1), RULE).map(({ sign, volume }, cell) => ({ cell, sign, volume })),
  checks(rows) {
    const { weights } = shapeRule(notchedCube(1), 0, RULE);
    const [exactly, rounding] = [{ absolute: 0 }, { absolute: 1e-12 }];
    const [negative] = column(rowsWhere(rows, { sign: 'negative' }), 'volume');
    return [
      within('cells', rows.length, 7, exactly),
      within('positive cells', rowsWhere(rows, { sign: 'positive' }).length, 6, exactly),
      within('negative cells', rowsWhere(rows, { sign: 'negative' }).length, 1, exactly),
      within('sum of the weights', sum(weights), VOLUME, rounding),
      // A third of the cylinder's area times its radius.
      within('volume of the negative cell', negative, -(0.65 ** 2 * Math.PI) / 6, rounding),
      atLeast('error with absolute Jacobians', sum(weights.map(Math.abs)) - VOLUME, 0.4),
    ];
  },
});
