// A DXF file is a list of groups, each a code and a value. Code 0 begins a record.

import { decodeText, InputError } from '@cutfem/expressions';
import {
  checkCount,
  MAX_ELEMENTS,
  NUMBER,
  notNumber,
  numberFrom,
  quoted,
} from '../planar/curves.js';
import { binaryGroups, isBinary } from './binary.js';
import type { Group } from './group.js';

const IS_NUMBER = new RegExp(`^${NUMBER}$`);

export function numberIn({ value }: Group): number {
  if (typeof value === 'number') return numberFrom(String(value));
  if (IS_NUMBER.test(value)) return numberFrom(value);
  throw notNumber(value);
}

/** An entity, a table's entry or the start of a section. */
export class DxfRecord {
  readonly groups: Group[] = [];
  /** A polyline's vertices. */
  readonly vertices: DxfRecord[] = [];

  constructor(
    readonly type: string,
    private readonly unit: string,
    private readonly at: number,
  ) {}

  /** As in "Line 12, ARC". */
  get place(): string {
    return `${this.unit} ${this.at}, ${this.type}`;
  }

  text(code: number): string {
    const value = this.groups.find((group) => group.code === code)?.value ?? '';
    return String(value).replace(/\\U\+([\da-f]{4})/gi, (_, hex) =>
      String.fromCharCode(Number.parseInt(hex, 16)),
    );
  }

  /** Without a fallback, the group must be there. */
  number(code: number, fallback?: number): number {
    const group = this.groups.find((own) => own.code === code);
    if (group) return numberIn(group);
    if (fallback !== undefined) return fallback;
    throw new InputError(`It lacks group ${code}.`);
  }

  numbers(code: number): number[] {
    return this.groups.filter((group) => group.code === code).map(numberIn);
  }

  /** x is in the group with this code, and y and z are 10 and 20 above it. */
  point(code: number): number[] {
    return [this.number(code), this.number(code + 10), this.number(code + 20, 0)];
  }

  /** In plan. */
  points(code: number): number[][] {
    const [xs, ys] = [this.numbers(code), this.numbers(code + 10)];
    if (xs.length !== ys.length) throw new InputError('A point lacks one of its coordinates.');
    return xs.map((x, k) => [x, ys[k]]);
  }

  /** Runs a reading of it, and says in any error where it is. */
  read<T>(reading: () => T): T {
    try {
      return reading();
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${this.place}: ${error.message}`) : error;
    }
  }
}

const CODE_PAGES = new Map([
  ['932', 'shift_jis'],
  ['936', 'gbk'],
  ['949', 'euc-kr'],
  ['950', 'big5'],
  ['866', 'ibm866'],
  ['874', 'windows-874'],
]);

/** The encoding that the header states for text that is not Unicode. */
function codePageOf(bytes: Uint8Array): string {
  const head = String.fromCharCode(...bytes.subarray(0, 2 ** 14));
  const page = /\$DWGCODEPAGE[\s\S]{1,20}?(?:ANSI_|DOS)(\d+)/i.exec(head)?.[1] ?? '';
  return CODE_PAGES.get(page) ?? (/^125[0-8]$/.test(page) ? `windows-${page}` : 'windows-1252');
}

function* textGroups(text: string): Generator<Group> {
  let [from, at] = [0, 0];
  const nextLine = (): string => {
    const end = text.indexOf('\n', from);
    const line = text.slice(from, end < 0 ? undefined : end);
    from = end < 0 ? text.length : end + 1;
    at++;
    return line.trim();
  };
  while (from < text.length) {
    const code = nextLine();
    if (code === '' || code === '\x1a') continue;
    if (!/^-?\d{1,4}$/.test(code))
      throw new InputError(
        `Line ${at}: ${quoted(code)} is not a group code, so the file is damaged or is not DXF.`,
      );
    yield { code: Number(code), value: nextLine(), at };
  }
}

function groupsOf(bytes: Uint8Array): Generator<Group> {
  if (/^AC10\d\d/.test(String.fromCharCode(...bytes.subarray(0, 6))))
    throw new InputError('This is a DWG file. Save it as DXF.');
  const codePage = codePageOf(bytes);
  if (isBinary(bytes)) return binaryGroups(bytes, codePage);
  // A line end that was converted twice is still one.
  const isDoubled = bytes.subarray(0, 200).join().includes('13,13,10');
  return textGroups(decodeText(isDoubled ? bytes.filter((byte) => byte !== 13) : bytes, codePage));
}

/** Every record before the end of the file. */
export function* recordsOf(bytes: Uint8Array): Generator<DxfRecord> {
  const unit = isBinary(bytes) ? 'Byte' : 'Line';
  let record: DxfRecord | undefined;
  let count = 0;
  // Applications' own groups, between braces or after an embedded object's marker, reuse the codes.
  let [isBraced, isEmbedded] = [false, false];
  for (const group of groupsOf(bytes)) {
    const { code, value, at } = group;
    if (code === 0) {
      if (record) yield record;
      record = new DxfRecord(String(value).toUpperCase().slice(0, 40), unit, at);
      if (record.type === 'EOF') return;
      checkCount(++count, MAX_ELEMENTS, 'records');
      [isBraced, isEmbedded] = [false, false];
    } else if (code === 102) isBraced = String(value).startsWith('{');
    else if (code === 101) isEmbedded = true;
    else if (code < 300 && !isBraced && !isEmbedded && record)
      checkCount(record.groups.push(group), 2 * MAX_ELEMENTS, 'groups in one record');
  }
  // Some programs write no EOF, but a whole file never ends within a section.
  if (record?.type !== 'ENDSEC')
    throw new InputError('The file is cut short: it ends before its EOF.');
}
