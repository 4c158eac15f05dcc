// §4 counts the cells that need reconstruction, but does not say how its squares are split.

import { agglomerate, type Domain } from '@cutfem/meshes';
import { within } from '../checks.js';
import { defineStudy } from '../runner.js';
import { type Diagonals, fluid, THRESHOLD } from './cylinder.js';

const COUNTS = [10, 20, 40, 80, 160];

/** From a separate computation of the areas that the circle cuts from the triangles. */
const EXPECTED: Record<Diagonals, number[]> = {
  parallel: [0, 6, 4, 0, 48],
  alternating: [0, 8, 8, 0, 56],
};

function badCells(domain: Domain): number {
  return agglomerate(domain, { threshold: THRESHOLD }).bad.elements.length;
}

export const badCellCount = defineStudy({
  id: 'stokes-multipliers/bad-cell-count',
  title: 'The triangles round the disc that hold less than 1% fluid',
  cases: (size) =>
    (Object.keys(EXPECTED) as Diagonals[]).flatMap((diagonals) =>
      COUNTS.slice(0, size === 'quick' ? 4 : 5).map((cells) => ({ diagonals, cells })),
    ),
  measure: ({ diagonals, cells }) => ({ bad: badCells(fluid(cells, diagonals)) }),
  checks: (rows) =>
    rows.map(({ diagonals, cells, bad }) =>
      within(
        `${diagonals} diagonals, N = ${cells}`,
        bad,
        EXPECTED[diagonals][COUNTS.indexOf(cells)],
        {
          absolute: 0,
        },
      ),
    ),
  deviations: [
    {
      claim: 'There are 8, 8 and 56 bad cells at N = 40, 80 and 160.',
      measured: 'Alternating diagonals give those counts, but at N = 20, 40 and 160.',
      evidence: 'A separate computation of the areas gives the same counts for both meshes.',
    },
  ],
});
