// Green's theorem with a numerical antiderivative (Gunderman, Weiss and Evans, "Spectral mesh-free
// quadrature for planar regions bounded by rational parametric curves"):
// ∫ f = −Σ ∫ A(c(s)) x′(s) ds, where A(x, y) is the integral of f(x, ·) from a floor up to y.

import type { Bezier, CurvedPolygon } from '@cutfem/geometry';
import { newCurveJet } from '@cutfem/geometry';
import { gentleParts, pointsFor } from '../curves/curve-tiles.js';
import { gaussRule, type LineRule } from '../gauss.js';
import type { AddPoint, NamedRule, RuleRequest } from './named-rule.js';
import { rationalFejer } from './rational-fejer.js';

/** A curve, with the rule for its parameter. */
type Stretch = readonly [Bezier, LineRule];

function addColumns(
  { loops }: CurvedPolygon,
  stretchesOf: (edge: Bezier) => Stretch[],
  upward: LineRule,
  { options }: RuleRequest,
  add: AddPoint,
): void {
  const edges = loops.flat();
  const floor = edges.reduce((lowest, { bounds }) => Math.min(lowest, bounds[1]), Infinity);
  // An upright edge has x′ = 0, and one along the floor has A = 0.
  const counts = ({ bounds: [x0, , x1, y1] }: Bezier): boolean =>
    options.count === 'a-priori' || (x1 > x0 && y1 > floor);
  const jet = newCurveJet();
  for (const [curve, along] of edges.filter(counts).flatMap(stretchesOf)) {
    for (let q = 0; q < along.points.length; q++) {
      curve.evaluate(along.points[q], jet);
      const [x, height] = [jet[0], jet[1] - floor];
      const weight = -along.weights[q] * jet[2] * height;
      for (let k = 0; k < upward.points.length; k++)
        add([x, floor + upward.points[k] * height], weight * upward.weights[k]);
    }
  }
}

function isPolynomial({ w }: Bezier): boolean {
  return w.every((weight) => weight === w[0]);
}

/** Along a polynomial curve of degree m, A·x′ has degree m(order + 2) − 1. */
function exactCount({ degree }: Bezier, order: number): number {
  return Math.ceil((degree * (order + 2)) / 2);
}

/** Gauss rules that reach rounding: on a curve's nearly straight parts, unless an exact one is shorter. */
function gaussStretches(edge: Bezier, order: number): Stretch[] {
  const parts = gentleParts(edge).map(
    ({ curve, bend }): Stretch => [curve, gaussRule(pointsFor(Math.ceil((order + 2) / 2), bend))],
  );
  const total = parts.reduce((sum, [, { points }]) => sum + points.length, 0);
  const exact = exactCount(edge, order);
  return isPolynomial(edge) && exact <= total ? [[edge, gaussRule(exact)]] : parts;
}

const SETTINGS = { count: { words: ['fewest', 'a-priori'] } };

export const greenSpectral: NamedRule = {
  name: 'green-spectral',
  settings: SETTINGS,

  planar(polygon, request, add) {
    const { order } = request;
    const { points } = request.options;
    const stretchesOf = (edge: Bezier): Stretch[] =>
      points ? [[edge, gaussRule(points)]] : gaussStretches(edge, order);
    addColumns(polygon, stretchesOf, gaussRule(points ?? Math.ceil((order + 1) / 2)), request, add);
  },
};

/** Exact to its order on rational curves. `points` only ever adds nodes to those that this needs. */
export const greenSpectralPe: NamedRule = {
  name: 'green-spectral-pe',
  settings: SETTINGS,

  planar(polygon, request, add) {
    const { order } = request;
    const { points = 1, count } = request.options;
    // A has each of the curve's poles order + 1 times, and x′ has it twice.
    const power = order + 3;
    const ruleOn = (edge: Bezier): LineRule =>
      isPolynomial(edge) && count !== 'a-priori'
        ? gaussRule(Math.max(points, exactCount(edge, order)))
        : rationalFejer(edge.w, power, Math.max(points, edge.degree * power + 1));
    const upward = gaussRule(Math.max(points, Math.ceil((order + 1) / 2)));
    addColumns(polygon, (edge) => [[edge, ruleOn(edge)]], upward, request, add);
  },
};
