import { errorNorms, type Field, type Norms, type Value } from '@cutfem/assembly';
import { cut, type Domain } from '@cutfem/meshes';
import type { RuleOptions } from '@cutfem/quadrature';
import type { Plot } from '@cutfem/reports';
import { atLeast, type Check, within } from '../checks.js';
import { groupBy, seriesBy } from '../rows.js';
import { fittedSlope } from '../statistics.js';

/** How far an observed order may fall short. */
export const SLACK = 0.3;
/** Errors below this are mostly rounding. */
export const ROUNDING = 1e-13;

export const TRIMMED = { method: 'trimmed-iga', family: 'bspline' } as const;

/** A degree and a grid. `h` is the cell size over the side of the box. */
export interface Run {
  readonly p: number;
  readonly cells: number;
  readonly h: number;
}

/** Null where a grid is only measured. */
export type Errors = Readonly<Record<keyof Norms, number | null>>;

export function sweep(degrees: readonly number[], grids: (p: number) => readonly number[]): Run[] {
  return degrees.flatMap((p) => grids(p).map((cells) => ({ p, cells, h: 1 / cells })));
}

/** Tiles of the space's degree, with the paper's points: p + 1, one more from degree 4, and two at 6. */
export function tilesFor(p: number): RuleOptions {
  return { name: 'reparam-tiles', degree: p, points: p + 1 + Number(p >= 4) + Number(p >= 6) };
}

/** The same fitted domain with as many points as an order needs, since p + 1 would understate an error. */
export function forErrors({ mesh, shape, rule }: Domain, tolerance?: number): Domain {
  return cut(mesh, shape, { rule: rule && { ...rule.options, points: undefined }, tolerance });
}

export function errorsOf(u: Field, exact: Value, tolerance?: number): Norms {
  return errorNorms(u, exact, { over: forErrors(u.space.domain, tolerance).interior });
}

/** The order between the two finest grids on which a quantity is above a floor. */
export function lastOrder<R extends Run>(rows: readonly R[], name: keyof R, floor = 0): number {
  return fittedSlope(rows.filter((row) => Number(row[name]) > floor).slice(-2), 'h', name);
}

/** `floor` is that of the L² error. A gradient's is ten times as high. */
export function optimalOrders(rows: readonly (Run & Errors)[], floor = ROUNDING): Check[] {
  return groupBy(rows, 'p').flatMap(([p, own]) => [
    atLeast(`p = ${p}: H1 order`, lastOrder(own, 'h1', 10 * floor), p - SLACK),
    atLeast(`p = ${p}: L2 order`, lastOrder(own, 'l2', floor), p + 1 - SLACK),
  ]);
}

/** Evenly spaced nodes make a Newton–Cotes rule, which gains an order at even degrees. */
export function oddEven(p: number): number {
  return p % 2 === 1 ? p + 1 : p + 2;
}

/** A measure's error depends on how a grid happens to cut, so its order is fitted over many. */
export const MANY_GRIDS = [8, 9, 10, 11, 12, 13, 14, 15, 16, 18, 20, 24, 28, 32, 48, 64, 96, 128];

export function oddEvenOrders<R extends Run>(rows: readonly R[], name: keyof R & string): Check[] {
  return groupBy(rows, 'p').map(([p, all]) => {
    const own = all.filter((row) => Number(row[name]) > ROUNDING);
    const order = fittedSlope(own, 'h', name);
    return within(`p = ${p}: order of the ${name}`, order, oddEven(p), { absolute: SLACK });
  });
}

/** One curve for each degree, of the rows that have a positive value. */
export function byDegree<R extends Run>(
  title: string,
  rows: readonly R[],
  name: keyof R,
  yLabel: string,
  slopes: number[] = [],
): Plot {
  const own = rows.filter((row) => Number(row[name]) > 0);
  return { title, xLabel: 'h / L', yLabel, series: seriesBy(own, 'h', name, 'p'), slopes };
}
