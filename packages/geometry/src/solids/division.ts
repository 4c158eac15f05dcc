// Divides patches where other surfaces meet them.

import type { Point } from '../shape.js';
import { type Blade, Blades, planeBlade } from './blades.js';
import { halvesOf } from './bound.js';
import { Net } from './net.js';
import type { Patch } from './patch.js';
import { normalOn, pointOn } from './sheet.js';
import { MAX_GAP } from './shell.js';
import { Slicer } from './slicer.js';
import type { PatchTree } from './tree.js';
import { cross, diagonal, length, minus, planeThrough, reversed, widened } from './vectors.js';

/** Points of a patch at which its fate is asked. The first is well inside it. */
const PROBES = [
  [0.47, 0.41],
  [0.03, 0.04],
  [0.96, 0.03],
  [0.97, 0.95],
  [0.04, 0.97],
];

/** Planes along the sides of a patch and across its surface. They follow any side that is a plane curve. */
function sideBlades(patch: Patch, noise: number): Blade[] {
  const { corners } = patch;
  return [
    [0.5, 0],
    [1, 0.5],
    [0.5, 1],
    [0, 0.5],
  ].flatMap(([s, t], k) => {
    const [start, middle] = [corners[k], pointOn(patch, s, t)];
    const chord = minus(corners[(k + 1) % 4], start);
    const bow = cross(chord, minus(middle, start));
    if (length(chord) <= noise) return [];
    const isStraight = length(bow) <= 1e3 * noise * length(chord);
    return planeBlade(
      planeThrough(start, isStraight ? cross(chord, normalOn(patch, s, t)) : bow),
      noise,
    );
  });
}

export class Division {
  private readonly blades: Blades;
  private readonly slicer: Slicer;
  /** A patch this small is not divided further, as at a point where two surfaces are tangent. */
  private readonly smallest: number;

  /**
   * `keeps` tells whether the part at a point, with this normal, is wanted. Without it all parts
   * are, and stay apart.
   */
  constructor(
    private readonly tools: PatchTree,
    private readonly noise: number,
    scale: number,
    private readonly keeps?: (point: Point, normal: Point) => boolean,
  ) {
    this.blades = new Blades(noise);
    this.slicer = new Slicer(noise, scale);
    this.smallest = (MAX_GAP / 8) * diagonal(tools.extent);
  }

  /** The wanted parts of a patch: the patch itself if all of it is wanted. */
  partsOf(
    patch: Patch,
    done: readonly Blade[] = [],
    pending: readonly Blade[] = [],
    lying: readonly Blade[] = [],
  ): Patch[] {
    const { noise } = this;
    const size = diagonal(patch.extent);
    const near = [
      ...this.tools
        .partsNear(widened(patch.extent, 16 * noise), Math.max(size / 2, this.smallest))
        .keys(),
    ];
    const blades = new Set([...near.map((tool) => this.blades.of(tool)), ...pending]);
    const [used, coincident] = [[...done], [...lying]];
    const inParts = (parts: readonly Patch[]): Patch[] => {
      const kept = parts.map((part) => this.partsOf(part, used, pending, coincident));
      const isWhole = this.keeps && kept.every((own, k) => own.length === 1 && own[0] === parts[k]);
      return isWhole ? [patch] : kept.flat();
    };
    for (const blade of size > this.smallest ? blades : []) {
      if (used.includes(blade)) continue;
      const f = blade.on(patch);
      if (!f) return inParts(halvesOf(patch.net, patch.longerAxis).map((net) => patch.with(net)));
      used.push(blade);
      if (f.c.every((value) => Math.abs(value) <= 16 * noise)) {
        coincident.push(blade);
        continue;
      }
      const parts = this.sidesOf(patch, blade, f);
      if (parts) return inParts(parts);
    }
    const fates = PROBES.slice(0, coincident.length > 0 && pending.length === 0 ? 5 : 1).map(
      ([s, t]) => this.keeps?.(pointOn(patch, s, t), normalOn(patch, s, t)) ?? true,
    );
    if (fates.every((fate) => fate === fates[0])) return fates[0] ? [patch] : [];
    // A face that it lies on ends here without an edge, so no other surface marks the place.
    const sides = near
      .filter((tool) => coincident.includes(this.blades.of(tool)))
      .flatMap((tool) => sideBlades(tool, noise));
    if (sides.length === 0) return fates[0] ? [patch] : [];
    return this.partsOf(patch, used, sides, coincident);
  }

  /** The parts on both sides of a blade, unless it misses. */
  private sidesOf(patch: Patch, { plane }: Blade, f: Net): Patch[] | undefined {
    const { slicer } = this;
    const opposite = new Net(
      f.m,
      f.n,
      1,
      f.c.map((value) => -value),
    );
    const sides =
      plane && patch.polygon(this.noise)
        ? [plane, reversed(plane)].map((own) => slicer.byPlanes(patch, [own]))
        : [f, opposite].map((own) => slicer.byFunction(patch, own));
    if (sides.some((strips) => strips.length === 0)) return undefined;
    const hasArea = (part: Patch): boolean => {
      const [a, b, c, d] = [
        [0, 0.5],
        [1, 0.5],
        [0.5, 0],
        [0.5, 1],
      ].map(([s, t]) => pointOn(part, s, t));
      return length(cross(minus(b, a), minus(d, c))) > this.noise * diagonal(part.extent);
    };
    return sides
      .flat()
      .flatMap((strip) => slicer.toPatches(strip))
      .filter(hasArea);
  }
}
