import { circle, region, revolve } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { expect, test } from 'vitest';
import { cellMeans } from '../dist/index.js';

test('the means of data that jump stay within their range, also where a rule has negative weights', () => {
  const ring = revolve(region([circle([0.6, 0], 0.2)]));
  const domain = cut(grid({ box: Array(3).fill([-1, 1]), cells: 3 }), ring);
  const read = domain.interior.reader(1, 0);
  const isNegative = ({ rule }) =>
    rule.weights.subarray(0, rule.count).some((weight) => weight < 0);
  expect(domain.active.elements.some((index) => isNegative(read(index)))).toBe(true);
  for (const condition of ['x < 0.5', 'y < -0.1', 'y < 0.05', 'z < -0.1', 'z < 0.05', 'z < 0.5']) {
    const { values } = cellMeans(domain, `if(${condition}, 3, 1)`);
    expect(Math.min(...values)).toBeGreaterThan(1 - 1e-12);
    expect(Math.max(...values)).toBeLessThan(3 + 1e-12);
  }
});
