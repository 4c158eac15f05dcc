// From a field's values to colours.
import { interpolateViridis } from 'd3-scale-chromatic';
import { extent, shortNumber } from '../numbers.js';
import { linearTicks, type Tick } from '../ticks.js';
import type { Colour } from './bitmap.js';
import type { Range } from './raster.js';

/** A field that varies less than this, relative to its size, shows only a solver's rounding. */
const CONSTANT = 1e-10;
/** This share of the points at each end are peaks, if the others span less than that of the range. */
const PEAK_SHARE = 0.01;
const MIN_BULK_RANGE = 0.25;

const NOT_FINITE = 0xff2d95;
const PALETTE = Int32Array.from({ length: 256 }, (_, i) =>
  Number.parseInt(interpolateViridis((i + 0.5) / 256).slice(1), 16),
);

/** The range without the highest and lowest values, if those few would take most of the colours. */
function withoutPeaks(values: Float64Array, [low, high]: Range): Range {
  const sorted = values.filter(Number.isFinite).sort();
  const tail = Math.floor(PEAK_SHARE * sorted.length);
  const [from, to] = [sorted[tail], sorted[sorted.length - 1 - tail]];
  const share = (to - from) / (high - low);
  const varies = to - from > CONSTANT * Math.max(Math.abs(low), Math.abs(high));
  return varies && share < MIN_BULK_RANGE ? [from, to] : [low, high];
}

function rangeNote(low: number, high: number): string {
  const sharedDigits = Math.log10(Math.max(Math.abs(low), Math.abs(high)) / (high - low));
  const digits = 4 + Math.max(0, Math.floor(sharedDigits));
  return `min ${shortNumber(low, digits)}     max ${shortNumber(high, digits)}`;
}

export function colourOf(level: number): Colour {
  if (Number.isNaN(level)) return NOT_FINITE;
  return PALETTE[Math.min(Math.max(Math.floor(256 * level), 0), 255)];
}

export class ColourScale {
  /** For a heading. */
  readonly notes: string[];
  private readonly range: Range;
  private readonly isConstant: boolean;

  /** The `extremes` are those of the whole field, of which `values` may be a sample. */
  constructor(values: Float64Array, clipPeaks = false, extremes: Range = extent(values)) {
    const [least, most] = extremes;
    const [low, high] = clipPeaks ? withoutPeaks(values, extremes) : extremes;
    this.range = [low, high];
    this.isConstant = high - low <= CONSTANT * Math.max(Math.abs(low), Math.abs(high));
    this.notes = [this.isConstant ? `constant ${shortNumber(low, 6)}` : rangeNote(least, most)];
    if (low > least || high < most) this.notes.push('colours clipped');
    if (!values.every(Number.isFinite)) this.notes.push('pink: not finite');
  }

  /** From 0 at the scale's foot to 1 at its top; NaN if the value is not finite. */
  level(value: number): number {
    if (!Number.isFinite(value)) return Number.NaN;
    const [low, high] = this.range;
    return this.isConstant ? 0.5 : (value - low) / (high - low);
  }

  levels(values: Float64Array): Float64Array {
    return values.map((value) => this.level(value));
  }

  valueAt(level: number): number {
    const [low, high] = this.range;
    return low + level * (high - low);
  }

  ticks(count: number): Tick[] {
    const [low, high] = this.range;
    if (this.isConstant) return [{ value: low, label: shortNumber(low, 6) }];
    return linearTicks(low, high, count);
  }

  /** The colour this far along the scale's bar. */
  colourAlong(fraction: number): Colour {
    return colourOf(this.isConstant ? 0.5 : fraction);
  }
}
