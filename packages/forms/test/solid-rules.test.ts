import { errorNorms, solve } from '@cutfem/assembly';
import { circle, extrude, region } from '@cutfem/geometry';
import { cut } from '@cutfem/meshes';
import { expect, test } from 'vitest';
import { poisson } from '../dist/index.js';
import { mesh } from './support.ts';

const tube = extrude(region(circle([0, 0], 0.7), circle([0, 0], 0.25)), -0.4, 0.5).rotate(
  0.3,
  [1, 2, 0],
);

test.each(['folded-pyramids', { name: 'folded-pyramids', seed: 'cell-origin' }, 'positive-cells'])(
  "Nitsche's method through %j reproduces a quadratic on a solid",
  async (rule) => {
    const background = mesh(3, 'cartesian', 3);
    const exact = 'x^2 - 3*x*y + y*z + z';
    const domain = cut(background, tube, { rule });
    const { u } = await solve(poisson(domain, { method: 'nitsche', degree: 2, exact }));
    expect(errorNorms(u, exact, { over: cut(background, tube).interior }).h1).toBeLessThan(1e-6);
  },
);
