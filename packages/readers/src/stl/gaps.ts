// Closes gaps as a zip does: vertices of open edges that nearly coincide are joined, and an open
// edge is divided at those that lie beside it. The reach grows in steps, so the nearest pairs go first.

import { formatPoint, InputError } from '@cutfem/expressions';
import { BoxTree, boxesMeet, DisjointSets, lineTest, space } from '@cutfem/geometry';
import { counted } from '../shape-file.js';
import { Budget, OverBudget } from './budget.js';
import { withoutDuplicates } from './duplicates.js';
import { Mesh, nextSide, triangleOf } from './mesh.js';
import { checkTriangleCount } from './soup.js';

/** What was done to close a surface. */
export interface Closure {
  readonly mesh: Mesh;
  /** The open edges that it had, and the widest gap between them. */
  readonly edges: number;
  readonly width: number;
}

const GROWTH = 4;
/** With more open edges than this, and than triangles, all vertices are welded before any edge is divided. */
const LOOSE = 1000;
/** A vertex is beside an edge only if it is this many times farther from its ends. Else it may yet be welded to one. */
const CLEARANCE = 8;

class Zip {
  width = 0;

  constructor(
    public mesh: Mesh,
    private readonly hairline: number,
    private readonly budget: Budget,
  ) {}

  get isOpen(): boolean {
    return this.mesh.openSides.length > 0;
  }

  close(rounding: number): void {
    for (let step = rounding; this.isOpen && step < GROWTH * this.hairline; step *= GROWTH) {
      const reach = Math.min(step, this.hairline);
      this.weld(reach);
      const { mesh } = this;
      const open = mesh.openSides.length;
      if (open === 0 || (reach < this.hairline && open > Math.max(LOOSE, mesh.count))) continue;
      // A needle with a free edge is itself no more than a crack.
      const { of, valence } = mesh.edges;
      const hasFreeEdge = (t: number): boolean =>
        [0, 1, 2].some((k) => valence[of[3 * t + k]] === 1);
      this.mesh = mesh.filter((t) => !hasFreeEdge(t) || mesh.width(t) > rounding);
      for (let round = 0; round < 4 && this.isOpen; round++) if (!this.divide(reach)) break;
    }
  }

  /** The vertices of open edges, and a tree of them. */
  private rim(): { vertices: Int32Array; tree: BoxTree } {
    const { mesh } = this;
    const isOpen = new Uint8Array(mesh.vertices.length / 3);
    for (const side of mesh.openSides)
      isOpen[mesh.corners[side]] = isOpen[mesh.corners[nextSide(side)]] = 1;
    const vertices = new Int32Array(isOpen.length).map((_, v) => v).filter((v) => isOpen[v]);
    const boxes = new Float64Array(6 * vertices.length).map(
      (_, k) => mesh.vertices[3 * vertices[(k / 6) | 0] + (k % 3)],
    );
    return { vertices, tree: new BoxTree(boxes) };
  }

  private weld(reach: number): void {
    const { mesh } = this;
    const { vertices, tree } = this.rim();
    const targets = new Int32Array(mesh.vertices.length / 3).fill(-1);
    let isChanged = false;
    for (const vertex of vertices) {
      if (targets[vertex] >= 0) continue;
      targets[vertex] = vertex;
      const point = mesh.vertex(vertex);
      const box = space.widened([...point, ...point], reach);
      const take = (item: number): undefined => {
        const other = vertices[item];
        const gap = targets[other] < 0 ? space.gap(point, mesh.vertex(other)) : Infinity;
        if (gap > reach) return;
        targets[other] = vertex;
        this.width = Math.max(this.width, gap);
        isChanged = true;
      };
      tree.search((boxes, at) => {
        this.budget.spend(1);
        return boxesMeet(boxes, at, box, 0);
      }, take);
    }
    if (!isChanged) return;
    const corners = mesh.corners.map((vertex) => (targets[vertex] < 0 ? vertex : targets[vertex]));
    this.mesh = withoutDuplicates(new Mesh(mesh.vertices, corners, mesh.solids).withoutCollapsed());
  }

  /** For each free side, the vertices to which it is the nearest, in order along it. */
  private junctions(reach: number): Map<number, number[]> {
    const { mesh } = this;
    const { of, valence } = mesh.edges;
    const { vertices, tree } = this.rim();
    const nearest = new Map<number, { side: number; share: number; gap: number }>();
    for (const side of mesh.openSides) {
      if (valence[of[side]] > 1) continue;
      const own = mesh.corners.subarray(side - (side % 3), side - (side % 3) + 3);
      const start = mesh.corner(side);
      const step = space.minus(mesh.corner(nextSide(side)), start);
      const passes = lineTest(start, step, 0, 1, reach);
      const consider = (item: number): undefined => {
        const vertex = vertices[item];
        if (own.includes(vertex)) return;
        const point = mesh.vertex(vertex);
        const share = space.dot(space.minus(point, start), step) / space.dot(step, step);
        const gap = space.gap(point, space.along(start, share, step));
        const fromEnd = Math.min(share, 1 - share) * space.length(step);
        if (
          fromEnd > Math.min(CLEARANCE * gap, this.hairline / 2) &&
          gap <= (nearest.get(vertex)?.gap ?? reach)
        )
          nearest.set(vertex, { side, share, gap });
      };
      tree.search((boxes, at) => {
        this.budget.spend(4);
        return passes(boxes, at);
      }, consider);
    }
    const bySide = new Map<number, number[]>();
    for (const [vertex, { side, gap }] of [...nearest].sort((a, b) => a[1].share - b[1].share)) {
      if (!bySide.has(side)) bySide.set(side, []);
      bySide.get(side)?.push(vertex);
      this.width = Math.max(this.width, gap);
    }
    return bySide;
  }

  /** Mends T-junctions on one side of each triangle, and returns whether there were any. */
  private divide(reach: number): boolean {
    const { mesh } = this;
    const isDivided = new Uint8Array(mesh.count);
    const [corners, solids]: number[][] = [[], []];
    for (const [side, between] of this.junctions(reach)) {
      const t = triangleOf(side);
      if (isDivided[t]) continue;
      isDivided[t] = 1;
      const chain = [mesh.corners[side], ...between, mesh.corners[nextSide(side)]];
      for (let k = 1; k < chain.length; k++) {
        corners.push(chain[k - 1], chain[k], mesh.corners[nextSide(nextSide(side))]);
        solids.push(mesh.solids[t]);
      }
    }
    if (solids.length === 0) return false;
    const rest = mesh.filter((t) => !isDivided[t]);
    checkTriangleCount(rest.count + solids.length);
    this.mesh = rest.with(
      new Mesh(mesh.vertices, Int32Array.from(corners), Int32Array.from(solids)),
    );
    return true;
  }
}

/** Says how many edges are open, and where the longest chain of them is. */
function openSurface(mesh: Mesh, hairline: number, nameOf: (t: number) => string): InputError {
  const { of, valence } = mesh.edges;
  const free = mesh.openSides.filter((side) => valence[of[side]] === 1);
  const sides = free.length > 0 ? free : mesh.openSides;
  const chains = new DisjointSets(mesh.vertices.length / 3);
  for (const side of sides) chains.join(mesh.corners[side], mesh.corners[nextSide(side)]);
  const lengths = new Map<number, number>();
  const chainOf = (side: number): number => chains.rootOf(mesh.corners[side]);
  for (const side of sides) {
    const length = space.gap(mesh.corner(side), mesh.corner(nextSide(side)));
    lengths.set(chainOf(side), (lengths.get(chainOf(side)) ?? 0) + length);
  }
  const [longest] = [...lengths].reduce((a, b) => (b[1] > a[1] ? b : a));
  const own = sides.filter((side) => chainOf(side) === longest);
  const box = space.extentOf(
    [...own].flatMap((side) => [mesh.corner(side), mesh.corner(nextSide(side))]),
  );
  const name = nameOf(triangleOf(own[0]));
  const place =
    `${lengths.size > 1 ? `in ${lengths.size} places, the largest ` : ''}` +
    `between ${formatPoint(box.slice(0, 3))} and ${formatPoint(box.slice(3))}${name && `, on ${name}`}`;
  return new InputError(
    free.length > 0
      ? `The surface is open: it has ${counted(free.length, 'free edge')}, ${place}. ` +
          `Only gaps up to ${hairline.toPrecision(2)} wide are closed. Fill the holes, or export a solid body.`
      : `The surface has no clear inside: an odd number of triangles meet at ${counted(sides.length, 'edge')}, ${place}. ` +
          'Remove the inner wall, or export each body whole.',
  );
}

/** Closes gaps from the width of `rounding` up to `hairline`, and refuses a surface with wider ones. */
export function closeGaps(
  given: Mesh,
  rounding: number,
  hairline: number,
  nameOf: (solid: number) => string,
): Closure {
  const edges = given.openSides.length;
  const zip = new Zip(given, hairline, new Budget(given.count / 4, ''));
  try {
    zip.close(rounding);
  } catch (error) {
    // Edges that are too tangled to be matched stay open.
    if (!(error instanceof OverBudget)) throw error;
  }
  const { mesh, width } = zip;
  if (zip.isOpen) throw openSurface(mesh, hairline, (t) => nameOf(mesh.solids[t]));
  return { mesh, edges, width };
}
