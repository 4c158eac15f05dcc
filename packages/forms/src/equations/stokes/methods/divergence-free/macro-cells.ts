import { CellData, type CellSet, cut, type Domain, type MacroMesh } from '@cutfem/meshes';
import { macroMeshOf } from '@cutfem/spaces';
import { describePiece } from '../../../../terms/cells.js';
import { Refusal } from '../../../method.js';

/**
 * After the search first finds an uncut cell, it goes on for this many layers, since a later one
 * may have a nearer centre.
 */
const EXTRA_LAYERS = 2;

/** The macro cells of a domain on a split mesh. */
export class MacroCells {
  readonly mesh: MacroMesh;
  /**
   * The whole split mesh as a domain. It includes the small cells of a cut macro cell that lie
   * outside the shape.
   */
  readonly whole: Domain;
  /** For each macro cell, the number of its small cells that lie wholly inside the domain. */
  private readonly filled: Int32Array;
  private readonly active = new Set<number>();

  constructor(readonly domain: Domain) {
    this.mesh = macroMeshOf(domain);
    this.whole = cut(this.mesh);
    this.filled = new Int32Array(this.mesh.macroCells.length);
    for (const element of domain.active.elements) {
      this.active.add(this.of(element));
      if (!domain.isCut(element)) this.filled[this.of(element)]++;
    }
  }

  /** The macro cell of one of the domain's elements. */
  of(element: number, domain: Domain = this.domain): number {
    return this.mesh.macroOf(domain.cellOf(element));
  }

  readonly isActive = (macro: number): boolean => this.active.has(macro);

  readonly isUncut = (macro: number): boolean => this.filled[macro] === this.mesh.orders.length;

  readonly isCut = (macro: number): boolean => this.isActive(macro) && !this.isUncut(macro);

  /** The small cells of some macro cells. */
  cellsIn(domain: Domain, accept: (macro: number) => boolean, name: string): CellSet {
    return domain.active.filter((element) => accept(this.of(element, domain)), name);
  }

  data(domain: Domain, valueIn: (macro: number) => number): CellData {
    const values = new Float64Array(domain.elementCount);
    return new CellData(
      domain,
      values.map((_, element) => valueIn(this.of(element, domain))),
    );
  }

  /** The active macro cells that share a vertex with any of `members`. */
  grown(members: readonly number[]): number[] {
    const { macroCells } = this.mesh;
    const shared = new Set(members.flatMap((macro) => macroCells[macro].vertices));
    return [...this.active].filter((m) => macroCells[m].vertices.some((v) => shared.has(v)));
  }

  /**
   * The uncut macro cell with the nearest centre, among those that can be reached through active
   * neighbours.
   */
  nearestUncut(macro: number): number {
    const { macroCells, points } = this.mesh;
    const centreOf = (own: number) => points[macroCells[own].centre];
    const distanceTo = (own: number): number =>
      Math.hypot(...centreOf(own).map((x, i) => x - centreOf(macro)[i]));
    const seen = new Set([macro]);
    const found: number[] = [];
    for (let layer = [macro], extra = 0; layer.length > 0 && extra <= EXTRA_LAYERS; ) {
      const around = new Set(layer.flatMap((own) => macroCells[own].neighbours));
      layer = [...around].filter((next) => this.isActive(next) && !seen.has(next));
      for (const next of layer) seen.add(next);
      found.push(...layer.filter(this.isUncut));
      if (found.length > 0) extra++;
    }
    if (found.length > 0) return found.reduce((a, b) => (distanceTo(b) < distanceTo(a) ? b : a));
    const piece = this.cellsIn(this.domain, (own) => seen.has(own), 'a piece');
    throw new Refusal(
      `needs a mesh fine enough to have a whole cell inside ${describePiece(piece)}`,
    );
  }
}
