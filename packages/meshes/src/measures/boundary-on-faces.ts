import type { CellCut, Rule, Splits } from '@cutfem/quadrature';
import type { Mesh } from '../background/mesh.js';

/** Adds the parts of the boundary that lie on a cell's faces, walls included. */
export function addBoundaryOnFaces(
  mesh: Mesh,
  cell: number,
  cut: CellCut,
  order: number,
  out: Rule,
  splits?: Splits,
): void {
  for (let face = 0; face < mesh.reference.faces.length; face++) {
    cut.face(face, mesh.neighbour(cell, face) < 0, order, out, splits);
  }
}
