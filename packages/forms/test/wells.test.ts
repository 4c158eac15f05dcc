import { integrate, solve } from '@cutfem/assembly';
import { darcy, stokes } from '@cutfem/forms';
import { levelSet } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { expect, test } from 'vitest';

/** Refines, `levels` times, the cells within three of their own sizes of some points. */
function graded(start, size, points, levels) {
  let domain = start;
  for (let level = 0; level < levels; level++) {
    const isNear = (element) =>
      points.some(([x, y]) => {
        const centre = domain.centreOf(element);
        return Math.hypot(centre[0] - x, centre[1] - y) < (3 * size) / 2 ** level;
      });
    domain = domain.refined(domain.active.filter(isNear));
  }
  return domain;
}

const field = cut(
  grid({
    box: [
      [-510, 520],
      [-515, 505],
    ],
    cells: 24,
  }),
  levelSet('max(hypot(x, y) - 500, 0.1 - hypot(x, y))'),
);
const WELL = 'hypot(x, y) < 1';
const outflow = (domain, where, u) => integrate(domain.boundary.where(where), 'dot(u, n)', { u });

test("a well gives Thiem's rate, roughly even while it lies within a cell", async () => {
  const boundary = [{ where: WELL, dirichlet: 1 }, { dirichlet: 0 }];
  for (const [levels, tolerance] of [
    [0, 0.3],
    [11, 0.01],
  ]) {
    const domain = graded(field, 43, [[0, 0]], levels);
    const { u } = await solve(darcy(domain, { boundary }));
    const rate = outflow(domain, 'hypot(x, y) > 1', u);
    expect(Math.abs((rate * Math.log(5000)) / (2 * Math.PI) - 1)).toBeLessThan(tolerance);
  }
});

test.each([0, 4, 8, 9, 11])(
  "a pump draws Thiem's cone with %s levels of refinement",
  async (levels) => {
    const domain = graded(field, 43, [[0, 0]], levels);
    const boundary = [{ where: WELL, neumann: '1/(0.2*pi)' }, { dirichlet: 0 }];
    const { u, p } = await solve(darcy(domain, { boundary }));
    expect(outflow(domain, 'hypot(x, y) > 1', u)).toBeCloseTo(-1, 3);
    expect(Math.abs((p.at([200, 0]) * 2 * Math.PI) / Math.log(0.4) - 1)).toBeLessThan(0.01);
  },
);

test('a thin borehole in 3D draws what it is asked to', async () => {
  const box = [
    [-1, 1],
    [-1, 1],
    [0, 1],
  ];
  const domain = cut(grid({ box, cells: [5, 5, 2] }), levelSet('0.01 - hypot(x - 0.03, y)'));
  const boundary = [
    { where: 'hypot(x, y) < 0.1 and abs(n[2]) < 0.5', neumann: '1/(0.02*pi)' },
    { where: 'abs(x) == 1', dirichlet: 0 },
  ];
  const { u } = await solve(darcy(domain, { boundary }));
  expect(outflow(domain, 'abs(x) == 1', u)).toBeCloseTo(-1, 2);
});

test("a slit with refined mouths passes Poiseuille's flow, less its end losses", async () => {
  const shape = levelSet('min(0.1 - abs(x - 1), abs(y - 0.53) - 0.001)');
  const start = cut(
    grid({
      box: [
        [0, 2],
        [0, 1],
      ],
      cells: [16, 8],
    }),
    shape,
  );
  const domain = graded(
    start,
    1 / 8,
    [
      [0.9, 0.53],
      [1.1, 0.53],
    ],
    9,
  );
  const boundary = [
    { where: 'x == 0', dirichlet: ['free', 0], neumann: [1, 0] },
    { where: 'x == 2', dirichlet: ['free', 0] },
    { dirichlet: [0, 0] },
  ];
  const { u } = await solve(stokes(domain, { boundary }));
  // The two mouths add about the resistance of a slit in a thin wall, 32μ/(πw²).
  const resistance = (12 * 0.2) / 0.002 ** 3 + 32 / (Math.PI * 0.002 ** 2);
  expect(outflow(domain, 'x == 2', u) * resistance).toBeCloseTo(1, 2);
});
