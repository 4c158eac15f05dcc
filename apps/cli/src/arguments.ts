// Parsers of the flags' values.

import { plainNumber } from '@cutfem/expressions';
import { InvalidArgumentError } from 'commander';

/** A lower bound on an order of convergence. */
export interface Expectation {
  readonly field: string;
  readonly norm: 'l2' | 'h1';
  readonly order: number;
}

function numberIn(text: string): number {
  return plainNumber(text.trim()) ?? Number.NaN;
}

function numbersIn(text: string): number[] {
  return text.replace(/[[\]]/g, '').split(',').map(numberIn);
}

export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    const value = numberIn(text);
    if (Number.isInteger(value) && value >= least) return value;
    throw new InvalidArgumentError(`Give a whole number, ${least} or more.`);
  };
}

export function port(text: string): number {
  const value = numberIn(text);
  if (Number.isInteger(value) && value >= 0 && value < 2 ** 16) return value;
  throw new InvalidArgumentError('Give a whole number from 0 to 65535.');
}

export function counts(text: string): number[] {
  const values = numbersIn(text);
  if (values.every((value) => Number.isInteger(value) && value > 0)) return values;
  throw new InvalidArgumentError('Give positive whole numbers, with commas between them.');
}

export function box(text: string): number[][] {
  const ends = numbersIn(text);
  if (![4, 6].includes(ends.length) || !ends.every(Number.isFinite))
    throw new InvalidArgumentError('Give four numbers in 2D or six in 3D, as in -1,1,-1,1.');
  return Array.from({ length: ends.length / 2 }, (_, axis) => ends.slice(2 * axis, 2 * axis + 2));
}

export function setting(text: string, earlier: [string, string][] = []): [string, string][] {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('Write path=value, as in parameters.young=70e9.');
  return [...earlier, [text.slice(0, at).trim(), text.slice(at + 1)]];
}

export function expectations(text: string, earlier: Expectation[] = []): Expectation[] {
  const added = text.split(',').map((part): Expectation => {
    const [, field, norm, order = ''] = /^\s*(\S+)\.(l2|h1)\s*=(.*)$/i.exec(part) ?? [];
    if (!Number.isFinite(numberIn(order)))
      throw new InvalidArgumentError('Write FIELD.l2=ORDER or FIELD.h1=ORDER, as in u.l2=2.9.');
    return { field, norm: norm.toLowerCase() as Expectation['norm'], order: numberIn(order) };
  });
  return [...earlier, ...added];
}

/** One of `count` shares of a sweep, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export function shard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text.trim())?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Write i/n with i from 1 to n, as in 2/8.');
}

export function positiveNumber(text: string): number {
  const value = numberIn(text);
  if (value > 0 && value < Infinity) return value;
  throw new InvalidArgumentError('Give a positive number, as in 1e-4.');
}
