// An element: the quadratic on a square with no node in its middle.

import { InputError } from 'cutfem';
import { nodalSpace } from 'cutfem/spaces';

// biome-ignore format: a table
const element = {
  degree: 2,
  polynomials: ['1', 'x', 'y', 'x^2', 'x*y', 'y^2', 'x^2*y', 'x*y^2'],
  nodes: [[0, 0], [1, 0], [0, 1], [1, 1], [0.5, 0], [0, 0.5], [1, 0.5], [0.5, 1]],
};

/** @type {import('cutfem/spaces').SpaceMaker} */
export function serendipity(cells, degree, { components }) {
  if (degree !== 2)
    throw new InputError('The serendipity element has degree 2.', { subject: 'space' });
  return nodalSpace(cells, element, { components });
}
