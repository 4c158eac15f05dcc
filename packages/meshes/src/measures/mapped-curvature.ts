// Takes the curvature of a surface from a mapped grid's coordinates ξ to physical space.
//
// Let φ(ξ) be the distance from the surface in the grid, so that its gradient is the grid's normal
// and its Hessian is the grid's shape operator S. With x = F(ξ) and aʲ = ∇ξⱼ, the physical gradient
// is g = Σ mⱼ aʲ for the grid's normal m, and the physical Hessian is Σ (Sⱼₖ − g·∂ⱼ∂ₖF) aʲ⊗aᵏ. The
// shape operator is the tangential part of that, divided by |g|.

import { type GridMap, space } from '@cutfem/geometry';
import { type Cell, mapPoint, type Rule, type Vector } from '@cutfem/quadrature';

const { along, cross, dot, length, unit } = space;

/** Replaces a rule's curvatures by the physical ones. Its normals must still be the grid's. */
export function mapCurvatures(map: GridMap, rule: Rule, { frame, centre }: Cell): void {
  const { curvatures } = rule;
  if (!curvatures) return;
  const { dim, spaceDim } = map;
  const axes = Array.from({ length: dim }, (_, j) => j);
  const pairs = axes.flatMap((j) => axes.map((k) => [j, k]));
  const tabulate = map.tabulator(pairs);
  const values = new Float64Array(pairs.length * spaceDim);
  for (let q = 0; q < rule.count; q++) {
    const point = mapPoint(frame, Array.from(rule.points.subarray(3 * q, 3 * q + 3)));
    const [, a, b, third] = map.jetAt(point, centre);
    // In 2D, the unit normal of the plane or of the mapped surface completes the frame.
    const c = third ?? unit(cross(a, b));
    const volume = dot(cross(a, b), c);
    const duals = [cross(b, c), cross(c, a), cross(a, b)].map((own) => own.map((x) => x / volume));
    const g = axes.reduce<Vector>(
      (sum, j) => along(sum, rule.normals[3 * q + j], duals[j]),
      [0, 0, 0],
    );
    const n = unit(g);
    const tangents = duals.map((own) => along(own, -dot(own, n), n));
    tabulate(
      point.map((x) => Float64Array.of(x)),
      centre,
      1,
      values,
      1,
    );
    const operator = new Array<number>(9).fill(0);
    for (const [pair, [j, k]] of pairs.entries()) {
      const second = [0, 1, 2].map((i) => (i < spaceDim ? values[pair * spaceDim + i] : 0));
      const bend = (curvatures[9 * q + 3 * j + k] - dot(g, second)) / length(g);
      // On a mapped surface n stays tangent, so it also turns towards that surface's own normal.
      const twist = dim === 2 ? dot(c, second) * dot(duals[j], n) : 0;
      for (let entry = 0; entry < 9; entry++) {
        const row = Math.floor(entry / 3);
        operator[entry] += (bend * tangents[j][row] + twist * c[row]) * tangents[k][entry % 3];
      }
    }
    curvatures.set(operator, 9 * q);
  }
}
