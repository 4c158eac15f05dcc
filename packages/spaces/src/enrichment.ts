// Enrichment: a space's own functions, and given ones, each whole or times the hats of some vertices.

import {
  add,
  COORDINATES,
  compileKernel,
  formatPoint,
  InputError,
  type Kernel,
  mul,
  ONE,
  type Scalar,
  spatialDerivative,
  sub,
  sum,
  type Variable,
  variable,
  ZERO,
} from '@cutfem/expressions';
import { type CellSet, toGrid } from '@cutfem/meshes';
import { Cell, type ReferenceCell, type Vector } from '@cutfem/quadrature';
import type { Arena } from '@cutfem/solvers';
import type { Derivative, ScalarBasis, Tabulator } from './basis.js';
import { Space } from './space.js';

/** Functions of position, and where they enter. */
export interface GraphEnrichment {
  readonly functions: readonly Scalar[];
  /** Each is one unknown on these cells; or with `vertices`, one at each vertex that it accepts. */
  readonly cells: CellSet;
  readonly vertices?: (point: Vector) => boolean;
}

/** One enrichment's functions on an element, whole or at one of its vertices. */
interface Use {
  readonly enrichment: number;
  readonly vertex: number | undefined;
  readonly firstNode: number;
}

/**
 * Of the largest coordinate. The two cells of a face round a point differently, and where a function
 * jumps they would take different branches. Moved by this, both are on one side.
 */
const SHIFT: Vector = [3.1e-14, 5.3e-14, 4.3e-14];

/** A hat is a product of affine factors. These are their values at the origin, and their slopes. */
const FACTORS: readonly Variable[][] = [0, 1, 2].map((j) =>
  [0, 1, 2, 3].map((i) => ({ key: `hat ${j} ${i}`, derivative: () => ZERO })),
);

/** About the cell's first vertex, so that a cell far from the origin loses no digits. */
const ORIGIN: readonly Variable[] = [0, 1, 2].map((i) => ({
  key: `origin ${i}`,
  derivative: () => ZERO,
}));

function hatOn({ dim, simplex }: ReferenceCell): Scalar {
  const offsets = COORDINATES.slice(0, dim).map((x, i) => sub(variable(x), variable(ORIGIN[i])));
  return FACTORS.slice(0, simplex ? 1 : dim)
    .map(([value, ...slopes]) =>
      add(variable(value), sum(offsets.map((x, i) => mul(variable(slopes[i]), x)))),
    )
    .reduce((a, b) => mul(a, b));
}

/** The values of `FACTORS` for a vertex. */
function factorsAt({ reference, inverse }: Cell, vertex: number): number[] {
  const slopeOf = (j: number): number[] => Array.from(inverse.subarray(3 * j, 3 * j + 3));
  if (reference.simplex) {
    const all = [0, 1, 2].map(
      (i) => -inverse[i] - inverse[3 + i] - (reference.dim === 3 ? inverse[6 + i] : 0),
    );
    return vertex === 0 ? [1, ...all] : [0, ...slopeOf(vertex - 1)];
  }
  return [0, 1, 2].flatMap((j) =>
    (vertex >> j) & 1 ? [0, ...slopeOf(j)] : [1, ...slopeOf(j).map((s) => -s)],
  );
}

class EnrichedTabulator implements Tabulator {
  private readonly kernels: Kernel[];
  private readonly data: Float64Array[];
  private readonly values: Float64Array;

  constructor(
    private readonly inner: Tabulator,
    private readonly basis: {
      base: number;
      size: number;
      shift: Vector;
      uses: ReadonlyMap<number, readonly Use[]>;
    },
    private readonly functions: readonly (readonly Scalar[])[],
    private readonly target: { arena: Arena; tables: readonly number[]; capacity: number },
    derivatives: readonly Derivative[],
  ) {
    const inputs = [
      ...COORDINATES.map((input) => ({ variable: input, uniform: false })),
      ...[...ORIGIN, ...FACTORS.flat()].map((input) => ({ variable: input, uniform: true })),
    ];
    const { capacity } = target;
    this.data = inputs.map(({ uniform }) => new Float64Array(uniform ? 1 : capacity));
    this.kernels = functions.map((own) =>
      compileKernel(
        derivatives.flatMap((axes) =>
          own.map((f) => axes.reduce((own, axis) => spatialDerivative(own, axis), f)),
        ),
        inputs,
      ),
    );
    const most = Math.max(...functions.map(({ length }) => length));
    this.values = new Float64Array(capacity * most * derivatives.length);
  }

  tabulate(
    element: number,
    cell: Cell,
    shape: number,
    points: Float64Array,
    first: number,
    count: number,
    ld: number,
  ): void {
    const { basis, data, values } = this;
    const { arena, tables, capacity } = this.target;
    this.inner.tabulate(element, cell, shape, points, first, count, ld);
    const { doubles } = arena;
    for (const table of tables)
      doubles.fill(0, table / 8 + basis.base * ld, table / 8 + basis.size * ld);
    const uses = basis.uses.get(element);
    if (!uses) return;
    toGrid(cell.frame, points, first, count, data);
    for (const [i, shift] of basis.shift.entries())
      for (let q = 0; q < count; q++) data[i][q] += shift;
    let row = basis.base;
    for (const { enrichment, vertex } of uses) {
      const uniform = vertex === undefined ? [] : [...cell.vertex(0), ...factorsAt(cell, vertex)];
      for (const [k, value] of uniform.entries()) data[3 + k][0] = value;
      this.kernels[enrichment](count, data, values, capacity);
      const { length } = this.functions[enrichment];
      for (const [d, table] of tables.entries()) {
        for (let i = 0; i < length; i++) {
          const from = (d * length + i) * capacity;
          const to = table / 8 + (row + i) * ld;
          for (let q = 0; q < count; q++) {
            doubles[to + q] = values[from + q];
            if (!Number.isFinite(values[from + q])) throw this.notFinite(q, cell);
          }
        }
      }
      row += length;
    }
  }

  private notFinite(q: number, { reference }: Cell): InputError {
    const place = formatPoint(this.data.slice(0, reference.dim).map((axis) => axis[q]));
    return new InputError(`An enrichment, or a derivative of one, is NaN or infinite at ${place}.`);
  }
}

/** Numbers the new nodes after the space's own, and lists where each lies. One that is whole lies nowhere. */
function numberUses(
  space: Space,
  enrichments: readonly GraphEnrichment[],
): { uses: Map<number, Use[]>; places: Vector[] } {
  const { domain } = space;
  const { reference } = domain.mesh;
  const cell = new Cell(reference);
  const numbers = new Int32Array(reference.vertices.length);
  const uses = new Map<number, Use[]>();
  const places: Vector[] = [];
  for (const [enrichment, { functions, cells, vertices }] of enrichments.entries()) {
    const firstNodes = new Map<number, number>();
    const use = (element: number, vertex: number | undefined): void => {
      const key = vertex === undefined ? -1 : numbers[vertex];
      const firstNode = firstNodes.get(key) ?? space.nodeCount + places.length;
      const place =
        vertex === undefined ? [Number.NaN, Number.NaN, Number.NaN] : cell.vertex(vertex);
      if (!firstNodes.has(key)) places.push(...functions.map(() => place));
      firstNodes.set(key, firstNode);
      uses.set(element, [...(uses.get(element) ?? []), { enrichment, vertex, firstNode }]);
    };
    for (const element of cells.elements.filter((own) => space.set.has(own))) {
      if (!vertices) use(element, undefined);
      domain.load(element, cell);
      domain.mesh.verticesOf(domain.cellOf(element), numbers);
      for (const v of numbers.keys())
        if (vertices?.(cell.vertex(v).slice(0, domain.dim))) use(element, v);
    }
    if (firstNodes.size === 0)
      throw new InputError(`Enrichment ${enrichment} has no cell or vertex.`);
  }
  return { uses, places };
}

/** @internal Use `enriched`. */
export function enrichedByGraphs(space: Space, enrichments: readonly GraphEnrichment[]): Space {
  const { set, domain, basis: base, components, continuity, constraints, regularity } = space;
  if (base.components || base.extension || base.enrichment || continuity === 'global')
    throw new InputError(
      'Only a space of scalar polynomials or splines can be enriched, and only once.',
    );
  if (domain.mesh.map)
    throw new InputError('Enrichment needs a mesh that is neither mapped nor curved.');
  if (domain.mesh.tree && enrichments.some(({ vertices }) => vertices))
    throw new InputError(
      'Enrichment by vertices needs a grid that is not refined locally, since a hat would jump there.',
    );
  const { uses, places } = numberUses(space, enrichments);
  const nodesOf = (own: readonly Use[] = []): number[] =>
    own.flatMap(({ enrichment, firstNode }) =>
      enrichments[enrichment].functions.map((_, k) => firstNode + k),
    );
  const size =
    base.size + [...uses.values()].reduce((most, own) => Math.max(most, nodesOf(own).length), 0);

  // Every element has as many functions as the richest. Its spare ones are zero, and repeat a node.
  const elementToNodes = new Int32Array(domain.elementCount * size).fill(-1);
  for (const element of set.elements) {
    const own = space.nodesOf(element);
    elementToNodes.fill(own[0], element * size, (element + 1) * size);
    elementToNodes.set([...own, ...nodesOf(uses.get(element))], element * size);
  }
  const shift = SHIFT.map((share) => share * Math.max(...domain.mesh.extent));
  const hat = hatOn(domain.mesh.reference);
  const functions = enrichments.map((own) =>
    own.functions.map((f) => mul(own.vertices ? hat : ONE, f)),
  );
  const added: Pick<ScalarBasis, 'size' | 'enrichment' | 'variantOf' | 'tabulator'> = {
    size,
    enrichment: { of: base, places },
    variantOf: (element) => (uses.has(element) ? -2 - element : (base.variantOf?.(element) ?? 0)),
    tabulator(arena, derivatives, tables, capacity) {
      const inner = base.tabulator(arena, derivatives, tables, capacity);
      const sizes = { base: base.size, size, shift, uses };
      return new EnrichedTabulator(
        inner,
        sizes,
        functions,
        { arena, tables, capacity },
        derivatives,
      );
    },
  };
  const basis: ScalarBasis = { degree: base.degree, nodes: base.nodes, ...added };
  const numbering = { nodeCount: space.nodeCount + places.length, elementToNodes };
  return new Space(set, basis, continuity, components, numbering, {
    constraints,
    regularity,
    unenriched: space,
  });
}
