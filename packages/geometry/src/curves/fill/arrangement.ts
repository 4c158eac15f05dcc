// The planar graph that closed loops draw. Splitting and merging edges keeps every loop closed,
// whatever the rounding, so the graph always has winding numbers.

import { InputError } from '@cutfem/expressions';
import Flatbush from 'flatbush';
import type { Point } from '../../shape.js';
import { Bezier, type Bounds } from '../bezier.js';
import { crossings, Monotone, turningPoints } from './monotone.js';
import { append, type Vertices } from './vertices.js';

/** A stretch of one of the given curves, between two vertices. */
export interface Edge {
  readonly piece: Monotone;
  readonly from: number;
  readonly to: number;
  readonly source: Bezier;
  /** Of the source, at the two ends. */
  readonly range: readonly [number, number];
  /** The source's place among the curves. Where several run together, the last with a name gives it. */
  order: number;
  name: string | undefined;
  /** The winding number on its left, less that on its right. */
  weight: number;
  /** Whether it has yet to be tried against its neighbours. */
  isFresh: boolean;
}

/** Counts steps of about a tenth of a microsecond, so that a tangle is refused and does not hang. */
export class Effort {
  private left = 2e8;

  spend(steps: number): void {
    this.left -= steps;
    if (this.left > 0) return;
    throw new InputError(
      'The drawing is too intricate: its curves overlap or cross too often. Keep only the outline of the part.',
    );
  }
}

export function boxIndex(boxes: readonly Bounds[]): Flatbush {
  const index = new Flatbush(boxes.length, 8);
  for (const box of boxes) index.add(box[0], box[1], box[2], box[3]);
  index.finish();
  return index;
}

/** A split moves an edge by up to the tolerance, which may bring it onto others. */
const MAX_ROUNDS = 12;

function edgesOf(given: Bezier, order: number, vertices: Vertices): Edge[] {
  const stops = turningPoints(given);
  const ends = stops.map((t) =>
    vertices.numberOf(t === 0 ? given.start : t === 1 ? given.end : given.at(t)),
  );
  const isStraight = given.degree === 1 || given.bulge <= 1e-4 * vertices.tolerance;
  return stops.slice(1).flatMap((stop, k): Edge | [] => {
    const [from, to] = [ends[k], ends[k + 1]];
    if (from === to) return [];
    const [start, end] = [vertices.points[from], vertices.points[to]];
    const curve = isStraight
      ? Bezier.through([start, end])
      : given.part(stops[k], stop).stretched(start, end);
    return {
      piece: new Monotone(curve, start, end),
      from,
      to,
      source: isStraight ? curve : given,
      range: isStraight ? [0, 1] : [stops[k], stop],
      order,
      name: given.name,
      weight: 1,
      isFresh: true,
    };
  });
}

/** Edges that run together become one, and those that cancel go. */
function merged(edges: readonly Edge[], tolerance: number, effort: Effort): Edge[] {
  const byEnds = new Map<number, Edge[]>();
  const kept: Edge[] = [];
  for (const edge of edges) {
    const key = Math.min(edge.from, edge.to) * 2 ** 26 + Math.max(edge.from, edge.to);
    const twin = byEnds.get(key)?.find(({ piece }) => {
      effort.spend(10);
      const isOn = (t: number): boolean =>
        Math.abs(piece.heightOf(edge.piece.curve.at(t))) <= 2 * tolerance;
      return [0.47, 0.11, 0.29, 0.68, 0.9].every(isOn);
    });
    if (!twin) {
      append(byEnds, key, edge);
      kept.push(edge);
      continue;
    }
    twin.weight += twin.from === edge.from ? edge.weight : -edge.weight;
    if (edge.name !== undefined && (twin.name === undefined || edge.order > twin.order))
      [twin.name, twin.order] = [edge.name, edge.order];
  }
  return kept.filter(({ weight }) => weight !== 0);
}

function passesThrough(piece: Monotone, point: Point, reach: number): boolean {
  const { bounds } = piece;
  const [x, y] = point;
  if (x < bounds[0] - reach || x > bounds[2] + reach) return false;
  if (y < bounds[1] - reach || y > bounds[3] + reach) return false;
  const u = piece.u(x, y);
  return u > piece.low && u < piece.high && Math.abs(piece.heightOf(point)) <= reach;
}

/** The vertices at which each edge must be split. */
function stopsOf(edges: readonly Edge[], vertices: Vertices, effort: Effort): Map<Edge, number[]> {
  const [reach, noise] = [0.7 * vertices.tolerance, vertices.tolerance / 16];
  const stops = new Map<Edge, number[]>();
  const isEnd = (edge: Edge, vertex: number): boolean => vertex === edge.from || vertex === edge.to;
  const tryEnd = (edge: Edge, vertex: number): void => {
    if (!isEnd(edge, vertex) && passesThrough(edge.piece, vertices.points[vertex], reach))
      append(stops, edge, vertex);
  };
  const index = boxIndex(edges.map(({ piece }) => piece.bounds));
  for (const [i, a] of edges.entries()) {
    if (!a.isFresh) continue;
    const [x0, y0, x1, y1] = a.piece.bounds;
    for (const j of index.search(x0 - reach, y0 - reach, x1 + reach, y1 + reach)) {
      const b = edges[j];
      if (b.isFresh && j <= i) continue;
      effort.spend(4);
      tryEnd(a, b.from);
      tryEnd(a, b.to);
      tryEnd(b, a.from);
      tryEnd(b, a.to);
      // Curves whose boxes only abut can meet only at an end.
      const box = b.piece.bounds;
      if (Math.min(x1 - box[0], box[2] - x0, y1 - box[1], box[3] - y0) <= noise) continue;
      effort.spend(10 + 60 * (a.piece.curve.degree + b.piece.curve.degree - 2));
      for (const point of crossings(a.piece, b.piece, noise)) {
        effort.spend(1500);
        const vertex = vertices.numberOf(point);
        for (const edge of [a, b]) if (!isEnd(edge, vertex)) append(stops, edge, vertex);
      }
    }
  }
  return stops;
}

function split(edge: Edge, inner: readonly number[], { points }: Vertices): Edge[] {
  const { piece, range } = edge;
  const between = [...new Set(inner)]
    .map((vertex) => ({
      vertex,
      t: piece.parameterAt(piece.u(points[vertex][0], points[vertex][1])),
    }))
    .sort((a, b) => a.t - b.t);
  const stops = [{ vertex: edge.from, t: 0 }, ...between, { vertex: edge.to, t: 1 }];
  const onSource = (t: number): number => (1 - t) * range[0] + t * range[1];
  return stops.slice(1).map((last, k) => {
    const first = stops[k];
    const [start, end] = [points[first.vertex], points[last.vertex]];
    const curve =
      piece.curve.degree > 1 && last.t > first.t
        ? piece.curve.part(first.t, last.t).stretched(start, end)
        : Bezier.through([start, end]);
    return {
      ...edge,
      piece: new Monotone(curve, start, end),
      from: first.vertex,
      to: last.vertex,
      range: [onSource(first.t), onSource(last.t)],
      isFresh: true,
    };
  });
}

/** Edges that meet only at their ends. The curves must form closed loops. */
export function arrange(curves: readonly Bezier[], vertices: Vertices, effort: Effort): Edge[] {
  const { tolerance } = vertices;
  effort.spend(50 * curves.length);
  const given = curves.flatMap((curve, order) => edgesOf(curve, order, vertices));
  let edges = merged(given, tolerance, effort);
  for (let round = 0; round < MAX_ROUNDS && edges.length > 0; round++) {
    const stops = stopsOf(edges, vertices, effort);
    if (stops.size === 0) break;
    const parts = edges.flatMap((edge) => {
      edge.isFresh = false;
      const inner = stops.get(edge);
      effort.spend(5 + 50 * (inner?.length ?? 0));
      return inner ? split(edge, inner, vertices) : edge;
    });
    edges = merged(parts, tolerance, effort);
  }
  return edges;
}
