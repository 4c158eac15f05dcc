// ASCII STL. Normals are passed over, since they are often wrong and the corners' order says the same.

import { InputError } from '@cutfem/expressions';
import { checkTriangleCount, type Soup } from './soup.js';

/** Fortran writes D for E, and no letter before an exponent of three digits. */
const NUMBER = /^([-+]?(?:\d+(?:\.\d*)?|\.\d+))(?:[ed]([-+]?\d+)|([-+]\d{3}))?$/i;
const MAX_WORD = 400;
const MAX_LABEL = 200;
const MAX_SOLIDS = 100_000;
/** Products of three coordinates must not overflow. */
const LARGEST = 1e39;

const isBlank = (code: number): boolean => code <= 32 || code === 0xa0 || code === 0xfeff;

class Words {
  private start = 0;
  private end = 0;

  constructor(private readonly text: string) {
    this.advance();
  }

  get isDone(): boolean {
    return this.start === this.text.length;
  }

  advance(): void {
    const { text } = this;
    let at = this.end;
    while (at < text.length && isBlank(text.charCodeAt(at))) at++;
    this.start = at;
    while (at < text.length && !isBlank(text.charCodeAt(at))) at++;
    this.end = at;
  }

  /** Whether the word at hand is this one, in either case. */
  is(word: string): boolean {
    if (this.end - this.start !== word.length) return false;
    for (let k = 0; k < word.length; k++)
      if ((this.text.charCodeAt(this.start + k) | 32) !== word.charCodeAt(k)) return false;
    return true;
  }

  accept(word: string): boolean {
    if (!this.is(word)) return false;
    this.advance();
    return true;
  }

  /** Some programs write a keyword such as "endloop" as two words, and "outer loop" as one. */
  expect(first: string, second: string, shown = first + second): void {
    if (this.accept(first + second) || (this.accept(first) && this.accept(second))) return;
    this.unexpected(`"${shown}"`);
  }

  /** Takes a keyword, and returns the rest of its line. A file may be all one line. */
  label(): string {
    const { text, end } = this;
    const [line] = text.slice(end, end + MAX_WORD).split('\n', 1);
    const stop = line.search(/\s(facet\s+normal|endsolid|solid\s+(\S+\s+)?facet)\s/i);
    const lineEnd = stop < 0 ? text.indexOf('\n', end) : end + stop;
    this.end = lineEnd < 0 ? text.length : lineEnd;
    this.advance();
    return (stop < 0 ? line : line.slice(0, stop)).trim().slice(0, MAX_LABEL);
  }

  coordinate(): number {
    const word = this.text.slice(this.start, Math.min(this.end, this.start + MAX_WORD));
    // The first test keeps out what only JavaScript takes for a number, such as 0x10.
    let value = /^$|^0[box]/i.test(word) ? Number.NaN : Number(word);
    if (Number.isNaN(value)) {
      const [, digits, exponent, bare] = NUMBER.exec(word.replaceAll('−', '-')) ?? [];
      value = Number(`${digits}e${exponent ?? bare ?? 0}`);
    }
    if (!(Math.abs(value) < LARGEST) || word.length === MAX_WORD) {
      if (/^[-+]?\d*,\d/.test(word))
        this.fail(
          `"${word.slice(0, 40)}" has a decimal comma. Export the file with decimal points.`,
        );
      this.unexpected(`a finite coordinate`);
    }
    this.advance();
    return value;
  }

  unexpected(wanted: string): never {
    const { text, start, end } = this;
    if (end === text.length) this.fail(`The file is cut short: it ends where ${wanted} should be.`);
    const found = JSON.stringify(text.slice(start, Math.min(end, start + 40)));
    this.fail(`Expected ${wanted}, but found ${found}.`);
  }

  fail(reason: string): never {
    let line = 1;
    for (let at = 0; at < this.start; at++) if (this.text.charCodeAt(at) === 10) line++;
    throw new InputError(`Line ${line}: ${reason}`);
  }
}

function readFacet(words: Words, corners: Float64Array, at: number): void {
  if (words.accept('normal')) for (let k = 0; k < 3 && !words.is('outer'); k++) words.advance();
  words.expect('outer', 'loop', 'outer loop');
  for (let k = 0; k < 9; k++) {
    if (k % 3 === 0 && !words.accept('vertex')) words.unexpected('"vertex"');
    corners[at + k] = words.coordinate();
  }
  if (words.is('vertex')) words.fail('A facet has more than three corners. STL holds triangles.');
  words.expect('end', 'loop');
  words.expect('end', 'facet');
}

export function readAscii(text: string): Soup {
  const words = new Words(text);
  // No facet can be written in fewer characters.
  const most = Math.ceil(text.length / 70);
  const corners = new Float64Array(9 * most);
  const solids = new Int32Array(most);
  const numbers = new Map<string, number>();
  let count = 0;
  while (!words.isDone) {
    if (!words.is('solid')) words.unexpected('"solid"');
    const label = words.label();
    const solid = numbers.get(label) ?? numbers.size;
    numbers.set(label, solid);
    if (numbers.size > MAX_SOLIDS) words.fail(`There are more than ${MAX_SOLIDS} named solids.`);
    if (words.is('color')) words.label();
    while (words.accept('facet')) {
      checkTriangleCount(count + 1);
      readFacet(words, corners, 9 * count);
      solids[count++] = solid;
    }
    if (!words.is('endsolid') && !(words.accept('end') && words.is('solid')))
      words.unexpected('"facet" or "endsolid"');
    words.label();
  }
  return {
    corners: corners.subarray(0, 9 * count),
    solids: solids.subarray(0, count),
    labels: [...numbers.keys()],
  };
}
