// On a mapped grid, cells and their rules are made in the grid's coordinates. This takes the weights
// and the normals of a rule to physical space.

import {
  apply,
  COORDINATES,
  div,
  mul,
  NORMAL,
  ONE,
  partial,
  type Scalar,
  square,
  sub,
  substitute,
  sum,
  variable,
  ZERO,
} from '@cutfem/expressions';
import { entryOf, type GridMap, space, type Zone } from '@cutfem/geometry';
import { type Cell, type Rule, Splits } from '@cutfem/quadrature';
import { mapCurvatures } from './mapped-curvature.js';

const CHUNK = 128;

export class RuleMapping {
  private readonly tabulate: ReturnType<GridMap['tabulator']>;
  private readonly points = [0, 1, 2].map(() => new Float64Array(CHUNK));
  private readonly jets = new Float64Array(12 * CHUNK);
  private readonly pulledBack = new Map<Splits, Map<Zone, Splits>>();

  constructor(
    private readonly map: GridMap,
    private readonly hasNormal: boolean,
  ) {
    this.tabulate = map.tabulator(map.firstDerivatives.slice(1));
  }

  apply(rule: Rule, cell: Cell): void {
    const { frame, centre } = cell;
    const { points, jets, map } = this;
    mapCurvatures(map, rule, cell);
    const { dim, spaceDim } = map;
    const [a, b, c] = [0, 1, 2].map(() => [0, 0, 0]);
    const columns = [a, b, c];
    for (let first = 0; first < rule.count; first += CHUNK) {
      const count = Math.min(CHUNK, rule.count - first);
      toGrid(frame, rule.points, first, count, points);
      this.tabulate(points, centre, count, jets, CHUNK);
      for (let q = 0; q < count; q++) {
        for (let j = 0; j < dim; j++)
          for (let i = 0; i < spaceDim; i++) columns[j][i] = jets[(j * spaceDim + i) * CHUNK + q];
        const across = space.cross(a, b);
        const area = dim === 2 ? Math.hypot(across[0], across[1], across[2]) : 0;
        // In 2D the Jacobian has two columns, and the unit normal of the mapped surface serves as
        // the third.
        for (let i = 0; i < 3 && dim === 2; i++) c[i] = across[i] / area;
        const volume = dim === 2 ? area : space.dot(across, c);
        const at = first + q;
        if (!this.hasNormal) {
          rule.weights[at] *= Math.abs(volume);
          continue;
        }
        // Nanson's formula: n dS = det(J) J⁻ᵀ N dS₀, for the grid's normal N.
        const [x, y, z] = rule.normals.subarray(3 * at, 3 * at + 3);
        const normal = space.along(
          space.along(
            across.map((own) => z * own),
            x,
            space.cross(b, c),
          ),
          y,
          space.cross(c, a),
        );
        const size = Math.hypot(...normal) * Math.sign(volume);
        rule.weights[at] *= Math.abs(size) || 0;
        rule.setNormal(at, normal[0] / size, normal[1] / size, normal[2] / size, rule.parts[at]);
      }
    }
    // At a graded corner, or on a side that the map collapses, there is no normal.
    if (this.hasNormal) rule.retain((q) => rule.weights[q] !== 0);
  }

  /** The same splits, written in the grid's coordinates with the map's formula on one cell. */
  splitsIn(given: Splits, cell: Cell): Splits {
    const { conditions } = given;
    const zone = this.map.zoneAt(cell.centre);
    const byZone = entryOf(this.pulledBack, given, () => new Map<Zone, Splits>());
    return entryOf(
      byZone,
      zone,
      () =>
        new Splits(conditions, {
          leaf: (own) => zone.pull(own),
          formula: (own) => substitute(zone.substitute(own), normalsOf(zone, this.map.dim)),
        }),
    );
  }
}

/** Writes the grid's coordinates of some of a rule's points, one array for each axis. */
export function toGrid(
  frame: readonly number[],
  points: Float64Array,
  first: number,
  count: number,
  out: readonly Float64Array[],
): void {
  for (let i = 0; i < 3; i++) {
    const own = out[i];
    const origin = frame[i];
    const a = frame[3 + i];
    const b = frame[6 + i];
    const c = frame[9 + i];
    for (let q = 0, at = 3 * first; q < count; q++, at += 3)
      own[q] = origin + a * points[at] + b * points[at + 1] + c * points[at + 2];
  }
}

/** The physical normal, as formulas of the grid's coordinates and of its normal. */
function normalsOf({ graph }: Zone, dim: number): Map<string, Scalar> {
  const cross = (p: Scalar[], q: Scalar[]): Scalar[] =>
    [0, 1, 2].map((i) =>
      sub(mul(p[(i + 1) % 3], q[(i + 2) % 3]), mul(p[(i + 2) % 3], q[(i + 1) % 3])),
    );
  const dot = (p: Scalar[], q: Scalar[]): Scalar => sum(p.map((own, i) => mul(own, q[i])));
  const [a, b, third] = COORDINATES.map((x) => [0, 1, 2].map((i) => partial(graph[i] ?? ZERO, x)));
  const c = dim === 3 ? third : graph.length === 3 ? cross(a, b) : [ZERO, ZERO, ONE];
  const rows = [cross(b, c), cross(c, a), cross(a, b)].slice(0, dim);
  const volume = dot(cross(a, b), c);
  const normal = [0, 1, 2].map((i) =>
    div(sum(rows.map((row, j) => mul(row[i], variable(NORMAL[j])))), volume),
  );
  const length = apply('sqrt', sum(normal.map(square)));
  return new Map(NORMAL.map(({ key }, i) => [key, div(normal[i], length)]));
}
