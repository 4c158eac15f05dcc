// The words and numbers of a Gmsh file, which is text with or without runs of binary data.

import { decodeText, InputError } from '@cutfem/expressions';

const NEWLINE = 10;
const MINUS = 45;
const ZERO = 48;
const LONGEST_LINE = 1024;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export interface BinaryFormat {
  readonly isLittleEndian: boolean;
  /** The bytes of a `size_t`. */
  readonly sizeBytes: number;
}

export class Scanner {
  /** Set while numbers are binary. */
  binary: BinaryFormat | undefined;
  /** The name of the section in hand. */
  section = 'MeshFormat';
  private at = 0;
  /** Where the last thing read began. */
  private mark = 0;
  private hasBinary = false;
  private readonly view: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  error(reason: string): InputError {
    if (this.hasBinary) return new InputError(`Byte ${this.mark}: ${reason}`);
    let line = 1;
    for (let at = 0; at < this.mark; at++) if (this.bytes[at] === NEWLINE) line++;
    return new InputError(`Line ${line}: ${reason}`);
  }

  private ended(): InputError {
    return this.error(`The file ends within $${this.section}. It may have been cut short.`);
  }

  /** Refuses a file that is cut short, without first reading all that there is of it. */
  checkEnding(): void {
    const { bytes } = this;
    let end = bytes.length;
    while (bytes[end - 1] <= 32) end--;
    const tail = bytes.subarray(Math.max(0, end - LONGEST_LINE), end);
    if (/\$End\w+$/.test(String.fromCharCode(...tail))) return;
    this.mark = end;
    throw this.error(
      'The file does not end with the end of a section. It may have been cut short.',
    );
  }

  /** Skips white space, and tells whether anything is left. */
  hasMore(): boolean {
    const { bytes } = this;
    while (this.at < bytes.length && bytes[this.at] <= 32) this.at++;
    return this.at < bytes.length;
  }

  /** The next line that is not blank. */
  line(): string {
    if (!this.hasMore()) throw this.ended();
    this.mark = this.at;
    const rest = this.bytes.subarray(this.at, this.at + LONGEST_LINE);
    const end = rest.indexOf(NEWLINE);
    const own = end < 0 ? rest : rest.subarray(0, end + 1);
    this.at += own.length;
    return decodeText(own).trim();
  }

  /** Skips to the `$End` line of the section in hand. */
  skipSection(): void {
    const { bytes } = this;
    const end = new TextEncoder().encode(`$End${this.section}`);
    for (let at = bytes.indexOf(end[0], this.at); at >= 0; at = bytes.indexOf(end[0], at + 1)) {
      if (!end.every((byte, k) => bytes[at + k] === byte) || bytes[at + end.length] > 32) continue;
      this.at = at;
      return;
    }
    throw this.ended();
  }

  /** The offset of the next binary number. */
  private take(length: number): number {
    this.hasBinary = true;
    this.mark = this.at;
    this.at += length;
    if (this.at > this.bytes.length) throw this.ended();
    return this.mark;
  }

  private word(): string {
    const { bytes } = this;
    let text = '';
    while (bytes[this.at] > 32 && text.length < 80) text += String.fromCharCode(bytes[this.at++]);
    return text;
  }

  private begin(): void {
    if (!this.hasMore()) throw this.ended();
    this.mark = this.at;
  }

  private unexpected(wanted: string): InputError {
    this.at = this.mark;
    return this.error(
      `Expected ${wanted} in $${this.section}, not ${JSON.stringify(this.word())}.`,
    );
  }

  int(): number {
    if (this.binary) return this.view.getInt32(this.take(4), this.binary.isLittleEndian);
    const { bytes } = this;
    this.begin();
    const sign = bytes[this.at] === MINUS ? -1 : 1;
    if (sign < 0) this.at++;
    const start = this.at;
    let value = 0;
    for (; bytes[this.at] >= ZERO && bytes[this.at] <= ZERO + 9; this.at++)
      value = 10 * value + (bytes[this.at] - ZERO);
    if (this.at === start || bytes[this.at] > 32 || !Number.isSafeInteger(value))
      throw this.unexpected('a whole number');
    return sign * value;
  }

  /** Reads a number that Gmsh writes as a C `size_t`. */
  size(): number {
    if (this.binary?.sizeBytes !== 8) return this.int();
    return Number(this.view.getBigUint64(this.take(8), this.binary.isLittleEndian));
  }

  real(): number {
    if (this.binary) return this.view.getFloat64(this.take(8), this.binary.isLittleEndian);
    this.begin();
    const word = this.word();
    if (!DECIMAL.test(word) || this.bytes[this.at] > 32) throw this.unexpected('a number');
    return Number(word);
  }

  /** Passes over numbers that are not used, and may be infinite. */
  skipReals(count: number): void {
    for (let k = 0; k < count; k++) {
      if (this.binary) this.take(8);
      else {
        this.begin();
        this.word();
      }
    }
  }

  /**
   * Returns a count that was just read, or refuses it if the rest of the file is too short to hold
   * that many things.
   */
  counted(count: number, things: string): number {
    if (count >= 0 && count <= this.bytes.length - this.at) return count;
    throw this.error(
      `The rest of the file cannot hold ${count} ${things}. It may have been cut short.`,
    );
  }

  /** Refuses more on a line of text, which would put every later number out of step. */
  endLine(): void {
    if (this.binary) return;
    const { bytes } = this;
    while (bytes[this.at] <= 32 && bytes[this.at] !== NEWLINE) this.at++;
    if (this.at >= bytes.length) return;
    if (bytes[this.at] === NEWLINE) this.at++;
    else {
      this.mark = this.at;
      throw this.unexpected('the end of the line');
    }
  }
}
