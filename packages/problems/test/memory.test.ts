import { assemble } from '@cutfem/assembly';
import { cut, grid } from '@cutfem/meshes';
import { expect, test } from 'vitest';
import { checkedGrid } from '../dist/analyses/run.js';
import { parseProblem } from '../dist/index.js';
import { entriesPerBox } from '../dist/model/memory.js';

test.each([
  ['stokes', 2, 'cartesian', '{ degree: 2 }'],
  ['stokes', 2, 'cartesian', '{ degree: 3, family: bspline }'],
  ['stokes\nviscousTerm: gradient', 2, 'cartesian', '{ degree: 2 }'],
  ['darcy', 2, 'simplicial', '{ degree: 3 }'],
  ['darcy', 2, 'cartesian', '{ degree: 3, family: bspline }'],
  ['darcy', 3, 'cartesian', '{ degree: 2 }'],
  ['poisson', 2, 'cartesian', '{ degree: 4, family: bspline, regularity: 1 }'],
])('the estimated matrix of %j in %dD, %s, %s', async (equation, dim, type, space) => {
  const box = new Array(dim).fill([0, 1]);
  const cells = dim === 2 ? 16 : 4;
  const { model, splines } = (
    await parseProblem(`
mesh: { box: ${JSON.stringify(box)}, type: ${type}, cells: ${cells} }
space: ${space}
equation: ${equation}
boundary: [{ dirichlet: 0 }]`)
  ).definition;
  const mesh = grid({ box, cells, type });
  const { matrix } = assemble(model.form(cut(mesh)));
  const estimate = entriesPerBox(mesh, model.spaces, splines) * cells ** dim;
  expect(Math.abs(estimate / matrix.rowStart[matrix.rows] - 1)).toBeLessThan(0.15);
});

test('rows that repeat do not count, and the size that a refusal advises is accepted', async () => {
  const refusal = async (cells, equation = 'poisson') => {
    const problem = await parseProblem(`
geometry: { levelSet: "hypot(x, y, z) - 1" }
mesh: { box: [[-1.21, 1.21], [-1.21, 1.21], [-1.21, 1.21]], cells: ${cells} }
equation: ${equation}
exact: ${equation === 'poisson' ? 'x' : '{ u: [y, 0, 0], p: 0 }'}`);
    try {
      checkedGrid(problem);
    } catch (error) {
      return error.message;
    }
  };
  expect(await refusal(160)).toBeUndefined();
  expect(await refusal(160, 'stokes')).toMatch(/too large for memory/);
  const [, advised] = (await refusal(500)).match(/at most about (\d+)/);
  expect(await refusal(advised)).toBeUndefined();
});
