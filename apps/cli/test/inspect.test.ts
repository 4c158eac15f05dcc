import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { inRepository, workplace } from './run.js';

const { PI } = Math;

test('inspect measures the STEP example, and draws the name of every face', () => {
  const { json, path } = workplace({});
  const result = json(
    'inspect',
    inRepository('examples/angle-bracket.step'),
    '--out',
    'out',
    '--cells',
    4,
  );
  const spandrel = 1 - PI / 4;
  const volume = 40 * (8 * 102 + 64 * spandrel) - 8 * (288 * spandrel + PI * (49 + 32));
  expect(result.volume / volume).toBeCloseTo(1, 7);
  expect(result.unit).toBe('mm');
  expect(result.parts.map(({ picture }) => picture)).toEqual(new Array(14).fill('parts.png'));
  const near = (values) => values.map((value) => expect.closeTo(value, 5));
  const { face4, face12 } = Object.fromEntries(result.parts.map((part) => [part.name, part]));
  expect([face12.size, ...face12.centroid]).toEqual(near([112 * PI, 44, 0, 4]));
  expect(face4.normal).toEqual(near([2 / PI, 0, 2 / PI]));
  expect(readFileSync(path('out/parts.png')).toString('latin1', 1, 4)).toBe('PNG');
});

test('inspect prints a table, says how to get pictures, and refuses a formula', () => {
  const { cutfem } = workplace({
    'a.svg': '<svg><rect id="plate" y="1" width="6" height="2"/></svg>',
  });
  const { stdout } = cutfem('inspect', 'a.svg');
  expect(stdout).toMatch(/inertia +\[4, 0\]\n +\[0, 36\]/);
  expect(stdout).toMatch(/plate +16 +\[3, 2\] +\[0, 0\]\n\nAdd --out DIR/);
  expect(cutfem('inspect', 'x^2 - 1')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('neither'),
  });
});

test('solve draws a field in 3D', () => {
  const { json, path } = workplace({
    'cube.yaml': 'mesh: { box: [[0, 1], [0, 1], [0, 1]], cells: 2 }\nequation: poisson\nexact: x',
  });
  json('solve', 'cube.yaml', '--out', 'out');
  expect(readFileSync(path('out/u.png')).toString('latin1', 1, 4)).toBe('PNG');
});
