import { solve } from '@cutfem/assembly';
import { elasticity, poisson } from '@cutfem/forms';
import { levelSet } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { expect, test } from 'vitest';

const DISC = 'x^2 + y^2 - 1';
const held = (dirichlet) => [{ where: 'x < -0.8', dirichlet }];

test.each([
  [
    'splines',
    DISC,
    61,
    (domain) => poisson(domain, { family: 'bspline', source: 1, boundary: held(0) }),
  ],
  [
    'a variable coefficient',
    DISC,
    29,
    (domain) =>
      poisson(domain, { conductivity: 'exp(4*sin(5*x)*y)', source: 1, boundary: held(0) }),
  ],
  [
    'a thin ring',
    'abs(hypot(x, y) - 1) - 0.002',
    101,
    (domain) => poisson(domain, { source: 1, boundary: held(0) }),
  ],
  [
    'elasticity',
    DISC,
    23,
    (domain) =>
      elasticity(domain, {
        young: 1,
        poisson: 0.3,
        plane: 'strain',
        source: [0, 1],
        boundary: held([0, 0]),
      }),
  ],
])(
  'with %s, multigrid takes about as many iterations on a grid that is finer and odd',
  async (_, shape, cells, formOf) => {
    const counts = [];
    for (const own of [cells, 2 * cells + 1]) {
      const domain = cut(
        grid({
          box: [
            [-1.2, 1.2],
            [-1.2, 1.2],
          ],
          cells: own,
        }),
        levelSet(shape),
      );
      counts.push((await solve(formOf(domain), { solver: 'multigrid' })).report.solver.iterations);
    }
    // One or two would mean that the finest level was solved directly.
    expect(Math.min(...counts)).toBeGreaterThan(3);
    expect(counts[1]).toBeLessThan(1.4 * counts[0]);
  },
);
