import { readFileSync } from 'node:fs';
import { assemble, solve } from '@cutfem/assembly';
import { elasticity, poisson } from '@cutfem/forms';
import { ball, block, halfSpace, levelSet } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { conditionNumber, factorise } from '@cutfem/solvers';
import { describe, expect, test } from 'vitest';
import { sweep } from '../../../test/sweep.js';
import { errors, mesh, spread, TYPES } from './support.ts';

const hardCuts = JSON.parse(
  readFileSync(new URL('../../meshes/test/hard-cuts.json', import.meta.url), 'utf8'),
);

/** Cholesky's method succeeds exactly when the matrix is positive definite. */
const isDefinite = (form) =>
  factorise(assemble(form).matrix, { kind: 'cholesky' }).kind === 'cholesky';

describe.each(TYPES)('on a %s grid', (type) => {
  const samples = sweep(hardCuts, ({ box }) => type === 'cartesian' || box.length === 2);
  const cases = samples.flatMap((sample) =>
    (type === 'cartesian' ? ['even cells', 'hanging nodes'] : ['even cells']).map((having) => ({
      ...sample,
      having,
    })),
  );
  test.each(cases)('a linear solution is reproduced on $name, with $having', async (sample) => {
    const { box, cells, having } = sample;
    const even = cut(grid({ box, cells: cells[0], type }), levelSet(sample.levelSet));
    const halved = even.boundaryElements.filter((_, k) => k % 3 === 0);
    const domain =
      having === 'even cells'
        ? even
        : even.refined(even.active.filter((element) => halved.includes(element)));
    const size = Math.max(...box.map(([low, high]) => high - low));
    const slopes = box.map(([low], i) => `${[1, -2, 3][i] / size}*(${'xyz'[i]} - (${low}))`);
    const { l2 } = await errors(domain, { exact: `1 + ${slopes.join(' + ')}` });
    expect(l2 / Math.sqrt(domain.interior.size())).toBeLessThan(1e-6);
    expect(domain.interior.size(20) / sample.volume).toBeCloseTo(1, 6);
  });

  describe.each([
    [2, 1, 16],
    [2, 2, 16],
    [2, 4, 8],
    [3, 1, 8],
    [3, 2, 4],
  ])('as a cut shrinks to 1e-14 of a cell, in %iD at degree %i', (dim, degree, cells) => {
    const cubeWith = (share) => {
      const side = 0.5 + (2 * share) / cells;
      return cut(mesh(cells, type, dim), block(Array(dim).fill(-side), Array(dim).fill(side)));
    };
    const isQuick = (share) => dim === 2 || [1e-1, 1e-8, 1e-14].includes(share);
    const domains = () => sweep([1e-1, 1e-2, 1e-4, 1e-8, 1e-11, 1e-14], isQuick).map(cubeWith);
    const exact = 'sin(2*x + 1)*cos(3*y)';
    const condition = (domain, ghost) => {
      const form = poisson(domain, { degree, exact, method: { name: 'nitsche', ghost } });
      return conditionNumber(assemble(form).matrix);
    };

    test.each(['face', 'patch'])('the %s penalty keeps error and condition', async (ghost) => {
      const found = [];
      for (const domain of domains()) {
        expect(domain.cutCells.elements.length).toBeGreaterThan(0);
        const method = { name: 'nitsche', ghost };
        expect(isDefinite(poisson(domain, { degree, exact, method }))).toBe(true);
        found.push({
          ...(await errors(domain, { degree, exact, method })),
          kappa: condition(domain, ghost),
        });
      }
      expect(spread(found.map(({ l2 }) => l2))).toBeLessThan(2);
      expect(spread(found.map(({ h1 }) => h1))).toBeLessThan(2);
      expect(spread(found.map(({ kappa }) => kappa))).toBeLessThan(10);
    });

    test('the condition number blows up without a penalty', () => {
      expect(condition(cubeWith(1e-8), 'none')).toBeGreaterThan(
        1e4 * condition(cubeWith(1e-8), 'face'),
      );
    });
  });

  describe.each([1, 2, 4])('at degree %i the default matrix is definite', (degree) => {
    const plate = (t) => block([-0.8, 0.03], [0.8, 0.03 + t]).rotate(0.37);
    test.each([
      ['a thin plate', plate],
      ['a fin on a disc', (t) => plate(t).union(ball([-0.4, -0.1], 0.45))],
      ['a speck', (t) => ball([0.1, 0.07], t).union(ball([-0.5, -0.5], 0.3))],
      ['a thin ring', (t) => ball([0, 0], 0.7 + t).subtract(ball([0, 0], 0.7))],
    ])('on %s', (_, shapeWith) => {
      for (const t of [1e-1, 1e-2, 1e-4]) {
        const domain = cut(mesh(8, type), shapeWith(t));
        const boundary = [{ dirichlet: 0 }];
        const material = { young: 1, poisson: 0.45, plane: 'strain' };
        expect(isDefinite(poisson(domain, { degree, boundary }))).toBe(true);
        expect(isDefinite(elasticity(domain, { degree, boundary, ...material }))).toBe(true);
      }
    });

    test('on stretched cells', () => {
      const domain = cut(mesh([40, 4], type), ball([0.01, 0.02], 0.9));
      expect(isDefinite(poisson(domain, { degree, boundary: [{ dirichlet: 0 }] }))).toBe(true);
    });
  });

  test.each([1, 2])('a thin plate in 3D is definite at degree %i', (degree) => {
    const slab = halfSpace([0, 0, 0.101], [0.2, 0.3, 1]).subtract(
      halfSpace([0, 0, 0.1], [0.2, 0.3, 1]),
    );
    const form = poisson(cut(mesh(4, type, 3), slab), { degree, boundary: [{ dirichlet: 0 }] });
    expect(isDefinite(form)).toBe(true);
  });
});

test('the unit of length does not change the answer', async () => {
  const found = [];
  for (const unit of [1e-6, 1, 1e6]) {
    const box = Array(2).fill([-unit, unit]);
    const domain = cut(grid({ box, cells: 12 }), ball([0, 0], 0.83 * unit));
    const options = { exact: 'sin(2*x/unit)*exp(y/unit)', reaction: unit ** -2, data: { unit } };
    const { u } = await solve(poisson(domain, options));
    found.push(u.at([0.3 * unit, 0.5 * unit]));
  }
  expect(spread(found)).toBeCloseTo(1, 10);
  expect(found[1]).toBeCloseTo(Math.sin(0.6) * Math.exp(0.5), 3);
});

describe('multigrid', () => {
  test.each([
    [2, 1, 'cartesian', [32, 128]],
    [2, 2, 'cartesian', [24, 90]],
    [2, 2, 'simplicial', [24, 90]],
    [3, 1, 'cartesian', [12, 28]],
  ])(
    'in %iD at degree %i on a %s grid needs few iterations on any mesh',
    async (dim, degree, type, counts) => {
      for (const cells of counts) {
        const domain = cut(mesh(cells, type, dim), ball(Array(dim).fill(0), 0.83));
        const form = poisson(domain, { degree, source: 2 * dim, boundary: [{ dirichlet: 0 }] });
        const { u, report } = await solve(form, { solver: 'multigrid' });
        expect(report.solver.iterations).toBeLessThan(25);
        expect(Math.abs(u.at(Array(dim).fill(0)) - 0.83 ** 2)).toBeLessThan((2 / cells) ** 2);
      }
    },
  );
});
