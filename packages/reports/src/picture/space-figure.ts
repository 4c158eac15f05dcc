// Lays out and paints the picture of a field on a surface in space, from two opposite sides.
import type { Drawing } from '../data.js';
import { FIRST_EYE, framed, oppositeCameras, paintTriad, TRIAD_HEIGHT } from './camera.js';
import { ColourBar } from './colour-bar.js';
import { ColourScale, colourOf } from './colour-scale.js';
import type { FigureOptions } from './figure.js';
import { MARGIN, page, png, TOP } from './page.js';
import { Scene } from './scene.js';

/** The longer side of each view, in pixels. */
const SIZE = 640;

export function spaceFigure(
  drawing: Drawing,
  values: Float64Array,
  { title, clipPeaks }: FigureOptions,
): Uint8Array {
  const scenes = oppositeCameras(FIRST_EYE).map(
    (camera) => new Scene(drawing, framed(drawing.points, camera, SIZE)),
  );
  const [{ width, height }] = scenes;
  const scale = new ColourScale(values, clipPeaks && drawing);
  const levels = scale.levels(values);
  const bar = new ColourBar(scale, height);
  const pitch = Math.max(width, TRIAD_HEIGHT) + MARGIN;
  const barLeft = MARGIN + 2 * pitch;
  const canvas = page(title, scale.notes, {
    left: MARGIN,
    right: barLeft + bar.width,
    bottom: TOP + Math.max(bar.height, height + TRIAD_HEIGHT),
  });
  for (const [k, scene] of scenes.entries()) {
    const left = MARGIN + k * pitch;
    scene.paint(canvas, left, TOP, (sample) => colourOf(scene.valueAt(sample, levels)));
    paintTriad(canvas, scene.camera, left, TOP + height);
  }
  bar.paint(canvas, barLeft);
  return png(canvas);
}
