// Quadratic splines on the cut sector.

import { atLeast, atMost, holds } from '../checks.js';
import { column, groupBy, rowsWhere, seriesBy } from '../rows.js';
import { defineStudy, type StudySize } from '../runner.js';
import { fittedSlope, mean } from '../statistics.js';
import { optimal, splineErrors } from './sector.js';

const sizesAt = (size: StudySize): number[] =>
  size === 'quick' ? [0.2, 0.1, 0.05] : [0.2, 0.1, 0.05, 0.025, 0.0125];

export const splineAngles = defineStudy({
  id: 'graded-corners/spline-angles',
  title: 'Unsplit splines: full orders up to 0.75 turns, and large errors at 0.97',
  cases: (size) =>
    (size === 'quick' ? [0.75, 0.97] : [0.6, 0.75, 0.9, 0.97]).flatMap((turns) =>
      sizesAt(size).map((h) => ({ turns, h })),
    ),
  measure: ({ turns, h }) => splineErrors(turns, h, false),
  checks(rows) {
    const [narrow, wide] = [0.97, 0.75].map((turns) => rowsWhere(rows, { turns }).slice(0, 2));
    return [
      ...groupBy(rows, 'turns').flatMap(([turns, own]) =>
        turns <= 0.75 ? optimal(`${turns} turns`, own) : [],
      ),
      atMost('0.97 turns, the two coarsest grids: H1 order', fittedSlope(narrow, 'h', 'h1'), 1.9),
      atLeast(
        'there, the least H1 error over that at 0.75 turns',
        Math.min(...narrow.map(({ h1 }, k) => h1 / wide[k].h1)),
        2,
      ),
    ];
  },
  deviations: [
    {
      claim:
        'Near a full turn, unsplit splines lose their optimal orders on coarse grids, in H1 and in L2.',
      measured:
        'At 0.97 turns the H1 order starts at 1.8, but the L2 order does not fall short. The harm is in the size of the errors, which are 3 to 8 times those of split splines.',
      evidence:
        'The same code with splitting has optimal orders at that angle. The slit couples only the cells within h/0.19 of the corner, a part that shrinks in step with h.',
    },
  ],
  plots: (rows) => [
    {
      title: 'Unsplit quadratic splines',
      xLabel: 'h',
      yLabel: 'H1 error',
      series: seriesBy(rows, 'h', 'h1', 'turns'),
      slopes: [2],
    },
  ],
});

export const splitConvergence = defineStudy({
  id: 'graded-corners/split-convergence',
  title: 'Split splines: full orders at 0.75 and 0.97 turns',
  cases: (size) =>
    [
      [0.75, true],
      [0.97, true],
      [0.97, false],
    ].flatMap(([turns, split]) =>
      sizesAt(size).map((h) => ({ turns: turns as number, split: split as boolean, h })),
    ),
  measure: ({ turns, split, h }) => splineErrors(turns, h, split),
  checks(rows) {
    const [split, whole] = [true, false].map((own) => rowsWhere(rows, { turns: 0.97, split: own }));
    return [
      ...groupBy(rowsWhere(rows, { split: true }), 'turns').flatMap(([turns, own]) =>
        optimal(`${turns} turns`, own),
      ),
      ...(['h1', 'l2'] as const).map((norm) =>
        atMost(
          `0.97 turns: the largest ${norm} error, split over unsplit`,
          Math.max(...split.map((row, k) => row[norm] / whole[k][norm])),
          1,
        ),
      ),
    ];
  },
  plots: (rows) => [
    {
      title: 'Quadratic splines at 0.97 turns',
      xLabel: 'h',
      yLabel: 'H1 error',
      series: seriesBy(rowsWhere(rows, { turns: 0.97 }), 'h', 'h1', 'split'),
      slopes: [2],
    },
  ],
});

export const splitAngleSweep = defineStudy({
  id: 'graded-corners/split-angle-sweep',
  title: 'At h = 0.2, splitting changes nothing at wide gaps, and gains most at narrow ones',
  cases: (size) =>
    (size === 'quick'
      ? [0.55, 0.85, 0.97]
      : [0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.93, 0.95, 0.97, 0.99]
    ).map((turns) => ({ turns })),
  async measure({ turns }) {
    const [split, whole] = [
      await splineErrors(turns, 0.2, true),
      await splineErrors(turns, 0.2, false),
    ];
    return {
      added: split.dofs - whole.dofs,
      split: split.h1,
      unsplit: whole.h1,
      gain: whole.h1 / split.h1,
    };
  },
  checks(rows) {
    const unchanged = rowsWhere(rows, { added: 0 });
    const best = rows.reduce((a, b) => (b.gain > a.gain ? b : a));
    return [
      holds('some angles split no function', unchanged.length > 0),
      atMost(
        'their change of the H1 error',
        Math.max(...unchanged.map(({ gain }) => Math.abs(gain - 1))),
        1e-8,
      ),
      atLeast('the turns with the greatest gain', best.turns, 0.95),
      atLeast('that gain', best.gain, 2),
    ];
  },
  plots: (rows) => [
    {
      title: 'Quadratic splines at h = 0.2',
      xLabel: 'turns',
      yLabel: 'H1 error',
      series: [...seriesBy(rows, 'turns', 'split'), ...seriesBy(rows, 'turns', 'unsplit')],
    },
  ],
});

export const meshPosition = defineStudy({
  id: 'graded-corners/mesh-position',
  title: "The errors barely depend on the corner's place in its cell",
  // Multiples of the inverse powers of the plastic number fill the cell evenly, and repeatably.
  cases: (size) =>
    Array.from({ length: size === 'quick' ? 8 : 400 }, (_, k) => ({
      dx: (((k + 1) * 0.7548776662) % 1) - 0.5,
      dy: (((k + 1) * 0.569840291) % 1) - 0.5,
    })),
  measure: ({ dx, dy }) => splineErrors(0.75, 0.1, false, [dx, dy]),
  checks: (rows) =>
    (
      [
        ['h1', 0.02, 0.04],
        ['l2', 0.04, 0.1],
      ] as const
    ).flatMap(([norm, published, band]) => {
      const errors = column(rows, norm);
      const offsets = errors.map((error) => error / mean(errors) - 1);
      return [
        atMost(
          `${norm}: standard deviation over mean`,
          Math.sqrt(mean(offsets.map((x) => x * x))),
          2 * published,
        ),
        atLeast(
          `${norm}: the share within ${100 * band}% of the mean`,
          mean(offsets.map((x) => Number(Math.abs(x) <= band))),
          0.75,
        ),
      ];
    }),
});
