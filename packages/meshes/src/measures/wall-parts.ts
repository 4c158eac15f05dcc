// The named parts of a mesh's walls. They are numbered after those of the shape.

import type { Shape } from '@cutfem/geometry';
import type { Rule } from '@cutfem/quadrature';
import type { Mesh } from '../background/mesh.js';
import type { Domain } from '../domain/types.js';
import type { PartNames } from './condition.js';

/** The named parts of the boundary of a shape within a mesh. */
export function partsOf(mesh: Mesh | undefined, shape: Shape | undefined): PartNames {
  return [...(shape?.parts ?? []), ...(mesh?.wallParts?.names ?? [])];
}

/** Gives the points of a surface's rule that lie on an element's named walls their parts. */
export function nameWallPoints(domain: Domain, element: number, rule: Rule): void {
  const { wallParts, reference } = domain.mesh;
  const first = domain.shape?.parts?.length ?? 0;
  const { points, parts } = rule;
  for (const [face, { frame, normal }] of reference.faces.entries()) {
    const part = wallParts?.partOf(domain.cellOf(element), face) ?? -1;
    for (let q = 0; q < rule.count && part >= 0; q++) {
      const height = normal.reduce((sum, n, i) => sum + n * (points[3 * q + i] - frame[i]), 0);
      if (parts[q] < 0 && Math.abs(height) < 1e-14) parts[q] = first + part;
    }
  }
}
