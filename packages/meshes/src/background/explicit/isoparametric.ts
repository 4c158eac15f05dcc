// A mesh of general quadrilaterals or hexahedra, or of curved cells. It is its own domain.

import { InputError } from '@cutfem/expressions';
import { space } from '@cutfem/geometry';
import {
  AXES,
  type Cell,
  type Cutter,
  compose,
  type Frame,
  frameOf,
  invert,
  mapPoint,
  ORIGIN,
  type Splits,
  simplexFrame,
  type Vector,
  zeroFrame,
} from '@cutfem/quadrature';
import { extentOf, type Mesh, type WallParts } from '../mesh.js';
import { Atlas } from './atlas.js';
import type { CellBoxes } from './boxes.js';
import { ListedMesh } from './listed-mesh.js';
import type { Connectivity, Topology } from './topology.js';

/** A curved cell is taken to bulge past its vertices' box by less than this share of it. */
const BULGE = 0.5;

/**
 * Unlike on a mapped grid, its `box` and the coordinates of a space's nodes are physical. Every
 * cell's map has a positive Jacobian.
 */
export class IsoparametricMesh extends ListedMesh implements Mesh {
  readonly extent: Vector;
  readonly cellSize: Vector;
  readonly map: Atlas;
  readonly wallParts: WallParts | undefined;
  readonly isoparametric: IsoparametricMesh = this;
  protected readonly neighbours: Int32Array;
  /** Work space for inverting a frame. */
  private readonly inverse = new Float64Array(9);

  constructor(topology: Topology, boxes: CellBoxes, parts: Connectivity['parts']) {
    super(topology, boxes);
    this.map = new Atlas(topology, Math.max(...this.box.map(([low, high]) => high - low)));
    this.extent = extentOf(this.box.map((ends) => [...ends, this.map.side]));
    this.cellSize = [0, 1, 2].map((i) => (i < this.dim ? this.map.model.vertices[3] : 0));
    this.orient();
    this.neighbours = topology.matchFaces();
    this.checkUnfolded();
    this.wallParts = topology.nameWalls(parts, this.neighbours);
  }

  /**
   * Renumbers the cells whose Jacobian is negative, to make it positive. Refuses a cell whose
   * Jacobian changes sign between sample points.
   */
  private orient(): void {
    const { topology, reference, map, dim, inverse } = this;
    const { nodes, size, order } = topology;
    const lattice = reference.lattice(order);
    const mirrored = lattice.map(([i, j, k]) =>
      lattice.findIndex((index) => index.join() === [j, i, k].join()),
    );
    const samples = reference.lattice(2 * order).map((index) =>
      mapPoint(
        map.model.frame,
        index.map((i) => i / (2 * order)),
      ),
    );
    const { length: count } = samples;
    const tabulate = map.tabulator(map.firstDerivatives.slice(1));
    const points = [0, 1, 2].map(() => new Float64Array(count));
    const jets = new Float64Array(dim * dim * count);
    const frame = zeroFrame();
    for (let cell = 0; cell < this.cellCount; cell++) {
      const origin = map.originOf(cell);
      for (let i = 0; i < 3; i++)
        for (let q = 0; q < count; q++) points[i][q] = origin[i] + samples[q][i];
      tabulate(points, origin, count, jets, count);
      let [least, most] = [Infinity, -Infinity];
      for (let q = 0; q < count; q++) {
        for (let j = 0; j < dim; j++)
          for (let i = 0; i < dim; i++) frame[3 + 3 * j + i] = jets[(j * dim + i) * count + q];
        const volume = invert(frame, dim, inverse) * map.model.jacobian;
        least = Math.min(least, volume);
        most = Math.max(most, volume);
      }
      const own = nodes.subarray(cell * size, (cell + 1) * size);
      const largest = Math.max(most, -least);
      if (!(largest > 1e-13 * this.boxes.diameterOf(cell) ** dim))
        throw new InputError(`Cell ${topology.label(cell)} has no volume.`);
      // A straight angle makes the Jacobian vanish at a corner, where no rule has a point.
      if (Math.min(most, -least) > 1e-9 * largest)
        throw new InputError(
          `Cell ${topology.label(cell)} folds over: it is not convex, is bent too far, or lists its vertices out of order.`,
        );
      if (new Set(own).size < size)
        throw new InputError(`Cell ${topology.label(cell)} has a vertex twice.`);
      if (most < -least) own.set(mirrored.map((k) => own[k]));
    }
    map.forget();
  }

  /**
   * Refuses neighbours that overlap. All Jacobians are positive, so two cells lie on opposite sides
   * of their face exactly if the transfer between them keeps orientation.
   */
  private checkUnfolded(): void {
    const { topology, inverse } = this;
    for (let cell = 0; cell < this.cellCount; cell++) {
      for (let face = 0; face < this.reference.faces.length; face++) {
        const next = this.neighbour(cell, face);
        if (next < cell || invert(this.transfer(cell, next), this.dim, inverse) > 0) continue;
        throw new InputError(`Cells ${topology.label(cell)} and ${topology.label(next)} overlap.`);
      }
    }
  }

  /** From one cell's reference coordinates to those of itself or a neighbour. It is exact only on their face. */
  transfer(from: number, to: number): Frame {
    const { topology, reference, dim, inverse } = this;
    if (from === to) return reference.identity;
    const { faces, vertices } = reference;
    const face = faces.find((_, k) => this.neighbour(from, k) === to);
    if (!face) throw new InputError('Isoparametric cells can be paired only across a face.');
    const here = face.vertices.slice(0, dim);
    const there = here.map((v) =>
      vertices.findIndex((_, w) => topology.corner(to, w) === topology.corner(from, v)),
    );
    const opposite = faces.find((own) => there.every((w) => own.vertices.includes(w))) ?? face;
    const frameOn = (corners: number[], sign: number, normal: Vector): Frame =>
      simplexFrame([
        ...corners.map((v) => vertices[v]),
        space.along(vertices[corners[0]], sign, normal),
      ]);
    const source = frameOn(here, 1, face.normal);
    invert(source, dim, inverse);
    const columns = [0, 1, 2].map((i) => [inverse[i], inverse[3 + i], inverse[6 + i]]);
    const shift = frameOf(space.minus(ORIGIN, vertices[here[0]]), AXES);
    return compose(frameOn(there, -1, opposite.normal), compose(frameOf(ORIGIN, columns), shift));
  }

  /**
   * A physical point in the mesh's own coordinates, once for each cell that holds it within a
   * tolerance, with the nearest cell first.
   */
  preimagesOf(point: Vector, tolerance: number): Vector[] {
    const found = this.boxes.near(point, tolerance, BULGE).flatMap((cell) => {
      const reference = this.map.pullBack(cell, point);
      if (!reference) return [];
      const outside = this.reference.distanceOutside(reference);
      const gap = outside * this.boxes.diameterOf(cell);
      return gap <= 2 * tolerance && outside < 0.25 ? [{ cell, reference, gap }] : [];
    });
    return found
      .sort((a, b) => a.gap - b.gap)
      .map(({ cell, reference }) => this.map.pointOf(cell, reference));
  }

  /** Whether a condition may change within a cell. If not, it need not be composed with the cell's map, which is slow. */
  maySplit(cell: number, splits: Splits): boolean {
    if (splits.usesNormal) return true;
    const [low, high] = this.boxes.of(cell);
    const margin = (this.topology.order > 1 ? BULGE : 0) * this.boxes.diameterOf(cell);
    const moved = (ends: Float64Array, by: number): Float64Array =>
      ends.map((x, i) => (i < this.dim ? x + by : x));
    return splits.within(moved(low, -margin), moved(high, margin)).length > 0;
  }

  load(cell: number, out: Cell): void {
    const origin = this.map.originOf(cell);
    const { vertices } = this.map.model;
    for (let k = 0; k < vertices.length; k++) out.vertices[k] = origin[k % 3] + vertices[k];
    out.update();
  }

  /** No shape may cut this kind of mesh, so every cell is inside. */
  classify(_: Cutter, visit: (cell: number, state: true | Cutter) => void): void {
    for (let cell = 0; cell < this.cellCount; cell++) visit(cell, true);
  }

  /** The cells lie apart in the mesh's own coordinates, so a point is near only one. */
  cellsNear(point: Vector): number[] {
    return point.length > 0 ? [this.map.cellAt(point)] : [];
  }
}
