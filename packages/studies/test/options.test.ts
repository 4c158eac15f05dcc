import { defineStudy, runStudy, within } from '@cutfem/studies';
import { expect, test } from 'vitest';

const study = { id: 'a/b', title: 'A study', cases: () => [], measure: () => [], checks: () => [] };

test.each([
  ['plot', 'plots', () => defineStudy({ ...study, plot: () => [] })],
  ['claims', 'claim', () => defineStudy({ ...study, deviations: [{ claims: 'It is so.' }] })],
  ['quik', 'quick', () => runStudy(study, { quik: true })],
  ['relativ', 'relative', () => within('order', 2, 2, { relativ: 0.1 })],
])('the option "%s" is refused, and "%s" suggested', async (given, meant, use) => {
  await expect(async () => use()).rejects.toThrow(
    new RegExp(`Unknown option "${given}".*Did you mean "${meant}"`),
  );
});

test.each([{}, { absolute: 1, relative: 1 }])('the tolerance %j is refused', (tolerance) => {
  expect(() => within('order', 2, 2, tolerance)).toThrow(/as { absolute } or { relative }/);
});
