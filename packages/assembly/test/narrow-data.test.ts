// Data that change within a cell are integrated at any scale, wherever they lie.
import { levelSet } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../test/sweep.js';
import { integrate } from '../dist/index.js';

const { PI, sqrt } = Math;
const disc = cut(grid({ box: Array(2).fill([-1.2, 1.2]), cells: 16 }), levelSet('hypot(x, y) - 1'));
const ball = cut(
  grid({ box: Array(3).fill([-1.2, 1.2]), cells: 5 }),
  levelSet('hypot(x, y, z) - 1'),
);
const steps = (low, high) =>
  fc.noBias(fc.integer({ min: 0, max: 997 })).map((k) => low + ((high - low) * k) / 997);

test.each([
  ['a Gaussian', disc.interior, 'exp(-(r/w)^2)', (w) => PI * w * w],
  ['a product of two', disc.interior, 'exp(-((x - a)/w)^2)*exp(-((y - b)/w)^2)', (w) => PI * w * w],
  ['a ring', disc.interior, 'exp(-((r - 0.3)/w)^2)', (w) => 0.6 * PI * sqrt(PI) * w],
  // No rule is graded towards its apex.
  ['a cone', disc.interior, 'max(0, 1 - r/w)', (w) => (PI * w * w) / 3, 5e-3],
  ['a patch', disc.interior, 'if(r < w, 1, 0)', (w) => PI * w * w],
  [
    'a smoothed patch',
    disc.interior,
    '1 - tanh(20*(r/w - 1))',
    (w) => 2 * PI * w * w * (1 + PI ** 2 / 4800),
  ],
  ['a near pole', disc.interior, '1/(w^2 + x^2 + y^2)^2', (w) => PI / (w * w * (1 + w * w))],
  [
    'a spot on the rim',
    disc.boundary,
    'exp(-((x - cos(a))^2 + (y - sin(a))^2)/w^2)',
    (w) => sqrt(PI) * w,
  ],
  [
    'a Gaussian in space',
    ball.interior,
    'exp(-(r^2 + (z - 0.1)^2)/w^2)',
    (w) => (PI * w * w) ** 1.5,
  ],
  ['a bead', ball.interior, 'if(hypot(x - a, y - b, z) < w, 1, 0)', (w) => (4 * PI * w ** 3) / 3],
])('%s of any width', (_, measure, formula, exact, tolerance = 1e-3) => {
  const property = fc.property(steps(-6, -2), steps(-0.4, 0.4), steps(-0.4, 0.4), (power, a, b) => {
    const data = { w: 10 ** power, a, b, r: 'hypot(x - a, y - b)' };
    expect(Math.abs(integrate(measure, formula, data) / exact(data.w) - 1)).toBeLessThan(tolerance);
  });
  fc.assert(property, {
    seed: 4,
    numRuns: runs(4),
    endOnFailure: true,
    includeErrorInReport: true,
  });
});
