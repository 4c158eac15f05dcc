import { InputError } from '@cutfem/expressions';
import type { CellSet, Domain } from '@cutfem/meshes';
import type { ReferenceCell, Vector } from '@cutfem/quadrature';
import { hangingRaviartThomas } from './hanging-raviart-thomas.js';
import { compacted, type Numbering, numberByPieces } from './numbering.js';
import { RaviartThomasBasis } from './raviart-thomas-basis.js';
import { checkTableSize, Space, setAndComponents } from './space.js';

const MAX_K = 5;

/** A point's weight on each vertex of its cell. */
function vertexWeights({ simplex, dim, vertices }: ReferenceCell, [a, b, c]: Vector): number[] {
  if (simplex) return [1 - a - b - c, a, b, c].slice(0, dim + 1);
  return vertices.map((vertex) =>
    [a, b, c].reduce((product, t, axis) => product * (vertex[axis] ? t : 1 - t), 1),
  );
}

/** A face's functions in an order that both of its cells agree on: by their nodes' weights on its sorted vertices. */
function faceOrders(
  reference: ReferenceCell,
  basis: RaviartThomasBasis,
): (face: number, numbers: Int32Array) => number[] {
  const weights = basis.nodes.map((node) => vertexWeights(reference, node));
  const known = new Map<number, number[]>();
  return (face, numbers) => {
    const sorted = reference.faces[face].vertices.toSorted((a, b) => numbers[a] - numbers[b]);
    const key = sorted.reduce((digits, v) => 8 * digits + v, 0);
    const compare = (i: number, j: number): number =>
      sorted.map((v) => weights[i][v] - weights[j][v]).find((gap) => Math.abs(gap) > 1e-9) ?? 0;
    const order = known.get(key) ?? basis.functionsOn(face).sort(compare);
    known.set(key, order);
    return order;
  };
}

/** Each function takes the slot that it has in the first cell of the set that holds it. */
function numberByFaces(set: CellSet, basis: RaviartThomasBasis): Numbering {
  const { domain } = set;
  const { mesh } = domain;
  const { faces, vertices } = mesh.reference;
  const { size } = basis;
  const perFace = basis.functionsOn(0).length;
  const orderOn = faceOrders(mesh.reference, basis);
  const numbers = new Int32Array(vertices.length);
  const firstIn = (cell: number): number =>
    domain.elementsOf(cell).find((element) => set.has(element)) ?? -1;
  const table = new Int32Array(domain.elementCount * size).fill(-1);
  for (const element of set.elements) {
    const cell = domain.cellOf(element);
    const own = firstIn(cell);
    for (let i = 0; i < size; i++) table[element * size + i] = own * size + i;
    mesh.verticesOf(cell, numbers);
    for (const face of faces.keys()) {
      const next = mesh.neighbour(cell, face);
      const other = next < cell ? firstIn(next) : -1;
      const slot =
        other < 0
          ? own * size + face * perFace
          : other * size + faces.findIndex((_, k) => mesh.neighbour(next, k) === cell) * perFace;
      for (const [k, i] of orderOn(face, numbers).entries()) table[element * size + i] = slot + k;
    }
  }
  return compacted(table, table.length);
}

/**
 * Vector fields with a continuous normal component. The index `k` is from 0 to 5, and gives the
 * order k + 1 in L². Their divergences are the discontinuous `lagrange` functions of degree k.
 */
export function raviartThomas(where: Domain | CellSet, k: number): Space {
  const [set] = setAndComponents(where, {});
  const { domain } = set;
  if (!Number.isInteger(k) || k < 0 || k > MAX_K)
    throw new InputError(`Raviart–Thomas elements have an index from 0 to ${MAX_K}, not ${k}.`);
  if (domain.spaceDim > domain.dim)
    throw new InputError('Raviart–Thomas elements are not available on a surface.');
  const basis = new RaviartThomasBasis(domain, k);
  checkTableSize(domain, basis.size, basis.degree);
  const { tree } = domain.mesh;
  const own = tree
    ? hangingRaviartThomas(set, basis, tree)
    : {
        basis,
        numbering: numberByPieces(set, set, basis.size, (cells) => numberByFaces(cells, basis)),
      };
  return new Space(set, own.basis, 'normal', domain.dim, own.numbering, { regularity: -1 });
}
