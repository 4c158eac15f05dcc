// Measures that follow the shape.

import type { Vector } from '@cutfem/quadrature';
import { UNSHARED } from '../background/mesh.js';
import type { Domain, Measure } from '../domain/types.js';
import { addBoundaryOnFaces } from './boundary-on-faces.js';
import { groupByKey, SiteMeasure } from './measure.js';

/** Rules are graded towards the `singularities`, which are in the mesh's own coordinates. */
export function interiorOf(domain: Domain, singularities: readonly Vector[]): Measure {
  const { mesh } = domain;
  const graded = new Map<number, Vector>();
  // Smaller radii come last, so a cell near several singular points is graded towards the nearest.
  for (const reach of [2, 1, 0].map((cells) => cells * Math.max(...mesh.cellSize))) {
    for (const point of singularities) {
      for (const element of mesh.cellsNear(point, reach).flatMap((cell) => domain.elementsOf(cell)))
        graded.set(element, [point[0], point[1], point[2] ?? 0]);
    }
  }
  const isPlain = (element: number): boolean =>
    domain.isPlain(element) && !(graded.size > 0 && graded.has(element));
  const ruleKeyOf = (element: number): number =>
    isPlain(element) ? domain.cellKeyOf(element) : UNSHARED;
  const elements = groupByKey(domain.active.elements, ruleKeyOf);
  return new SiteMeasure('the interior', {
    domains: [domain],
    hasNormal: false,
    role: 'interior',
    elements: [elements],
    ruleKeyOf: (index) => ruleKeyOf(elements[index]),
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

export function boundaryOf(domain: Domain, elements: Int32Array): Measure {
  return new SiteMeasure('the boundary', {
    domains: [domain],
    hasNormal: true,
    role: 'boundary',
    elements: [elements],
    ruleKeyOf: () => UNSHARED,
    fill(index, { cells: [cell], rule }, { cutOrder, splits }) {
      const cut = domain.cutOf(elements[index], cell);
      cut.surface(cutOrder, rule, splits);
      addBoundaryOnFaces(domain.mesh, domain.cellOf(elements[index]), cut, cutOrder, rule, splits);
    },
  });
}
