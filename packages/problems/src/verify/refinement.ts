// The grids on which an audit measures orders.

import { checkedGrid, domainOf } from '../analyses/run.js';
import { atLevel, checkedLevels } from '../convergence/converge.js';
import type { Problem } from '../model/problem.js';
import { checkOrders, MANUFACTURED, type RefinementRow } from './orders.js';
import { Trial } from './trial.js';

export interface Refinement {
  readonly first: Trial;
  readonly finest: Trial;
  readonly rows: readonly RefinementRow[];
}

/**
 * In 2D and in 3D: the fewest cells along the longest side, and the factor from one grid to the
 * next.
 */
const DEFAULTS = [
  { cells: 12, factor: 2 },
  { cells: 6, factor: 1.5 },
];
/**
 * The coarsest grid is refined to about this many elements, so that a slender shape is resolved.
 */
const FEWEST_ELEMENTS = 100;
/**
 * It is also refined towards this many cut cells, squared in 3D, so that a small hole can leave
 * slivers.
 */
const FEWEST_CUT = 8;
const GRIDS = 3;
/**
 * Orders are low until the problem is resolved, so finer grids are added while they stay low, up to
 * these limits.
 */
const MOST_GRIDS = 5;
const MOST_UNKNOWNS = 150_000;

export function isRefinable({ mesh }: Problem): boolean {
  return !(mesh.fixed || mesh.knots);
}

function coarsestLevel(problem: Problem): number {
  const dim = problem.mesh.box.length;
  const { cells } = DEFAULTS[dim - 2];
  const own = atLevel(problem, cells);
  const { elementCount, cutCells } = domainOf(own, checkedGrid(own));
  const cut = cutCells.elements.length;
  const forVolume = (FEWEST_ELEMENTS / elementCount) ** (1 / dim);
  const forBoundary = cut > 0 ? Math.min(FEWEST_CUT ** (dim - 1) / cut, 4) ** (1 / (dim - 1)) : 1;
  return Math.ceil(cells * Math.max(1, forVolume, forBoundary));
}

/** Solves for a manufactured solution on the given grids, or on grids that suit the problem. */
export async function refine(
  problem: Problem,
  cells: readonly number[] | undefined,
  onProgress?: (message: string) => void,
): Promise<Refinement> {
  const rows: RefinementRow[] = [];
  const addGrid = async (level: number, first?: Trial): Promise<Trial> => {
    onProgress?.(`solving on ${level} cells`);
    const trial = new Trial(
      isRefinable(problem) ? atLevel(problem, level) : problem,
      first?.extent,
    );
    rows.push({ cells: level, dofs: trial.form.size, ...(await trial.solveManufactured()) });
    return trial;
  };
  if (!cells && !isRefinable(problem)) {
    const only = await addGrid(
      problem.mesh.fixed?.cellCount ?? Math.max(...(problem.mesh.cells ?? [])),
    );
    return { first: only, finest: only, rows };
  }
  const [coarsest, ...finer] = cells ? checkedLevels(problem, cells) : [coarsestLevel(problem)];
  const first = await addGrid(coarsest);
  let finest = first;
  for (const level of finer) finest = await addGrid(level, first);
  const dim = problem.mesh.box.length;
  const { factor } = DEFAULTS[dim - 2];
  const mayImprove = (): boolean =>
    rows.length < MOST_GRIDS &&
    finest.form.size * factor ** dim < MOST_UNKNOWNS &&
    rows.every(({ errors }) => errors) &&
    checkOrders(first, rows, MANUFACTURED).status === 'fault';
  while (!cells && (rows.length < GRIDS || mayImprove()))
    finest = await addGrid(Math.round(coarsest * factor ** rows.length), first);
  return { first, finest, rows };
}
