import {
  COORDINATES,
  expectScalar,
  formula,
  InputError,
  type Scalar,
  substitute,
} from '@cutfem/expressions';
import type { Point } from '../shape.js';
import { GridMap } from './grid-map.js';

export class FormulaMap extends GridMap {}

function graphsOf(texts: readonly string[], dim: number): Scalar[] {
  return texts.map((text) => expectScalar(formula(String(text), { dim }), 'a coordinate of a map'));
}

/** The map with a formula for each coordinate, in which x, y and z are those of the grid. */
export function formulaMap(texts: readonly string[]): GridMap {
  if (!Array.isArray(texts) || ![2, 3].includes(texts.length))
    throw new InputError('A map is a list of two or three formulas.');
  return new FormulaMap(texts.length, graphsOf(texts, texts.length));
}

/** A surface whose plane of parameters is itself the image of the grid. */
export class ComposedChart extends GridMap {
  override readonly corners: readonly Point[];

  constructor(
    chart: GridMap,
    private readonly inner: GridMap,
  ) {
    const values = new Map(inner.graph.map((own, i) => [COORDINATES[i].key, own]));
    super(
      2,
      chart.graph.map((own) => substitute(own, values)),
    );
    this.corners = inner.corners;
    if (chart.knots || inner.knots || inner.dim !== 2 || inner.spaceDim !== 2)
      throw new InputError(
        'A surface follows another map only if both are formulas, and that one is of the plane.',
      );
  }

  override get ofShapes(): GridMap {
    return this.inner;
  }
}

/**
 * A surface in space, by three formulas of its parameters x and y. Shapes and probes are given in
 * that plane, which `inner` may map the grid to.
 */
export function surfaceMap(texts: readonly string[], inner?: GridMap): GridMap {
  if (!Array.isArray(texts) || texts.length !== 3)
    throw new InputError('A surface is a list of three formulas.');
  const chart = new FormulaMap(2, graphsOf(texts, 2));
  return inner ? new ComposedChart(chart, inner) : chart;
}
