import { type Field, integrate, interpolate } from '@cutfem/assembly';
import { formatPoint } from '@cutfem/expressions';
import { CellData, type CellSet, type Domain } from '@cutfem/meshes';
import { lagrange, type Space } from '@cutfem/spaces';

/** The cells that hold some of the boundary: the cut ones, and those that have it on a face. */
export function bandOf(domain: Domain): CellSet {
  const members = new Set(domain.boundary.definition.elements[0]);
  return domain.active.filter((element) => members.has(element), 'the cells on the boundary');
}

/** The active cells, in groups that share no vertex and no interface. */
export function connectedPieces(domain: Domain): CellSet[] {
  return piecesOf(domain, domain.hasInterface ? domain.interface.definition.elements : [[], []]);
}

/** The active cells, in groups that share no vertex and so no continuous function. Each is of one material. */
export function materialPieces(domain: Domain): CellSet[] {
  return piecesOf(domain, [[], []]);
}

/** Each element of `near` is joined to the one at the same place in `far`. */
function piecesOf(domain: Domain, [near, far]: readonly ArrayLike<number>[]): CellSet[] {
  // A rank cannot see whether its pieces join elsewhere, and all ranks must take the same integrals.
  if (domain.slab) return [domain.active];
  const vertices = lagrange(domain, 1);
  const parent = new Int32Array(vertices.nodeCount).map((_, vertex) => vertex);
  const root = (start: number): number => {
    let vertex = start;
    while (parent[vertex] !== vertex) {
      parent[vertex] = parent[parent[vertex]];
      vertex = parent[vertex];
    }
    return vertex;
  };
  for (const element of domain.active.elements) {
    const own = vertices.nodesOf(element);
    for (const vertex of own) parent[root(vertex)] = root(own[0]);
  }
  for (let k = 0; k < near.length; k++)
    parent[root(vertices.nodesOf(near[k])[0])] = root(vertices.nodesOf(far[k])[0]);
  const labels = domain.active.elements.map((element) => root(vertices.nodesOf(element)[0]));
  const distinct = [...new Set(labels)];
  if (distinct.length === 1) return [domain.active];
  return distinct.map((label) =>
    domain.active.filter((element) => labels[element] === label, 'the active cells'),
  );
}

/** Some elements, in groups that are connected through faces. */
export function groupsOf(domain: Domain, elements: Iterable<number>): number[][] {
  const left = new Set(elements);
  const groups: number[][] = [];
  for (const first of left) {
    const group = [first];
    left.delete(first);
    for (const element of group)
      group.push(...domain.allNeighbours(element).filter((next) => left.delete(next)));
    groups.push(group);
  }
  return groups;
}

/** The function of a space that is 1 on a piece, and 0 on the others. */
export function oneOn(piece: CellSet, space: Space): Field {
  const values = new Float64Array(piece.domain.elementCount);
  for (const element of piece.elements) values[element] = 1;
  return interpolate(space, new CellData(piece.domain, values));
}

/** Names a piece in a message. */
export function describePiece({ domain, cells }: CellSet): string {
  const size = cells.size(1);
  const centre = ['x', 'y', 'z'].slice(0, domain.dim).map((axis) => {
    const mean = integrate(cells, axis) / size;
    return Math.abs(mean) < 1e-6 * size ** (1 / domain.dim) ? 0 : mean;
  });
  return `the piece of the domain centred near ${formatPoint(centre)}`;
}

/** Names a cell in a message. */
export function describeCell(domain: Domain, element: number): string {
  return formatPoint(domain.centreOf(element), domain.dim);
}
