import { patch, solid } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { expect, test } from 'vitest';

test('a face that passes through a grid plane without a slope falls back to triangles, which are reported', () => {
  // z = (x − y)³ over the unit square, in Bernstein form: the blossom of x³ − 3x²y + 3xy² − y³.
  const choose = (n, k) => (k === 0 ? 1 : (n * choose(n - 1, k - 1)) / k);
  const power = (i, k) => choose(i, k) / choose(3, k);
  const steps = [0, 1, 2, 3];
  const top = steps.map((i) =>
    steps.map((j) => [
      i / 3,
      j / 3,
      steps.reduce((z, k) => z + (-1) ** k * choose(3, k) * power(i, 3 - k) * power(j, k), 0),
    ]),
  );
  const lowered = (row) => row.map(([x, y]) => [x, y, -2]);
  const rims = [top[0], top[3], top.map((row) => row[0]), top.map((row) => row[3])];
  const nets = [top, top.map(lowered), ...rims.map((rim) => [rim, lowered(rim)])];
  const shape = solid(...nets.map((points) => patch({ points })));
  const domain = cut(
    grid({
      knots: [
        [-1, 2],
        [-1, 2],
        [-3, 0, 2],
      ],
    }),
    shape,
  );
  const error = Math.abs(domain.interior.size() - 2);
  expect(domain.triangulation.cells).toBe(2);
  expect(error).toBeLessThan(domain.triangulation.volumeError);
  expect(domain.triangulation.volumeError).toBeLessThan(1e-2);
});
