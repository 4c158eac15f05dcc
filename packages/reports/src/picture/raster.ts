// Samples a drawing on a lattice, finer than the picture's pixels so that edges come out smooth.
import type { Drawing } from '../data.js';

export type Range = readonly [number, number];

/** A rectangle of the plane and the size of its image, whose y runs downwards. */
export interface View {
  readonly x: Range;
  readonly y: Range;
  readonly width: number;
  readonly height: number;
}

/** Marks a sample that no triangle covers. */
export const OUTSIDE = -Infinity;
/** In samples: triangles overlap by this much, so that rounding opens no gap between them. */
const OVERLAP = 1e-3;

/** Coordinates in which sample (i, j) is at (i, j). */
export function project(points: Float64Array, { x, y, width, height }: View): Float64Array {
  const projected = new Float64Array(points.length);
  for (let i = 0; i < points.length; i += 2) {
    projected[i] = ((points[i] - x[0]) / (x[1] - x[0])) * width - 0.5;
    projected[i + 1] = ((y[1] - points[i + 1]) / (y[1] - y[0])) * height - 0.5;
  }
  return projected;
}

/** Point values, finite or NaN, interpolated linearly on each triangle. */
export function sampleField(drawing: Drawing, values: Float64Array, view: View): Float32Array {
  const { simplices } = drawing;
  const p = project(drawing.points, view);
  const samples = new Float32Array(view.width * view.height).fill(OUTSIDE);

  const traceEdge = (a: number, b: number): void => {
    const dx = p[2 * b] - p[2 * a];
    const dy = p[2 * b + 1] - p[2 * a + 1];
    const steps = Math.ceil(Math.max(Math.abs(dx), Math.abs(dy), 1));
    for (let step = 0; step <= steps; step++) {
      const t = step / steps;
      const i = Math.round(p[2 * a] + t * dx);
      const at = Math.round(p[2 * a + 1] + t * dy) * view.width + i;
      if (i < 0 || i >= view.width) continue;
      if (samples[at] === OUTSIDE) samples[at] = values[a] + t * (values[b] - values[a]);
    }
  };

  for (let first = 0; first < simplices.length; first += 3) {
    const a = simplices[first];
    const b = simplices[first + 1];
    const c = simplices[first + 2];
    const x = p[2 * a];
    const y = p[2 * a + 1];
    const bx = p[2 * b] - x;
    const by = p[2 * b + 1] - y;
    const cx = p[2 * c] - x;
    const cy = p[2 * c + 1] - y;
    const determinant = bx * cy - by * cx;
    const size = Math.max(Math.abs(bx), Math.abs(by), Math.abs(cx), Math.abs(cy));
    const thickness = Math.abs(determinant) / size;
    // A feature thinner than the lattice would fall between its samples.
    if (thickness < 2) {
      traceEdge(a, b);
      traceEdge(a, c);
    }
    if (!(thickness > OVERLAP)) continue;
    const slack = OVERLAP / thickness;
    const iFirst = Math.max(0, Math.ceil(x + Math.min(0, bx, cx) - OVERLAP));
    const iLast = Math.min(view.width - 1, x + Math.max(0, bx, cx) + OVERLAP);
    const jFirst = Math.max(0, Math.ceil(y + Math.min(0, by, cy) - OVERLAP));
    const jLast = Math.min(view.height - 1, y + Math.max(0, by, cy) + OVERLAP);
    for (let j = jFirst; j <= jLast; j++) {
      for (let i = iFirst; i <= iLast; i++) {
        const s = ((i - x) * cy - (j - y) * cx) / determinant;
        const t = ((j - y) * bx - (i - x) * by) / determinant;
        if (s < -slack || t < -slack || s + t > 1 + slack) continue;
        samples[j * view.width + i] = (1 - s - t) * values[a] + s * values[b] + t * values[c];
      }
    }
  }
  return samples;
}

/** Marks the samples on segments given as x0, y0, x1, y1. The view holds them all. */
export function sampleSegments(segments: Float64Array, view: View): Uint8Array {
  const p = project(segments, view);
  const marks = new Uint8Array(view.width * view.height);
  for (let i = 0; i < p.length; i += 4) {
    const dx = p[i + 2] - p[i];
    const dy = p[i + 3] - p[i + 1];
    const steps = Math.ceil(Math.max(Math.abs(dx), Math.abs(dy), 1));
    for (let step = 0; step <= steps; step++) {
      const t = step / steps;
      marks[Math.round(p[i + 1] + t * dy) * view.width + Math.round(p[i] + t * dx)] = 1;
    }
  }
  return marks;
}

/**
 * Marks the samples within `radius` of the domain's edge. Cells share no points, so the edge is
 * found in the image and not from the connectivity.
 */
export function sampleOutline(samples: Float32Array, width: number, radius: number): Uint8Array {
  const marks = new Uint8Array(samples.length);
  const reach = Math.floor(radius);
  for (let at = width; at < samples.length - width; at++) {
    if (samples[at] === OUTSIDE) continue;
    const across = samples[at - 1] === OUTSIDE || samples[at + 1] === OUTSIDE;
    if (!across && samples[at - width] !== OUTSIDE && samples[at + width] !== OUTSIDE) continue;
    for (let j = -reach; j <= reach; j++) {
      for (let i = -reach; i <= reach; i++) {
        if (i * i + j * j <= radius * radius) marks[at + j * width + i] = 1;
      }
    }
  }
  return marks;
}
