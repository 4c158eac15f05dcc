import { tickStep, ticks } from 'd3-array';
import { scaleLog } from 'd3-scale';
import { typeset } from './numbers.js';

export interface Tick {
  readonly value: number;
  /** Empty for a minor tick. */
  readonly label: string;
}

/** About `count` multiples of 1, 2 or 5 times a power of ten in [low, high], where low < high. */
export function linearTicks(low: number, high: number, count: number): Tick[] {
  const wanted = Math.max(count, 2);
  const exponentOf = (value: number): number => Math.floor(Math.log10(Math.abs(value)) + 1e-12);
  const stepExponent = exponentOf(tickStep(low, high, wanted));
  const exponent = exponentOf(Math.max(Math.abs(low), Math.abs(high)));
  const plain = exponent >= -3 && (exponent < 5 || exponent - stepExponent > 3);
  return ticks(low, high, wanted).map((value) => {
    if (plain) return { value, label: typeset(value.toFixed(Math.max(0, -stepExponent))) };
    if (value === 0) return { value, label: '0' };
    const decimals = Math.max(0, exponentOf(value) - stepExponent);
    return { value, label: typeset(value.toExponential(decimals)) };
  });
}

function powerOfTen(exponent: number): string {
  const raise = (digit: string): string => (digit === '-' ? '⁻' : '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)]);
  return `10${[...String(exponent)].map(raise).join('')}`;
}

/** Ticks of a logarithmic axis from 10^low to 10^high. */
export function logTicks(low: number, high: number): Tick[] {
  const decades = high - low;
  if (decades < 0.8) return linearTicks(10 ** low, 10 ** high, 5);
  // Up to this many decades, each has its minor ticks.
  const count = decades < 9 ? 9 : 6;
  const ends = [low, high].map((exponent) => 10 ** Math.min(Math.max(exponent, -307), 308));
  const labelOf = (value: number): string => {
    const [factor, exponent] = value.toExponential(0).split('e').map(Number);
    const power = powerOfTen(exponent);
    if (decades >= 2.2 || ![1, 2, 5].includes(factor)) return factor === 1 ? power : '';
    if (low > -3.5 && high < 4.5) return String(value);
    return factor === 1 ? power : `${factor}×${power}`;
  };
  return scaleLog(ends, [0, 1])
    .ticks(count)
    .map((value) => ({ value, label: labelOf(value) }));
}
