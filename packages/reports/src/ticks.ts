import { typeset } from './numbers.js';

export interface Tick {
  readonly value: number;
  /** Empty for a minor tick. */
  readonly label: string;
}

/** About `count` multiples of 1, 2 or 5 times a power of ten in [low, high], where low < high. */
export function linearTicks(low: number, high: number, count: number): Tick[] {
  const rough = (high - low) / Math.max(count, 2);
  const factors = [1, 2, 5, 10];
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * (factors.find((factor) => 1.5 * factor * decade >= rough) ?? 10);
  const stepExponent = Math.floor(Math.log10(step) + 1e-9);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  const values = Array.from({ length }, (_, i) => (first + i) * step);

  const exponentOf = (value: number): number => Math.floor(Math.log10(Math.abs(value)) + 1e-12);
  const exponent = exponentOf(Math.max(Math.abs(low), Math.abs(high)));
  const plain = exponent >= -3 && (exponent < 5 || exponent - stepExponent > 3);
  return values.map((value) => {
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
  const stride = Math.ceil(decades / 9);
  const ticks: Tick[] = [];
  for (let exponent = Math.floor(low); exponent <= high; exponent++) {
    for (let factor = 1; factor <= (stride === 1 ? 9 : 1); factor++) {
      const value = Number(`${factor}e${exponent}`);
      if (Math.log10(value) < low || Math.log10(value) > high) continue;
      let label = '';
      if (decades < 2.2 && [1, 2, 5].includes(factor)) {
        const power = factor === 1 ? powerOfTen(exponent) : `${factor}×${powerOfTen(exponent)}`;
        label = low > -3.5 && high < 4.5 ? String(value) : power;
      } else if (factor === 1 && exponent % stride === 0) {
        label = powerOfTen(exponent);
      }
      ticks.push({ value, label });
    }
  }
  return ticks;
}
