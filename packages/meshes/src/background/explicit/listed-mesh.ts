import type { ReferenceCell } from '@cutfem/quadrature';
import type { Box } from '../mesh.js';
import { UNSHARED } from '../mesh.js';
import type { CellBoxes } from './boxes.js';
import type { Topology } from './topology.js';

/**
 * What affine and isoparametric meshes share: everything that follows from the list of cells alone.
 */
export abstract class ListedMesh {
  readonly dim: number;
  readonly reference: ReferenceCell;
  readonly box: Box;
  readonly cellCount: number;
  readonly vertexCount: number;
  /** The cell across each face of each cell. */
  protected abstract readonly neighbours: Int32Array;

  constructor(
    readonly topology: Topology,
    protected readonly boxes: CellBoxes,
  ) {
    this.reference = topology.reference;
    this.dim = this.reference.dim;
    this.cellCount = topology.cellCount;
    this.vertexCount = topology.coordinates.length / 3;
    this.box = boxes.box;
  }

  verticesOf(cell: number, out: Int32Array): void {
    for (let v = 0; v < this.reference.vertices.length; v++) out[v] = this.topology.corner(cell, v);
  }

  neighbour(cell: number, face: number): number {
    return this.neighbours[cell * this.reference.faces.length + face];
  }

  cellKeyOf(): number {
    return UNSHARED;
  }
}
