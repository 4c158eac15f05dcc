import { expect, test } from 'vitest';
import { DISC, workplace } from './run.js';

function expectRefusal({ status, stdout, stderr }, wanted, message) {
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect({ status, stdout }).toEqual({ status: wanted, stdout: '' });
}

const changed = (right, wrong) => DISC.replace(right, wrong);
const custom = (form) =>
  `${DISC.split('equation')[0]}equation: custom\nfields: { u: { test: v } }\nform: { ${form} }`;
const TWO_DISCS = 'min(hypot(x + 0.6, y), hypot(x - 0.6, y)) - 0.3';

test.each([
  ['an unknown key', changed('source', 'sourse'), 2, /p.yaml:4: .*Did you mean "source"/],
  [
    'an unknown name',
    changed('source: 4', 'source: 2*laod\nparameters: { load: 1 }'),
    2,
    /p.yaml:4: source: Unknown name "laod". Did you mean "load"/,
  ],
  [
    'an unused parameter',
    `${DISC}parameters: { conductivty: 2 }`,
    2,
    /p.yaml:9: .*unused. Did you mean "conductivity"/,
  ],
  ['a shape mismatch', changed('source: 4', 'source: [1, 2]'), 2, /:4: source: Shape mismatch/],
  [
    'NaN inside the domain',
    changed('source: 4', 'source: sqrt(x)'),
    2,
    /:4: source: .*NaN at \(-0/,
  ],
  [
    'an empty domain',
    changed('y^2 - 1', 'y^2 + 1'),
    2,
    /:1: geometry.levelSet: The domain is empty/,
  ],
  [
    'a "where" that matches nothing',
    changed('dirichlet: 0', '{ where: x > 1.1, dirichlet: 0 }'),
    2,
    /:6: boundary\[0\].where: .*matches nothing/,
  ],
  [
    'a probe outside',
    changed('[0, 0]', '[0.8, 0.8]'),
    2,
    /:8: outputs.centre: .*\(0.8, 0.8\) lies outside/,
  ],
  [
    'a loaded piece that nothing holds',
    changed('x^2 + y^2 - 1', TWO_DISCS)
      .replace('dirichlet: 0', '{ where: x < 0, dirichlet: 0 }')
      .replace('[0, 0]', '[0.6, 0]'),
    2,
    /:5: boundary: No boundary condition holds .* centred at \(0.6, 0\)/,
  ],
  ['a singular matrix', custom('boundary: u*v - v'), 1, /p.yaml: The matrix is singular.*"u"/],
  [
    'Newton diverging',
    custom('activeCells: (u^2 + u + 1)*v'),
    1,
    /p.yaml: Newton's method diverged/,
  ],
  [
    'a mesh too large',
    changed('cells: 8', 'cells: 9000'),
    2,
    /:2: mesh.cells: .*too large for memory/,
  ],
])('%s is named', (_, text, status, message) => {
  const { cutfem } = workplace({ 'p.yaml': text });
  expectRefusal(cutfem('solve', 'p.yaml', '--json'), status, message);
});

test('data that are undefined only outside the domain are fine', () => {
  // With f = √(1 − r²), u(0) = ∫₀¹ (1 − (1 − r²)^(3/2))/(3r) dr.
  const { json } = workplace({ 'p.yaml': changed('source: 4', 'source: sqrt(1 - x^2 - y^2)') });
  expect(json('solve', 'p.yaml', '--cells', 16).outputs.centre).toBeCloseTo(
    (4 / 3 - Math.LN2) / 3,
    3,
  );
});

test.each([
  ['solv disc.yaml', /Did you mean solve/],
  ['solve none.yaml', /Cannot read none.yaml: there is no such file/],
  ['solve disc.yaml --cells 1.5', /--cells.*whole numbers/],
  ['solve disc.yaml --solver chollesky', /Did you mean "cholesky"/],
  ['solve disc.yaml --set source', /Write path=value/],
  ['solve disc.yaml --out disc.yaml', /a file has that name/],
  ['converge disc.yaml --cells 8', /two or more/],
  ['converge disc.yaml --cells 4,8 --expect u.l2=2', /needs an exact solution/],
  ['integrate x', /needs a --box/],
  ['integrate part.stl', /Cannot read part.stl: there is no such file/],
  ['integrate disc.yaml --rule green-spectral', /The rules for a level set are/],
  ['integrate x --box -1,1,-1,1 --rule polygnal', /Did you mean "polygonal"/],
  ['study nocut', /Did you mean "no-cut"/],
])('cutfem %s', (command, message) => {
  expectRefusal(workplace().cutfem(...command.split(' ')), 2, message);
});
