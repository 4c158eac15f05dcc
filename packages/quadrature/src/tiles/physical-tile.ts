// On a mapped grid: a tile that is polynomial in physical space, seen from the grid's coordinates.

import { formatPoint, InputError } from '@cutfem/expressions';
import { type GridMap, interpolateEvenly, space } from '@cutfem/geometry';
import type { Cell } from '../cell.js';
import type { Vector } from '../frame.js';
import { positionOn, type Tile, type TilePoint } from './tile.js';

const UP: Vector = [0, 0, 1];
const MAX_STEPS = 20;

/** The Bernstein coefficients of a tensor interpolant, from its values with the last index fastest. */
function interpolateTensor(values: number[], degree: number, dim: number): number[] {
  const count = degree + 1;
  for (let axis = 0, stride = 1; axis < dim; axis++, stride *= count) {
    for (let first = 0; first < values.length; first++) {
      if (Math.floor(first / stride) % count !== 0) continue;
      const line = Array.from({ length: count }, (_, j) => values[first + j * stride]);
      for (const [j, own] of interpolateEvenly(line).entries()) values[first + j * stride] = own;
    }
  }
  return values;
}

/** Fixes a tensor polynomial's first variable, by de Casteljau's algorithm: the rest, and its derivative. */
function fixFirst(c: readonly number[], degree: number, t: number): [number[], number[]] {
  const stride = c.length / (degree + 1);
  const work = c.slice();
  for (let left = degree; left > 1; left--)
    for (let k = 0; k < left * stride; k++) work[k] += t * (work[k + stride] - work[k]);
  const steps = work.slice(0, stride).map((own, k) => work[k + stride] - own);
  return [steps.map((step, k) => work[k] + t * step), steps.map((step) => degree * step)];
}

/** A tensor polynomial's value, and then its derivatives. */
function jetOf(c: number[], degree: number, parameters: readonly number[]): number[] {
  let jet = [c];
  for (const t of parameters) {
    const fixed = jet.map((own) => fixFirst(own, degree, t));
    jet = [...fixed.map(([value]) => value), fixed[0][1]];
  }
  return jet.flat();
}

/** It meets the image of a tile at evenly spaced parameters. Each evaluation inverts the map. */
export class PhysicalTile implements Tile {
  readonly dim: number;
  readonly part: number | undefined;
  /** For each physical coordinate. */
  private readonly coefficients: number[][];
  /** It names the span of the map, whose formula holds even where the tile leaves the cell. */
  private readonly centre: Vector;

  constructor(
    private readonly tile: Tile,
    private readonly degree: number,
    private readonly map: GridMap,
    private readonly cell: Cell,
  ) {
    const { dim } = tile;
    this.dim = dim;
    this.part = tile.part;
    this.centre = cell.centre;
    const count = degree + 1;
    const nodes = Array.from({ length: count ** dim }, (_, k) => {
      const steps = [0, 1, 2].map((axis) =>
        axis < dim ? Math.floor(k / count ** (dim - 1 - axis)) % count : 0,
      );
      const parameters = steps.map((step) => step / degree);
      return map.jetAt(positionOn(tile, parameters), this.centre)[0];
    });
    this.coefficients = [0, 1, 2].map((i) => {
      const values = nodes.map((node) => node[i]);
      return interpolateTensor(values, degree, dim);
    });
  }

  /** It is curved even where the given tile is straight. */
  counts(order: number): number[] {
    return this.tile.counts(order).map((count) => count + Math.ceil(this.degree / 2));
  }

  evaluate(a: number, b: number, c: number, out: TilePoint): void {
    const { dim, degree } = this;
    const jets = this.coefficients.map((own) => jetOf(own, degree, [a, b, c].slice(0, dim)));
    const [target, ...tangents] = jets[0].map((_, k) => jets.map((jet) => jet[k]));
    this.tile.evaluate(a, b, c, out);
    const [before, turnBefore] = [out.density, turnOf(out.jet, dim)];
    const { point, rows } = this.invert(target, out.jet.slice(0, 3));
    const columns = tangents.map((tangent) => rows.map((row) => space.dot(row, tangent)));
    out.jet.fill(0);
    for (const [k, entry] of [point, ...columns].flat().entries()) out.jet[k] = entry;
    if (dim === this.map.dim) {
      // The given tile says which orientation counts as positive.
      out.density = Math.sign(before * turnBefore) * turnOf(out.jet, dim);
      return;
    }
    const normal = space.cross(columns[0], columns[1] ?? UP);
    out.density = space.length(normal);
    for (let i = 0; i < 3; i++) out.normal[i] = normal[i] / out.density || 0;
  }

  /** Newton's method: the point with this image, and the rows of the inverse Jacobian there. */
  private invert(target: Vector, start: Vector): { point: Vector; rows: Vector[] } {
    let point = start;
    for (let i = 0, isClose = false; i < MAX_STEPS; i++) {
      const [x, a, b, c = UP] = this.map.jetAt(point, this.centre);
      const turn = space.dot(space.cross(a, b), c);
      const rows = [space.cross(b, c), space.cross(c, a), space.cross(a, b)].map((row) =>
        row.map((entry) => entry / turn),
      );
      if (isClose) return { point, rows };
      const step = rows.map((row) => space.dot(row, space.minus(target, x)));
      point = space.along(point, 1, step);
      // Convergence is quadratic, so a step this small leaves only rounding.
      isClose = space.length(step) < 1e-8 * this.cell.size;
    }
    throw new InputError(
      `A tile reaches ${formatPoint(target, this.map.dim)}, where the map has no inverse nearby. ` +
        'Use more cells, or the rule "reparam-tiles".',
    );
  }
}

/** The Jacobian of a volume tile, from its jet. */
function turnOf(jet: readonly number[], dim: number): number {
  return space.dot(space.cross(jet.slice(3, 6), jet.slice(6, 9)), dim === 3 ? jet.slice(9) : UP);
}
