import { markdownTable, textTable } from '@cutfem/reports';
import { expect, test } from 'vitest';

test('each column has one notation, and missing entries are blank', () => {
  const rows = [
    { method: 'nitsche', cells: 8, error: 0.0123456, ok: true },
    { method: 'p0', cells: 128, error: 3e-11, order: 1.98765, ok: false },
    { method: 'p0', cells: null, error: Number.NaN, order: -12 },
  ];
  expect(textTable(rows).split('\n')).toEqual([
    'method   cells      error  ok     order',
    '-------  -----  ---------  ---  -------',
    'nitsche      8  1.235e-02  yes',
    'p0         128  3.000e-11  no     1.988',
    'p0                    NaN       -12.000',
  ]);
});

test.each([
  [
    [0.5, 0.25, 10],
    ['0.50', '0.25', '10.00'],
  ],
  [
    [1e-14, 0.1, 0],
    ['1e-14', '1e-01', '0e+00'],
  ],
  [
    [92.6581, 92.6579, 92.1],
    ['92.6581', '92.6579', '92.1000'],
  ],
  [
    [1, 1 + 1e-14],
    ['1.000', '1.000'],
  ],
])('%j is written as %j', (values, expected) => {
  const lines = textTable(values.map((x) => ({ x }))).split('\n');
  expect(lines.slice(2).map((line) => line.trim())).toEqual(expected);
});

test('Markdown keeps text literal and aligns numbers right', () => {
  expect(markdownTable([{ '|u|': '<b>*\nx', n: 1 }]).split('\n')).toEqual([
    String.raw`| \|u\|     |   n |`,
    '| --------- | --: |',
    String.raw`| \<b\>\* x |   1 |`,
  ]);
});

test('no rows make no table', () => {
  expect([textTable([]), markdownTable([])]).toEqual(['', '']);
});
