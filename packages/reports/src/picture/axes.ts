// The view of a drawing in the plane, and its frame and ticks.
import { InputError } from '@cutfem/expressions';
import { scaleLinear } from 'd3-scale';
import type { Drawing } from '../data.js';
import { extent, shortNumber } from '../numbers.js';
import { linearTicks, type Tick } from '../ticks.js';
import { INK } from './bitmap.js';
import type { Canvas } from './canvas.js';
import { LABEL_SIZE, MARGIN, TICK, widest } from './page.js';
import type { Range, View } from './raster.js';

// Lengths are in pixels.
const MAX_WIDTH = 1000;
const MAX_HEIGHT = 820;
const PADDING = 14;
/** A more slender domain is stretched to this ratio, and the picture says so. */
const MAX_ASPECT = 10;

/** Points or vectors in the plane, with y negated. */
export function mirrored(pairs: Float64Array): Float64Array {
  return pairs.map((value, at) => (at % 2 ? -value : value));
}

/** Views have y upwards, so a drawing whose y runs down is mirrored. {@link Axes} labels it truly. */
export function upright(drawing: Drawing): Drawing {
  const { points, gridLines, yDown } = drawing;
  if (!yDown) return drawing;
  return { ...drawing, points: mirrored(points), gridLines: gridLines && mirrored(gridLines) };
}

export function viewOf(pointSets: readonly Float64Array[]): View {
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

/** Ticks along x, thinned until their labels do not touch. */
function horizontalTicks(view: View): Tick[] {
  const ticks = linearTicks(...view.x, view.width / 110);
  if (ticks.length < 2) return ticks;
  const spacing = (ticks[1].value - ticks[0].value) * scales(view)[0];
  const stride = Math.ceil((widest(ticks) + 0.7 * LABEL_SIZE) / spacing);
  return ticks.filter((_, i) => i % stride === 0);
}

function stretchNote(view: View): string[] {
  const [xScale, yScale] = scales(view);
  const stretch = Math.max(xScale / yScale, yScale / xScale);
  if (stretch < 1.02) return [];
  return [`${xScale > yScale ? 'x' : 'y'} stretched ${shortNumber(stretch, 3)}×`];
}

/** Pixels per unit of length along x and y. */
export function scales({ x, y, width, height }: View): [number, number] {
  return [width / (x[1] - x[0]), height / (y[1] - y[0])];
}

export class Axes {
  /** The pixels that labels need on the frame's left, on its right and below it. */
  readonly left: number;
  readonly overhang: number;
  readonly below: number = 2 * TICK + LABEL_SIZE;
  /** For the heading. */
  readonly notes: string[];
  private readonly xTicks: readonly Tick[];
  private readonly yTicks: readonly Tick[];

  constructor(
    private readonly view: View,
    yDown = false,
  ) {
    const [low, high] = view.y;
    const count = view.height / 100;
    this.xTicks = horizontalTicks(view);
    this.yTicks = yDown
      ? linearTicks(-high, -low, count).map(({ value, label }) => ({ value: -value, label }))
      : linearTicks(low, high, count);
    this.overhang = widest(this.xTicks) / 2;
    this.left = Math.ceil(MARGIN + Math.max(widest(this.yTicks) + 2 * TICK, this.overhang));
    this.notes = stretchNote(view);
  }

  paint(canvas: Canvas, top: number): void {
    const { view, left } = this;
    const across = scaleLinear(view.x, [left, left + view.width]);
    const down = scaleLinear(view.y, [top + view.height, top]);
    canvas.frame(left, top, view.width, view.height, INK);
    for (const tick of this.xTicks) {
      const x = across(tick.value) - 0.5;
      const y = top + view.height + TICK + 0.8 * LABEL_SIZE;
      canvas.rectangle(x, top + view.height, 1, TICK, INK);
      canvas.text(tick.label, x - widest([tick]) / 2, y, LABEL_SIZE, INK);
    }
    for (const tick of this.yTicks) {
      const y = down(tick.value) - 0.5;
      canvas.rectangle(left - TICK, y, TICK, 1, INK);
      canvas.text(tick.label, left - 2 * TICK - widest([tick]), y, LABEL_SIZE, INK);
    }
  }
}
