// Shifted grids, which cut one domain in many ways. Only the inner planes move and the walls stay,
// so the domain and its conditions are the same on all of them.

import type { Domain } from '@cutfem/meshes';
import { checkedGrid, domainOf } from '../analyses/run.js';
import { atLevel } from '../convergence/converge.js';
import type { Problem } from '../model/problem.js';
import type { RefinementRow } from './orders.js';
import { isRefinable } from './refinement.js';
import type { Trial } from './trial.js';

/** The grid to shift, and by how much. There are no offsets if it cannot be shifted, or would cut nothing. */
export interface ShiftPlan {
  readonly problem: Problem;
  /** The cells along its longest side, before any padding. */
  readonly level: number;
  readonly offsets: readonly number[][];
}

/**
 * A point of the boundary or the interface. `place` is measured in cells from the grid's corner.
 */
interface SurfacePoint {
  readonly place: readonly number[];
  readonly normal: readonly number[];
}

/** How far inside the boundary a vertex is placed, in cells. */
const SLIVER_DEPTHS = [1e-2, 1e-6, 1e-4, 1e-8];
/**
 * The increments of Roberts's low-discrepancy sequence in 3D, which spreads any number of points
 * evenly.
 */
const STEPS = [0.8191725134, 0.6710436067, 0.5497004779];
/** A grid that is shifted has at most this many times the unknowns of the coarsest. */
const MAX_GROWTH = 16;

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

/**
 * Adds a layer of cells round a box that was fitted to the shape. Its margin is otherwise too thin
 * for an inner plane to cross the shape's outermost sides.
 */
function padded(problem: Problem): Problem {
  const { box, cells = [], around, map } = problem.mesh;
  if (!around || map) return problem;
  const wider = box.map(([low, high], axis) => {
    const size = (high - low) / cells[axis];
    return [low - size, high + size];
  });
  const more = cells.map((count) => count + 2);
  return { ...problem, mesh: { ...problem.mesh, box: wider, cells: more, around: undefined } };
}

/** Points of the boundary and the interface that a moving plane can reach. They may lie on a plane already. */
function reachablePoints({ mesh: { box, cells = [] } }: Problem, domain: Domain): SurfacePoint[] {
  const measures = [domain.boundary, ...(domain.hasInterface ? [domain.interface] : [])];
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
  return points.filter(({ place }) =>
    place.every((own, axis) => own > 0.5 && own < cells[axis] - 0.5),
  );
}

/**
 * Chooses the shifts. Two in five put a vertex just inside the boundary, so that the cells beyond
 * it hold only slivers. The others are spread evenly.
 */
function chooseShifts(
  problem: Problem,
  points: readonly SurfacePoint[],
  count: number,
): number[][] {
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

/** Takes the coarsest of an audit's grids on which shifts can leave slivers, or else the coarsest of all. */
export function planShifts(
  problem: Problem,
  first: Trial,
  grids: readonly RefinementRow[],
  count: number,
): ShiftPlan {
  const unshifted = { problem: first.problem, level: grids[0].cells, offsets: [] };
  if (!isRefinable(problem) || problem.mesh.map?.knots || problem.mesh.grading) return unshifted;
  for (const { cells: level, dofs } of grids) {
    if (dofs > MAX_GROWTH * grids[0].dofs) break;
    const own = padded(atLevel(problem, level));
    const points = reachablePoints(own, domainOf(own, checkedGrid(own)));
    if (points.length > 0)
      return { problem: own, level, offsets: chooseShifts(own, points, count) };
  }
  const { cutCells, hasInterface, cracks } = first.domain;
  const isCut = cutCells.elements.length > 0 || hasInterface || cracks;
  return isCut ? { ...unshifted, offsets: chooseShifts(first.problem, [], count) } : unshifted;
}
