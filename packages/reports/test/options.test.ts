import {
  fieldPicture,
  latexTable,
  markdownTable,
  partsPictures,
  plotSvg,
  textTable,
} from '@cutfem/reports';
import { expect, test } from 'vitest';
import { lattice } from './drawings.js';

const drawing = lattice(1, 1, { u: (x) => x });
const series = { label: 'u', x: [1], y: [1] };
const plot = { title: '', xLabel: '', yLabel: '', series: [series] };

test.each([
  [textTable, [[], { digit: 3 }], 'digit', 'digits'],
  [markdownTable, [[], { digit: 3 }], 'digit', 'digits'],
  [latexTable, [[], { digit: 3 }], 'digit', 'digits'],
  [fieldPicture, [drawing, { field: 'u', titel: 'u' }], 'titel', 'title'],
  [partsPictures, [drawing, { title: '', name: [] }], 'name', 'names'],
  [plotSvg, [{ ...plot, yscale: 'linear' }], 'yscale', 'yScale'],
])('%o refuses a misspelt option', async (write, args, given, meant) => {
  await expect(async () => write(...args)).rejects.toThrow(
    `Unknown option "${given}" of ${write.name}. Did you mean "${meant}"?`,
  );
});

test('a series has no options of its own', () => {
  const coloured = { ...plot, series: [{ ...series, colour: 'red' }] };
  expect(() => plotSvg(coloured)).toThrow('Unknown option "colour" of a series.');
});
