// From a field's values to colours, and the bar that explains them.
import { interpolateViridis } from 'd3-scale-chromatic';
import { extent, linearTicks, type Tick } from '../ticks.js';
import type { Canvas, Colour } from './canvas.js';
import { INK, LABEL_SIZE, shortNumber, TICK, TOP, widest } from './page.js';
import type { Range } from './raster.js';

// Lengths are in pixels.
const BAR_WIDTH = 26;
const MIN_BAR_HEIGHT = 260;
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
  /** The values, from 0 at the bar's foot to 1 at its top; NaN if not finite. */
  readonly levels: Float64Array;
  /** For the heading. */
  readonly notes: string[];
  /** Of the bar with its labels. */
  readonly width: number;
  readonly height: number;
  private readonly range: Range;
  private readonly isConstant: boolean;
  private readonly ticks: readonly Tick[];

  /** The bar stands beside a picture of this height. */
  constructor(values: Float64Array, height: number, clipPeaks = false) {
    const [least, most] = extent(values);
    const [low, high] = clipPeaks ? withoutPeaks(values, [least, most]) : [least, most];
    this.range = [low, high];
    this.isConstant = high - low <= CONSTANT * Math.max(Math.abs(low), Math.abs(high));
    this.levels = values.map((value) => (Number.isFinite(value) ? this.level(value) : Number.NaN));
    this.height = Math.max(height, MIN_BAR_HEIGHT);
    this.ticks = this.isConstant
      ? [{ value: low, label: shortNumber(low, 6) }]
      : linearTicks(low, high, this.height / 80);
    this.width = BAR_WIDTH + 2 * TICK + widest(this.ticks);
    this.notes = [this.isConstant ? `constant ${this.ticks[0].label}` : rangeNote(least, most)];
    if (low > least || high < most) this.notes.push('colours clipped');
    if (this.levels.some(Number.isNaN)) this.notes.push('pink: not finite');
  }

  paintBar(canvas: Canvas, left: number): void {
    const { height } = this;
    for (let row = 0; row < height; row++) {
      const colour = colourOf(this.isConstant ? 0.5 : 1 - (row + 0.5) / height);
      canvas.rectangle(left, TOP + row, BAR_WIDTH, 1, colour);
    }
    canvas.frame(left, TOP, BAR_WIDTH, height, INK);
    for (const { value, label } of this.ticks) {
      const y = TOP + height * (1 - this.level(value)) - 0.5;
      canvas.rectangle(left + BAR_WIDTH, y, TICK, 1, INK);
      canvas.text(label, left + BAR_WIDTH + 2 * TICK, y, LABEL_SIZE, INK);
    }
  }

  private level(value: number): number {
    const [low, high] = this.range;
    return this.isConstant ? 0.5 : (value - low) / (high - low);
  }
}
