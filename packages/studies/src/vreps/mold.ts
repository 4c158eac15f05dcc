// Section 3.4. The paper shows only pictures of a mould whose model is not published. Here a quarter
// of a NURBS ring has a toroidal channel, and loads whose effects are known. Units are mm and MPa.

import { errorNorms, nodalResiduals, solve } from '@cutfem/assembly';
import { elasticity } from '@cutfem/forms';
import { circle, extrude, nurbsMap, region, revolve } from '@cutfem/geometry';
import { cut, type Domain, grid } from '@cutfem/meshes';
import { atLeast, atMost } from '../checks.js';
import { groupBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { byDegree, sweep, TRIMMED, tilesFor } from './common.js';

const { PI, SQRT1_2 } = Math;
const MOLD = { ...TRIMMED, young: 1e4, poisson: 0.2 };
const TRACTION = [0.5, 0, -1];
const VOLUME = 0.75 * PI - 0.03 * PI ** 2;

/** With `cells` around the axis, half as many across, and cubic tiles. */
function mold(cells: number): Domain {
  const quarter = [
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  const map = nurbsMap({
    points: quarter.map(([x, y]) => [1, 2].map((r) => [0, 1].map((z) => [r * x, r * y, z]))),
    weights: [1, SQRT1_2, 1].map((w) => [0, 1].map(() => [w, w])),
  });
  const block = extrude(region(circle([0, 0], 3)), -1, 2);
  const shape = block.subtract(revolve(region(circle([1.5, 0.5], 0.2))));
  const mesh = grid({ map, cells: [cells, cells / 2, cells / 2] });
  return cut(mesh, shape, { rule: tilesFor(3), split: false });
}

/** Clamped on top and loaded on the outer wall, of area π: how far the clamp's force is from balancing that. */
async function reactionError(domain: Domain, degree: number): Promise<number> {
  const load = { where: 'hypot(x, y) == 2', neumann: TRACTION };
  const clamp = { where: 'z == 1', dirichlet: 0 };
  const form = elasticity(domain, { ...MOLD, degree, boundary: [clamp, load] });
  const { u } = await solve(form);
  const reactions = nodalResiduals(form, { u }).u;
  const misses = TRACTION.map((traction, c) =>
    u.space.coordinates[2].reduce(
      (miss, z, node) => (z > 1 - 1e-9 ? miss + reactions[3 * node + c] : miss),
      PI * traction,
    ),
  );
  return Math.hypot(...misses) / (PI * Math.hypot(...TRACTION));
}

/** The relative L² error under a uniform σ_zz = −1, which loads the channel too. */
async function compressionError(domain: Domain, degree: number): Promise<number> {
  const { young, poisson } = MOLD;
  const exact = [`${poisson / young}*x`, `${poisson / young}*y`, `-z/${young}`];
  const boundary = [
    { where: 'x == 0', dirichlet: [0, 'free', 'free'] },
    { where: 'y == 0', dirichlet: ['free', 0, 'free'] },
    { where: 'z == 0', dirichlet: ['free', 'free', 0] },
    { neumann: [0, 0, '-n[2]'] },
  ];
  const { u } = await solve(elasticity(domain, { ...MOLD, degree, boundary }));
  return errorNorms(u, exact).l2 / errorNorms(u, [0, 0, 0]).l2;
}

export const coolingMold = defineStudy({
  id: 'vreps/cooling-mold',
  title: 'Elasticity in a NURBS volume with a cooling channel',
  cases: (size) =>
    size === 'quick'
      ? sweep([2], () => [4, 8])
      : sweep([2, 3], (p) => (p < 3 ? [4, 8, 16] : [4, 8])),
  async measure({ p, cells }) {
    const domain = mold(cells);
    return {
      volume: Math.abs(domain.interior.size() / VOLUME - 1),
      reaction: await reactionError(domain, p),
      compression: await compressionError(domain, p),
    };
  },
  checks: (rows) =>
    groupBy(rows, 'p').flatMap(([p, own]) => {
      const finest = own[own.length - 1];
      const gains = own.slice(1).map(({ compression }, k) => own[k].compression / compression);
      return [
        atMost(`p = ${p}: relative error of the volume`, finest.volume, 1e-4),
        atMost(`p = ${p}: of the clamp's reaction`, finest.reaction, 1e-6),
        atMost(`p = ${p}: of the displacement under compression`, finest.compression, 1e-3),
        atLeast(`p = ${p}: least gain in that from a finer grid`, Math.min(...gains), 1),
      ];
    }),
  plots: (rows) => [byDegree('The mould in compression', rows, 'compression', 'relative L2 error')],
});
