// Continuous Lagrange elements on a refined grid.

import { type CellSet, edgeBit, faceBit, PointTable, type Tree, wrapped } from '@cutfem/meshes';
import type { ScalarBasis } from './basis.js';
import { type Hanger, Hanging } from './hanging.js';
import type { LagrangeBasis } from './lagrange-basis.js';
import { type Numbering, numberByPieces, supportsOf } from './numbering.js';

function hangerOf({ reference, degree, indices, nodes, factors }: LagrangeBasis): Hanger {
  const axes = [0, 1, 2].slice(0, reference.dim);
  return {
    nodes,
    hangs(i, mask, place) {
      const isOuter = (axis: number): boolean =>
        indices[i][axis] === degree * ((place >> axis) & 1);
      return axes.some(
        (axis) =>
          (mask & faceBit(axis) && isOuter(axis)) ||
          (mask & edgeBit(axis) && axes.toSpliced(axis, 1).every(isOuter)),
      );
    },
    valueAt: (i, _, point) =>
      axes.reduce((product, axis) => {
        const { roots, scale } = factors[axis][indices[i][axis]];
        return roots.reduce((own, root) => own * (point[axis] - root), product * scale);
      }, 1),
  };
}

/** A node is named by its place among those of its level. A vertex belongs to every level, and is named at the finest. */
function numberOnTree(
  { domain, elements }: CellSet,
  { size, degree, indices }: LagrangeBasis,
  hanging: Hanging,
  tree: Tree,
): Numbering {
  const table = new PointTable();
  const elementToNodes = new Int32Array(domain.elementCount * size).fill(-1);
  const isVertex = indices.map((index) => index.every((i) => i % degree === 0));
  for (const element of elements) {
    const cell = domain.cellOf(element);
    const ofParent = hanging.on(element).hanging;
    const [x, y, z] = [0, 1, 2].map((axis) => tree.indexOf(cell, axis));
    for (let i = 0; i < size; i++) {
      const up = Number(ofParent.includes(i));
      const level = tree.levelOf(cell) - up;
      const shift = isVertex[i] ? tree.depth - level : 0;
      elementToNodes[element * size + i] = table.numberOf(
        wrapped(tree.base, 0, degree * (x >> up) + indices[i][0], degree << level) << shift,
        wrapped(tree.base, 1, degree * (y >> up) + indices[i][1], degree << level) << shift,
        wrapped(tree.base, 2, degree * (z >> up) + indices[i][2], degree << level) << shift,
        level + shift,
      );
    }
  }
  return { nodeCount: table.count, elementToNodes };
}

export function hangingLagrange(
  set: CellSet,
  plain: LagrangeBasis,
  tree: Tree,
): { basis: ScalarBasis; numbering: Numbering } {
  const { domain } = set;
  const { size, degree, nodes } = plain;
  const hanging = new Hanging(hangerOf(plain), domain, tree);
  return {
    basis: {
      size,
      degree,
      polynomialDegree: degree,
      nodes,
      variantOf: (element) => hanging.keys[element],
      nodesIn: (element) => hanging.on(element).nodes,
      tabulator: hanging.tabulatorOf(plain),
    },
    numbering: numberByPieces(set, supportsOf(set), size, (cells) =>
      numberOnTree(cells, plain, hanging, tree),
    ),
  };
}
