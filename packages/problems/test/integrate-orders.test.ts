import { circle, region } from '@cutfem/geometry';
import { expect, test } from 'vitest';
import { integrateGeometry } from '../dist/index.js';

test("the search for an order stops at a rule's limit, with a warning", () => {
  const options = { of: 'hypot(x - 0.3, y - 0.2)', cells: 2, rule: 'divergence-moments' };
  const { order, warnings } = integrateGeometry(region(circle([0, 0], 1)), options);
  expect(order).toBeLessThanOrEqual(24);
  expect(warnings.join()).toMatch(/was not reached/);
});
