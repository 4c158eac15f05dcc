import { InputError } from '@cutfem/expressions';
import { solveProblem } from '@cutfem/problems';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CUSTOM, ELASTICITY, example, POISSON, read, solved } from './problems.js';

async function refusal(text, overrides?) {
  const error = await solved(text, overrides).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

describe('a fault in a file is named with its line and key', () => {
  test.each([
    ['source: 4', 'source: 2x', /^p.yaml:4: source: .*"\*" to multiply.\n {2}2x\n {3}\^$/],
    ['source: 4', 'source: 1/0', /:4: source: This must be finite/],
    ['source: 4', 'source: exact', /:4: source: .*in a file that has "exact"/],
    ['source: 4', 'source: 4\nsource: 5', /:5: The key "source" is given twice/],
    ['source: 4', 'source:', /:4: source: The value is missing/],
    ['source: 4', 'parameters: { a: b, b: a }', /:4: parameters.a: .*a → b → a/],
    ['source: 4', 'parameters: { x: 1 }', /:4: parameters.x: .*built in/],
    ['source: 4', 'parameters: { conductivity: x }', /:4: parameters.conductivity: .*positive/],
    ['source: 4', 'method: nitche', /:4: method: .*Did you mean "nitsche"/],
    ['source: 4', 'form: { interior: v }', /:4: form: .*does not apply/],
    ['dirichlet: 0', 'dirichlet: exact', /:6: boundary\[0\].dirichlet: This is "exact", but/],
    ['dirichlet: 0', '{ dirichlet: 0, neumann: 1 }', /:6: boundary\[0\]: This needs exactly one/],
    ['dirichlet: 0', '{ dirichlet: 0,5 }', /:6: .*decimal comma/],
    ['dirichlet: 0', 'dirichlet:0', /:6: .*space after the colon/],
    ['dirichlet: 0', 'dirichlet: 0\n  - neumann: 1', /:7: boundary\[1\]: This is never reached/],
    ['  centre', '\tcentre', /:8: .*Indent with spaces/],
    ['at: [0, 0]', 'at: [0, 0, 0]', /:8: outputs.centre.at: A point in 2D/],
    ['cells: 8', 'cells: 8.5', /:2: mesh.cells: .*whole number/],
    ['{ levelSet: x^2 + y^2 - 1 }', 'x^2 + y^2 - 1', /:1: geometry: .*levelSet/],
  ])('%s → %j', async (right, wrong, message) => {
    expect(await refusal(POISSON.replace(right, wrong))).toMatch(message);
  });

  test.each([
    [CUSTOM, '- f*v', '- f', /:8: form.interior: .*no test function/],
    [CUSTOM, 'g: 0', 'g: log(0)', /:6: parameters.g: This must be finite/],
    [ELASTICITY, 'young', 'yuong', /:4: parameters.yuong: .*Did you mean "young"/],
    [ELASTICITY, ', plane: stress', '', /:4: parameters: .*"plane"/],
    [ELASTICITY, '10*n', '10', /:6: boundary\[0\].neumann: Shape mismatch/],
  ])('in another equation, case %#', async (text, right, wrong, message) => {
    expect(await refusal(text.replace(right, wrong))).toMatch(message);
  });
});

test('an output is blamed for using a field where it does not live', async () => {
  const overrides = { 'fields.w': { test: 'q', on: 'cut' }, 'form.cutCells': 'w*q' };
  const message = await refusal(`${CUSTOM}  total: { integral: w }`, overrides);
  expect(message).toMatch(/:13: outputs.total: "w" lives on the cut cells/);
});

test('a geometry file of no known format is refused with the formats', async () => {
  expect(await refusal(POISSON, { geometry: '{ file: well.msh }' })).toMatch(
    /geometry.file: well.msh: .*\.step/,
  );
});

test.each([
  [{ source: '' }, 'To remove it, write null'],
  [{ sourse: null }, 'no such key to remove'],
  [{ 'boundary[1]': null }, 'no such key to remove'],
  [{ 'boundary[3].dirichlet': 1 }, 'The list has 1 entries'],
  [{ 'source.x': 1 }, 'has no parts'],
  [{ 'mesh..cells': 1 }, 'not a path'],
])('the override %j is refused', async (overrides, message) => {
  expect(await refusal(POISSON, overrides)).toContain(message);
});

const doublings = Array.from({ length: 18 }, (_, k) => `a${k + 1}: &a${k + 1} [*a${k}, *a${k}]`);
test.each([
  ['empty', '# nothing'],
  ['larger than 1 MiB', '#'.repeat(2 ** 20 + 1)],
  ['nested more than 20 deep', `a: ${'['.repeat(30)}${']'.repeat(30)}`],
  ['more than 100000 values', ['a0: &a0 1', ...doublings].join('\n')],
  ['not YAML or JSON text', Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13])],
])('a file is refused as "%s"', async (message, text) => {
  expect(await refusal(text)).toContain(message);
});

describe('a mutated file gives a result or a message, and no other exception', () => {
  const PIECES = [
    ...'[]{}(),:#"\'&*!|>-?%@`\n\t .=^/\\\0é\ue000'.split(''),
    ...['', ': ', '- ', '\n  ', '---\n', '*a', '&a ', '!!set ', '? ', '<<: ', '[]', '{}', 'null'],
    ...['0', '-1', '1e999', '0/0', 'x', 'z', 'u', 'v', 'n', 'h', 'exact', 'free', 'true'],
    ...['__proto__', 'constructor', 'toString', '[x, y]', '[[1], 2]', 'grad(u)', 'x < 0'],
  ];
  const edit = fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom(...PIECES));
  const mutants = (texts, split, most) =>
    fc
      .tuple(fc.constantFrom(...texts), fc.array(edit, { minLength: 1, maxLength: most }))
      .map(([text, edits]) =>
        edits.reduce((mutant, [at, count, piece]) => split(mutant, at, count, piece), text),
      );
  const anywhere = (text, at, count, piece) => {
    const words = text.replace(/^#.*\n/gm, '').split(/\b|(?=\W)/);
    return words.toSpliced(at % words.length, count, piece).join('');
  };
  /** Keeps the YAML's structure, so that more mutants reach the solver. */
  const inValues = (text, at, _, piece) => {
    const values = [...text.matchAll(/(?<![\w.])(?:[\d.]+|[a-z])(?![\w:])/g)];
    const { 0: value, index } = values[at % values.length];
    return text.slice(0, index) + piece + text.slice(index + value.length);
  };
  const expectMessage = (error, names) => {
    if (!names.includes(error.name)) throw error;
    expect(error.message).toMatch(/^(p\.yaml|override)[: ]/);
  };

  test('when it is read', async () => {
    const names = ['heat', 'bratu', 'couette', 'manufactured', 'nafems-le1', 'pressure-vessel'];
    let accepted = 0;
    const property = fc.asyncProperty(mutants(names.map(example), anywhere, 3), async (text) => {
      try {
        await read(text);
        accepted++;
      } catch (error) {
        expectMessage(error, ['InputError']);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 1500 });
    expect(accepted).toBeGreaterThan(15);
  });

  test('when it is solved', async () => {
    let answered = 0;
    const texts = mutants([POISSON, CUSTOM, ELASTICITY], inValues, 1);
    const property = fc.asyncProperty(texts, async (text) => {
      try {
        const { result } = await solveProblem(await read(text, { 'mesh.cells': 3 }), {
          maxUnknowns: 400,
        });
        const numbers = [result.volume, ...Object.values(result.outputs).flat(2)];
        expect(numbers.every(Number.isFinite)).toBe(true);
        answered++;
      } catch (error) {
        expectMessage(error, ['InputError', 'SolveError']);
      }
    });
    await fc.assert(property, { seed: 2, numRuns: 400 });
    expect(answered).toBeGreaterThan(15);
  });
});
