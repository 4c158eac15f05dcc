import type { Cell } from './cell.js';
import type { CellCut } from './cutter.js';
import { difference, dot, mapPoint } from './frame.js';
import { Rule } from './rule.js';

const ORDER = 5;

/** The volume and the boundary, as shares of the cell. */
function sizesOf(cut: CellCut, cell: Cell): number[] {
  const rule = new Rule();
  cut.volume(ORDER, rule);
  const volume = rule.total;
  cut.surface(ORDER, rule.clear());
  for (const face of cell.reference.faces.keys()) cut.face(face, false, ORDER, rule);
  return [volume / cell.volume, (rule.total * cell.size) / cell.volume];
}

/** Whether pieces have just the whole's volume and boundary. Rounding can part what is joined. */
export function addUp(pieces: readonly CellCut[], whole: CellCut, cell: Cell): boolean {
  const parts = pieces.map((piece) => sizesOf(piece, cell));
  return sizesOf(whole, cell).every((size, k) => {
    const sum = parts.reduce((total, own) => total + own[k], 0);
    return Math.abs(sum - size) <= 1e-7 * size;
  });
}

const [FEWEST_SAMPLES, MOST_SAMPLES] = [12, 600];

/**
 * Whether two parts of the surface face each other. Without that, a cut is taken as one piece. Where it
 * `isGlancing`, as on the two sides of a tangency, they need hardly do so.
 */
export function hasGap(cut: CellCut, cell: Cell, isGlancing = false): boolean {
  const surface = new Rule();
  cut.surface(0, surface);
  // A flat face has one point at this order, which may lie behind the face that it looks at.
  if (surface.count > 1 && surface.count < FEWEST_SAMPLES) cut.surface(4, surface.clear());
  const { count, points, normals } = surface;
  const step = Math.max(1, count / MOST_SAMPLES);
  const samples = Array.from({ length: count / step }, (_, k) => {
    const at = 3 * Math.floor(k * step);
    return {
      x: mapPoint(cell.frame, [points[at], points[at + 1], points[at + 2]]),
      n: [normals[at], normals[at + 1], normals[at + 2]],
    };
  });
  const least = 1e-13 * cell.size;
  // Facing is mutual, so each pair is tried once.
  for (let i = 1; i < samples.length; i++) {
    const { x, n } = samples[i];
    for (let j = 0; j < i; j++) {
      const other = samples[j];
      if (!isGlancing && dot(n, other.n) > 0.7) continue;
      const across = difference(other.x, x);
      if (dot(across, n) > least && dot(across, other.n) < -least) return true;
    }
  }
  return false;
}
