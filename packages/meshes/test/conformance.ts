// Identities that the rules of every kind of shape must satisfy. Only the Shape interface is used,
// and nothing is assumed of the signs of weights or of where the points lie.

import { expect } from 'vitest';
import { cut } from '../dist/index.js';
import { expectClose, forPoints } from './support.js';

const DIRECTION = [0.37, -0.29, 0.23];

/** p = s^degree, where s is affine and lies between 0.5 and 1.5 on the box: it has every monomial. */
function testPolynomial(box, degree) {
  const slopes = box.map(([low, high], i) => DIRECTION[i] / (high - low));
  const offset = box.reduce((sum, [low, high], i) => sum - (slopes[i] * (low + high)) / 2, 1);
  const [a, b, c = 0] = slopes;
  const affine = (x) => offset + a * x[0] + b * x[1] + c * (x[2] ?? 0);
  // Integrating once along each axis leaves an alternating sum over the corners.
  let onBox = 0;
  for (let corner = 0; corner < 2 ** box.length; corner++) {
    const ends = box.map((_, i) => (corner >> i) & 1);
    const factor = ends.reduce((f, end, i) => (end ? f : -f) / (slopes[i] * (degree + i + 1)), 1);
    onBox += factor * affine(ends.map((end, i) => box[i][end])) ** (degree + box.length);
  }
  return { slopes, affine, onBox };
}

/**
 * Checks a shape on a mesh that fills its box, and returns the domain.
 *
 * - `complement`, if given, is the rest of space.
 * - `volume` and `boundary`, if given, are the exact sizes.
 * - `rule`, if given, is how cut cells are integrated.
 * - Polynomials of degree `order` are integrated with rules of that order, so a shape with flat
 *   sides must pass with a `tolerance` near rounding.
 */
export function checkConformance(mesh, shape, options) {
  const { complement, volume, boundary, order = 4, tolerance, rule } = options;
  const { slopes, affine, onBox } = testPolynomial(mesh.box, order);
  const domain = cut(mesh, shape, { rule });

  const inside = { size: 0, p: 0, derivative: 0 };
  forPoints(domain.interior, order, (x, weight) => {
    const s = affine(x);
    const lower = weight * s ** (order - 1);
    inside.size += weight;
    inside.p += lower * s;
    inside.derivative += order * lower;
  });

  const around = { size: 0, n: [0, 0, 0], pn: [0, 0, 0], lengthError: 0 };
  forPoints(domain.boundary, order, (x, weight, n) => {
    const p = affine(x) ** order;
    around.size += weight;
    around.lengthError = Math.max(around.lengthError, Math.abs(Math.hypot(...n) - 1));
    for (let i = 0; i < 3; i++) {
      around.n[i] += weight * n[i];
      around.pn[i] += weight * p * n[i];
    }
  });

  expect(around.lengthError, 'unit normals').toBeLessThan(1e-12);
  for (const [i, slope] of slopes.entries()) {
    expectClose(around.n[i], 0, tolerance, `∮ n[${i}]`, around.size);
    const what = `the divergence theorem along axis ${i}`;
    expectClose(around.pn[i], slope * inside.derivative, tolerance, what, around.size);
  }
  if (volume) expectClose(inside.size, volume, tolerance, 'volume');
  if (boundary) expectClose(around.size, boundary, tolerance, 'boundary');
  if (complement) {
    let outside = 0;
    forPoints(cut(mesh, complement, { rule }).interior, order, (x, weight) => {
      outside += weight * affine(x) ** order;
    });
    expectClose(inside.p + outside, onBox, tolerance, 'the partition of the box');
  }
  return domain;
}
