import { InputError } from '@cutfem/expressions';
import type { GridMap } from '@cutfem/geometry';
import {
  Cell,
  type Cutter,
  difference,
  mapPoint,
  ReferenceCell,
  type Vector,
} from '@cutfem/quadrature';
import { type Box, extentOf, type Mesh } from './mesh.js';

export interface Connectivity {
  /** Two or three coordinates each. */
  readonly vertices: readonly (readonly number[])[];
  /**
   * Vertex numbers from 0: triangles, tetrahedra, parallelograms or parallelepipeds. The last two
   * list their vertices with the first direction fastest: (0,0), (1,0), (0,1), (1,1), ….
   */
  readonly cells: readonly (readonly number[])[];
}

function referenceFor({ vertices, cells }: Connectivity): ReferenceCell {
  if (!Array.isArray(vertices) || !Array.isArray(cells)) {
    throw new InputError('A mesh needs two lists: "vertices" and "cells".');
  }
  const dim = vertices[0]?.length;
  const bad = vertices.findIndex((v) => !v?.every || v.length !== dim || !v.every(Number.isFinite));
  if ((dim !== 2 && dim !== 3) || bad >= 0) {
    throw new InputError(
      `Vertex ${Math.max(bad, 0)} must be two or three finite numbers, like all the others.`,
    );
  }
  const corners = cells[0]?.length;
  const isVertex = (v: number): boolean => Number.isInteger(v) && v >= 0 && v < vertices.length;
  const wrong = cells.findIndex(
    (cell) => !cell?.every || cell.length !== corners || !cell.every(isVertex),
  );
  if ((corners !== dim + 1 && corners !== 2 ** dim) || wrong >= 0) {
    throw new InputError(
      `Cell ${Math.max(wrong, 0)} must list ${dim + 1} or ${2 ** dim} vertex numbers below ${vertices.length}, like all the others.`,
    );
  }
  return ReferenceCell.of(dim, corners === dim + 1);
}

class ExplicitMesh implements Mesh {
  readonly dim: number;
  readonly reference: ReferenceCell;
  readonly box: Box;
  readonly extent: Vector;
  readonly cellSize: number[] = [0, 0, 0];
  readonly cellCount: number;
  readonly vertexCount: number;
  private readonly coordinates: Float64Array;
  private readonly corners: Int32Array;
  private readonly neighbours: Int32Array;
  /** Each cell's bounding box: three low ends, then three high ones. */
  private readonly bounds: Float64Array;

  constructor(
    connectivity: Connectivity,
    readonly map: GridMap | undefined,
  ) {
    const { vertices, cells } = connectivity;
    this.reference = referenceFor(connectivity);
    this.dim = this.reference.dim;
    this.cellCount = cells.length;
    this.vertexCount = vertices.length;
    this.coordinates = Float64Array.from(vertices.flatMap(([x, y, z = 0]) => [x, y, z]));
    this.corners = Int32Array.from(cells.flat());
    this.box = vertices[0].map((_, i) => [
      vertices.reduce((least, v) => Math.min(least, v[i]), Infinity),
      vertices.reduce((most, v) => Math.max(most, v[i]), -Infinity),
    ]);
    this.extent = extentOf(this.box);
    this.bounds = new Float64Array(6 * cells.length);
    const cell = new Cell(this.reference);
    for (let c = 0; c < cells.length; c++) {
      this.load(c, cell);
      const [low, high] = this.boundsOf(c);
      cell.boundingBox(low, high);
      for (let i = 0; i < 3; i++) this.cellSize[i] = Math.max(this.cellSize[i], high[i] - low[i]);
      checkAffine(cell, c, Math.hypot(...low.map((x, i) => high[i] - x)));
    }
    this.neighbours = this.matchFaces(cells);
    this.checkUnfolded();
  }

  /** The two cells of a face must lie on opposite sides of it. */
  private checkUnfolded(): void {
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
        throw new InputError(`Cells ${cell} and ${next} overlap.`);
      }
    }
  }

  private matchFaces(cells: Connectivity['cells']): Int32Array {
    const { faces } = this.reference;
    const neighbours = new Int32Array(faces.length * cells.length).fill(-1);
    const firstSeen = new Map<string, number>();
    for (let slot = 0; slot < neighbours.length; slot++) {
      const cell = Math.floor(slot / faces.length);
      const key = faces[slot % faces.length].vertices
        .map((v) => cells[cell][v])
        .sort()
        .join(', ');
      const other = firstSeen.get(key);
      if (other === undefined) firstSeen.set(key, slot);
      else if (neighbours[other] >= 0)
        throw new InputError(`More than two cells share the face with vertices ${key}.`);
      else [neighbours[slot], neighbours[other]] = [Math.floor(other / faces.length), cell];
    }
    return neighbours;
  }

  private boundsOf(cell: number): [Float64Array, Float64Array] {
    return [
      this.bounds.subarray(6 * cell, 6 * cell + 3),
      this.bounds.subarray(6 * cell + 3, 6 * cell + 6),
    ];
  }

  load(cell: number, out: Cell): void {
    const count = this.reference.vertices.length;
    for (let v = 0; v < count; v++) {
      for (let i = 0; i < 3; i++)
        out.vertices[3 * v + i] = this.coordinates[3 * this.corners[cell * count + v] + i];
    }
    out.update();
  }

  verticesOf(cell: number, out: Int32Array): void {
    const count = this.reference.vertices.length;
    for (let v = 0; v < count; v++) out[v] = this.corners[cell * count + v];
  }

  neighbour(cell: number, face: number): number {
    return this.neighbours[cell * this.reference.faces.length + face];
  }

  shapeOf(): number {
    return -1;
  }

  classify(cutter: Cutter, visit: (cell: number, state: true | Cutter) => void): void {
    for (let cell = 0; cell < this.cellCount; cell++) {
      const state = cutter.within(...this.boundsOf(cell));
      if (state !== false) visit(cell, state);
    }
  }

  cellsNear(point: Vector, tolerance: number): number[] {
    const cells: number[] = [];
    for (let cell = 0; cell < this.cellCount; cell++) {
      const isNear = (x: number, i: number): boolean =>
        x >= this.bounds[6 * cell + i] - tolerance &&
        x <= this.bounds[6 * cell + 3 + i] + tolerance;
      if (point.every(isNear)) cells.push(cell);
    }
    return cells;
  }
}

function checkAffine(cell: Cell, index: number, diameter: number): void {
  const { vertices, dim } = cell.reference;
  if (!(cell.jacobian > 1e-13 * diameter ** dim))
    throw new InputError(`Cell ${index} has no volume.`);
  const gaps = vertices.map((t, v) =>
    Math.hypot(...difference(mapPoint(cell.frame, t), cell.vertex(v))),
  );
  if (Math.max(...gaps) > 1e-9 * diameter) {
    throw new InputError(
      `Cell ${index} is not a parallelogram or parallelepiped with its vertices in the order (0,0), (1,0), (0,1), (1,1), ….`,
    );
  }
}

/** A conforming background mesh from its vertices and cells. A `map` bends it, as it does a grid. */
export function explicitMesh(connectivity: Connectivity, { map }: { map?: GridMap } = {}): Mesh {
  const mesh = new ExplicitMesh(connectivity, map);
  if (map && (map.dim !== mesh.dim || map.knots))
    throw new InputError(
      `The map of this mesh must be ${mesh.dim}D, and no NURBS, whose knots need a grid.`,
    );
  return mesh;
}

/** The vertices and cells of any mesh. */
export function connectivityOf(mesh: Mesh): { vertices: number[][]; cells: number[][] } {
  const cell = new Cell(mesh.reference);
  const numbers = new Int32Array(mesh.reference.vertices.length);
  const vertices: number[][] = [];
  const cells = Array.from({ length: mesh.cellCount }, (_, c) => {
    mesh.load(c, cell);
    mesh.verticesOf(c, numbers);
    for (const [v, number] of numbers.entries())
      vertices[number] = cell.vertex(v).slice(0, mesh.dim);
    return [...numbers];
  });
  return { vertices, cells };
}
