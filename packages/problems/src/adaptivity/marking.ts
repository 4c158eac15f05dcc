// Which cells are halved for the next grid, and how often.

import { mark, type SmallFeatures } from '@cutfem/assembly';
import { CellData, type CellSet, type Domain, maxLevelOf } from '@cutfem/meshes';
import { Cell } from '@cutfem/quadrature';
import type { Tracker } from './tracker.js';

/** Halving a cell removes about this share of its error, and a step aims at this share of the tolerance. */
const [GAIN, AIM] = [0.75, 0.8];
/** The least and the greatest share of the error that is marked. */
const [LEAST_SHARE, MOST_SHARE] = [0.3, 0.85];
/** A step that has grown the grid by less than this factor goes deeper at once, to save a solve. */
const LEAST_GROWTH = 1.15;
/** A step adds at least this share of the elements, if those hold any of the error. */
const LEAST_STEP = 0.08;
const MAX_ROUNDS = 4;

function halvable(cells: CellSet): CellSet {
  const { domain } = cells;
  const limit = maxLevelOf(domain.mesh);
  return cells.filter(
    (element) => (domain.mesh.tree?.levelOf(domain.cellOf(element)) ?? 0) < limit,
  );
}

/** Halves the cells that `pick` chooses, until it chooses none or the domain has some number of elements. */
export function refinedWhile(
  domain: Domain,
  pick: (domain: Domain) => CellSet,
  most: number,
): Domain {
  for (let refined = domain; ; ) {
    const cells = halvable(pick(refined));
    if (
      cells.elements.length === 0 ||
      refined.elementCount + cells.elements.length * 2 ** domain.dim > most
    )
      return refined;
    refined = refined.refined(cells);
  }
}

/** The elements of a refinement that lie in some cells of the domain that it came from. */
function descendantsOf(cells: CellSet, refined: Domain): CellSet {
  const { domain } = cells;
  const cell = new Cell(domain.mesh.reference);
  const found = new Set<number>();
  for (const element of cells.elements) {
    domain.load(element, cell);
    for (const own of refined.mesh.cellsNear(cell.centre, 1e-3 * cell.size)) found.add(own);
  }
  return refined.active.filter((element) => found.has(refined.cellOf(element)));
}

/**
 * The domain refined for the outputs that are not yet good enough, with at most about `most` elements.
 * It is the same domain if that leaves no room.
 */
export function refinedFor(
  domain: Domain,
  trackers: readonly Tracker[],
  features: SmallFeatures,
  most: number,
): Domain {
  const excess = Math.max(...trackers.map((own) => own.excess));
  const values = new Float64Array(domain.elementCount);
  for (const { shares, excess: own } of trackers) {
    const total = shares.reduce((a, b) => a + b, 0);
    // Every output that is too far off gets some of the step, and not only the worst.
    for (let e = 0; e < values.length && own > 0; e++)
      values[e] += (Math.log(own / AIM) * shares[e]) / total || 0;
  }
  const indicators = new CellData(domain, values);
  const room = (most - domain.elementCount) / (1.3 * (2 ** domain.dim - 1));
  let share = Math.min(MOST_SHARE, Math.max(LEAST_SHARE, (1 - AIM / excess) / GAIN));
  let cells = mark(indicators, share);
  // A solve costs the same however few cells are new.
  const least = Math.min(room, (LEAST_STEP * domain.elementCount) / 2 ** domain.dim);
  while (cells.elements.length < least && share < MOST_SHARE) {
    share += 0.1;
    cells = mark(indicators, share);
  }
  while (cells.elements.length > room && share > LEAST_SHARE / 2) {
    share *= 0.85;
    cells = mark(indicators, share);
  }
  if (cells.elements.length > room) return domain;
  let refined = domain.refined(cells);
  const limit = Math.min(most, LEAST_GROWTH * domain.elementCount + 40 * 2 ** domain.dim);
  const probes = trackers.flatMap(({ at, excess: own }) => (at && own > 0 ? [at] : []));
  for (
    let round = 1;
    round < Math.min(MAX_ROUNDS, Math.log2(excess)) && refined.elementCount < limit;
    round++
  ) {
    // The error of a cell that stands out comes from a point, a surface or a peak in it.
    const [current, small] = [refined, features.all(refined)];
    const atProbes = new Set(probes.map((at) => current.locate(at).element));
    const onSurface = new Set(current.boundaryElements);
    cells = halvable(
      descendantsOf(cells, current).filter(
        (element) => onSurface.has(element) || small.has(element) || atProbes.has(element),
      ),
    );
    if (current.elementCount + cells.elements.length * 2 ** domain.dim > limit) break;
    refined = current.refined(cells);
  }
  return refined;
}
