// Pictures of a boundary's named parts.
import type { Drawing } from '../data.js';
import { Axes, scales, upright, viewOf } from './axes.js';
import { type Colour, GREY } from './bitmap.js';
import { FIRST_EYE, framed, oppositeCameras, paintTriad, TRIAD_HEIGHT } from './camera.js';
import { type Label, type PartImage, paintLabels, placeLabels } from './labels.js';
import { MARGIN, page, png, SAMPLES_PER_PIXEL, TOP } from './page.js';
import type { PartsOptions, PartsPicture } from './parts-options.js';
import { OUTSIDE, sampleField } from './raster.js';
import { Scene } from './scene.js';

// Lengths are in pixels.
const SIZE = 760;
/** Labels may reach this far beyond a view in space. */
const BORDER = 36;
const CURVE_WIDTH = 4;
const MAX_PLANE_PICTURES = 6;

const UNNAMED = 0xc8c8c8;
const FILL = 0xececec;
const GOLDEN = 0.618034;

/** Along a box's four diagonals, and then along the axes, which see to the foot of a hole. */
const EYES = [
  ...[
    [1, 1],
    [-1, -1],
    [-1, 1],
    [1, -1],
  ].map(([x, y]) => [x * FIRST_EYE[0], y * FIRST_EYE[1], FIRST_EYE[2]]),
  [0, 0, 1],
  [0, -1, 0],
  [1, 0, 0],
];

/** Successive parts get hues far apart. Channels lie between `low` and `high`. */
function hueOf(part: number, low: number, high: number): Colour {
  const hue = 6 * ((0.58 + part * GOLDEN) % 1);
  const [red, green, blue] = [5, 3, 1].map((offset) => {
    const k = (offset + hue) % 6;
    return Math.round(high - (high - low) * Math.max(0, Math.min(k, 4 - k, 1)));
  });
  return (red << 16) | (green << 8) | blue;
}

const paleOf = (part: number): Colour => hueOf(part, 215, 255);

/** Records the labels' parts as done, and says whether any was not. */
function addsTo(done: Set<number>, labels: readonly Label[]): boolean {
  const before = done.size;
  for (const { part } of labels) done.add(part);
  return done.size > before;
}

const namesOf = (labels: readonly Label[], names: readonly string[]): string[] => [
  ...new Set(labels.map(({ part }) => names[part])),
];

const countOf = (parts: Int32Array): number => new Set(parts.filter((part) => part >= 0)).size;

function partImageOf({ width, height, triangles }: Scene, parts: Int32Array): PartImage {
  const n = SAMPLES_PER_PIXEL;
  const seen = new Int32Array(width * height).map((_, at) => {
    const first = n * (n * width * Math.floor(at / width) + (at % width));
    const part = parts[triangles[first]] ?? -1;
    // A face that looks away still shows in single samples along the silhouette.
    for (let k = 1; k < n * n && part >= 0; k++)
      if (parts[triangles[first + n * width * Math.floor(k / n) + (k % n)]] !== part) return -1;
    return part;
  });
  return { parts: seen, width, height };
}

export function partsInSpace(boundary: Drawing, { title, names }: PartsOptions): PartsPicture[] {
  const parts = boundary.parts as Int32Array;
  const count = countOf(parts);
  const colours = names.map((_, part) => hueOf(part, 105, 245));
  const done = new Set<number>();
  const pictures: PartsPicture[] = [];
  for (const eye of EYES) {
    const before = done.size;
    const views = oppositeCameras(eye).map((camera) => {
      const scene = new Scene(boundary, framed(boundary.points, camera, SIZE));
      const labels = placeLabels(partImageOf(scene, parts), names, done, BORDER);
      addsTo(done, labels);
      return { scene, labels };
    });
    if (pictures.length > 0 && done.size === before) continue;
    const { width, height } = views[0].scene;
    const pitch = Math.max(width, TRIAD_HEIGHT) + 2 * BORDER + MARGIN;
    const bottom = TOP + height + BORDER + TRIAD_HEIGHT;
    const canvas = page(title, [], { left: MARGIN, right: 2 * pitch, bottom });
    for (const [k, { scene, labels }] of views.entries()) {
      const left = MARGIN + BORDER + k * pitch;
      scene.paint(canvas, left, TOP, (at) => colours[parts[scene.triangles[at]]] ?? UNNAMED, parts);
      paintLabels(canvas, labels, left, TOP, paleOf);
      paintTriad(canvas, scene.camera, left, bottom - TRIAD_HEIGHT);
    }
    const labelled = namesOf(
      views.flatMap(({ labels }) => labels),
      names,
    );
    pictures.push({ png: png(canvas), labelled });
    if (done.size === count) break;
  }
  return pictures;
}

interface Segment {
  readonly part: number;
  /** In pixels. */
  readonly ends: readonly number[][];
}

function strokeImageOf(segments: readonly Segment[], width: number, height: number): PartImage {
  const parts = new Int32Array(width * height).fill(-1);
  for (const { part, ends } of segments) {
    const [[x0, y0], [x1, y1]] = ends;
    const steps = Math.ceil(Math.hypot(x1 - x0, y1 - y0)) || 1;
    for (let k = 0; k <= steps; k++) {
      const [x, y] = [x0 + ((x1 - x0) * k) / steps, y0 + ((y1 - y0) * k) / steps].map(Math.floor);
      for (let row = y - 1; row <= y + 1; row++)
        parts.fill(part, row * width + x - 1, row * width + x + 2);
    }
  }
  return { parts, width, height };
}

export function partsInPlane(
  boundary: Drawing,
  { title, names, interior }: PartsOptions,
): PartsPicture[] {
  const { points, simplices, yDown } = upright(boundary);
  const body = interior && upright({ ...interior, yDown });
  const view = viewOf(body ? [points, body.points] : [points]);
  const { width, height } = view;
  const axes = new Axes(view, yDown);
  const { left } = axes;
  const [xScale, yScale] = scales(view);
  const segments = Array.from(boundary.parts as Int32Array, (part, k) => ({
    part,
    ends: Array.from(simplices.subarray(2 * k, 2 * k + 2), (point) => [
      (points[2 * point] - view.x[0]) * xScale,
      (view.y[1] - points[2 * point + 1]) * yScale,
    ]),
  }));
  const image = strokeImageOf(segments, width, height);
  const inside = body && sampleField(body, new Float64Array(body.points.length / 2), view);

  const done = new Set<number>();
  const pictures: PartsPicture[] = [];
  while (pictures.length < MAX_PLANE_PICTURES) {
    const labels = placeLabels(image, names, done, 0);
    if (!addsTo(done, labels) && pictures.length > 0) break;
    const right = Math.ceil(left + width + axes.overhang);
    const canvas = page(title, axes.notes, { left, right, bottom: TOP + height + axes.below });
    inside?.forEach((value, at) => {
      if (value !== OUTSIDE)
        canvas.blend(left + (at % width), TOP + Math.floor(at / width), FILL, 1);
    });
    for (const { part, ends } of segments) {
      const [from, to] = ends.map(([x, y]) => [left + x, TOP + y]);
      // Each stroke runs on a little, so that no seam shows between two.
      const reach = 0.7 / (Math.hypot(to[0] - from[0], to[1] - from[1]) || 1);
      const beyond = to.map((value, i) => value + reach * (value - from[i]));
      const before = from.map((value, i) => value + reach * (value - to[i]));
      if (part < 0) canvas.line(before, beyond, CURVE_WIDTH / 2, GREY);
      else canvas.line(before, beyond, CURVE_WIDTH, hueOf(part, 20, 205));
    }
    axes.paint(canvas, TOP);
    paintLabels(canvas, labels, left, TOP, paleOf);
    pictures.push({ png: png(canvas), labelled: namesOf(labels, names) });
  }
  return pictures;
}
