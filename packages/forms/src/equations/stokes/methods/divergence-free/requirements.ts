// What the divergence-free pair needs of a problem.
import type { Domain } from '@cutfem/meshes';
import { macroDomain } from '@cutfem/spaces';
import { connectedPieces, describePiece } from '../../../../terms/cells.js';
import { Refusal } from '../../../method.js';
import type { BoundaryValueProblem } from '../../../problem.js';

/**
 * Refuses connected pieces that share a vertex of the mesh. They would share unknowns, and so
 * exchange fluid.
 */
function requireApart(domain: Domain): void {
  const pieces = connectedPieces(domain);
  const owners = new Map<number, number>();
  const vertices = new Int32Array(domain.dim + 1);
  for (const [k, piece] of pieces.length > 1 ? pieces.entries() : []) {
    for (const element of piece.elements) {
      domain.mesh.verticesOf(domain.cellOf(element), vertices);
      if (vertices.some((v) => (owners.get(v) ?? k) !== k))
        throw new Refusal(`needs a mesh fine enough to part ${describePiece(piece)} from the rest`);
      for (const v of vertices) owners.set(v, k);
    }
  }
}

/** The same domain on the split mesh. */
export function splitDomain(domain: Domain): Domain {
  const { reference, map } = domain.mesh;
  if (!reference.simplex || map)
    throw new Refusal('needs a simplicial mesh of straight cells, neither mapped nor graded');
  if (domain.hasInterface) throw new Refusal('does not couple the two sides of an interface');
  requireApart(domain);
  return macroDomain(domain);
}

export function requireLinear({ degree, family }: BoundaryValueProblem): void {
  if (degree !== 1 || family !== 'lagrange')
    throw new Refusal('has its own piecewise linear element, and needs degree 1 and no splines');
}
