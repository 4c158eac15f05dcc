import { expect, test } from 'vitest';
import { circle, crack, extrude, nurbs, nurbsMap, patch, region, revolve } from '../dist/index.js';

const disc = region(circle([2, 0], 1));
const points = [];

test.each([
  ['weight', 'weights', () => nurbs({ points, weight: [] })],
  ['knot', 'knots', () => nurbsMap({ points, knot: [] })],
  ['trims', 'trim', () => patch({ points, trims: disc })],
  ['end', 'ends', () => extrude(disc, 0, 1, { end: ['a', 'b'] })],
  ['Ends', 'ends', () => revolve(disc, 0, 1, { Ends: ['a', 'b'] })],
  ['disk', 'disc', () => crack({ disk: {} })],
  ['center', 'centre', () => crack({ disc: { center: [0, 0, 0] } })],
  ['triangle', 'triangles', () => crack({ surface: { points, triangle: [] } })],
])('the option "%s" is refused, and "%s" suggested', (given, meant, make) => {
  expect(make).toThrow(new RegExp(`Unknown option "${given}".*Did you mean "${meant}"`));
});

test('a crack has just one form, and a form that is undefined is absent', () => {
  const path = [
    [0, 0],
    [1, 0],
  ];
  expect(crack({ path, disc: undefined }).dim).toBe(2);
  for (const options of [{}, { disc: null }, { path, disc: {} }])
    expect(() => crack(options)).toThrow(/one of "path", "disc" and "surface"/);
});
