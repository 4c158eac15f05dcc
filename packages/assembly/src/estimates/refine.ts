// Refinement where a condition holds.

import { checkOptions, InputError, NORMAL, PART, variablesOf } from '@cutfem/expressions';
import { type CellSet, type Domain, MAX_TREE_CELLS } from '@cutfem/meshes';
import { Cell } from '@cutfem/quadrature';
import { partition, type Where } from '../language/partition.js';
import type { Data } from '../language/scope.js';

/** The options of {@link refine}. */
export interface RefineOptions {
  /** A condition on the position, or on the boundary's normal and named parts. Default: everywhere. */
  readonly where?: Where;
  /** The longest edge that a cell there may have. */
  readonly size: number;
  /** The names in the condition. */
  readonly data?: Data;
}

/** The cells that hold any of the domain or its boundary where a condition holds, however little. */
function cellsWhere(domain: Domain, among: CellSet, { where, data }: RefineOptions): CellSet {
  const [{ condition }] = partition(domain.boundary, [where], data, { mayBeEmpty: true });
  if (!condition) return among;
  const isOfSurface = variablesOf([condition]).some(
    (input) => input === PART || NORMAL.includes(input),
  );
  const [first, ...rest] = [domain.boundary, ...(isOfSurface ? [] : [domain.interior])].map(
    (measure) => measure.on(among).where(condition).support(),
  );
  return first.union(...rest);
}

function longestEdges(domain: Domain): (element: number) => number {
  const { reference, map } = domain.mesh;
  const cell = new Cell(reference);
  return (element) => {
    domain.load(element, cell);
    const corners = reference.vertices.map(
      (_, v) => map?.jetAt(cell.vertex(v), cell.centre)[0] ?? cell.vertex(v),
    );
    const lengths = corners.flatMap((from, v) =>
      [1, 2, 4]
        .filter((bit) => v & bit)
        .map((bit) => Math.hypot(...from.map((x, i) => x - corners[v - bit][i]))),
    );
    return Math.max(...lengths);
  };
}

/** Halves the cells where a condition holds, until they are no longer than a size. It needs a Cartesian grid. */
export function refine(domain: Domain, options: RefineOptions): Domain {
  checkOptions('refine', options, ['where', 'size', 'data']);
  const { size } = options;
  if (!(size > 0 && size < Infinity))
    throw new InputError(`A cell's size is a positive number, not ${size}.`, { subject: 'size' });
  if (cellsWhere(domain, domain.active, options).elements.length === 0)
    throw new InputError(
      'The condition of a refinement holds nowhere in the domain, or on its boundary.',
      { subject: 'where' },
    );
  for (let refined = domain, before = 0; ; ) {
    const edgeOf = longestEdges(refined);
    const cells = cellsWhere(
      refined,
      refined.active.filter((element) => edgeOf(element) > size * (1 + 1e-9)),
      options,
    );
    const { length: count } = cells.elements;
    if (count === 0) return refined;
    // Once the place is resolved, each level multiplies its cells alike. That shows early where it will end.
    const levels = Math.ceil(Math.log2(edgeOf(cells.elements[0]) / size));
    const needed = before > 200 ? count * (count / before) ** levels : 0;
    if (needed > MAX_TREE_CELLS)
      throw new InputError(
        `The size ${size} needs about ${needed.toPrecision(1)} cells, and the limit is ${MAX_TREE_CELLS}. Give a larger size, or a smaller place.`,
        { subject: 'size' },
      );
    [refined, before] = [refined.refined(cells), count];
  }
}
