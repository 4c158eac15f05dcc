import type { Numbers } from '@cutfem/assembly';

const MOST_DIGITS = 8;

/** A number or nested lists of them, rounded to some significant digits. */
export function formatNumbers(value: Numbers, digits = 8): string {
  if (Array.isArray(value)) return `[${value.map((v) => formatNumbers(v, digits)).join(', ')}]`;
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size === 0 || (size >= 1e-3 && size < 1e6) ? String(rounded) : rounded.toExponential();
}

/** A number or nested lists of them, rounded at the first digit of an error, or at its second if the first is 1 or 2. */
export function earnedDigits(value: Numbers, error: number): string {
  if (Array.isArray(value)) return `[${value.map((own) => earnedDigits(own, error)).join(', ')}]`;
  if (!(error > 0 && error < Infinity)) return formatNumbers(value, error === 0 ? 8 : 3);
  const size = Math.abs(value);
  const place = Math.floor(Math.log10(error / 2.95));
  const digits = Math.floor(Math.log10(size)) - place + 1;
  if (digits < 1) return '0';
  if (digits > MOST_DIGITS) return formatNumbers(value, MOST_DIGITS);
  // Trailing zeros are earned digits too.
  return size >= 1e-3 && size < 1e6 && place <= 0
    ? value.toFixed(-place)
    : value.toExponential(digits - 1);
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
