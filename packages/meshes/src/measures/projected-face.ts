// A rule on the part of a face that a cut reaches, made from its volume and surface rules by the
// divergence theorem.
//
// Let π project the cell on the face, and let λ rise from 0 to 1 on the way there. In a box, π runs
// along an axis; in a simplex, along the rays from the opposite vertex. Take the field
// F = λᵏ f(π(x)) r(x), where r is the step from λ = 0 to x. It is tangent to the other faces or zero
// on them, and div F = (m + k) λᵏ f(π(x)), with m = 1 in a box and m = d in a simplex. So the
// integral of f over the face is (∫ div F − ∫ F·n over the surface)/H, where H is the cell's height.
// In a simplex, k is the degree of f, which makes λᵏ f(π(x)) a polynomial; in a box, k = 0 will do.

import { space } from '@cutfem/geometry';
import {
  type Cell,
  type CellCut,
  MAX_ORDER,
  mapPoint,
  Rule,
  type Vector,
} from '@cutfem/quadrature';

/** Appends points and weights that are exact to a total degree. Some weights are negative. */
export function addProjectedFaceRule(
  cut: CellCut,
  cell: Cell,
  face: number,
  order: number,
  out: Rule,
): void {
  const { reference } = cell;
  const { simplex, dim } = reference;
  const { frame, normal, vertices } = reference.faces[face];
  const opposite = reference.vertices.find((_, v) => !vertices.includes(v)) as Vector;
  const rise = space.dot(normal, space.minus(frame, opposite));
  const [power, spread] = simplex ? [order, dim + order] : [0, 1];
  const height =
    ((simplex ? dim : 1) * cell.volume) / (cell.faceGeometry(face).scale * reference.base.volume);
  const rule = new Rule();
  const degree = Math.min(order + 1, MAX_ORDER);
  cut.volume(degree, rule);
  const inVolume = rule.count;
  cut.surface(degree, rule);
  for (let q = 0; q < rule.count; q++) {
    const point = Array.from(rule.points.subarray(3 * q, 3 * q + 3));
    const share = space.dot(normal, space.minus(point, opposite)) / rise;
    if (!(share > 0)) continue;
    const start = simplex ? opposite : space.along(point, -share * rise, normal);
    const step = space.minus(mapPoint(cell.frame, point), mapPoint(cell.frame, start));
    const flux =
      q < inVolume ? spread : -space.dot(step, Array.from(rule.normals.subarray(3 * q, 3 * q + 3)));
    const [a, b, c] = space.along(start, 1 / share, space.minus(point, start));
    out.push(reference.identity, a, b, c, (rule.weights[q] * flux * share ** power) / height);
  }
}
