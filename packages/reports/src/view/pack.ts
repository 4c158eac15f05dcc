// A view as JSON. Each array is stored by columns, as the differences of successive entries, with
// like bytes together and deflated. Reals keep 16 bits of their distance from their column's origin.

import { unzlibSync, zlibSync } from 'fflate';
import { Base64 } from 'js-base64';
import { extent } from '../numbers.js';
import type { FieldView } from './field-view.js';

interface PackedArray {
  readonly packed: string;
  readonly stride: number;
  /** For reals: each column's origin, and its unit, which keeps them within single precision's range. */
  readonly scales?: readonly (readonly [number, number])[];
}

type Holder = { readonly dim?: number; readonly spaceDim?: number; readonly components?: number };

/** One number in single precision, and its bits. */
function singleAndBits(): [Float32Array, Int32Array] {
  const single = new Float32Array(1);
  return [single, new Int32Array(single.buffer)];
}

function strideOf(key: string, { dim = 2, spaceDim = dim, components = 1 }: Holder): number {
  if (key === 'points' || key === 'normals') return spaceDim;
  if (key === 'simplices') return dim + 1;
  return key === 'gridLines' ? 4 : components;
}

/** The origin is the value nearest to zero, so that a peak does not cost the rest its digits. */
function scaleOf(values: Float64Array, column: number, stride: number): [number, number] {
  const [low, high] = extent(values, column, stride);
  return low <= high ? [Math.min(Math.max(0, low), high), high - low || 1] : [0, 1];
}

function packArray(values: Float64Array | Int32Array, stride: number): PackedArray {
  const count = values.length / stride;
  const [single, bits] = singleAndBits();
  const scales =
    values instanceof Float64Array
      ? Array.from({ length: stride }, (_, column) => scaleOf(values, column, stride))
      : undefined;
  const bytes = new Uint8Array(4 * values.length);
  for (let column = 0; column < stride; column++) {
    const [origin, unit] = scales?.[column] ?? [0, 1];
    for (let k = 0, before = 0; k < count; k++) {
      const value = values[stride * k + column];
      single[0] = (value - origin) / unit;
      const word = scales ? (bits[0] + 128) >> 8 : value;
      // The sign goes to the lowest bit, so that small differences have zeros above.
      const change = ((word - before) << 1) ^ ((word - before) >> 31);
      for (let b = 0; b < 4; b++) bytes[(4 * column + b) * count + k] = change >>> (8 * b);
      before = word;
    }
  }
  return { packed: Base64.fromUint8Array(zlibSync(bytes, { level: 3 })), stride, scales };
}

function unpackArray({ packed, stride, scales }: PackedArray): Float64Array | Int32Array {
  const bytes = unzlibSync(Base64.toUint8Array(packed));
  const values = new (scales ? Float64Array : Int32Array)(bytes.length / 4);
  const count = values.length / stride;
  const [single, bits] = singleAndBits();
  for (let column = 0; column < stride; column++) {
    const [origin, unit] = scales?.[column] ?? [0, 1];
    for (let k = 0, word = 0; k < count; k++) {
      let change = 0;
      for (let b = 0; b < 4; b++) change |= bytes[(4 * column + b) * count + k] << (8 * b);
      word += (change >>> 1) ^ -(change & 1);
      bits[0] = word << 8;
      values[stride * k + column] = scales ? origin + unit * single[0] : word;
    }
  }
  return values;
}

/** It has no "<", and so may stand in a script element. */
export function pack(view: FieldView): string {
  const json = JSON.stringify(view, function (this: Holder, key, value) {
    const isArray = value instanceof Float64Array || value instanceof Int32Array;
    return isArray ? packArray(value, strideOf(key, this)) : value;
  });
  return json.replaceAll('<', '\\u003c');
}

export function unpack(json: string): FieldView {
  return JSON.parse(json, (_, value) => (value?.packed ? unpackArray(value) : value));
}
