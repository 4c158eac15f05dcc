// Paints a field in the plane, over the grid and between axes.

import type { Drawing } from '../data.js';
import { extent } from '../numbers.js';
import { INK } from '../picture/bitmap.js';
import { colourOf } from '../picture/colour-scale.js';
import { OUTSIDE, project, type Range, sampleField, type View } from '../picture/raster.js';
import { headPhase, streamlines } from '../picture/streamlines.js';
import { linearTicks } from '../ticks.js';
import type { Coloured } from '../view/slice.js';
import { cssColour } from './dom.js';
import { CUT_COLOUR, FONT, type Look, type Probe, paintImage } from './painter.js';

// Lengths are in pixels.
const MARGINS = { left: 46, right: 8, top: 6, bottom: 24 };
const PADDING = 8;
const STREAMLINE_SPACING = 22;
const ARROW = 7;
/** A part of the boundary is named when the pointer is this near. */
const REACH = 6;

export interface PlaneBody extends Coloured {
  readonly outline?: Drawing;
  /** At the drawing's points, for streamlines. */
  readonly velocity?: Float64Array;
}

/** The ranges of x and y that hold a drawing and its grid. */
export function boundsOf({ points, gridLines = points }: Drawing): Range[] {
  return [0, 1].map((axis) => extent([...extent(points, axis, 2), ...extent(gridLines, axis, 2)]));
}

function viewOf(drawing: Drawing, { pose, ...canvas }: Look): View {
  const width = canvas.width - MARGINS.left - MARGINS.right;
  const height = canvas.height - MARGINS.top - MARGINS.bottom;
  const [x, y] = boundsOf(drawing);
  const fit = Math.min(
    (width - 2 * PADDING) / (x[1] - x[0]),
    (height - 2 * PADDING) / (y[1] - y[0]),
  );
  const around = ([low, high]: Range, pixels: number, pan: number, way: number): Range => {
    const pixel = way / (fit * pose.zoom);
    const middle = (low + high) / 2 - pan * pixel;
    return [middle - (pixel * pixels) / 2, middle + (pixel * pixels) / 2];
  };
  return {
    x: around(x, width, pose.pan[0], 1),
    y: around(y, height, -pose.pan[1], drawing.yDown ? -1 : 1),
    width,
    height,
  };
}

/** Lines through each `count` points in turn. */
function pathOf(pixels: ArrayLike<number>, count: number): Path2D {
  const path = new Path2D();
  for (let first = 0; first < pixels.length; first += 2 * count) {
    path.moveTo(pixels[first], pixels[first + 1]);
    for (let at = first + 2; at < first + 2 * count; at += 2)
      path.lineTo(pixels[at], pixels[at + 1]);
    if (count > 2) path.lineTo(pixels[first], pixels[first + 1]);
  }
  return path;
}

function stroke(context: CanvasRenderingContext2D, path: Path2D, style: string, width = 1): void {
  context.strokeStyle = style;
  context.lineWidth = width;
  context.stroke(path);
}

/** Lines fade as they crowd, so that a fine grid does not hide the field. */
function gridOpacity(pixels: Float64Array): number {
  let length = 0;
  for (let at = 0; at < pixels.length; at += 4)
    length += Math.abs(pixels[at + 2] - pixels[at]) + Math.abs(pixels[at + 3] - pixels[at + 1]);
  const [x, y] = [extent(pixels, 0, 2), extent(pixels, 1, 2)];
  return Math.min(0.4, (0.05 * (x[1] - x[0]) * (y[1] - y[0])) / length);
}

function paintCells(
  context: CanvasRenderingContext2D,
  drawing: Drawing,
  view: View,
  look: Look,
): void {
  const { gridLines, cutCells } = drawing;
  if (look.grid && gridLines) {
    const pixels = project(gridLines, view);
    const path = pathOf(pixels, 2);
    context.globalCompositeOperation = 'source-atop';
    stroke(context, path, `rgb(255 255 255 / ${gridOpacity(pixels)})`);
    context.globalCompositeOperation = 'destination-over';
    // Only cut cells reach outside the domain.
    if (cutCells && !look.cutCells)
      stroke(context, pathOf(project(cutCells.points, view), cutCells.corners), '#b4b4b4');
  }
  if (look.cutCells && cutCells) {
    const path = pathOf(project(cutCells.points, view), cutCells.corners);
    // The fill lies behind the field, whose colours stay true.
    context.globalCompositeOperation = 'destination-over';
    context.fillStyle = `${cssColour(CUT_COLOUR)}40`;
    context.fill(path);
    context.globalCompositeOperation = 'source-over';
    stroke(context, path, cssColour(CUT_COLOUR), 0.8);
  }
  context.globalCompositeOperation = 'source-over';
}

function streamlinePath(drawing: Drawing, velocity: Float64Array, view: View): Path2D {
  const path = new Path2D();
  const spacing = Math.max(10, Math.min(STREAMLINE_SPACING, view.height / 16));
  for (const [k, line] of streamlines(drawing, velocity, view, spacing).entries()) {
    path.moveTo(...line[0]);
    for (const point of line) path.lineTo(...point);
    const middle = Math.floor(headPhase(k) * line.length);
    const [[x, y], behind] = [line[middle], line[middle - 1]];
    const back = Math.atan2(behind[1] - y, behind[0] - x);
    for (const angle of [back - 0.4, back + 0.4]) {
      path.moveTo(x, y);
      path.lineTo(x + ARROW * Math.cos(angle), y + ARROW * Math.sin(angle));
    }
  }
  return path;
}

function paintAxes(context: CanvasRenderingContext2D, view: View): void {
  const { width, height } = view;
  const ticksOf = ([from, to]: Range, pixels: number, gap: number): [number, string][] =>
    linearTicks(Math.min(from, to), Math.max(from, to), pixels / gap).map(({ value, label }) => [
      (pixels * (value - from)) / (to - from),
      label,
    ]);
  context.font = `11px ${FONT}`;
  context.fillStyle = '#59636e';
  context.textBaseline = 'middle';
  context.textAlign = 'center';
  for (const [x, label] of ticksOf(view.x, width, 90)) {
    context.fillRect(x - 0.5, height, 1, 4);
    if (x + context.measureText(label).width / 2 < width + MARGINS.right)
      context.fillText(label, x, height + 14);
  }
  context.textAlign = 'right';
  for (const [y, label] of ticksOf(view.y, height, 70)) {
    context.fillRect(-4, height - y - 0.5, 4, 1);
    context.fillText(label, -7, height - y, MARGINS.left - 8);
  }
  context.strokeStyle = '#c5ccd3';
  context.lineWidth = 1;
  context.strokeRect(-0.5, -0.5, width + 1, height + 1);
}

/** The segment within reach of a pixel, or −1. */
function segmentNear(ends: Float64Array, x: number, y: number): number {
  let [nearest, least] = [-1, REACH];
  for (let at = 0; at < ends.length; at += 4) {
    const [px, py] = [x - ends[at], y - ends[at + 1]];
    const [dx, dy] = [ends[at + 2] - ends[at], ends[at + 3] - ends[at + 1]];
    const t = Math.min(Math.max((px * dx + py * dy) / (dx * dx + dy * dy), 0), 1);
    const distance = Math.hypot(px - t * dx, py - t * dy);
    if (distance < least) [nearest, least] = [at / 4, distance];
  }
  return nearest;
}

/** A boundary's segments as x0, y0, x1, y1. */
function endsOf({ points, simplices }: Drawing): Float64Array {
  return new Float64Array(2 * simplices.length).map(
    (_, at) => points[2 * simplices[at >> 1] + (at & 1)],
  );
}

export function paintPlane(context: CanvasRenderingContext2D, body: PlaneBody, look: Look): Probe {
  const { drawing, values, outline, velocity } = body;
  const view = viewOf(drawing, look);
  const density = look.isDraft ? 1 : look.density;
  const [columns, rows] = [view.width, view.height].map((side) => Math.round(density * side));
  const samples = sampleField(drawing, values, { ...view, width: columns, height: rows });
  const ends = project(outline ? endsOf(outline) : new Float64Array(), view);

  context.translate(MARGINS.left, MARGINS.top);
  context.save();
  context.beginPath();
  context.rect(0, 0, view.width, view.height);
  context.clip();
  paintImage(
    context,
    [columns, rows],
    (at) => (samples[at] === OUTSIDE ? undefined : colourOf(samples[at])),
    [0, 0, view.width, view.height],
  );
  // Projected points count from the middle of the first pixel.
  context.translate(0.5, 0.5);
  paintCells(context, drawing, view, look);
  if (velocity && !look.isDraft) {
    const path = streamlinePath(drawing, velocity, view);
    stroke(context, path, '#0004', 2.4);
    stroke(context, path, '#fff');
  }
  context.lineCap = 'round';
  stroke(context, pathOf(ends, 2), cssColour(INK), 1.2);
  context.restore();
  paintAxes(context, view);

  return (canvasX, canvasY) => {
    const [x, y] = [canvasX - MARGINS.left, canvasY - MARGINS.top];
    const [s, t] = [x / view.width, y / view.height];
    if (!(s >= 0 && s < 1 && t >= 0 && t < 1)) return undefined;
    const level = samples[Math.floor(t * rows) * columns + Math.floor(s * columns)];
    return {
      point: [(1 - s) * view.x[0] + s * view.x[1], t * view.y[0] + (1 - t) * view.y[1]],
      level: level === OUTSIDE ? undefined : level,
      part: outline?.parts?.[segmentNear(ends, x, y)] ?? -1,
    };
  };
}
