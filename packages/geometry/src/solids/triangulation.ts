import { Patch } from './patch.js';
import { pointOn } from './sheet.js';
import { cross, dot, mean, minus } from './vectors.js';

const STEPS = 24;

/** Flat triangles that follow a patch, and about the volume between the two. */
export function triangulate(patch: Patch): { triangles: Patch[]; volumeError: number } {
  const triangles: Patch[] = [];
  let volumeError = 0;
  for (let i = 0; i < STEPS; i++) {
    for (let j = 0; j < STEPS; j++) {
      const square = [
        [i, j],
        [i + 1, j],
        [i + 1, j + 1],
        [i, j + 1],
      ].map(([s, t]) => [s / STEPS, t / STEPS, 0]);
      for (const places of [square.toSpliced(3, 1), square.toSpliced(1, 1)]) {
        const [a, b, c, middle] = [...places, mean(places)].map(([s, t]) => pointOn(patch, s, t));
        // The area times the height of the surface over the centroid.
        volumeError += Math.abs(dot(cross(minus(b, a), minus(c, a)), minus(middle, a))) / 2;
        triangles.push(...Patch.fill([a, b, c], patch.face));
      }
    }
  }
  return { triangles, volumeError };
}
