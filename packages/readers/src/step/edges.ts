// An edge as curves in the chart of one of its faces.

import { Bezier, distance, fitCurve, type Point, segment, space } from '@cutfem/geometry';
import type { BRepAdaptor_Curve, TopoDS_Edge, TopoDS_Face } from 'replicad-opencascadejs';
import { type Chart, coordinatesOf } from './chart.js';
import type { Kernel } from './kernel.js';

const STATIONS = [0, 0.07, 0.19, 0.33, 0.47, 0.61, 0.74, 0.9, 1];

/** A conic whose parameter is an angle, or an affine image of one, in rational pieces. */
function conicPieces(at: (t: number) => Point, from: number, to: number): Bezier[] {
  const count = Math.ceil(Math.abs(to - from) / (Math.PI / 2) - 1e-6) || 1;
  const step = (to - from) / count;
  const weight = Math.cos(step / 2);
  return Array.from({ length: count }, (_, k) => {
    const [start, middle, end] = [0, 0.5, 1].map((share) => at(from + (k + share) * step));
    const corner = middle.map((x, i) => ((1 + weight) * x - (start[i] + end[i]) / 2) / weight);
    return Bezier.through([start, corner, end], [1, weight, 1]);
  });
}

export class Edge {
  /** How far its curve in space lies from the face. */
  readonly slack: number = 0;
  readonly isPole: boolean;
  private readonly range: readonly [number, number];
  private readonly inSpace: BRepAdaptor_Curve | undefined;
  private readonly at: (t: number) => Point;
  private readonly samples: readonly Point[];

  /** `face` is taken in its surface's own sense. Lengths within `noise` do not matter. */
  constructor(
    private readonly kernel: Kernel,
    private readonly edge: TopoDS_Edge,
    face: TopoDS_Face,
    private readonly chart: Chart,
    noise: number,
  ) {
    const curve = new kernel.BRepAdaptor_Curve2d(edge, face);
    const [place, point] = [new kernel.gp_Pnt2d(), new kernel.gp_Pnt()];
    const stored = (t: number): Point => {
      curve.D0(t, place);
      return chart.fromParameters(place.X(), place.Y());
    };
    const [from, to] = [curve.FirstParameter(), curve.LastParameter()];
    const stations = STATIONS.map((share) => from + share * (to - from));
    this.range = [from, to];
    this.at = stored;
    this.samples = stations.map(stored);
    this.isPole = kernel.BRep_Tool.Degenerated(edge);
    if (this.isPole) return;

    const inSpace = new kernel.BRepAdaptor_Curve(edge);
    this.inSpace = inSpace;
    const target = (t: number): Point => {
      inSpace.D0(t, point);
      return coordinatesOf(point);
    };
    const slackOf = (samples: readonly Point[]): number =>
      Math.max(...samples.map((sample, k) => space.gap(chart.at(sample), target(stations[k]))));
    this.slack = slackOf(this.samples);
    if (this.slack <= noise) return;
    // The stored curve is a rough one. Both faces of the edge follow the curve in space instead.
    const nearest = stations.map((t) => chart.nearest(target(t), stored(t)));
    if (!nearest.every((own) => own !== undefined)) return;
    this.at = (t) => chart.nearest(target(t), stored(t)) ?? stored(t);
    this.samples = nearest;
    this.slack = slackOf(nearest);
  }

  /** About its middle, in space. */
  get middle(): Point {
    return this.chart.at(this.samples[4]);
  }

  /** With the face on their left, each within a tolerance of the edge. */
  curves(tolerance: number): Bezier[] {
    const forward = this.forward(tolerance);
    const isReversed = this.edge.Orientation() === this.kernel.TopAbs_Orientation.TopAbs_REVERSED;
    return isReversed ? forward.map((curve) => curve.reversed()).reverse() : forward;
  }

  private forward(tolerance: number): Bezier[] {
    const { samples, at, range, inSpace } = this;
    const [start, end] = [samples[0], samples[samples.length - 1]];
    const isStraight = (points: readonly Point[]): boolean =>
      Bezier.through(points).bulge <= tolerance;
    if (isStraight(samples) && distance(start, end) > tolerance) {
      const knots = this.knots();
      const between = knots.slice(1).map((knot, k) => at((knot + knots[k]) / 2));
      if (between.every((point) => isStraight([start, point, end]))) return [segment(start, end)];
    }
    if (
      this.chart.isFlat &&
      /Circle|Ellipse/.test(inSpace?.GetType() ?? '') &&
      this.slack <= tolerance
    )
      return conicPieces(at, ...range);
    return fitCurve(at, this.knots(), tolerance);
  }

  /** With both ends. */
  private knots(): number[] {
    const { kernel, inSpace, range } = this;
    const smooth = kernel.GeomAbs_Shape.GeomAbs_CN;
    const count = inSpace?.NbIntervals(smooth) ?? 1;
    const ends = new kernel.NCollection_Array1_double(1, count + 1);
    inSpace?.Intervals(ends, smooth);
    const inner = Array.from({ length: count - 1 }, (_, k) => ends.Value(k + 2));
    return [range[0], ...inner.filter((knot) => knot > range[0] && knot < range[1]), range[1]];
  }
}
