import type { Numbers } from '@cutfem/assembly';

/** A number or nested lists of them, rounded to some significant digits. */
export function formatNumbers(value: Numbers, digits = 8): string {
  if (Array.isArray(value)) return `[${value.map((v) => formatNumbers(v, digits)).join(', ')}]`;
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size === 0 || (size >= 1e-3 && size < 1e6) ? String(rounded) : rounded.toExponential();
}

/** A number as it is typeset on an axis: a true minus sign, and no plus in the exponent. */
export function typeset(text: string): string {
  return text.replace('e+', 'e').replaceAll('-', '−');
}

export function shortNumber(value: number, digits: number): string {
  return typeset(formatNumbers(value, digits));
}

/** Each component under its own name, such as `stress[0][1]`. */
export function components(name: string, value: Numbers): [string, number][] {
  if (!Array.isArray(value)) return [[name, value]];
  return value.flatMap((item, k) => components(`${name}[${k}]`, item));
}

/** The least and the greatest finite value, or ∞ and −∞ when there is none. */
export function extent(values: ArrayLike<number>, start = 0, stride = 1): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let i = start; i < values.length; i += stride) {
    if (!Number.isFinite(values[i])) continue;
    low = Math.min(low, values[i]);
    high = Math.max(high, values[i]);
  }
  return [low, high];
}
