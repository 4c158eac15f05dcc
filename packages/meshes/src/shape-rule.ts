import { InputError } from '@cutfem/expressions';
import type { Shape } from '@cutfem/geometry';
import type { RuleOptions } from '@cutfem/quadrature';
import { cut } from './domain.js';
import { grid } from './grid.js';
import type { Measure } from './measure.js';

/** A quadrature rule in physical space. */
export interface PointRule {
  readonly points: number[][];
  readonly weights: number[];
}

/** All the points and weights of a measure's rule of an order. */
export function pointsOf(measure: Measure, order: number): PointRule {
  const read = measure.reader(order);
  const found: PointRule = { points: [], weights: [] };
  for (let index = 0; index < measure.count; index++) {
    const site = read(index);
    for (let q = 0; q < site.rule.count; q++) {
      found.points.push(site.position(q).slice(0, measure.domain.dim));
      found.weights.push(site.rule.weights[q]);
    }
  }
  return found;
}

/** A rule of a total degree on the whole of a shape that is known by its boundary, with no grid. */
export function shapeRule(shape: Shape, order: number, rule?: string | RuleOptions): PointRule {
  if (!shape.box) throw new InputError(`A ${shape.kind} has no rule without a grid: use cut(…).`);
  const box = shape.box.map(([low, high]) => [low - (high - low) / 16, high + (high - low) / 16]);
  return pointsOf(cut(grid({ box, cells: 1 }), shape, { rule, split: false }).interior, order);
}
