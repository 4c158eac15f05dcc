import { decodeText, suggestion } from '@cutfem/expressions';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const bytesOf = (text) => Buffer.from(text, 'latin1');
const UNICODE = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
};

test.each(Object.entries(UNICODE))('%s is read with or without its mark', (_, encode) => {
  const mark = fc.constantFrom('', '\ufeff');
  const words = fc.string({ unit: 'grapheme' }).filter((text) => !/[\r\0]/.test(text));
  const property = fc.property(mark, words, (own, rest) => {
    expect(decodeText(encode(`${own}name: ${rest}`))).toBe(`name: ${rest}`);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('prose with one sign beyond ASCII is still UTF-8', () => {
  const text = `${'the and of the '.repeat(200)}x²`;
  expect(decodeText(Buffer.from(text))).toBe(text);
});

// The bytes are from the code pages' charts.
test.each([
  ['x\xb2 \x96 1 \x80 \x93a\x94', undefined, 'x² – 1 € “a”'],
  ['title: Caf\xe9', undefined, 'title: Café'],
  ['\xee\xf1\xfc', 'windows-1251', 'ось'],
  ['\x8a\x4f\x8c\x60', 'shift_jis', '外形'],
  ['\xd0\xbe\xd1\x81\xd1\x8c', 'windows-1251', 'ось'],
  ['\xef\xbb\xbfa # \xe9 ', undefined, 'a # \ufffd '],
  ['a\r\nb\rc', undefined, 'a\nb\nc'],
  ['', undefined, ''],
])('%j in the code page %s is %j', (bytes, codePage, text) => {
  expect(decodeText(bytesOf(bytes), codePage)).toBe(text);
});

test('a name counts wherever it is in a long file', () => {
  for (const length of [10, 2 ** 15 - 2, 1e6]) {
    const text = `${'0'.repeat(length)}côté${'0'.repeat(length)}`;
    for (const bytes of [Buffer.from(text), bytesOf(text)])
      expect(decodeText(bytes).replaceAll('0', '')).toBe('côté');
  }
});

test('the whole file settles whether it is UTF-8', () => {
  // The first two bytes alone would be é in UTF-8.
  const digits = '0'.repeat(1e5);
  expect(decodeText(bytesOf(`\xc3\xa9${digits}\xe9`))).toBe(`Ã©${digits}é`);
});

test('in a suggestion, swapping two neighbours is one edit', () => {
  expect(suggestion('mseh', ['mesh'])).toBe(' Did you mean "mesh"?');
  expect(suggestion('mxyh', ['mesh'])).toBe('');
});
