// The surfaces of one solid as functions that vanish on them, to divide the patches of another.
// A blade may reach past its face: that only makes needless divisions, which are undone.

import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import type { Point } from '../shape.js';
import { fitNet } from './fit.js';
import type { Net } from './net.js';
import { newEntries } from './net.js';
import { Patch } from './patch.js';
import { descend, nearestOnSheet, normalOn, pointOn } from './sheet.js';
import {
  along,
  depthIn,
  diagonal,
  dot,
  gap,
  mean,
  minus,
  type Plane,
  planeThrough,
} from './vectors.js';

export interface Blade {
  readonly plane?: Plane;
  /** About the distance from it, on a patch; `undefined` if the patch must be smaller. */
  on(patch: Patch): Net | undefined;
  /** Whether another surface lies on it too. */
  holds(samples: readonly Point[]): boolean;
}

const STEPS = [0.03, 0.21, 0.37, 0.58, 0.79, 0.98];

export function samplesOf(patch: Patch): Point[] {
  return STEPS.flatMap((u) => STEPS.map((v) => pointOn(patch, u, v)));
}

export function planeBlade(plane: Plane, noise: number): Blade {
  return {
    plane,
    on: (patch) => patch.depthIn(plane),
    holds: (samples) => samples.every((point) => Math.abs(depthIn(plane, point)) <= noise),
  };
}

/** A function of position on a patch, times the weight squared, which makes a quadric a polynomial. */
function fitOn(patch: Patch, f: (point: Point) => number, noise: number): Net | undefined {
  const [homogeneous, byU, byV] = [0, 1, 2].map(newEntries);
  const sample = (u: number, v: number): number[] => {
    patch.net.evaluate(u, v, homogeneous, byU, byV);
    const [x, y, z, w] = homogeneous;
    return [w * w * f([x / w, y / w, z / w])];
  };
  const { net, excess } = fitNet(sample, [noise / 8]);
  return Math.max(...excess) <= 1 && net.c.every(Number.isFinite) ? net : undefined;
}

/** The quadric on which a surface lies, if there is one. Unlike a distance, it is smooth at a pole. */
function quadricBlade(surface: Patch, noise: number): Blade | undefined {
  const samples = samplesOf(surface);
  const [centre, size] = [mean(samples), diagonal(surface.extent)];
  const monomials = (point: Point): number[] => {
    const [x, y, z] = minus(point, centre).map((entry) => entry / size);
    return [1, x, y, z, x * x, y * y, z * z, x * y, y * z, z * x];
  };
  const { rightSingularVectors } = new SingularValueDecomposition(
    new Matrix(samples.map(monomials)),
  );
  const c = rightSingularVectors.getColumn(9);
  const raw = (point: Point): number =>
    monomials(point).reduce((sum, term, k) => sum + term * c[k], 0);
  const [middle, normal] = [pointOn(surface, 0.5, 0.5), normalOn(surface, 0.5, 0.5)];
  const slope = (raw(along(middle, size, normal)) - raw(along(middle, -size, normal))) / (2 * size);
  const f = (point: Point): number => raw(point) / slope;
  const holds = (points: readonly Point[]): boolean =>
    points.every((point) => Math.abs(f(point)) <= noise / 4);
  return holds(samples) ? { on: (patch) => fitOn(patch, f, noise), holds } : undefined;
}

/** How far past its sides a surface is followed, in its own parameters. */
const REACH = 0.5;

function distanceBlade(surface: Patch, noise: number): Blade {
  return {
    holds: () => false,
    on(patch) {
      const middle = pointOn(patch, 0.5, 0.5);
      const start = descend(surface, middle, nearestOnSheet(surface, middle), REACH);
      const facing = normalOn(surface, start[0], start[1]);
      const distance = (point: Point): number => {
        const [u, v] = descend(surface, point, start, REACH);
        const [foot, normal] = [pointOn(surface, u, v), normalOn(surface, u, v)];
        const height = dot(minus(point, foot), normal);
        const isFoot = gap(along(foot, height, normal), point) <= 1e4 * noise;
        return isFoot && dot(normal, facing) > 0.5 ? height : Number.NaN;
      };
      if (patch.corners.some((corner) => Number.isNaN(distance(corner)))) return undefined;
      return fitOn(patch, distance, noise);
    },
  };
}

/** A blade for each surface, shared among those that lie on one plane or quadric. */
export class Blades {
  private readonly bySurface = new Map<Net, Blade>();
  private readonly distinct: Blade[] = [];

  constructor(private readonly noise: number) {}

  of({ face }: Patch): Blade {
    const net = face.carrier ?? face.surface;
    const blade = this.bySurface.get(net) ?? this.find(new Patch(net));
    this.bySurface.set(net, blade);
    return blade;
  }

  private find(surface: Patch): Blade {
    const { noise, distinct } = this;
    const samples = samplesOf(surface);
    const known = distinct.find((blade) => blade.holds(samples));
    if (known) return known;
    const plane = planeThrough(pointOn(surface, 0.5, 0.5), normalOn(surface, 0.5, 0.5));
    const blade = surface.liesIn(plane, noise)
      ? planeBlade(plane, noise)
      : (quadricBlade(surface, noise) ?? distanceBlade(surface, noise));
    distinct.push(blade);
    return blade;
  }
}
