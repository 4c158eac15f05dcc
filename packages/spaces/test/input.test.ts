import { InputError } from '@cutfem/expressions';
import { ball } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { expect, test } from 'vitest';
import {
  aggregated,
  bspline,
  constants,
  densities,
  extended,
  lagrange,
  linearWithBubbles,
  macroConstants,
  macroDomain,
  macroVectors,
  quadraticWithBubbles,
  raviartThomas,
  splineVectors,
} from '../dist/index.js';
import { unitSquare } from './support.js';

const disc = ball([0.5, 0.49], 0.44);
const [boxes, triangles] = ['cartesian', 'simplicial'].map((type) =>
  cut(unitSquare(7, type), disc),
);
const linear = lagrange(boxes, 1);
const large = () =>
  cut(
    grid({
      box: [
        [0, 1],
        [0, 1],
        [0, 1],
      ],
      cells: 75,
    }),
  );

test.each([
  [/from 0 to 10, not 11/, () => lagrange(boxes, 11)],
  [/from 0 to 10, not 1.5/, () => lagrange(boxes, 1.5)],
  [/from 0 to 10, not undefined/, () => lagrange(boxes)],
  [/1 to 64 components, not 0/, () => lagrange(boxes, 1, { components: 0 })],
  [
    /needs cells/,
    () =>
      lagrange(
        boxes.active.filter(() => false),
        1,
      ),
  ],
  [/on a domain or a set of its cells/, () => lagrange(unitSquare(2), 1)],
  [/on a domain or a set of its cells/, () => lagrange(boxes.boundary, 1)],
  [/on a domain or a set of its cells/, () => constants(undefined)],
  [/too large for memory/, () => lagrange(large(), 10)],
  [/from 1 to 10, not 0/, () => bspline(boxes, 0)],
  [/Cartesian grid/, () => bspline(triangles, 2)],
  [/each of the 2 axes, not 3/, () => bspline(boxes, [2, 2, 2])],
  [/from 0 to 1, not 2/, () => bspline(boxes, 2, { regularity: 2 })],
  [/6 inner knots/, () => bspline(boxes, 2, { regularity: [[1], 1] })],
  [/"raviart-thomas" or "nedelec"/, () => splineVectors(boxes, 2, { element: 'bdm' })],
  [/from 1 to 9, not 10/, () => splineVectors(boxes, 10)],
  [/from 1 to 9, not 0/, () => splineVectors(boxes, 0)],
  [/At degree 2 the regularity .* 0 to 1, not 2/, () => splineVectors(boxes, 2, { regularity: 2 })],
  [/from 0 to 5, not 6/, () => raviartThomas(boxes, 6)],
  [/simplicial mesh/, () => linearWithBubbles(boxes)],
  [/macroDomain/, () => macroVectors(triangles)],
  [/scalar functions/, () => densities(raviartThomas(boxes, 0))],
  [/densities first/, () => densities(extended(linear))],
  [/all of the active cells/, () => aggregated(lagrange(boxes.cutCells, 1))],
  [/Vector elements/, () => aggregated(raviartThomas(boxes, 0))],
  [/constrained already/, () => aggregated(aggregated(linear))],
  [/threshold/, () => aggregated(linear, { threshold: 2 })],
  [/all of the active cells/, () => extended(lagrange(boxes.cutCells, 1))],
  [/extended already/, () => extended(extended(linear))],
  [/must be an object/, () => bspline(boxes, 2, 1)],
])('bad input is refused with %s', (message, make) => {
  expect(make).toThrow(message);
  expect(make).toThrow(InputError);
});

test.each([
  ['smoothness', undefined, () => bspline(boxes, 2, { smoothness: 0 })],
  ['regularty', 'regularity', () => bspline(boxes, 2, { regularty: 0 })],
  ['elements', 'element', () => splineVectors(boxes, 2, { elements: 'nedelec' })],
  ['component', 'components', () => linearWithBubbles(triangles, { component: 2 })],
  ['component', 'components', () => quadraticWithBubbles(triangles, { component: 2 })],
  ['component', 'components', () => macroConstants(macroDomain(triangles), { component: 2 })],
  ['dg', undefined, () => lagrange(boxes, 1, { dg: true })],
  ['component', 'components', () => constants(boxes, { component: 2 })],
  ['treshold', 'threshold', () => extended(linear, { treshold: 0.5 })],
  ['treshold', 'threshold', () => aggregated(linear, { treshold: 0.5 })],
])('the option "%s" is refused', (given, meant, make) => {
  expect(make).toThrow(`Unknown option "${given}"`);
  expect(make).toThrow(meant ? `Did you mean "${meant}"` : 'Its options are');
});
