import { deformed } from '@cutfem/reports';
import { expect, test } from 'vitest';
import { lattice } from './drawings.js';

const square = (u) => lattice(1, 1, { u, p: () => 1 });

test('moves a copy of each point by the given multiple of the field', () => {
  const original = square((x, y) => [y, 2 * x]);
  expect([...deformed(original, 'u', 0.5).drawing.points]).toEqual([0, 0, 1, 1, 0.5, 1, 1.5, 2]);
  expect([...original.points]).toEqual([0, 0, 1, 0, 0, 1, 1, 1]);
});

test('by default the motion is a tenth of the body, whatever translation it holds', () => {
  const stretched = square((x) => [7 + x / 2000, 0]);
  expect(deformed(stretched, 'u').scale).toBe(200);
});

test('a body at rest stays where it is', () => {
  const still = square(() => [0, 0]);
  expect(deformed(still, 'u')).toMatchObject({ scale: 1, drawing: { points: still.points } });
});

test.each(['p', 'w'])('"%s" is no displacement', (name) => {
  const still = square(() => [0, 0]);
  expect(() => deformed(still, name)).toThrow(`no displacement "${name}"`);
});
