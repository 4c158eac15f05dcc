// Section 5.2. The level set has kinks, which the theory does not allow.

import { atLeast, type Check, nearOne } from '../checks.js';
import { onEachMesh, ratios, sweepPlot } from '../no-cut/common.js';
import type { Errors } from '../no-cut/flower.js';
import { seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import {
  cutfemErrors,
  interpolationErrors,
  meshes,
  phiFemErrors,
  RECTANGLE,
  type SetUp,
  turns,
} from './cases.js';
import { optimal, spreadAtMost, worstConverges, worstOrder } from './common.js';

type Compared = Errors & { readonly cutfemL2: number; readonly cutfemH1: number };

async function besideCutfem(setUp: SetUp): Promise<Compared> {
  const { l2, h1 } = await cutfemErrors(RECTANGLE, setUp);
  return { ...(await phiFemErrors(RECTANGLE, setUp)), cutfemL2: l2, cutfemH1: h1 };
}

function ofCutfem<R extends Compared>(rows: readonly R[]): R[] {
  return rows.map((row) => ({ ...row, l2: row.cutfemL2, h1: row.cutfemH1 }));
}

function matchesCutfem(rows: readonly (Compared & { cells: number })[]): Check[] {
  const fine = rows.filter(({ cells }) => cells >= 64);
  return onEachMesh(fine, (own, label) => [
    nearOne(`${label} farthest H1 ratio of CutFEM to φ-FEM`, ratios(own, 'cutfemH1', 'h1'), 0.2),
  ]);
}

export const rectangleConvergence = defineStudy({
  id: 'phi-fem/rectangle-convergence',
  title: 'φ-FEM and CutFEM on a tilted rectangle',
  cases: (size) => meshes(RECTANGLE, size === 'quick' ? [16, 32, 64] : [16, 32, 64, 128, 256]),
  measure: ({ cells }) => besideCutfem({ cells, angle: Math.PI / 8 }),
  checks: (rows) => [
    ...optimal(rows, 1, 'φ-FEM'),
    ...optimal(ofCutfem(rows), 1, 'CutFEM'),
    ...matchesCutfem(rows),
  ],
  plots: (rows) => [
    {
      title: 'φ-FEM and CutFEM on the rectangle',
      xLabel: 'h',
      yLabel: 'relative error',
      series: (['h1', 'l2', 'cutfemH1', 'cutfemL2'] as const).flatMap((name) =>
        seriesBy(rows, 'h', name),
      ),
      slopes: [1, 2],
    },
  ],
});

export const rectangleRotation = defineStudy({
  id: 'phi-fem/rectangle-rotation',
  title: 'φ-FEM: the error as the rectangle turns',
  cases: (size) => turns(size, size === 'quick' ? [32, 64] : [32, 64, 128]),
  async measure(place) {
    const errors = await phiFemErrors(RECTANGLE, place);
    const { l2, h1 } = await phiFemErrors(RECTANGLE, { ...place, l: 2 });
    const overInterpolant = errors.h1 / interpolationErrors(RECTANGLE, place).h1;
    return { ...errors, overInterpolant, quadraticL2: l2, quadraticH1: h1 };
  },
  checks: (rows) => [
    // The solution turns against the mesh's diagonals, which alone spreads the H¹ error of its
    // interpolant by 1.5. The cuts' share is what is left, and it has the flower's bound.
    ...spreadAtMost(rows, 'overInterpolant', 1.3),
    ...worstConverges(rows),
    nearOne('farthest H1 ratio of l = 2 to l = 3', ratios(rows, 'quadraticH1', 'h1'), 0.1),
    atLeast('l = 2: order of the largest L2 error', worstOrder(rows, 'quadraticL2'), 1.5),
  ],
  deviations: [
    {
      claim: 'As the rectangle turns, the L2 error oscillates more with l = 2 than with l = 3.',
      measured:
        'Neither is steadier. For N = 32, 64 and 128 the spreads are 2.3, 2.7 and 2.7 with l = 2, and 2.4, 2.6 and 3.3 with l = 3.',
      evidence:
        'The level set is linear away from its kinks, so the two interpolants differ only in a few cells at the corners. ' +
        'On the flower, whose level set is curved everywhere, the same code shows the advantage of l = 3.',
    },
  ],
  plots: (rows) => [
    sweepPlot('L² error as the rectangle turns, l = 3 and l = 2', rows, ['l2', 'quadraticL2']),
    sweepPlot('H¹ error as the rectangle turns, l = 3', rows, ['h1']),
  ],
});

export const rectangleRotationCutfem = defineStudy({
  id: 'phi-fem/rectangle-rotation-cutfem',
  title: 'CutFEM beside φ-FEM as the rectangle turns',
  cases: (size) => turns(size, size === 'quick' ? [32, 64] : [32, 64, 128]),
  async measure(place, size) {
    const linear = size === 'full' ? await cutfemErrors(RECTANGLE, place, 'linear') : undefined;
    return { ...(await besideCutfem(place)), linearCutfemL2: linear?.l2 };
  },
  checks: (rows) => [...matchesCutfem(rows), ...worstConverges(ofCutfem(rows))],
  deviations: [
    {
      claim: 'As the rectangle turns, the L2 error of CutFEM oscillates more than that of φ-FEM.',
      measured:
        "CutFEM's error is the smaller and varies smoothly, with a spread of 2.3 on each mesh against 2.4 to 3.3 for φ-FEM.",
      evidence:
        'Here CutFEM integrates over the true rectangle. With a piecewise linear level set, which clips the corners, ' +
        'its spreads rise to 5.4, 3.8 and 2.9 for N = 32, 64 and 128: see the column linearCutfemL2 at full size.',
    },
  ],
  plots: (rows) => [
    sweepPlot('L² errors of φ-FEM and CutFEM', rows, ['l2', 'cutfemL2']),
    sweepPlot('H¹ errors of φ-FEM and CutFEM', rows, ['h1', 'cutfemH1']),
  ],
});
