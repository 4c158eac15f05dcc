// Where triangles cross, touch or lie on each other.

import { type Point, space } from '@cutfem/geometry';
import { Budget, OverBudget } from './budget.js';
import type { Scene } from './scene.js';

/** How a triangle meets another, the base. */
export interface Contact {
  readonly triangle: number;
  /** One that `touches` reaches the base's plane from one side. */
  readonly kind: 'crosses' | 'touches' | 'lies';
  /** Its part that is over the base and within rounding of it. */
  readonly part: readonly Point[];
}

/** The cosine above which triangles that are within rounding of each other count as parallel. */
const PARALLEL = 0.99;
/** Triangles with a common vertex, and a cosine above this, are taken not to cross. */
const SMOOTH = 0.5;
/** What clipping a triangle costs, in the steps of a budget. */
export const CLIP_STEPS = 20;

/** The planes that stand on a triangle's sides, with the triangle at a positive depth. */
export function wallsOf(scene: Scene, t: number): space.Plane[] {
  const corners = scene.mesh.triangle(t);
  const normal = scene.normal(t);
  return corners.map((corner, k) =>
    space.planeThrough(corner, space.cross(normal, space.minus(corners[(k + 1) % 3], corner))),
  );
}

/** What meets the base less than `inset` from its sides does not count. */
export function contactOf(
  scene: Scene,
  base: number,
  triangle: number,
  inset: number,
): Contact | undefined {
  const { mesh, rounding } = scene;
  let part: readonly Point[] = mesh.triangle(triangle);
  for (const { normal, offset } of wallsOf(scene, base)) {
    part = space.clipPolygon(part, { normal, offset: offset + inset }, 0);
    if (part.length === 0) return undefined;
  }
  const plane = space.planeThrough(mesh.corner(3 * base), scene.normal(base));
  const depths = part.map((point) => space.depthIn(plane, point));
  const [low, high] = [Math.min(...depths), Math.max(...depths)];
  if (low > rounding || high < -rounding) return undefined;
  const isParallel = Math.abs(scene.cosine(base, triangle)) > PARALLEL;
  if (isParallel && low >= -rounding && high <= rounding) return { triangle, kind: 'lies', part };
  for (const { normal, offset } of [plane, space.reversed(plane)])
    part = space.clipPolygon(part, { normal, offset: offset - rounding }, 0);
  return { triangle, kind: low < -rounding && high > rounding ? 'crosses' : 'touches', part };
}

export class Contacts {
  /** For each triangle, whether another may touch it, besides its neighbours in its sheet. */
  readonly isNear: Uint8Array;
  /** For each shell, whether it meets another or itself, and whether it may. */
  readonly meets: Uint8Array;
  readonly mayMeet: Uint8Array;
  /** A point at which surfaces meet, if any do. */
  place: Point | undefined;
  /** False if there were too many pairs within sheets to test. */
  readonly isComplete: boolean = true;
  private readonly crossing = new Set<number>();

  constructor(private readonly scene: Scene) {
    const { mesh, shells, budget } = scene;
    this.isNear = new Uint8Array(mesh.count);
    this.meets = new Uint8Array(shells.volumes.length);
    this.mayMeet = new Uint8Array(shells.volumes.length);
    scene.pairs(false, budget, (a, b) => this.test(a, b, budget));
    // Long slivers that fan out have boxes that all meet.
    const own = new Budget(mesh.count / 4, '');
    try {
      scene.pairs(true, own, (a, b) => this.test(a, b, own));
    } catch (error) {
      if (!(error instanceof OverBudget)) throw error;
      this.isComplete = false;
      this.isNear.fill(1);
    }
  }

  /** Whether two shells pass through each other. */
  cross(first: number, second: number): boolean {
    return this.crossing.has(this.keyOf(first, second));
  }

  private keyOf(first: number, second: number): number {
    return Math.min(first, second) * this.meets.length + Math.max(first, second);
  }

  private areNeighbours(a: number, b: number): boolean {
    const { corners } = this.scene.mesh;
    for (let side = 3 * a; side < 3 * a + 3; side++) {
      const vertex = corners[side];
      if (
        vertex === corners[3 * b] ||
        vertex === corners[3 * b + 1] ||
        vertex === corners[3 * b + 2]
      )
        return true;
    }
    return false;
  }

  private test(a: number, b: number, budget: Budget): void {
    const { scene } = this;
    const { sheetOf, shellOf } = scene.shells;
    const isOneSheet = sheetOf[a] === sheetOf[b];
    const areNeighbours = isOneSheet && this.areNeighbours(a, b);
    if ((areNeighbours && scene.cosine(a, b) > SMOOTH) || !scene.mayTouch(a, b)) return;
    const contactOn = (base: number, other: number): Contact | undefined => {
      if (scene.isBeyondSide(other, base)) return undefined;
      budget.spend(CLIP_STEPS);
      return contactOf(scene, base, other, scene.rounding);
    };
    const contact = contactOn(a, b) ?? contactOn(b, a);
    if (contact || !areNeighbours) this.isNear[a] = this.isNear[b] = 1;
    if (contact || !isOneSheet) this.mayMeet[shellOf[a]] = this.mayMeet[shellOf[b]] = 1;
    if (!contact || (isOneSheet && contact.kind === 'touches')) return;
    this.meets[shellOf[a]] = this.meets[shellOf[b]] = 1;
    this.place ??= contact.part[0];
    if (contact.kind === 'crosses') this.crossing.add(this.keyOf(shellOf[a], shellOf[b]));
  }
}
