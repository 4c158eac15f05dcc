// Measures that follow the shape.

import type { CellCut, Rule, Splits, Vector } from '@cutfem/quadrature';
import type { Mesh } from '../background/mesh.js';
import type { Domain } from '../domain/domain.js';
import { groupByShape, Measure } from './measure.js';

/** Rules are graded towards the `singularities`, which are in the mesh's own coordinates. */
export function interiorOf(domain: Domain, singularities: readonly Vector[]): Measure {
  const { mesh } = domain;
  const graded = new Map<number, Vector>();
  // The nearest has a cell that several reach.
  for (const reach of [2, 1, 0].map((cells) => cells * Math.max(...mesh.cellSize))) {
    for (const point of singularities) {
      for (const element of mesh.cellsNear(point, reach).flatMap((cell) => domain.elementsOf(cell)))
        graded.set(element, [point[0], point[1], point[2] ?? 0]);
    }
  }
  const isPlain = (element: number): boolean =>
    domain.isPlain(element) && !(graded.size > 0 && graded.has(element));
  const shapeOf = (element: number): number => (isPlain(element) ? domain.shapeOf(element) : -1);
  const elements = groupByShape(domain.active.elements, shapeOf);
  return new Measure('the interior', {
    domains: [domain],
    hasNormal: false,
    role: 'interior',
    elements: [elements],
    shapeOf: (index) => shapeOf(elements[index]),
    fill(index, { cells: [cell], rule }, { order, cutOrder, splits }) {
      const element = elements[index];
      const focus = graded.size > 0 ? graded.get(element) : undefined;
      if (!domain.isPlain(element))
        domain.cutOf(element, cell).volume(cutOrder, rule, splits, focus);
      else if (splits || focus) domain.allOfSpace.cut(cell).volume(order, rule, splits, focus);
      else cell.addRule(order, rule);
    },
  });
}

/** Adds the parts of the boundary that lie on a cell's faces, walls included. */
export function addFaceParts(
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

export function boundaryOf(domain: Domain, elements: Int32Array): Measure {
  return new Measure('the boundary', {
    domains: [domain],
    hasNormal: true,
    role: 'boundary',
    elements: [elements],
    shapeOf: () => -1,
    fill(index, { cells: [cell], rule }, { cutOrder, splits }) {
      const cut = domain.cutOf(elements[index], cell);
      cut.surface(cutOrder, rule, splits);
      addFaceParts(domain.mesh, domain.cellOf(elements[index]), cut, cutOrder, rule, splits);
    },
  });
}
