// Lays out and paints a field picture: title, domain, axes and colour bar.
import { InputError } from '@cutfem/expressions';
import { interpolateViridis } from 'd3-scale-chromatic';
import { encode } from 'fast-png';
import type { Drawing } from '../data.js';
import { extent, linearTicks, type Tick, typeset } from '../ticks.js';
import { Canvas, type Colour, textWidth } from './canvas.js';
import {
  OUTSIDE,
  type Range,
  sampleField,
  sampleOutline,
  sampleSegments,
  type View,
} from './raster.js';
import { streamlines } from './streamlines.js';
import { sampleStreamlines } from './strokes.js';

// Lengths are in pixels.
const MAX_WIDTH = 1000;
const MAX_HEIGHT = 820;
const PADDING = 14;
const MARGIN = 24;
const TOP = 92;
const TICK = 6;
const BAR_WIDTH = 26;
const MIN_BAR_HEIGHT = 260;
const MIN_GRID_SPACING = 7;
const TITLE_SIZE = 26;
const LABEL_SIZE = 18;
const SAMPLES_PER_PIXEL = 2;
/** Streamlines lie this far apart, or nearer in a picture too narrow for so many of them. */
const LINE_SPACING = 26;
const MIN_LINES = 16;
const MIN_LINE_SPACING = 12;
/** From this level the colours are light, and streamlines are dark. */
const LIGHT = 0.7;
/** A more slender domain is stretched to this ratio, and the picture says so. */
const MAX_ASPECT = 10;
/** A field that varies less than this, relative to its size, shows only a solver's rounding. */
const CONSTANT = 1e-10;
/** This share of the points at each end are peaks, if the others span less than that of the range. */
const PEAK_SHARE = 0.01;
const MIN_BULK_RANGE = 0.25;

const INK = 0x222222;
const GREY = 0x666666;
const WHITE = 0xffffff;
const GRID_OUTSIDE = 0xb4b4b4;
const NOT_FINITE = 0xff2d95;
const PALETTE = Int32Array.from({ length: 256 }, (_, i) =>
  Number.parseInt(interpolateViridis((i + 0.5) / 256).slice(1), 16),
);

export interface FigureOptions {
  readonly title: string;
  /** At the drawing's points, for streamlines. */
  readonly velocity?: Float64Array;
  readonly clipPeaks?: boolean;
}

/** The range without the highest and lowest values, if those few would take most of the colours. */
function withoutPeaks(values: Float64Array, [low, high]: Range): Range {
  const sorted = values.filter(Number.isFinite).sort();
  const tail = Math.floor(PEAK_SHARE * sorted.length);
  const [from, to] = [sorted[tail], sorted[sorted.length - 1 - tail]];
  const share = (to - from) / (high - low);
  const varies = to - from > CONSTANT * Math.max(Math.abs(low), Math.abs(high));
  return varies && share < MIN_BULK_RANGE ? [from, to] : [low, high];
}

/** A PNG of the scalar `values` at the drawing's points. */
export function figure(
  drawing: Drawing,
  values: Float64Array,
  { title, velocity, clipPeaks }: FigureOptions,
): Uint8Array {
  const { view, gridLines } = chooseView(drawing);
  const [least, most] = extent(values);
  const [low, high] = clipPeaks ? withoutPeaks(values, [least, most]) : [least, most];
  const constant = high - low <= CONSTANT * Math.max(Math.abs(low), Math.abs(high));
  const level = (value: number): number => (constant ? 0.5 : (value - low) / (high - low));
  const levels = values.map((value) => (Number.isFinite(value) ? level(value) : Number.NaN));

  const barHeight = Math.max(view.height, MIN_BAR_HEIGHT);
  const barTicks = constant
    ? [{ value: low, label: shortNumber(low, 6) }]
    : linearTicks(low, high, barHeight / 80);
  const yTicks = linearTicks(...view.y, view.height / 100);
  const xTicks = horizontalTicks(view);
  const overhang = widest(xTicks) / 2;
  const left = Math.ceil(MARGIN + Math.max(widest(yTicks) + 2 * TICK, overhang));
  const top = TOP + Math.round((barHeight - view.height) / 2);
  const barLeft = Math.ceil(left + view.width + Math.max(32, overhang));
  const barLabelsLeft = barLeft + BAR_WIDTH + 2 * TICK;

  const notes = [constant ? `constant ${barTicks[0].label}` : rangeNote(least, most)];
  if (low > least || high < most) notes.push('colours clipped');
  if (levels.some(Number.isNaN)) notes.push('pink: not finite');
  const subtitle = [...notes, ...stretchNote(view)].join('     ');
  const heading = title.length > 100 ? `${title.slice(0, 99)}…` : title;
  const right = Math.max(
    barLabelsLeft + widest(barTicks),
    left + textWidth(heading, TITLE_SIZE),
    left + textWidth(subtitle, LABEL_SIZE),
  );
  const bottom = Math.max(TOP + barHeight, top + view.height + 2 * TICK + LABEL_SIZE);
  const canvas = new Canvas(Math.ceil(right + MARGIN), bottom + MARGIN);
  const label = (text: string, x: number, y: number): void => {
    canvas.text(text, x, y, LABEL_SIZE, INK);
  };

  canvas.text(heading, left, 32, TITLE_SIZE, INK);
  canvas.text(subtitle, left, 66, LABEL_SIZE, GREY);
  paintDomain(canvas, left, top, view, { ...drawing, gridLines }, levels, velocity);
  canvas.frame(left, top, view.width, view.height, INK);
  for (const tick of xTicks) {
    const x = left + view.width * fraction(tick.value, view.x) - 0.5;
    canvas.rectangle(x, top + view.height, 1, TICK, INK);
    label(tick.label, x - widest([tick]) / 2, top + view.height + TICK + 0.8 * LABEL_SIZE);
  }
  for (const tick of yTicks) {
    const y = top + view.height * (1 - fraction(tick.value, view.y)) - 0.5;
    canvas.rectangle(left - TICK, y, TICK, 1, INK);
    label(tick.label, left - 2 * TICK - widest([tick]), y);
  }

  for (let row = 0; row < barHeight; row++) {
    const colour = colourOf(constant ? 0.5 : 1 - (row + 0.5) / barHeight);
    canvas.rectangle(barLeft, TOP + row, BAR_WIDTH, 1, colour);
  }
  canvas.frame(barLeft, TOP, BAR_WIDTH, barHeight, INK);
  for (const tick of barTicks) {
    const y = TOP + barHeight * (1 - level(tick.value)) - 0.5;
    canvas.rectangle(barLeft + BAR_WIDTH, y, TICK, 1, INK);
    label(tick.label, barLabelsLeft, y);
  }
  return encode({ width: canvas.width, height: canvas.height, data: canvas.data, channels: 3 });
}

/** The view takes in the background grid, unless its lines are too dense to draw. */
function chooseView({ points, gridLines }: Drawing): { view: View; gridLines?: Float64Array } {
  if (gridLines?.length) {
    const view = viewOf([points, gridLines]);
    const [xScale, yScale] = scales(view);
    let density = 0;
    for (let i = 0; i < gridLines.length; i += 4) {
      const dx = (gridLines[i + 2] - gridLines[i]) * xScale;
      const dy = (gridLines[i + 3] - gridLines[i + 1]) * yScale;
      // The harmonic mean follows the short sides of stretched cells.
      density += 1 / Math.max(Math.hypot(dx, dy), 1);
    }
    if (gridLines.length / 4 / density >= MIN_GRID_SPACING) return { view, gridLines };
  }
  return { view: viewOf([points]) };
}

function viewOf(pointSets: readonly Float64Array[]): View {
  const [x, y] = [0, 1].map((k) => extent(pointSets.flatMap((points) => extent(points, k, 2))));
  if (!(x[0] < x[1] && y[0] < y[1])) throw new InputError('The drawing has no area to picture.');
  const aspect = Math.min(Math.max((x[1] - x[0]) / (y[1] - y[0]), 1 / MAX_ASPECT), MAX_ASPECT);
  const width = Math.round(Math.min(MAX_WIDTH, MAX_HEIGHT * aspect));
  const height = Math.round(width / aspect);
  const pad = ([low, high]: Range, pixels: number): Range => {
    const padding = ((high - low) * PADDING) / pixels;
    return [low - padding, high + padding];
  };
  return {
    x: pad(x, width),
    y: pad(y, height),
    width: width + 2 * PADDING,
    height: height + 2 * PADDING,
  };
}

function paintDomain(
  canvas: Canvas,
  left: number,
  top: number,
  view: View,
  drawing: Drawing,
  levels: Float64Array,
  velocity: Float64Array | undefined,
): void {
  const n = SAMPLES_PER_PIXEL;
  const fine = { ...view, width: n * view.width, height: n * view.height };
  const samples = sampleField(drawing, levels, fine);
  const outline = sampleOutline(samples, fine.width, 1.4 * n);
  const grid = sampleSegments(drawing.gridLines ?? new Float64Array(), fine);
  const fitting = Math.min(view.width, view.height) / MIN_LINES;
  const spacing = n * Math.max(MIN_LINE_SPACING, Math.min(LINE_SPACING, fitting));
  const strokes =
    velocity && sampleStreamlines(streamlines(drawing, velocity, fine, spacing), fine, n);
  // The grid recedes behind streamlines.
  const gridOpacity = velocity ? 0.12 : 0.4;
  const colourAt = (at: number): Colour => {
    if (samples[at] !== OUTSIDE && strokes?.[at]) return samples[at] > LIGHT ? INK : WHITE;
    if (samples[at] !== OUTSIDE) return colourOf(samples[at]);
    if (outline[at]) return INK;
    return grid[at] ? GRID_OUTSIDE : WHITE;
  };
  for (let y = 0; y < view.height; y++) {
    for (let x = 0; x < view.width; x++) {
      let onGrid = 0;
      // Blending the k-th sample with weight 1/k leaves the mean of them all.
      for (let k = 0; k < n * n; k++) {
        const at = (n * y + Math.floor(k / n)) * fine.width + n * x + (k % n);
        canvas.blend(left + x, top + y, colourAt(at), 1 / (k + 1));
        if (samples[at] !== OUTSIDE) onGrid += grid[at];
      }
      if (onGrid > 0) canvas.blend(left + x, top + y, WHITE, (gridOpacity * onGrid) / (n * n));
    }
  }
}

function colourOf(level: number): Colour {
  if (Number.isNaN(level)) return NOT_FINITE;
  return PALETTE[Math.min(Math.max(Math.floor(256 * level), 0), 255)];
}

/** Ticks along x, thinned until their labels do not touch. */
function horizontalTicks(view: View): Tick[] {
  const ticks = linearTicks(...view.x, view.width / 110);
  if (ticks.length < 2) return ticks;
  const spacing = (ticks[1].value - ticks[0].value) * scales(view)[0];
  const stride = Math.ceil((widest(ticks) + 0.7 * LABEL_SIZE) / spacing);
  return ticks.filter((_, i) => i % stride === 0);
}

function rangeNote(low: number, high: number): string {
  const sharedDigits = Math.log10(Math.max(Math.abs(low), Math.abs(high)) / (high - low));
  const digits = 4 + Math.max(0, Math.floor(sharedDigits));
  return `min ${shortNumber(low, digits)}     max ${shortNumber(high, digits)}`;
}

function stretchNote(view: View): string[] {
  const [xScale, yScale] = scales(view);
  const stretch = Math.max(xScale / yScale, yScale / xScale);
  if (stretch < 1.02) return [];
  return [`${xScale > yScale ? 'x' : 'y'} stretched ${shortNumber(stretch, 3)}×`];
}

function shortNumber(value: number, digits: number): string {
  const rounded = Number(value.toPrecision(digits));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e5);
  return typeset(plain ? String(rounded) : rounded.toExponential());
}

/** Pixels per unit of length along x and y. */
function scales({ x, y, width, height }: View): [number, number] {
  return [width / (x[1] - x[0]), height / (y[1] - y[0])];
}

function fraction(value: number, [low, high]: Range): number {
  return (value - low) / (high - low);
}

function widest(ticks: readonly Tick[]): number {
  return Math.max(0, ...ticks.map(({ label }) => textWidth(label, LABEL_SIZE)));
}
