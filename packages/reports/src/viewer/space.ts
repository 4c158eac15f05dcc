// Paints a body in space with the pictures' own renderer, which needs no graphics card.

import type { Drawing } from '../data.js';
import { extent } from '../numbers.js';
import { Bitmap, type Colour, mixed, WHITE } from '../picture/bitmap.js';
import { type Camera, type Frame, paintTriad, TRIAD_HEIGHT, turned } from '../picture/camera.js';
import { colourOf } from '../picture/colour-scale.js';
import { Scene } from '../picture/scene.js';
import type { Coloured } from '../view/slice.js';
import { cssColour } from './dom.js';
import { CUT_COLOUR, FONT, type Look, type Probe, paintImage } from './painter.js';
import { Pose } from './pose.js';

/** The most samples in an image, while it moves and once it rests. */
const DRAFT_SAMPLES = 1.2e5;
const FINE_SAMPLES = 1.6e6;
/** In pixels. */
const HATCH_PITCH = 8;
/** The rest is room to turn in. */
const FILL = 0.9;
const TRIAD_SCALE = 0.68;

export interface SpaceBody extends Coloured {
  /** The body before it was sliced, round which the view turns. */
  readonly whole: Drawing;
}

/** The centre of a drawing's box, and the pixels to a unit at which the first view fills an image. */
function fitOf(
  { points }: Drawing,
  sides: readonly number[],
): { centre: Float64Array; fit: number } {
  const centre = Float64Array.from([0, 1, 2], (axis) => {
    const [low, high] = extent(points, axis, 3);
    return (low + high) / 2;
  });
  const { camera } = new Pose();
  const [seen, middle] = [turned(points, camera), turned(centre, camera)];
  const fits = sides.map((side, i) => {
    const [low, high] = extent(seen, i, 3);
    return side / 2 / Math.max(middle[i] - low, high - middle[i]);
  });
  return { centre, fit: FILL * Math.min(...fits) };
}

function frameOf({ drawing, whole }: SpaceBody, look: Look): Frame {
  const { camera, zoom, pan } = look.pose;
  const budget = (look.isDraft ? DRAFT_SAMPLES : FINE_SAMPLES) / (look.width * look.height);
  const samples = !look.isDraft && budget >= 3 * look.density ** 2 ? 2 : 1;
  const density = Math.min(look.density, Math.sqrt(budget) / samples);
  const [width, height] = [look.width, look.height].map((side) => Math.round(density * side));
  const { centre, fit } = fitOf(whole, [width, height]);
  const scale = zoom * fit;
  const middle = turned(centre, camera);
  const origin = [width / 2 + density * pan[0], height / 2 + density * pan[1], 0];
  const pixels = turned(drawing.points, camera).map(
    (value, at) => origin[at % 3] + scale * (value - middle[at % 3]),
  );
  return { camera, pixels, width, height, samples };
}

/** The grid shows where samples a pixel apart lie in different cells. */
function colouring(scene: Scene, body: Coloured, look: Look): (sample: number) => Colour {
  const { triangles, columns, samples } = scene;
  const steps = [samples, samples * columns];
  const { cells, inCutCell } = body.drawing;
  const isCut = (sample: number): boolean => look.cutCells && inCutCell?.[triangles[sample]] === 1;
  return (sample) => {
    const colour = colourOf(scene.valueAt(sample, body.values));
    const own = cells?.[triangles[sample]];
    for (const step of steps) {
      const next = sample + step;
      if (!(triangles[next] >= 0) || cells?.[triangles[next]] === own) continue;
      if (isCut(sample) || isCut(next)) return CUT_COLOUR;
      if (look.grid) return mixed(colour, WHITE, 0.3);
    }
    // Hatching marks a cut cell, and leaves its colours true.
    const diagonal = (sample % columns) + Math.floor(sample / columns);
    return isCut(sample) && diagonal % (HATCH_PITCH * samples) < samples ? CUT_COLOUR : colour;
  };
}

function paintAxes(context: CanvasRenderingContext2D, camera: Camera, height: number): void {
  context.translate(0, height - TRIAD_SCALE * TRIAD_HEIGHT);
  context.scale(TRIAD_SCALE, TRIAD_SCALE);
  context.textBaseline = 'middle';
  const pen: Parameters<typeof paintTriad>[0] = {
    line([x0, y0], [x1, y1], width, colour) {
      context.strokeStyle = cssColour(colour);
      context.lineWidth = width;
      context.stroke(new Path2D(`M${x0} ${y0}L${x1} ${y1}`));
    },
    text(text, x, y, size, colour) {
      context.font = `${size}px ${FONT}`;
      context.fillStyle = cssColour(colour);
      context.fillText(text, x, y);
    },
  };
  paintTriad(pen, camera, 0, 0);
}

export function paintSpace(context: CanvasRenderingContext2D, body: SpaceBody, look: Look): Probe {
  const { drawing, values } = body;
  const frame = frameOf(body, look);
  const scene = new Scene(drawing, frame);
  const bitmap = new Bitmap(frame.width, frame.height);
  scene.paint(bitmap, 0, 0, colouring(scene, body, look));
  const target = [0, 0, look.width, look.height];
  paintImage(context, [frame.width, frame.height], (pixel) => bitmap.colourAt(pixel), target);
  paintAxes(context, frame.camera, look.height);

  return (x, y) => {
    const row = Math.floor((frame.samples * frame.height * y) / look.height);
    const sample = row * scene.columns + Math.floor((scene.columns * x) / look.width);
    const triangle = scene.triangles[sample];
    if (!(triangle >= 0 && x >= 0 && x < look.width)) return undefined;
    return {
      point: [0, 1, 2].map((axis) => scene.valueAt(sample, drawing.points, 3, axis)),
      level: scene.valueAt(sample, values),
      part: drawing.parts?.[triangle] ?? -1,
    };
  };
}
