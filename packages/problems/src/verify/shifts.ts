// Grids that cut one domain in many ways. The walls stay and the inner planes move, so the domain
// and its conditions are the same on all.

import type { Domain } from '@cutfem/meshes';
import type { Problem } from '../parse.js';

/** In cells, how deep inside the boundary a vertex is put. */
const SLIVER_DEPTHS = [1e-2, 1e-6, 1e-4, 1e-8];
/** Of Roberts's sequence, which spreads any number of points evenly. */
const STEPS = [0.8191725134, 0.6710436067, 0.5497004779];

const centred = (shift: number): number => shift - Math.round(shift);

/** The problem with its inner planes moved by some fraction of a cell along each axis, at most a half. */
export function shifted(problem: Problem, shift: readonly number[]): Problem {
  const { box, cells = [] } = problem.mesh;
  const knots = box.map(([low, high], axis) => {
    const inner = Array.from(
      { length: cells[axis] - 1 },
      (_, k) => low + ((k + 1 + shift[axis]) * (high - low)) / cells[axis],
    );
    return [low, ...inner, high];
  });
  return { ...problem, mesh: { ...problem.mesh, knots } };
}

/** Points of the surfaces that cut cells, in cells from the grid's corner, with their normals. */
function cutPoints(
  { mesh: { box, cells = [] } }: Problem,
  domain: Domain,
): { place: number[]; normal: number[] }[] {
  const measures = [
    domain.boundary.on(domain.cutCells),
    ...(domain.divider ? [domain.interface] : []),
  ];
  const points = measures.flatMap((measure) => {
    const read = measure.reader(1);
    return Array.from({ length: measure.count }, (_, index) => {
      const site = read(index);
      if (site.rule.count === 0) return [];
      const point = site.gridPosition(0);
      const place = box.map(
        ([low, high], axis) => ((point[axis] - low) * cells[axis]) / (high - low),
      );
      return [{ place, normal: Array.from(site.rule.normals.subarray(0, box.length)) }];
    }).flat();
  });
  // No plane that moves can reach the others.
  return points.filter(({ place }) =>
    place.every((own, axis) => own > 0.5 && own < cells[axis] - 0.5),
  );
}

/** Two in five put a vertex just inside the boundary, which leaves slivers beyond it. */
export function chooseShifts(problem: Problem, domain: Domain, count: number): number[][] {
  const points = cutPoints(problem, domain);
  const slivers = points.length > 0 ? Math.ceil(0.4 * count) : 0;
  return Array.from({ length: count }, (_, k) => {
    if (k >= slivers)
      return problem.mesh.box.map((_, axis) => centred((k - slivers) * STEPS[axis]));
    const { place, normal } = points[Math.floor((((k + 1) * STEPS[0]) % 1) * points.length)];
    return place.map((own, axis) =>
      centred(own - SLIVER_DEPTHS[k % SLIVER_DEPTHS.length] * normal[axis]),
    );
  });
}
