// Loose curves as a graph, joined at their ends only. So a centre line that crosses the outline, or
// ends half way along one of its curves, is no part of it.

import {
  append,
  type Bezier,
  boxIndex,
  distance,
  distanceTo,
  type Point,
  Vertices,
} from '@cutfem/geometry';

export interface Link {
  readonly curve: Bezier;
  readonly from: number;
  readonly to: number;
}

/** Links in order, each turned to follow the one before. */
export interface Trail {
  readonly links: Link[];
  readonly curves: Bezier[];
  readonly from: number;
  readonly to: number;
}

const across = (link: Link, vertex: number): number => (link.from === vertex ? link.to : link.from);

export class Network {
  /** Those that were closed, by moving `other` to `place`. */
  readonly gaps: { width: number; place: Point; other: Point }[] = [];
  duplicates = 0;
  readonly points: Point[];
  private readonly links = new Map<number, Set<Link>>();

  /** Ends within `tolerance` are one, and free ends within `reach` are joined in pairs. */
  constructor(curves: readonly Bezier[], tolerance: number, reach: number) {
    const vertices = new Vertices(tolerance);
    this.points = vertices.points;
    const numberOf = (end: Point): number => {
      const vertex = vertices.numberOf(end);
      const width = distance(end, this.points[vertex]);
      if (width > 1e-3 * tolerance)
        this.gaps.push({ width, place: this.points[vertex], other: end });
      return vertex;
    };
    const byEnds = new Map<string, Bezier[]>();
    for (const curve of curves) {
      const [from, to] = [numberOf(curve.start), numberOf(curve.end)];
      if (from === to && curve.size <= 4 * tolerance) continue;
      const key = `${Math.min(from, to)} ${Math.max(from, to)}`;
      const isTwin = (other: Bezier): boolean =>
        [0.47, 0.2, 0.8].every((t) => distanceTo(other, curve.at(t)) <= 4 * tolerance);
      if (byEnds.get(key)?.slice(-8).some(isTwin)) this.duplicates++;
      else {
        append(byEnds, key, curve);
        for (const link of this.linksFor(curve, from, to, numberOf)) this.add(link);
      }
    }
    this.closeGaps(reach);
  }

  /** A curve that closes on itself is halved, so that every link has two ends. */
  private linksFor(
    curve: Bezier,
    from: number,
    to: number,
    numberOf: (end: Point) => number,
  ): Link[] {
    if (from !== to) return [{ curve, from, to }];
    const [first, second] = curve.halves();
    const middle = numberOf(first.end);
    if (middle === from) return [];
    return [
      { curve: first, from, to: middle },
      { curve: second, from: middle, to },
    ];
  }

  at(vertex: number): Link[] {
    return [...(this.links.get(vertex) ?? [])];
  }

  degree(vertex: number): number {
    return this.links.get(vertex)?.size ?? 0;
  }

  get vertices(): number[] {
    return [...this.links.keys()].filter((vertex) => this.degree(vertex) > 0);
  }

  get all(): Link[] {
    return this.vertices.flatMap((vertex) => this.at(vertex).filter(({ from }) => from === vertex));
  }

  add(link: Link): void {
    for (const end of [link.from, link.to])
      this.links.set(end, (this.links.get(end) ?? new Set<Link>()).add(link));
  }

  remove(link: Link): void {
    for (const end of [link.from, link.to]) this.links.get(end)?.delete(link);
  }

  /** A link's curve, as it leaves one of its ends. */
  curveFrom(vertex: number, link: Link): Bezier {
    const curve = link.curve.stretched(this.points[link.from], this.points[link.to]);
    return link.from === vertex ? curve : curve.reversed();
  }

  /** Removes every link that leads only to a free end, and gives their curves. */
  prune(): Bezier[] {
    const removed: Bezier[] = [];
    for (const first of this.vertices) {
      for (let vertex = first; this.degree(vertex) === 1; ) {
        const [link] = this.at(vertex);
        removed.push(this.curveFrom(vertex, link));
        this.remove(link);
        vertex = across(link, vertex);
      }
    }
    return removed;
  }

  /** The runs of links between forks and free ends, and the loops that have neither. */
  trails(): Trail[] {
    const seen = new Set<Link>();
    const follow = (from: number, first: Link): Trail[] => {
      const [links, curves]: [Link[], Bezier[]] = [[], []];
      let to = from;
      for (let link: Link | undefined = first; link && !seen.has(link); ) {
        seen.add(link);
        links.push(link);
        curves.push(this.curveFrom(to, link));
        to = across(link, to);
        link = this.degree(to) === 2 ? this.at(to).find((next) => !seen.has(next)) : undefined;
      }
      return links.length > 0 ? [{ links, curves, from, to }] : [];
    };
    const { vertices } = this;
    const starts = [...vertices.filter((vertex) => this.degree(vertex) !== 2), ...vertices];
    return starts.flatMap((vertex) => this.at(vertex).flatMap((link) => follow(vertex, link)));
  }

  /** Removes all links, as loops. An even number must meet at every vertex. */
  takeLoops(): Bezier[][] {
    return this.vertices.flatMap((first) => {
      const loop: Bezier[] = [];
      for (let vertex = first; this.degree(vertex) > 0; ) {
        const [link] = this.links.get(vertex) as Set<Link>;
        loop.push(this.curveFrom(vertex, link));
        this.remove(link);
        vertex = across(link, vertex);
      }
      return loop.length > 0 ? [loop] : [];
    });
  }

  /** The narrowest first, so that a construction line does not take the place of the outline. */
  private closeGaps(reach: number): void {
    const odd = this.vertices.filter((vertex) => this.degree(vertex) % 2 === 1);
    if (odd.length < 2) return;
    const places = odd.map((vertex) => this.points[vertex]);
    const index = boxIndex(places.map(([x, y]) => [x, y, x, y]));
    const pairs = odd.flatMap((free, i) => {
      if (this.degree(free) > 1) return [];
      const own = across(this.at(free)[0], free);
      return index
        .neighbors(places[i][0], places[i][1], 5, reach)
        .filter((j) => j !== i && odd[j] !== own)
        .map((j) => ({ free, other: odd[j], width: distance(places[i], places[j]) }));
    });
    for (const { free, other, width } of pairs.sort((a, b) => a.width - b.width)) {
      if (this.degree(free) !== 1 || this.degree(other) % 2 === 0) continue;
      const [link] = this.at(free);
      if (across(link, free) === other) continue;
      this.remove(link);
      this.add(link.from === free ? { ...link, from: other } : { ...link, to: other });
      this.gaps.push({ width, place: this.points[other], other: this.points[free] });
    }
  }
}
