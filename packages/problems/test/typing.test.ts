import { readdirSync } from 'node:fs';
import { integrateGeometry } from '@cutfem/problems';
import { describe, expect, test } from 'vitest';
import { CUSTOM, ELASTICITY, example, POISSON, read, solved } from './problems.js';

const centreOf = async (text, overrides?) => (await solved(text, overrides)).outputs.centre;

describe('saving', () => {
  const text = `${POISSON.replace('4', 'débit')}parameters: { débit: 4 }\n`;

  test.each([
    ['a byte-order mark and CRLF', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['Windows-1252', Buffer.from(text, 'latin1')],
    ['one name with its accent apart', text.replace('débit', 'débit'.normalize('NFD'))],
  ])('%s', async (_, source) => {
    const { definition } = await read(source);
    expect(definition.parameters.data).toEqual({ débit: 4 });
  });
});

describe('numbers and formulas', () => {
  test.each([
    '400e-2',
    '0.4D+01',
    '40d−1',
    '"4"',
    '2**2',
    '5 − 1',
    '5 – 1',
    '2×2·2÷2',
    '2² + x⁰ - 1',
    '16*2⁻²',
    '4*SIN(π/2)',
    '4*Cos(2*PI) + X - x',
    'IF(NOT x > 5 AND (y < 5 Or y > 6), 4, 0)',
  ])('%s is 4', async (source) => expect(await centreOf(POISSON, { source })).toBeCloseTo(1, 7));

  test.each([
    ['source: 4', 'source: 4,5', /:4: source: .*decimal comma/],
    ['source: 4', 'source: sin(0,5)', /decimal comma/],
    ['- dirichlet: 0', '- { dirichlet: 0,5 }', /decimal comma/],
    ['at: [0, 0]', 'at: [0,5, 0]', /"0,5" has a decimal comma/],
    ['[-1.2, 1.2], [', '[-1,2, 1,2], [', /decimal comma/],
    ['  - dirichlet', '\t- dirichlet', /:6: .*tab/i],
    ['  centre', '\tcentre', /:8: .*tab/i],
    ['  - dirichlet: 0', '  - where: x < 0\n\tdirichlet: 0', /:7: .*tab/i],
    ['  - dirichlet: 0', '  - where: x < 0\n  \tdirichlet: 0', /:7: .*tab/i],
    ['- dirichlet: 0', '- where: x < 0\n    \tdirichlet: 0', /:7: .*tab/i],
    ['levelSet: x^2 + y^2 - 1', 'file: "parts\\new.stl"', /begins an escape/],
  ])('%s as %s is refused by name', (from, to, message) =>
    expect(solved(POISSON.replace(from, to))).rejects.toThrow(message),
  );
});

describe('letter case', () => {
  test('built-in keys, values and names', async () => {
    const text = `${POISSON.toUpperCase().replace('CENTRE', 'centre')}Method: { Name: Nitsche }\nSolver: Direct\n`;
    expect(await centreOf(text)).toBeCloseTo(1, 7);
    expect(await centreOf(`${text}Parameters: { Conductivity: 2 }`)).toBeCloseTo(0.5, 7);
    expect(
      await centreOf(POISSON, {
        Exact: '2 - x^2',
        Source: 'Exact',
        'boundary[0].Dirichlet': 'EXACT',
      }),
    ).toBeCloseTo(2, 7);
    const custom = CUSTOM.replace('ghostFaces', 'GhostFaces')
      .replace('grad', 'Grad')
      .replace('test', 'Test');
    expect(await centreOf(custom)).toBeCloseTo(1, 7);
    expect(
      integrateGeometry('X - 1', {
        box: [
          [0, 2],
          [0, 1],
        ],
        rule: 'Polygonal',
      }).volume,
    ).toBeCloseTo(1, 10);
  });

  test("an equation's parameters and results", async () => {
    const text = ELASTICITY.replace('young', 'Young').replace('plane: stress', 'PLANE: Stress');
    const outputs = { a: { Value: 'VONMISES / Young + 1 / young', At: [0, 0] } };
    expect((await solved(text, { outputs })).outputs.a).toBeCloseTo(0.11, 6);
    expect((await solved(text, { outputs, 'parameters.YOUNG': 10 })).outputs.a).toBeCloseTo(1.1, 6);
  });

  test('overrides find a key in either case', async () => {
    const { mesh } = await read(POISSON.replace('mesh', 'MESH'), [
      ['Mesh.Cells', 5],
      ['method', 'Nitsche'],
      ['METHOD.Name', 'aggregated'],
    ]);
    expect(mesh.cells).toEqual([5, 5]);
    await expect(read(`${POISSON}Source: 1`)).rejects.toThrow(/:9: .*"source" is given twice/);
  });

  test("the user's names keep theirs, and win", async () => {
    const parameters = { PI: 1, X: 2, OR: 3, NOT: 4, Exact: 'PI * X * OR - NOT + 2' };
    expect(await centreOf(POISSON, { parameters, source: 'Exact' })).toBeCloseTo(1, 7);
    const both = { conductivity: 1, Conductivity: 4 };
    expect(await centreOf(POISSON, { parameters: both, source: 'Conductivity' })).toBeCloseTo(1, 7);
    const pair = [
      ['parameters.a', 3],
      ['parameters.A', 1],
      ['source', 'a + A'],
    ];
    expect(await centreOf(POISSON, pair)).toBeCloseTo(1, 7);
    for (const source of ['E', '4*N', 'Load'])
      await expect(read(POISSON, { source, parameters: { load: 1 } })).rejects.toThrow(
        /Unknown name/,
      );
    await expect(read(CUSTOM.replace('value: u', 'value: U'))).rejects.toThrow(/Unknown name "U"/);
  });

  test('every example reads with its built-in keys in capitals', async () => {
    const names = readdirSync(new URL('../../../examples', import.meta.url)).filter((name) =>
      name.endsWith('.yaml'),
    );
    for (const name of names) {
      const text = example(name.replace('.yaml', ''));
      const { equation, degree, mesh, definition } = await read(text);
      const own = [
        ...definition.parameters.entries.keys(),
        ...definition.outputs.map((output) => output.name),
        ...(definition.model.ownNames ?? []),
      ];
      const loud = text.replace(/\w+(?=:\s)/g, (key) =>
        own.includes(key) ? key : key.toUpperCase(),
      );
      expect(await read(loud), name).toMatchObject({ equation, degree, mesh: { box: mesh.box } });
    }
  });
});
