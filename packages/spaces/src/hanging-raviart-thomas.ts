// Raviart–Thomas elements on a refined grid. A face that hangs has the normal component of the coarser one.

import { type CellSet, faceBit, PointTable, type Tree, wrapped } from '@cutfem/meshes';
import type { VectorBasis } from './basis.js';
import { type Hanger, Hanging } from './hanging.js';
import { type Numbering, numberByPieces } from './numbering.js';
import type { RaviartThomasBasis } from './raviart-thomas-basis.js';

/** `faceOf` gives each function's face, or −1. On a face the normal component is Lagrange's polynomial through its nodes. */
function hangerOf({ nodes }: RaviartThomasBasis, faceOf: readonly number[], dim: number): Hanger {
  return {
    nodes,
    hangs(i, mask, place) {
      const axis = faceOf[i] >> 1;
      return axis >= 0 && (mask & faceBit(axis)) > 0 && (faceOf[i] & 1) === ((place >> axis) & 1);
    },
    valueAt(i, j, point) {
      if (faceOf[i] !== faceOf[j]) return 0;
      let value = 1;
      for (let axis = 0; axis < dim; axis++) {
        const stations = new Set(
          nodes.filter((_, k) => faceOf[k] === faceOf[i]).map((node) => node[axis]),
        );
        for (const t of stations)
          if (t !== nodes[i][axis]) value *= (point[axis] - t) / (nodes[i][axis] - t);
      }
      return value;
    },
  };
}

/** A function is named by the middle of its face or its cell, and by its rank there. */
function numberOnTree(
  { domain, elements }: CellSet,
  { nodes, size }: RaviartThomasBasis,
  faceOf: readonly number[],
  hanging: Hanging,
  tree: Tree,
): Numbering {
  const table = new PointTable();
  const elementToNodes = new Int32Array(domain.elementCount * size).fill(-1);
  const precedes = (j: number, i: number): boolean =>
    faceOf[j] === faceOf[i] &&
    (nodes[j].map((t, axis) => t - nodes[i][axis]).find(Boolean) ?? 0) < 0;
  const ranks = nodes.map((_, i) =>
    faceOf[i] < 0 ? i : nodes.filter((__, j) => precedes(j, i)).length,
  );
  for (const element of elements) {
    const cell = domain.cellOf(element);
    for (let i = 0; i < size; i++) {
      const up = Number(hanging.on(element).hanging.includes(i));
      const [a, b, c] = [0, 1, 2].map((axis) =>
        wrapped(
          tree.base,
          axis,
          2 * (tree.indexOf(cell, axis) >> up) +
            (axis === faceOf[i] >> 1 ? 2 * (faceOf[i] & 1) : 1),
          2 << (tree.levelOf(cell) - up),
        ),
      );
      elementToNodes[element * size + i] = table.numberOf(
        a,
        b,
        c,
        (tree.levelOf(cell) - up) * size + ranks[i],
      );
    }
  }
  return { nodeCount: table.count, elementToNodes };
}

export function hangingRaviartThomas(
  set: CellSet,
  plain: RaviartThomasBasis,
  tree: Tree,
): { basis: VectorBasis; numbering: Numbering } {
  const { domain } = set;
  const { size, degree, nodes, transform } = plain;
  const faceOf = nodes.map((_, i) =>
    domain.mesh.reference.faces.findIndex((__, face) => plain.functionsOn(face).includes(i)),
  );
  const hanging = new Hanging(hangerOf(plain, faceOf, domain.dim), domain, tree);
  return {
    basis: {
      size,
      degree,
      nodes,
      transform,
      components: plain.components.map(({ start, functions }) => ({
        start,
        functions: { size, tabulator: hanging.tabulatorOf(functions) },
      })),
      variantOf: (element) => hanging.keys[element],
      nodesIn: (element) => hanging.on(element).nodes,
      directionsOf: (element) => plain.directionsOf(element),
      functionsOn: (face) => plain.functionsOn(face),
    },
    numbering: numberByPieces(set, set, size, (cells) =>
      numberOnTree(cells, plain, faceOf, hanging, tree),
    ),
  };
}
