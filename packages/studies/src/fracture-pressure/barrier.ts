// Section 5.2: flow across a fracture at x = 1, from u = 1 at x = 2 to u = 0 at x = 0.

import { integrate, type Solution, solve, type Value } from '@cutfem/assembly';
import { atMost, within } from '../checks.js';
import { groupBy, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { errorsOf, paperForm, rock } from './common.js';

const WIDTH = 0.01;

/** `gamma` scales the face terms of the stabiliser. */
function solveBarrier(permeability: Value, cells: number, gamma = 1): Promise<Solution> {
  const options = {
    boundary: [
      { where: 'x == 0', dirichlet: 0 },
      { where: 'x == 2', dirichlet: 1 },
    ],
    fracture: { width: WIDTH, permeability },
  };
  const domain = rock('x - 1', [2 * cells + 1, cells], 2);
  return solve(paperForm(domain, options, { ghostStrength: gamma, bandStrength: gamma }));
}

export const gradientJump = defineStudy({
  id: 'fracture-pressure/gradient-jump',
  title: 'A partly sealing fracture: the stabiliser damps wiggles where it changes',
  cases: (size) =>
    (size === 'quick' ? [20, 40] : [20, 40, 80]).flatMap((cells) =>
      [0, 1e-2, 1].map((gamma) => ({ cells, gamma })),
    ),
  async measure({ cells, gamma }) {
    const { u, uFracture } = await solveBarrier('if(y > 0.25 and y < 0.75, 2e-3, 1)', cells, gamma);
    const { domain, set } = uFracture.space;
    const kinks =
      integrate(domain.ghostFaces, 'h*jump(dn(u))^2', { u }) +
      integrate(set.interiorFaces, 'h*jump(dn(uFracture))^2', { uFracture });
    const along = Array.from({ length: 41 }, (_, i) => Number(uFracture.at([1, i / 40])));
    return {
      faceJumps: Math.sqrt(kinks),
      flux: integrate(domain.boundary.where('x == 2'), 'dn(u)', { u }),
      // A point on the interface belongs to its first side.
      upstream: Number(u.at([1, 0.5])),
      offHalf: Math.max(...along.map((value) => Math.abs(value - 0.5))),
    };
  },
  checks(rows) {
    const finest = rows[rows.length - 1];
    // By antisymmetry u_Γ = ½, which leaves a Robin problem on one half: these are its cosine series.
    return [
      ...groupBy(rows, 'cells').flatMap(([cells, [none, weak, full]]) => [
        atMost(
          `N = ${cells}: face jumps at gamma = 0.01, against 0`,
          weak.faceJumps,
          none.faceJumps,
        ),
        atMost(
          `N = ${cells}: face jumps at gamma = 1, against 0.01`,
          full.faceJumps,
          weak.faceJumps,
        ),
      ]),
      within('total flux', finest.flux, 0.4491, { relative: 0.02 }),
      within('rock pressure left of (1, 0.5)', finest.upstream, 0.3794, { relative: 0.02 }),
      atMost("largest distance of the fracture's pressure from 0.5", finest.offHalf, 0.02),
    ];
  },
  plots: (rows) => [
    {
      title: 'Kinks beside a partly sealing fracture',
      xLabel: 'cells across',
      yLabel: 'seminorm of the face jumps',
      series: seriesBy(rows, 'cells', 'faceJumps', 'gamma'),
    },
  ],
});

export const uniformBarrier = defineStudy({
  id: 'fracture-pressure/uniform-barrier',
  title: 'A uniform fracture across the flow: the piecewise linear solution is exact',
  cases: () => [2e-3, 1].map((permeability) => ({ permeability })),
  async measure({ permeability }) {
    const alpha = (2 * permeability) / WIDTH;
    const flux = alpha / (2 * alpha + 2);
    const exact = `if(side < 0, ${flux}*x, 1 - ${flux}*(2 - x))`;
    return { flux, ...errorsOf(await solveBarrier(permeability, 20), exact, 0.5) };
  },
  checks: (rows) =>
    rows.map(({ permeability, l2, h1, fractureL2, fractureH1 }) =>
      atMost(`a = ${permeability}: largest error`, Math.max(l2, h1, fractureL2, fractureH1), 1e-9),
    ),
});
