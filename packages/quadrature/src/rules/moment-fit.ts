// Few points, all inside the region, with weights that match the exact moments from Green's theorem.

import { formatPoint, InputError } from '@cutfem/expressions';
import { type Bounds, Outline } from '@cutfem/geometry';
import { greenSpectralPe } from './green.js';
import type { CellPolygon, NamedRule, RuleRequest } from './named-rule.js';
import { positiveCells } from './positive-cells.js';
import { dot, sparseFit, subtractFrom } from './sparse-fit.js';

/** The work grows as the sixth power of the order. */
const MAX_FITTED_ORDER = 30;
const MAX_TABLE = 2 ** 26;

interface Node {
  readonly x: number;
  readonly y: number;
  readonly weight: number;
}

function nodesOf(rule: NamedRule, polygon: CellPolygon, request: RuleRequest): Node[] {
  const nodes: Node[] = [];
  rule.planar?.(polygon, request, ([x, y], weight) => nodes.push({ x, y, weight }));
  return nodes;
}

function transposed(rows: readonly Float64Array[]): Float64Array[] {
  const table = new Float64Array(rows.length * rows[0].length);
  for (const [i, row] of rows.entries()) {
    for (let j = 0; j < row.length; j++) table[j * rows.length + i] = row[j];
  }
  return Array.from(rows[0], (_, j) => table.subarray(j * rows.length, (j + 1) * rows.length));
}

function chebyshev(t: number, order: number): number[] {
  const values = [1, t];
  for (let k = 2; k <= order; k++) values.push(2 * t * values[k - 1] - values[k - 2]);
  return values;
}

/** The products of a box's Chebyshev polynomials, up to a total degree. */
class MomentBasis {
  readonly size: number;

  constructor(
    private readonly box: Bounds,
    private readonly order: number,
  ) {
    this.size = ((order + 1) * (order + 2)) / 2;
  }

  at({ x, y }: Node, factor = 1): Float64Array {
    const { box, order } = this;
    const across = chebyshev((2 * (x - box[0])) / (box[2] - box[0]) - 1, order);
    const up = chebyshev((2 * (y - box[1])) / (box[3] - box[1]) - 1, order);
    const values = new Float64Array(this.size);
    for (let i = 0, k = 0; i <= order; i++) {
      for (let j = 0; i + j <= order; j++) values[k++] = factor * across[i] * up[j];
    }
    return values;
  }

  /** What a rule lacks of some moments. */
  shortfall(moments: Float64Array, nodes: readonly Node[]): Float64Array {
    const rest = moments.slice();
    for (const node of nodes) subtractFrom(rest, node.weight, this.at(node));
    return rest;
  }
}

/**
 * Makes the equations `rows · z = lacks` orthonormal, by Gram–Schmidt with pivoting. On a thin
 * region many depend on the others, and go; a lack within `noise` is taken as none, since dividing
 * it by a small pivot would swamp the weights.
 */
function orthonormalise(
  rows: readonly Float64Array[],
  lacks: Float64Array,
  noise: number,
): { row: Float64Array; lack: number }[] {
  const pending = rows.map((row, k) => ({ row, lack: lacks[k] }));
  const done: typeof pending = [];
  const eliminate = (own: (typeof done)[0], unit: (typeof done)[0]): void => {
    const share = dot(own.row, unit.row);
    subtractFrom(own.row, share, unit.row);
    own.lack -= share * unit.lack;
  };
  const least = 1e-14 * Math.sqrt(dot(rows[0], rows[0]));
  while (pending.length > 0) {
    const squares = pending.map(({ row }) => dot(row, row));
    const [pivot] = pending.splice(squares.indexOf(Math.max(...squares)), 1);
    for (const unit of done) eliminate(pivot, unit);
    const length = Math.sqrt(dot(pivot.row, pivot.row));
    if (!(length > least)) break;
    const lack = Math.abs(pivot.lack) > noise ? pivot.lack / length : 0;
    const unit = { row: pivot.row.map((entry) => entry / length), lack };
    done.push(unit);
    for (const own of pending) eliminate(own, unit);
  }
  return done;
}

/** Some of the candidates, with new weights. The unknowns are the weights over the roots of the old ones. */
function fitted(
  candidates: readonly Node[],
  basis: MomentBasis,
  moments: Float64Array,
  noise: number,
  isNonNegative: boolean,
): Node[] {
  const roots = Float64Array.from(candidates, ({ weight }) => Math.sqrt(weight));
  const rows = transposed(candidates.map((node, i) => basis.at(node, roots[i])));
  const equations = orthonormalise(rows, basis.shortfall(moments, candidates), noise);
  const columns = transposed(equations.map(({ row }) => row));
  const target = Float64Array.from(equations, ({ row, lack }) => dot(row, roots) + lack);
  return Array.from(sparseFit(columns, target, isNonNegative), ([i, value]) => ({
    ...candidates[i],
    weight: value * roots[i],
  }));
}

export const greenMomentFit: NamedRule = {
  name: 'green-moment-fit',
  settings: { weights: { words: ['signed', 'non-negative'] } },

  planar({ loops }, request, add) {
    const { order } = request;
    const { name, points, weights } = request.options;
    if (order > MAX_FITTED_ORDER)
      throw new InputError(`${name} fits orders up to ${MAX_FITTED_ORDER}, not ${order}.`);
    const polygon = { loops, exact: { loops } };
    const box = new Outline(loops).bounds;
    const size = Math.hypot(box[2] - box[0], box[3] - box[1]);
    const basis = new MomentBasis(box, order);
    // The points of a positive rule lie inside, and make sure that a non-negative fit exists.
    // At twice the order they also tell all of the polynomials apart.
    const candidates = nodesOf(positiveCells, polygon, {
      ...request,
      order: 2 * order + 2,
      options: { name, points },
    }).filter(({ weight }) => weight > 0);
    if (candidates.length * basis.size > MAX_TABLE) {
      throw new InputError(
        `${name} has ${candidates.length} points to choose from for ${basis.size} moments, which is too many for memory. Use more cells or a lower order.`,
      );
    }

    const exact = nodesOf(greenSpectralPe, polygon, { ...request, options: { name } });
    const moments = basis.shortfall(new Float64Array(basis.size), exact).map((value) => -value);
    // The second term is the area by which rounding moves the boundary.
    const noise =
      1e-13 * exact.reduce((sum, { weight }) => sum + Math.abs(weight), 0) +
      4 * request.noise * size;
    const nodes =
      candidates.length > 0
        ? fitted(candidates, basis, moments, noise, weights === 'non-negative')
        : [];
    if (!basis.shortfall(moments, nodes).every((lack) => Math.abs(lack) <= 1e3 * noise)) {
      throw new InputError(
        `${name} cannot match the moments of order ${order} near ${formatPoint(loops[0][0].start)} with ${candidates.length} points to choose from. Raise its "points", or leave them out.`,
      );
    }
    for (const { x, y, weight } of nodes) add([x, y], weight);
  },
};
