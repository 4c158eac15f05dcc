// A mesh of straight simplices, parallelograms or parallelepipeds, which shapes can cut.

import { InputError } from '@cutfem/expressions';
import type { GridMap } from '@cutfem/geometry';
import { Cell, type Cutter, difference, mapPoint, type Vector } from '@cutfem/quadrature';
import { extentOf, type Mesh, type WallParts } from '../mesh.js';
import type { CellBoxes } from './boxes.js';
import { ListedMesh } from './listed-mesh.js';
import type { Connectivity, Topology } from './topology.js';

function loadCorners(topology: Topology, cell: number, out: Cell): void {
  for (let v = 0; v < topology.corners.length; v++) {
    const at = 3 * topology.corner(cell, v);
    for (let i = 0; i < 3; i++) out.vertices[3 * v + i] = topology.coordinates[at + i];
  }
  out.update();
}

/**
 * Whether every cell is affine: each of its nodes lies where the affine map through its first
 * corners puts it.
 */
export function isAffine(topology: Topology, boxes: CellBoxes): boolean {
  const { reference, order, nodes, size, coordinates } = topology;
  if (reference.simplex && order === 1) return true;
  const points = reference.lattice(order).map((index) => index.map((i) => i / order));
  const own = new Cell(reference);
  for (let cell = 0; cell < topology.cellCount; cell++) {
    loadCorners(topology, cell, own);
    const tolerance = 1e-9 * boxes.diameterOf(cell);
    const isInPlace = (t: Vector, k: number): boolean =>
      mapPoint(own.frame, t).every(
        (x, i) => Math.abs(x - coordinates[3 * nodes[cell * size + k] + i]) <= tolerance,
      );
    if (!points.every(isInPlace)) return false;
  }
  return true;
}

export class AffineMesh extends ListedMesh implements Mesh {
  readonly extent: Vector;
  readonly cellSize: Vector;
  readonly wallParts: WallParts | undefined;
  protected readonly neighbours: Int32Array;

  constructor(
    topology: Topology,
    boxes: CellBoxes,
    parts: Connectivity['parts'],
    readonly map: GridMap | undefined,
  ) {
    super(topology, boxes);
    this.cellSize = boxes.cellSize;
    this.extent = extentOf(this.box);
    const own = new Cell(this.reference);
    for (let cell = 0; cell < this.cellCount; cell++) {
      this.load(cell, own);
      if (!(own.jacobian > 1e-13 * boxes.diameterOf(cell) ** this.dim))
        throw new InputError(`Cell ${topology.label(cell)} has no volume.`);
    }
    this.neighbours = topology.matchFaces();
    this.checkUnfolded();
    this.wallParts = topology.nameWalls(parts, this.neighbours);
  }

  /** The two cells of a face must lie on opposite sides of it. */
  private checkUnfolded(): void {
    const { topology } = this;
    const { faces, centre } = this.reference;
    const [own, other] = [new Cell(this.reference), new Cell(this.reference)];
    for (let cell = 0; cell < this.cellCount; cell++) {
      this.load(cell, own);
      for (const [face, { frame, normal }] of faces.entries()) {
        const next = this.neighbour(cell, face);
        if (next < cell) continue;
        this.load(next, other);
        const offset = difference(own.pullBack(mapPoint(other.frame, centre)), frame);
        if (normal.reduce((sum, entry, i) => sum + entry * offset[i], 0) > 0) continue;
        throw new InputError(`Cells ${topology.label(cell)} and ${topology.label(next)} overlap.`);
      }
    }
  }

  load(cell: number, out: Cell): void {
    loadCorners(this.topology, cell, out);
  }

  classify(cutter: Cutter, visit: (cell: number, state: true | Cutter) => void): void {
    for (let cell = 0; cell < this.cellCount; cell++) {
      const state = cutter.within(...this.boxes.of(cell));
      if (state !== false) visit(cell, state);
    }
  }

  cellsNear(point: Vector, tolerance: number): number[] {
    return this.boxes.near(point, tolerance);
  }
}
