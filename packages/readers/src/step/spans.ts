// A trimmed face as faces on single Bézier surfaces. Circular directions become rational arcs, so
// cylinders, cones, spheres and tori stay exact and of low degree.

import {
  type Bezier,
  bandsOf,
  type CurvedPolygon,
  clip,
  type Face,
  fitSurface,
  loopArea,
  Net,
  newJet,
  Outline,
  Patch,
  type Point,
  rectangleOf,
  TRIM_NOISE,
} from '@cutfem/geometry';
import type { Chart } from './chart.js';

/** Of a fit: the lengths that do not matter, and a bound on the coordinates. */
export interface Accuracy {
  readonly noise: number;
  readonly scale: number;
}

/** A stretch of one axis of a chart. `turn` is its angle, or 0 if the axis is no angle. */
class Span {
  constructor(
    readonly from: number,
    readonly to: number,
    private readonly turn: number,
  ) {}

  /** The place at a parameter of its rational arc, and the weight there. */
  at(t: number): { place: number; weight: number } {
    const { from, to, turn } = this;
    const share = turn ? 0.5 + (2 / turn) * Math.atan((2 * t - 1) * Math.tan(turn / 4)) : t;
    return {
      place: from + share * (to - from),
      weight: 1 - 2 * t * (1 - t) * (1 - Math.cos(turn / 2)),
    };
  }

  /** The parameter of its rational arc at a share of its length. */
  parameterAt(share: number): number {
    const { turn } = this;
    return turn ? 0.5 + Math.tan(((share - 0.5) * turn) / 2) / (2 * Math.tan(turn / 4)) : share;
  }

  part(from: number, to: number): Span {
    const length = this.to - this.from;
    return new Span(this.from + from * length, this.from + to * length, (to - from) * this.turn);
  }
}

function spansOf(
  chart: Chart,
  axis: number,
  from: number,
  to: number,
  knots: readonly number[],
  margin: number,
): Span[] {
  if (!chart.isAngle[axis]) {
    const stops = [from, ...knots.filter((knot) => knot > from + margin && knot < to - margin), to];
    return stops.slice(1).map((end, k) => new Span(stops[k], end, 0));
  }
  const turn = (to - from) / chart.stretch[axis];
  const count = Math.ceil(turn / (Math.PI / 2) - 1e-3) || 1;
  const whole = new Span(from, to, turn);
  return Array.from({ length: count }, (_, k) => whole.part(k / count, (k + 1) / count));
}

function netsOver(chart: Chart, u: Span, v: Span, { noise, scale }: Accuracy): Net[] {
  if (chart.isFlat) {
    const corner = (a: number, b: number): number[] => [...chart.at([a, b]), 1];
    return [Net.of([u.from, u.to].map((a) => [corner(a, v.from), corner(a, v.to)]))];
  }
  const sample = (s: number, t: number): number[] => {
    const [a, b] = [u.at(s), v.at(t)];
    return [...chart.at([a.place, b.place]), 1].map((entry) => entry * a.weight * b.weight);
  };
  return fitSurface(sample, noise / 8, scale);
}

/** As a share of a span. */
const TRIM_SLACK = 1e-11;

const jet = newJet();

/** The faces on one cell of the spans. `trim` is in shares of those. */
function facesIn(chart: Chart, u: Span, v: Span, trim: CurvedPolygon, accuracy: Accuracy): Face[] {
  const rectangle = rectangleOf(trim);
  if (rectangle) {
    const [u0, u1, v0, v1] = rectangle;
    return netsOver(chart, u.part(u0, u1), v.part(v0, v1), accuracy).map((surface) => ({
      surface,
    }));
  }
  const nets = netsOver(chart, u, v, accuracy);
  if (chart.isFlat) return [{ surface: nets[0], trim }];
  const whole = nets.length === 1 ? new Patch(nets[0]) : undefined;
  const pointAt = (a: number, b: number): Point => {
    if (!whole) return chart.at([u.from + a * (u.to - u.from), v.from + b * (v.to - v.from)]);
    whole.evaluate(u.parameterAt(a), v.parameterAt(b), jet);
    return jet;
  };
  return bandsOf(trim, TRIM_SLACK)
    .flatMap(({ lower, upper }) => {
      const sample = (s: number, t: number): number[] => {
        const [[a0, b0], [a1, b1]] = [lower.at(s), upper.at(s)];
        const [x, y, z] = pointAt(a0 + t * (a1 - a0), b0 + t * (b1 - b0));
        return [x, y, z, 1];
      };
      return fitSurface(sample, accuracy.noise / 8, accuracy.scale);
    })
    .map((surface) => ({ surface, carrier: whole?.net }));
}

/** `undefined` if the loops do not bound a region. Knots within `margin` of their ends are passed over. */
export function facesWithin(
  chart: Chart,
  loops: readonly (readonly Bezier[])[],
  knots: readonly (readonly number[])[],
  margin: number,
  accuracy: Accuracy,
): Face[] | undefined {
  const outline = new Outline(loops);
  const [a0, b0, a1, b1] = outline.bounds;
  const noise = TRIM_NOISE * Math.max(a1 - a0, b1 - b0, ...outline.bounds.map(Math.abs));
  const faces: Face[] = [];
  let covered = 0;
  for (const u of spansOf(chart, 0, a0, a1, knots[0], margin)) {
    for (const v of spansOf(chart, 1, b0, b1, knots[1], margin)) {
      const corners = [
        [u.from, v.from],
        [u.to, v.from],
        [u.to, v.to],
        [u.from, v.to],
      ];
      const shares = ([a, b]: Point): Point => [
        (a - u.from) / (u.to - u.from),
        (b - v.from) / (v.to - v.from),
      ];
      for (const polygon of clip(outline, corners, noise).polygons) {
        for (const loop of polygon.loops) covered += loopArea(loop);
        const trim = {
          loops: polygon.loops.map((loop) => loop.map((curve) => curve.mapped(shares))),
        };
        faces.push(...facesIn(chart, u, v, trim, accuracy));
      }
    }
  }
  const area = loops.reduce((sum, loop) => sum + loopArea(loop), 0);
  return Math.abs(covered - area) <= 1e-6 * area + margin * (a1 - a0 + b1 - b0) ? faces : undefined;
}
