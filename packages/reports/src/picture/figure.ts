// Lays out and paints the picture of a field in the plane.
import type { Drawing } from '../data.js';
import { Axes, mirrored, scales, upright, viewOf } from './axes.js';
import { type Colour, INK, WHITE } from './bitmap.js';
import type { Canvas } from './canvas.js';
import { ColourBar } from './colour-bar.js';
import { ColourScale, colourOf } from './colour-scale.js';
import { page, png, SAMPLES_PER_PIXEL, TOP } from './page.js';
import { OUTSIDE, sampleField, sampleOutline, sampleSegments, type View } from './raster.js';
import { streamlines } from './streamlines.js';
import { sampleStreamlines } from './strokes.js';

// Lengths are in pixels.
const MIN_GRID_SPACING = 7;
/** Streamlines lie this far apart, or nearer in a picture too narrow for so many of them. */
const LINE_SPACING = 26;
const MIN_LINES = 16;
const MIN_LINE_SPACING = 12;
/** From this level the colours are light, and streamlines are dark. */
const LIGHT = 0.7;
const GRID_OUTSIDE = 0xb4b4b4;

export interface FigureOptions {
  readonly title: string;
  /** At the drawing's points, for streamlines. */
  readonly velocity?: Float64Array;
  readonly clipPeaks?: boolean;
}

/** A PNG of the scalar `values` at the drawing's points. */
export function figure(
  drawing: Drawing,
  values: Float64Array,
  { title, velocity, clipPeaks }: FigureOptions,
): Uint8Array {
  const shown = upright(drawing);
  const { view, gridLines } = chooseView(shown);
  const scale = new ColourScale(values, clipPeaks && drawing);
  const bar = new ColourBar(scale, view.height);
  const axes = new Axes(view, drawing.yDown);
  const { left } = axes;
  const top = TOP + Math.round((bar.height - view.height) / 2);
  const barLeft = Math.ceil(left + view.width + Math.max(32, axes.overhang));
  const canvas = page(title, [...scale.notes, ...axes.notes], {
    left,
    right: barLeft + bar.width,
    bottom: Math.max(TOP + bar.height, top + view.height + axes.below),
  });
  const flow = velocity && drawing.yDown ? mirrored(velocity) : velocity;
  paintDomain(canvas, left, top, view, { ...shown, gridLines }, scale.levels(values), flow);
  axes.paint(canvas, top);
  bar.paint(canvas, barLeft);
  return png(canvas);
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
