import type { Cutter, Vector } from '@cutfem/quadrature';
import { probeTolerance } from '../background/mesh.js';
import type { Elements } from './elements.js';

export interface Location {
  readonly element: number;
  readonly reference: Vector;
}

/** Moving a material's surface off a body's face can leave a film that fills less of a cell than this. */
const FILM = 1e-6;

/** The best-filled element of a set at a point of the domain or its boundary. */
export function locate(
  elements: Elements,
  point: readonly number[],
  within: { has(element: number): boolean },
): Location | undefined {
  const { mesh } = elements;
  const tolerance = probeTolerance(mesh);
  const isNear = (cutter: Cutter, radius: number): boolean => {
    const corner = (sign: number): Float64Array =>
      new Float64Array(3).map((_, i) => (i < mesh.dim ? point[i] + sign * radius : 0));
    return cutter.within(corner(-1), corner(1)) !== false;
  };
  const candidates = elements.sides.flatMap(({ cutter }, side) => {
    if (!isNear(cutter, tolerance)) return [];
    // On the interface itself, the first side has the point.
    const preference = isNear(cutter, 0) ? 2 - side / elements.sides.length : 0;
    const near = mesh.cellsNear(point, tolerance).flatMap((index) => elements.within(index, side));
    return near.flatMap((element) => {
      if (!within.has(element)) return [];
      const { cell, cut } = elements.open(element);
      const reference = cell.pullBack(point);
      const outside = Math.max(0, mesh.reference.distanceOutside(reference));
      // Isoparametric cells have measured this distance already, in physical space.
      if (outside * cell.size > 2 * tolerance && !mesh.isoparametric) return [];
      const apart = outside + cut.distanceTo(reference) / cell.size;
      const { volumeFraction } = elements.sharesOf(element);
      const isFilm = elements.materials?.isShifted && volumeFraction < FILM;
      const score = (isFilm ? -1 : preference) + 1e-9 * volumeFraction - apart;
      return [{ element, reference, score }];
    });
  });
  return candidates.length > 0
    ? candidates.reduce((a, b) => (b.score > a.score ? b : a))
    : undefined;
}
