// A solid's boundary within convex polyhedra.

import { type Patch, type Shell, Slicer, type Solid, space, triangulate } from '@cutfem/geometry';
import type { Cell } from '../cell.js';
import type { Vector } from '../frame.js';
import { SheetTile } from './sheet-tile.js';

/** A patch within this many times the noise of a plane lies in it. Both cells of a face ask of the whole patch, and so agree. */
export const IN_PLANE = 16;

export interface ClippedTile {
  readonly tile: SheetTile;
  /** The plane that it lies in, or −1. */
  readonly plane: number;
}

/** The planes of a cell's faces, with the cell at a positive depth. */
export function planesOf(cell: Cell): space.Plane[] {
  return cell.reference.faces.map(({ vertices }, face) =>
    space.reversed(space.planeThrough(cell.vertex(vertices[0]), cell.faceGeometry(face).normal)),
  );
}

export function verticesOf(cell: Cell): Vector[] {
  return cell.reference.vertices.map((_, v) => cell.vertex(v));
}

export class Clipper {
  readonly shell: Shell;
  readonly noise: number;
  /** By cell, the most volume that triangles have moved there. */
  readonly triangulated = new Map<string, number>();
  tilesMade = 0;
  private readonly slicer: Slicer;
  private readonly partNumbers: Map<string | undefined, number>;

  /** `scale` bounds the mesh's coordinates, and `fine` is small beside its cells. */
  constructor(
    solid: Solid,
    scale: number,
    readonly fine: number,
  ) {
    this.shell = solid.shell;
    this.partNumbers = new Map(solid.parts.map((name, number) => [name, number]));
    this.noise = Math.max(this.shell.noise, 8 * Number.EPSILON * scale);
    this.slicer = new Slicer(this.noise, Math.max(scale, this.shell.scale));
  }

  /** False only if the boundary keeps clear of a box. */
  mayMeet(box: space.Extent): boolean {
    return this.shell.tree.mayMeet(space.widened(box, 2 * IN_PLANE * this.noise), this.fine);
  }

  /** The boundary at a positive depth in every plane, in or over a cell. `corners` enclose that. */
  clip(
    cell: Cell,
    planes: readonly space.Plane[],
    corners: readonly Vector[],
    skips?: (patch: Patch) => boolean,
  ): ClippedTile[] {
    const { noise, slicer } = this;
    const box = space.widened(space.extentOf(corners), IN_PLANE * noise);
    const fine = space.diagonal(space.extentOf(verticesOf(cell))) / 2;
    const found: ClippedTile[] = [];
    let error = 0;
    for (const [root, near] of this.shell.tree.partsNear(box, fine, skips)) {
      const part = this.partNumbers.get(root.face.name) ?? -1;
      if (root.isTriangle && planes.every((own) => root.depthsIn(own)[0] > IN_PLANE * noise)) {
        for (const tile of SheetTile.cover(root, root, part, noise))
          found.push({ tile, plane: -1 });
        continue;
      }
      const plane = planes.findIndex((own) => root.liesIn(own, IN_PLANE * noise));
      const others = plane < 0 ? planes : planes.toSpliced(plane, 1);
      let strips = slicer.exactly(near, others);
      if (!strips) {
        const { triangles, volumeError } = triangulate(near);
        strips = triangles.flatMap((triangle) => slicer.byPlanes(triangle, others));
        error += volumeError;
      }
      for (const strip of strips) {
        for (const tile of SheetTile.cover(strip.rectangle ?? strip, root, part, noise))
          found.push({ tile, plane });
      }
    }
    if (error > 0) {
      const key = cell.frame.join();
      this.triangulated.set(key, Math.max(error, this.triangulated.get(key) ?? 0));
    }
    this.tilesMade += found.length;
    return found;
  }
}
