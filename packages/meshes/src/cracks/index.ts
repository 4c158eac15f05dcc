import { faultOf, InputError } from '@cutfem/expressions';
import { type Crack, entryOf, type Point, Prolongation, space } from '@cutfem/geometry';
import { addSegmentNear, mapPoint } from '@cutfem/quadrature';
import { UNSHARED } from '../background/mesh.js';
import type { Elements } from '../domain/elements.js';
import type { Cracks, Domain, Measure, RuleRequest } from '../domain/types.js';
import { SiteMeasure } from '../measures/measure.js';
import type { Site } from '../measures/site.js';
import { type Chord, chordsOf } from './chords.js';
import type { Cracking, CrackPiece, Opening } from './cracking.js';
import { pointOf } from './divided-cell.js';
import { TIP_POINTS } from './divided-cut.js';
import { type CrackTip, distanceToSegment, holdsPoint } from './placement.js';

/** Each side's points lie this many times the noise off a crack, so that a function that jumps there has that side's value. */
const STAND_OFF = 4;
/** Rules are graded within this many of a piece's lengths from a tip. */
const GRADED_REACH = 3;

const pairKey = (a: number, b: number): string => `${Math.min(a, b)} ${Math.max(a, b)}`;

export class DomainCracks implements Cracks {
  readonly shapes: readonly Crack[];
  readonly tips: readonly CrackTip[];
  readonly faces: Measure;
  private readonly measures: Measure[];
  /** The pairs of cells that have a crack on their common face. */
  private readonly crackedFaces: ReadonlySet<string>;
  /** By pair of elements. */
  private readonly openings = new Map<string, Opening[]>();

  constructor(
    private readonly domain: Domain,
    private readonly elements: Elements,
    private readonly cracking: Cracking,
  ) {
    const isCrack = (own: Crack): boolean => !(own instanceof Prolongation);
    this.shapes = cracking.cracks.every(isCrack)
      ? cracking.cracks
      : cracking.cracks.filter(isCrack);
    this.tips = cracking.tips;
    this.crackedFaces = new Set(
      cracking.pieces.map(({ sides }) => pairKey(sides[0].cell, sides[1].cell)),
    );
    for (const link of cracking.links) {
      const key = pairKey(elements.elementOf(link.from), elements.elementOf(link.to));
      entryOf(this.openings, key, () => []).push(link);
    }
    this.faces = this.measureOf(
      'the cracks',
      cracking.pieces.filter(({ facet }) => facet.crack < this.shapes.length),
    );
    this.measures = this.shapes.map((_, k) => {
      const own = cracking.pieces.filter(({ facet }) => facet.crack === k);
      if (own.length > 0) return this.measureOf(`cracks[${k}]`, own);
      throw faultOf(
        `cracks[${k}]`,
        'has no part inside the body: it lies outside, along the boundary or on an earlier crack.',
      );
    });
  }

  facesOf(index: number): Measure {
    if (this.measures[index]) return this.measures[index];
    throw new InputError(
      `The domain has ${this.shapes.length} cracks, and none is number ${index}.`,
    );
  }

  prolongationOf(index: number): Measure {
    const { cracks, pieces } = this.cracking;
    const own = pieces.filter(({ facet }) => {
      const shape = cracks[facet.crack];
      return shape instanceof Prolongation && shape.of === index;
    });
    return this.measureOf(`the prolongation of cracks[${index}]`, own);
  }

  chordsOf(index: number): Map<number, Chord> {
    const own = this.cracking.pieces.filter(({ facet }) => facet.crack === index);
    return chordsOf(own, ({ sides }) => this.elements.elementOf(sides[0]));
  }

  cellSizeAt(point: Point): number {
    return this.cracking.sizeAt(point);
  }

  isInBody(point: Point): boolean {
    return holdsPoint(this.domain.mesh, this.elements.sides[0].cutter, point);
  }

  liesBetween(element: number, other: number): boolean {
    return this.crackedFaces.has(pairKey(this.domain.cellOf(element), this.domain.cellOf(other)));
  }

  addOpenings({ elements, cells: [cell], rule }: Site, { cutOrder, splits }: RuleRequest): void {
    const openings = this.openings.get(pairKey(elements[0], elements[1])) ?? [];
    for (const { owner, polytope, atom, polygon, leadsTo } of openings) {
      // The shape's own boundary may run along the polygon, and is then subtracted.
      for (const boundaryOnly of owner.isBounded ? [false, true] : [false]) {
        const add = (point: Point, weight: number): void => {
          if (owner.atomAt(polytope, point) !== atom || !leadsTo(point)) return;
          const [a, b, c] = cell.pullBack(point);
          rule.push(cell.reference.identity, a, b, c, boundaryOnly ? -weight : weight);
        };
        owner.visitPolygon(polytope, polygon, cutOrder, add, { splits, boundaryOnly });
      }
    }
  }

  /** The measure on some pieces of cracks, with one site for each pair of elements. */
  private measureOf(name: string, pieces: readonly CrackPiece[]): Measure {
    const { domain, elements } = this;
    const bySides = new Map<string, { pair: number[]; own: CrackPiece[] }>();
    for (const piece of pieces) {
      const pair = piece.sides.map((side) => elements.elementOf(side));
      const site = bySides.get(pair.join()) ?? { pair, own: [] };
      site.own.push(piece);
      bySides.set(pair.join(), site);
    }
    const sites = [...bySides.values()];
    return new SiteMeasure(name, {
      domains: [domain, domain],
      hasNormal: true,
      isInterface: true,
      elements: [0, 1].map((side) => Int32Array.from(sites, ({ pair }) => pair[side])),
      ruleKeyOf: () => UNSHARED,
      fill: (index, site, request) => {
        for (const piece of sites[index].own) this.addRule(piece, site, request);
        site.rule.markFlat(0);
      },
      finish: (site) => this.standOff(site),
    });
  }

  private addRule(
    piece: CrackPiece,
    { cells: [cell], rule }: Site,
    { cutOrder, splits }: RuleRequest,
  ): void {
    const { owner, polytope, atom, polygon, facet } = piece;
    const add = (point: Point, weight: number): void => {
      if (owner.atomAt(polytope, point) !== atom) return;
      const [a, b, c] = cell.pullBack(point);
      const [x, y, z] = facet.plane.normal;
      rule.push(cell.reference.identity, a, b, c, weight);
      rule.setNormal(rule.count - 1, x, y, z);
    };
    const [start, end] = polygon;
    const near = this.tips
      .map(({ at }) => ({ at, apart: distanceToSegment(at, polygon) }))
      .filter(({ apart }) => apart < GRADED_REACH * space.gap(start, end))
      .sort((a, b) => a.apart - b.apart);
    if (near.length === 0 || !owner.holdsAll(polytope, polygon)) {
      owner.visitPolygon(polytope, polygon, cutOrder, add, { splits });
      return;
    }
    const count = Math.max(TIP_POINTS, cutOrder + 1);
    for (const stretch of splits ? owner.stretchesOf(polytope, polygon, splits) : [polygon])
      for (const own of stretch) {
        const tip = near.reduce((a, b) => (space.gap(b.at, own) < space.gap(a.at, own) ? b : a));
        addSegmentNear(own, space.mean(stretch), tip.at, count, add);
      }
  }

  private standOff(site: Site): void {
    const { rule, cells } = site;
    const distance = STAND_OFF * this.cracking.noise;
    site.farPoints = new Float64Array(3 * rule.count);
    for (let q = 0; q < rule.count; q++) {
      const point = mapPoint(cells[0].frame, pointOf(rule, q));
      const normal = Array.from(rule.normals.subarray(3 * q, 3 * q + 3));
      rule.points.set(cells[0].pullBack(space.along(point, -distance, normal)), 3 * q);
      site.farPoints.set(cells[1].pullBack(space.along(point, distance, normal)), 3 * q);
    }
  }
}
