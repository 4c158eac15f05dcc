import { EM, glyphs } from '../generated/glyphs.js';
import { Bitmap, type Colour } from './bitmap.js';

const SCANLINES_PER_PIXEL = 5;

function glyphsOf(text: string): (typeof glyphs)[string][] {
  return [...text.normalize().replace(/\s/g, ' ')].map((c) => glyphs[c] ?? glyphs['\ufffd']);
}

/** The width in pixels of text whose em is `size` pixels. */
export function textWidth(text: string, size: number): number {
  return (glyphsOf(text).reduce((sum, { advance }) => sum + advance, 0) * size) / EM;
}

/** A bitmap with shapes and text. */
export class Canvas extends Bitmap {
  rectangle(x: number, y: number, width: number, height: number, colour: Colour): void {
    for (let j = 0; j < height; j++) {
      for (let i = 0; i < width; i++) this.blend(Math.round(x) + i, Math.round(y) + j, colour, 1);
    }
  }

  /** A line of one pixel just outside the given rectangle. */
  frame(x: number, y: number, width: number, height: number, colour: Colour): void {
    this.rectangle(x - 1, y - 1, width + 2, 1, colour);
    this.rectangle(x - 1, y + height, width + 2, 1, colour);
    this.rectangle(x - 1, y, 1, height, colour);
    this.rectangle(x + width, y, 1, height, colour);
  }

  /** A straight stroke, with antialiasing. */
  line(
    [x0, y0]: readonly number[],
    [x1, y1]: readonly number[],
    width: number,
    colour: Colour,
  ): void {
    const scale = width / 2 / (Math.hypot(x1 - x0, y1 - y0) || 1);
    const [dx, dy] = [(y0 - y1) * scale, (x1 - x0) * scale];
    const outline = [x0 + dx, y0 + dy, x1 + dx, y1 + dy, x1 - dx, y1 - dy, x0 - dx, y0 - dy];
    this.fill([outline], Math.floor(Math.min(y0, y1) - width), Math.max(y0, y1) + width, colour);
  }

  /** Text that starts at x, with its digits centred on y. */
  text(text: string, x: number, y: number, size: number, colour: Colour): void {
    const scale = size / EM;
    const baseline = Math.round(y + 0.365 * size);
    let pen = x;
    for (const { advance, contours } of glyphsOf(text)) {
      const place = (value: number, i: number): number => value * scale + (i % 2 ? baseline : pen);
      const polygons = contours.map((contour) => contour.map(place));
      this.fill(polygons, baseline - size, baseline + size, colour);
      pen += advance * scale;
    }
  }

  /** Fills polygons between two rows by the non-zero winding rule, with antialiasing. */
  private fill(polygons: number[][], top: number, bottom: number, colour: Colour): void {
    for (let row = top; row < bottom; row++) {
      const coverage = new Map<number, number>();
      for (let k = 0; k < SCANLINES_PER_PIXEL; k++) {
        for (const [from, to] of spans(polygons, row + (k + 0.5) / SCANLINES_PER_PIXEL)) {
          for (let x = Math.floor(from); x < to; x++) {
            const part = (Math.min(to, x + 1) - Math.max(from, x)) / SCANLINES_PER_PIXEL;
            coverage.set(x, (coverage.get(x) ?? 0) + part);
          }
        }
      }
      for (const [x, opacity] of coverage) this.blend(x, row, colour, opacity);
    }
  }
}

/** The stretches of the line at height y that lie inside the polygons. */
function spans(polygons: number[][], y: number): [number, number][] {
  const crossings: { x: number; turn: number }[] = [];
  for (const p of polygons) {
    for (let a = p.length - 2, b = 0; b < p.length; a = b, b += 2) {
      if (p[a + 1] <= y === p[b + 1] <= y) continue;
      const rise = p[b + 1] - p[a + 1];
      crossings.push({ x: p[a] + ((y - p[a + 1]) * (p[b] - p[a])) / rise, turn: Math.sign(rise) });
    }
  }
  crossings.sort((a, b) => a.x - b.x);
  const inside: [number, number][] = [];
  let winding = 0;
  crossings.forEach(({ x, turn }, i) => {
    if (winding !== 0) inside.push([crossings[i - 1].x, x]);
    winding += turn;
  });
  return inside;
}
