import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvTable, latexTable, reportFiles, studiesReport } from '../dist/index.js';
import { recordOf } from '../dist/summaries.js';

const anyText = fc.string({
  unit: fc.oneof(
    fc.constantFrom(...'=+-@;,"\\{}$&%\r\n\t '),
    fc.string({ unit: 'binary', maxLength: 1 }),
  ),
});
const SEED = { seed: 4, numRuns: 300 };

test('CSV has exact numbers, quoted text and no formulas', () => {
  const rows = [
    { '=a': -1 / 3, b: '=1+1' },
    { b: 'say "x", y', constructor: true },
    { '=a': -Infinity },
  ];
  expect(csvTable(rows).split('\r\n')).toEqual([
    `"'=a","b","constructor"`,
    `-0.3333333333333333,"'=1+1",`,
    ',"say ""x"", y",true',
    `"'-Infinity",,`,
    '',
  ]);
});

test('any text is one inert CSV field', () => {
  const check = (text) => {
    const [, field] = /^"a"\r\n"((?:[^"]|"")*)"\r\n$/.exec(csvTable([{ a: text }]));
    expect(field).not.toMatch(/(^|[;\t\r\n]) *[=+@-]/);
    expect(field.replaceAll('""', '"').replaceAll("'", '')).toBe(text.replaceAll("'", ''));
  };
  fc.assert(fc.property(anyText, check), SEED);
});

test('LaTeX sets numbers as mathematics, and text as it is written', () => {
  const rows = [{ 'e_1 %': -2.5e-7, name: '[σ² & é] \\input{x} 中' }];
  expect(latexTable(rows).split('\n')).toEqual([
    '\\begin{tabular}{rl}',
    '\\hline',
    'e\\_1 \\% & name \\\\',
    '\\hline',
    "$-2.5\\times10^{-7}$ & {[}\\ensuremath{\\sigma}\\ensuremath{^{2}} \\& \\'{e}] \\textbackslash{}input\\{x\\} (U+4E2D) \\\\",
    '\\hline',
    '\\end{tabular}',
    '',
  ]);
});

test('no text leaves its LaTeX cell', () => {
  const check = (text) => {
    const cell = latexTable([{ a: text }])
      .split('\n')[4]
      .slice(0, -3);
    const bare = cell.replace(
      /\\ensuremath{[^{}]*({[^{}]*})?}|\\[#$%&_{}]|\\(\w+|[`'^~=."]){\w?}|{[[*`-]}/g,
      '',
    );
    expect(cell).toMatch(/^[ -~]*$/);
    expect(bare).not.toMatch(/[\\{}$&#%_^~[*]/);
  };
  fc.assert(fc.property(anyText, check), SEED);
});

test("a study's report has its checks, deviations and slopes, with all text escaped", async () => {
  const text = '<x y="1">';
  const plot = {
    title: text,
    xLabel: text,
    yLabel: text,
    slopes: [2],
    series: [{ label: text, x: [1, 2], y: [1, 4] }],
  };
  const study = {
    id: text,
    title: text,
    passed: false,
    rows: [{ [text]: text }],
    checks: [{ name: text, expected: text, measured: text, passed: false }],
    plots: [plot],
    deviations: [{ claim: 'It is claimed', measured: text, evidence: text }],
  };
  const named = {
    arguments: [text],
    flags: { [text]: text },
    files: new Map([[text, new Uint8Array()]]),
  };
  const record = recordOf({ version: text, command: text, ...named }, () => text);
  const { value } = await reportFiles(studiesReport([study]), record).next();
  expect(value[1]).not.toMatch(/<x|y="1"/);
  for (const part of ['0 of 1 studies passed', '>FAILED<', 'It is claimed', 'slope 2'])
    expect(value[1]).toContain(part);
});
