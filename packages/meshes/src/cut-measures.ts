// Measures that follow the shape.

import type { CellCut, Rule, Splits, Vector } from '@cutfem/quadrature';
import type { Domain } from './domain.js';
import { groupByShape, Measure } from './measure.js';
import type { Mesh } from './mesh.js';

export function interiorOf(domain: Domain, singularity?: Vector): Measure {
  const graded = new Set<number>();
  if (singularity) {
    const reach = 2 * Math.max(...domain.mesh.cellSize);
    for (const cell of domain.mesh.cellsNear(singularity, reach))
      graded.add(domain.elementOf(cell));
  }
  const isPlain = (element: number): boolean =>
    !domain.isCut(element) && !(singularity && graded.has(element));
  const shapeOf = (element: number): number => (isPlain(element) ? domain.shapeOf(element) : -1);
  const elements = groupByShape(domain.active.elements, shapeOf);
  const point = singularity && [0, 1, 2].map((i) => singularity[i] ?? 0);
  return new Measure('the interior', {
    domains: [domain],
    hasNormal: false,
    elements: [elements],
    shapeOf: (index) => shapeOf(elements[index]),
    fill(index, { cells: [cell], rule }, { order, cutOrder, splits }) {
      const element = elements[index];
      const focus = graded.has(element) ? point : undefined;
      if (domain.isCut(element)) domain.cutOf(element, cell).volume(cutOrder, rule, splits, focus);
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
    elements: [elements],
    shapeOf: () => -1,
    fill(index, { cells: [cell], rule }, { cutOrder, splits }) {
      const cut = domain.cutOf(elements[index], cell);
      cut.surface(cutOrder, rule, splits);
      addFaceParts(domain.mesh, domain.cellOf(elements[index]), cut, cutOrder, rule, splits);
    },
  });
}

/** Where it runs along a face, the far side of an interface is the next cell. */
export function interfaceOf(domain: Domain, other: Domain): Measure {
  const { mesh } = domain;
  const sites: { element: number; across: number; face: number }[] = [];
  for (const element of domain.boundary.parts.elements[0]) {
    const cell = domain.cellOf(element);
    const beyond = [cell, ...mesh.reference.faces.map((_, face) => mesh.neighbour(cell, face))];
    for (const [k, next] of beyond.entries()) {
      const across = next < 0 ? -1 : other.elementOf(next);
      if (across >= 0 && (k > 0 || domain.isCut(element)))
        sites.push({ element, across, face: k - 1 });
    }
  }
  const candidates = (list: typeof sites): Measure =>
    new Measure('the interface', {
      domains: [domain, other],
      hasNormal: true,
      elements: [
        Int32Array.from(list, (site) => site.element),
        Int32Array.from(list, (site) => site.across),
      ],
      shapeOf: () => -1,
      fill(index, { cells: [cell], rule }, { cutOrder, splits }) {
        const { element, face } = list[index];
        const cut = domain.cutOf(element, cell);
        if (face < 0) cut.surface(cutOrder, rule, splits);
        else cut.face(face, false, cutOrder, rule, splits);
      },
    });
  const read = candidates(sites).reader(0);
  return candidates(sites.filter((_, index) => read(index).rule.count > 0));
}
