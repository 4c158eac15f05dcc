// From a field's values to colours.
import { interpolateViridis } from 'd3-scale-chromatic';
import type { Drawing } from '../data.js';
import { extent, shortNumber } from '../numbers.js';
import { linearTicks, type Tick } from '../ticks.js';
import type { Colour } from './bitmap.js';
import type { Range } from './raster.js';

/** A field that varies less than this, relative to its size, shows only a solver's rounding. */
const CONSTANT = 1e-10;
/** This share of the area at each end are peaks, if the others span less than that of the range. */
const PEAK_SHARE = 0.01;
const MIN_BULK_RANGE = 0.25;

const NOT_FINITE = 0xff2d95;
const PALETTE = Int32Array.from({ length: 256 }, (_, i) =>
  Number.parseInt(interpolateViridis((i + 0.5) / 256).slice(1), 16),
);

/** The area that each point stands for. Points crowd where the grid is refined, which is where the peaks are. */
function areasOf({ dim, spaceDim = dim, points, simplices }: Drawing): Float64Array {
  const areas = new Float64Array(points.length / spaceDim);
  for (let at = 0; at < simplices.length; at += 3) {
    const [a, b, c] = [simplices[at], simplices[at + 1], simplices[at + 2]];
    let [uu, uv, vv] = [0, 0, 0];
    for (let i = 0; i < spaceDim; i++) {
      const u = points[spaceDim * b + i] - points[spaceDim * a + i];
      const v = points[spaceDim * c + i] - points[spaceDim * a + i];
      uu += u * u;
      uv += u * v;
      vv += v * v;
    }
    const third = Math.sqrt(Math.max(0, uu * vv - uv * uv)) / 6;
    areas[a] += third;
    areas[b] += third;
    areas[c] += third;
  }
  return areas;
}

/** The range without the highest and lowest values, if those few would take most of the colours. */
function withoutPeaks(values: Float64Array, triangles: Drawing, [low, high]: Range): Range {
  const areas = areasOf(triangles);
  const tail = PEAK_SHARE * areas.reduce((a, b) => a + b, 0);
  const ascending = Int32Array.from(values.keys())
    .filter((point) => Number.isFinite(values[point]))
    .sort((a, b) => values[a] - values[b]);
  const [from, to] = [ascending, ascending.toReversed()].map((order) => {
    let passed = 0;
    const end = order.find((point) => {
      passed += areas[point];
      return passed > tail;
    });
    return values[end ?? 0];
  });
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

  /** The `extremes` are those of the whole field, of which `values` may be a sample. With their triangles as `clippedOn`, peaks are left out. */
  constructor(
    values: Float64Array,
    clippedOn: Drawing | false = false,
    extremes: Range = extent(values),
  ) {
    const [least, most] = extremes;
    const [low, high] = clippedOn ? withoutPeaks(values, clippedOn, extremes) : extremes;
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
