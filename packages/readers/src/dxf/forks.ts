// Where an odd number of curves meet, one of them is no boundary: a bend line, say, or a shared side.

import { formatPoint, InputError } from '@cutfem/expressions';
import { append, Bezier, type Point } from '@cutfem/geometry';
import type { Link, Network, Trail } from './network.js';

const oddVertices = (network: Network): number[] =>
  network.vertices.filter((vertex) => network.degree(vertex) % 2 === 1);

export function isStraight(curves: readonly Bezier[], tolerance: number): boolean {
  const [start, end] = [curves[0].start, curves[curves.length - 1].end];
  return curves.every(({ points }) =>
    points.every((point) => Bezier.through([start, point, end]).bulge <= tolerance),
  );
}

/** The links that are connected to a vertex, of those that pass a test. They are added to `seen`. */
function componentOf(
  network: Network,
  first: Link,
  seen: Set<Link>,
  passes: (link: Link) => boolean,
): Link[] {
  const links = [first];
  const reached = new Set<number>();
  seen.add(first);
  for (const { from, to } of links) {
    for (const vertex of [from, to]) {
      if (reached.has(vertex)) continue;
      reached.add(vertex);
      for (const link of network.at(vertex)) {
        if (seen.has(link) || !passes(link)) continue;
        seen.add(link);
        links.push(link);
      }
    }
  }
  return links;
}

/** The links that close into loops within their own layer. */
function closedInLayer(network: Network): Set<Link> {
  const seen = new Set<Link>();
  const closed = network.all.flatMap((first) => {
    if (seen.has(first)) return [];
    const links = componentOf(network, first, seen, ({ curve }) => curve.name === first.curve.name);
    const odd = new Set<number>();
    for (const end of links.flatMap(({ from, to }) => [from, to]))
      if (!odd.delete(end)) odd.add(end);
    return odd.size === 0 ? links : [];
  });
  return new Set(closed);
}

/** The links round the outside of each connected piece, less those that have the outside on both sides. */
function rimOf(network: Network): Set<Link> {
  const angleOf = ([x0, y0]: Point, [x1, y1]: Point): number => Math.atan2(y1 - y0, x1 - x0);
  const fans = new Map<number, Link[]>();
  for (const vertex of network.vertices) {
    const ways = network.at(vertex).map((link) => ({
      link,
      angle: angleOf(network.points[vertex], network.curveFrom(vertex, link).at(1e-3)),
    }));
    for (const { link } of ways.sort((a, b) => a.angle - b.angle)) append(fans, vertex, link);
  }
  // A walk that always takes the next link anticlockwise has a face on its right, so only the walk
  // round the outside encloses a positive area.
  const walked = [new Set<Link>(), new Set<Link>()];
  const rim = new Set<Link>();
  for (const [first, fan] of fans) {
    for (let link of fan) {
      const walk: Link[] = [];
      let area = 0;
      for (let vertex = first; !walked[Number(link.from === vertex)].has(link); ) {
        walked[Number(link.from === vertex)].add(link);
        walk.push(link);
        const curve = network.curveFrom(vertex, link);
        const [a, b, c] = [0, 0.5, 1].map((t) =>
          curve.at(t).map((x, axis) => x - network.points[first][axis]),
        );
        area += a[0] * b[1] - a[1] * b[0] + b[0] * c[1] - b[1] * c[0];
        vertex = link.from === vertex ? link.to : link.from;
        const ways = fans.get(vertex) as Link[];
        link = ways[(ways.indexOf(link) + 1) % ways.length];
      }
      if (area > 0) for (const own of walk) if (!rim.delete(own)) rim.add(own);
    }
  }
  return rim;
}

const MAX_DEGREE = 1000;

/** Removes inner lines until an even number of curves meet everywhere, and gives them. */
export function removeInnerLines(network: Network, tolerance: number): Bezier[] {
  const refusal = (vertex: number): InputError =>
    new InputError(
      `${network.degree(vertex)} curves meet at ${formatPoint(network.points[vertex])}, and it is not clear which are the outline. Delete the others, or put them on a layer that is off.`,
    );
  if (oddVertices(network).length === 0) return [];
  const hub = network.vertices.find((vertex) => network.degree(vertex) > MAX_DEGREE);
  if (hub !== undefined) throw refusal(hub);
  const closed = closedInLayer(network);
  for (const link of closed) network.remove(link);
  const removed = [network.prune()];
  const rim = rimOf(network);
  const inner = network.trails().filter(({ links, from, to }) => from !== to && !rim.has(links[0]));
  const remove = ({ links, curves }: Trail): void => {
    for (const link of links) network.remove(link);
    removed.push(curves);
  };
  // Loops that hang on the rim by no more than these lines are holes, and stay.
  const onRim = new Set([...rim].flatMap(({ from, to }) => [from, to]));
  const rank = ({ from, to, curves }: Trail): number =>
    Number(onRim.has(from)) + Number(onRim.has(to)) + Number(isStraight(curves, tolerance)) / 2;
  const ranked = inner
    .map((trail) => ({ trail, rank: rank(trail) }))
    .sort((a, b) => b.rank - a.rank);
  for (const { trail, rank } of ranked) {
    const isOdd = [trail.from, trail.to].map((vertex) => network.degree(vertex) % 2 === 1);
    if ((isOdd[0] && isOdd[1]) || (rank >= 1 && (isOdd[0] || isOdd[1]))) remove(trail);
  }
  removed.push(network.prune());
  const [fork] = oddVertices(network);
  if (fork !== undefined) throw refusal(fork);
  for (const link of closed) network.add(link);
  return removed.flat();
}
