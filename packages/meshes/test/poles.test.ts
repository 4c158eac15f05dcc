import { levelSet } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { expect, test } from 'vitest';

const side = [-1, 1];
const areaOf = (text) =>
  cut(grid({ box: [side, side], cells: 3 }), levelSet(text)).interior.size(15);

test.each(['x^2 + 1/y', 'x^2 + y^-1', 'if(y > 0, 1.25 - 1/y, 1)', 'tan(2*x + 0.1)'])(
  '%s changes sign at a pole, and is refused',
  (text) => expect(() => areaOf(text)).toThrow(/changes sign at a pole/),
);

test.each([
  ['1 - 0.25/(x^2 + y^2)', Math.PI / 4],
  ['(x^2 + y^2 - 0.25)/(2 + x)', Math.PI / 4],
  ['1/(x^2 + y^2 - 0.5)', Math.PI / 2],
])('%s is cut exactly', (text, area) => expect(areaOf(text)).toBeCloseTo(area, 6));
