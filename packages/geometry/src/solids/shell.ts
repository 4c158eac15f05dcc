import { checkMagnitude } from '../curves/curve.js';
import type { Point } from '../shape.js';
import { patchesOf } from './faces.js';
import type { Net } from './net.js';
import type { Face, Patch } from './patch.js';
import { castFrom, isEnclosed, type Sighting } from './rays.js';
import { distanceToSheet, pointOn } from './sheet.js';
import { PatchTree } from './tree.js';
import { diagonal, extentOf, widened } from './vectors.js';

/** Patches that were trimmed and fitted are known to this share of their distance from the origin. */
const SHELL_ROUNDING = 1e-13;

/** Faces may have gaps between them of up to this share of a solid's size. */
export const MAX_GAP = 2e-5;

/** How far a shell's faces are from perfect, as lengths. */
export interface Flaws {
  /** Of each face from the surface that it stands for. */
  readonly noise: number;
  /** Between the sides of faces that should meet. */
  readonly gap: number;
}

function largestCoordinate({ c }: Net): number {
  let largest = 0;
  for (let k = 0; k < c.length; k++)
    if (k % 4 < 3) largest = Math.max(largest, Math.abs(c[k] / c[k | 3]));
  return largest;
}

/** The faces round a solid, as patches in a tree. */
export class Shell {
  /** The largest coordinate, and the length within which all is rounding. */
  readonly scale: number;
  readonly noise: number;
  readonly patches: readonly Patch[];
  readonly tree: PatchTree;
  /** For each face, its first patch. */
  private readonly starts: Int32Array;
  private knownNumbers: Map<Face, number> | undefined;

  constructor(
    readonly faces: readonly Face[],
    readonly flaws: Flaws = { noise: 0, gap: 0 },
  ) {
    this.scale = faces.reduce((most, { surface }) => Math.max(most, largestCoordinate(surface)), 0);
    checkMagnitude(this.scale);
    this.noise = Math.max(SHELL_ROUNDING * this.scale, flaws.noise);
    const patches: Patch[] = [];
    this.starts = new Int32Array(faces.length + 1);
    for (const [k, face] of faces.entries()) {
      for (const patch of patchesOf(face, this.noise, this.scale)) patches.push(patch);
      this.starts[k + 1] = patches.length;
    }
    this.patches = patches;
    this.tree = new PatchTree(this.patches);
  }

  /** Whether all of its patches are flat polygons. */
  get isFlat(): boolean {
    return this.patches.every(
      (patch) => patch.isTriangle || (patch.isBilinear && patch.polygon(this.noise)),
    );
  }

  patchesOf(face: Face): readonly Patch[] {
    this.knownNumbers ??= new Map(this.faces.map((own, k) => [own, k]));
    const k = this.knownNumbers.get(face);
    return k === undefined ? [] : this.patches.slice(this.starts[k], this.starts[k + 1]);
  }

  /** A ray from a point. Hits within `tolerance` count as at the point. */
  lookFrom(point: Point, tolerance = 0): Sighting {
    return castFrom(this.tree, point, this.noise, tolerance, this.flaws.gap > 0);
  }

  /** For a point that is off the boundary. */
  contains(point: Point): boolean {
    return isEnclosed(this.lookFrom(point));
  }

  /** A point on the side of a patch that no other meets, if there is one. */
  findOpening(): Point | undefined {
    const reach = Math.max(MAX_GAP * diagonal(this.tree.extent), 4 * this.flaws.gap);
    for (const patch of this.patches) {
      for (const [s, t] of [
        [0.47, 0],
        [1, 0.47],
        [0.47, 1],
        [0, 0.47],
      ]) {
        const point = pointOn(patch, s, t);
        const isCollapsed =
          diagonal(extentOf([point, pointOn(patch, s === 0.47 ? 0 : s, t === 0.47 ? 0 : t)])) <=
          reach;
        if (!isCollapsed && !this.passesNear(point, reach, (other) => other !== patch))
          return point;
      }
    }
    return undefined;
  }

  /** A point of a face that lies wholly on others, if there is one. */
  findDouble(): Point | undefined {
    for (const face of this.faces) {
      // Faces may touch at a point or along a curve, so one point proves nothing.
      const points = this.patchesOf(face).flatMap((patch) => [
        pointOn(patch, 0.47, 0.41),
        pointOn(patch, 0.23, 0.68),
      ]);
      const isShared = (point: Point): boolean =>
        this.passesNear(point, 16 * this.noise, (other) => other.face !== face);
      if (points.length > 0 && points.every(isShared)) return points[0];
    }
    return undefined;
  }

  private passesNear(point: Point, reach: number, counts: (patch: Patch) => boolean): boolean {
    const box = widened(extentOf([point]), reach);
    return this.tree.search(box, (node) => {
      if (!counts(node.root) || !node.mayMeet(box)) return 'next';
      if (node.high - node.low > node.size / 8 && node.size > reach) return 'deeper';
      return distanceToSheet(node.patch, point) <= reach ? 'stop' : 'next';
    });
  }
}
