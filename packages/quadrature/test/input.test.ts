import { circle, region } from '@cutfem/geometry';
import { expect, test } from 'vitest';
import { chooseRule, gauss, gaussRule } from '../dist/index.js';

test.each([
  [{ name: 'folded-fan', point: 3 }, /no setting "point".*Did you mean "points"/],
  [{ nam: 'folded-fan' }, /Unknown option "nam".*Did you mean "name"/],
  [{ points: 3 }, /needs a "name": one of positive-cells/],
  [null, /must be an object/],
])('the rule %j is refused', (choice, message) => {
  expect(() => chooseRule(region(circle([0, 0], 1)), choice)).toThrow(message);
});

test('a caller may change a Gauss rule without harm to later integrals', () => {
  gauss(2).weights.fill(7);
  for (const { weights } of [gauss(2), gaussRule(2)]) expect(weights[0]).toBeCloseTo(0.5, 15);
});

test.each([0, -1, 2.5, 1e9, Number.NaN])('a Gauss rule of %d points is refused', (count) => {
  expect(() => gauss(count)).toThrow(/1 to 10000 points/);
});
