import { expect, test } from 'vitest';
import { cameraAt, turned } from '../dist/picture/camera.js';

test('a camera has x to the right and y down, in double precision', () => {
  // From −y with z up, space's x is to the right.
  const camera = cameraAt([0, -2, 0], [0, 0, 1]);
  expect([...turned(Float64Array.of(1e8 + 0.5, 0.1, 3), camera)]).toEqual([1e8 + 0.5, -3, -0.1]);
  const [right, down, towards] = turned(Float64Array.of(1, 2, 2), cameraAt([1, 2, 2], [0, 0, 1]));
  expect(Math.hypot(right, down, towards - 3)).toBeLessThan(1e-15);
});
