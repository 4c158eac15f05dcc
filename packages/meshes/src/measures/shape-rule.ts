import { InputError } from '@cutfem/expressions';
import { type Shape, Solid } from '@cutfem/geometry';
import { Cell, type IntegrationCell, type RuleOptions } from '@cutfem/quadrature';
import { grid } from '../background/grid.js';
import { cut } from '../domain/domain.js';
import type { Domain, Measure } from '../domain/types.js';

/** A quadrature rule in physical space. */
export interface PointRule {
  /** Two or three coordinates each. */
  readonly points: number[][];
  /** One for each point. Some rules have negative ones. */
  readonly weights: number[];
}

/** All the points and weights of a measure's rule of an order. */
export function measureRule(measure: Measure, order: number): PointRule {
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

/** The shape as a domain in a single cell, which is larger than its box on every side. */
function wholeShape(shape: Shape, rule?: string | RuleOptions): Domain {
  if (!shape.box) throw new InputError(`A ${shape.kind} has no rule without a grid: use cut(…).`);
  const box = shape.box.map(([low, high]) => [low - (high - low) / 16, high + (high - low) / 16]);
  return cut(grid({ box, cells: 1 }), shape, { rule, split: false });
}

/** A rule of a total degree on the whole of a shape that is known by its boundary, with no grid. */
export function shapeRule(shape: Shape, order: number, rule?: string | RuleOptions): PointRule {
  return measureRule(wholeShape(shape, rule).interior, order);
}

/** The cells into which a domain's rule divides its cut cells. Its shape must be a solid. */
export function integrationCells(domain: Domain): IntegrationCell[] {
  if (!(domain.shape instanceof Solid)) {
    throw new InputError(
      `Integration cells are listed only for a solid, not for a ${domain.shape?.kind ?? 'box'}.`,
    );
  }
  const rule = domain.rule?.rule;
  if (rule && !rule.solid)
    throw new InputError(`The rule "${rule.name}" does not divide a solid into cells.`);
  return Array.from(domain.cutCells.elements).flatMap((element) => {
    const cell = new Cell(domain.mesh.reference);
    domain.load(element, cell);
    return domain.cutOf(element, cell).cells?.() ?? [];
  });
}

/** The cells into which a rule divides the whole of a solid, with no grid. */
export function shapeCells(shape: Shape, rule?: string | RuleOptions): IntegrationCell[] {
  return integrationCells(wholeShape(shape, rule));
}
