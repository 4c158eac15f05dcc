// Marks streamlines and their arrowheads on the lattice of samples.
import type { View } from './raster.js';
import { headPhase, type Point, STEP, type Streamline } from './streamlines.js';

// Lengths are in pixels.
const HALF_WIDTH = 0.65;
const HEAD_LENGTH = 10;
const HEAD_HALF_WIDTH = 3.6;
const HEAD_INTERVAL = 220;

export function sampleStreamlines(
  lines: readonly Streamline[],
  { width, height }: View,
  samplesPerPixel: number,
): Uint8Array {
  const marks = new Uint8Array(width * height);
  const markNear = (
    [x, y]: Point,
    reach: number,
    covers: (dx: number, dy: number) => boolean,
  ): void => {
    for (let j = Math.max(0, Math.ceil(y - reach)); j <= Math.min(height - 1, y + reach); j++) {
      for (let i = Math.max(0, Math.ceil(x - reach)); i <= Math.min(width - 1, x + reach); i++)
        if (covers((i - x) / samplesPerPixel, (j - y) / samplesPerPixel)) marks[j * width + i] = 1;
    }
  };
  const markHead = (tail: Point, tip: Point): void => {
    const length = Math.hypot(tip[0] - tail[0], tip[1] - tail[1]);
    const [u, v] = [(tip[0] - tail[0]) / length, (tip[1] - tail[1]) / length];
    markNear(tip, 1.2 * HEAD_LENGTH * samplesPerPixel, (dx, dy) => {
      const behind = -(dx * u + dy * v) / HEAD_LENGTH;
      return behind <= 1 && Math.abs(dx * v - dy * u) <= behind * HEAD_HALF_WIDTH;
    });
  };
  const stepsIn = (pixels: number): number => Math.round((pixels * samplesPerPixel) / STEP);

  for (const [k, line] of lines.entries()) {
    for (const point of line)
      markNear(
        point,
        HALF_WIDTH * samplesPerPixel,
        (dx, dy) => dx * dx + dy * dy <= HALF_WIDTH ** 2,
      );
    const head = stepsIn(HEAD_LENGTH);
    const room = line.length - head;
    const count = room > 0 ? Math.ceil(room / stepsIn(HEAD_INTERVAL)) : 0;
    const phase = headPhase(k);
    for (let n = 0; n < count; n++) {
      const at = Math.floor(((n + phase) * room) / count);
      markHead(line[at], line[at + head]);
    }
  }
  return marks;
}
