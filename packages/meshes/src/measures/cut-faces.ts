// The parts of interior faces that lie in the domain, as discontinuous Galerkin methods need them.
//
// An element *reaches* the part of a face that its piece of the cell touches. Where the shape goes
// on beyond the face, that part is shared with a neighbour; the rest of it is boundary.

import { formatPoint, InputError } from '@cutfem/expressions';
import {
  type Cell,
  type CellCut,
  mapPoint,
  Rule,
  type Splits,
  type Vector,
} from '@cutfem/quadrature';
import { levelsBetween } from '../background/mesh.js';
import type { CellSet, Domain, Measure, RuleRequest } from '../domain/types.js';
import { SiteMeasure } from './measure.js';
import { addProjectedFaceRule } from './projected-face.js';
import type { Site } from './site.js';
import { Faces } from './whole-measures.js';

const pointOf = ({ points }: Rule, q: number): Vector =>
  Array.from(points.subarray(3 * q, 3 * q + 3));

/** A face as one element beside it sees it. */
interface View {
  /** The side of the site whose cell holds the element. */
  readonly side: number;
  /** The elements that it meets across the face. */
  readonly neighbours: readonly number[];
  /** A rule on what it shares with all of those, in its own cell's coordinates. */
  readonly rule: Rule;
}

/** Appends a rule on all that a cut reaches of a face. It returns false if it has none that breaks at `splits`. */
function addReach(
  cut: CellCut,
  cell: Cell,
  face: number,
  order: number,
  out: Rule,
  splits?: Splits,
): boolean {
  // A piece of a solid finds its part of a face from beyond the cell, where it may have joined another piece.
  if (cut.contacts?.(face)) {
    const [direct, projected] = [new Rule(), new Rule()];
    cut.face(face, true, 2, direct);
    addProjectedFaceRule(cut, cell, face, 2, projected);
    if (Math.abs(direct.total - projected.total) > (1e-7 * cell.volume) / cell.size) {
      if (!splits) addProjectedFaceRule(cut, cell, face, order, out);
      return !splits;
    }
  }
  cut.face(face, true, order, out, splits);
  return true;
}

const isPositive = ({ rule }: View): boolean =>
  rule.weights.subarray(0, rule.count).every((w) => w >= 0);

/** Makes the points and weights on what a site's two elements share of their face. */
class SharedFace {
  constructor(
    private readonly domain: Domain,
    private readonly site: Site,
    private readonly request: RuleRequest,
  ) {}

  fill(): void {
    const { domain, site, request } = this;
    const { cracks } = domain;
    const [element, other] = site.elements;
    if (cracks?.liesBetween(element, other)) {
      cracks.addOpenings(site, request);
      return;
    }
    // Best is a view that meets no third element and subtracts nothing, as all of its points are then shared.
    const views: View[] = [];
    for (const side of [0, 1]) {
      const view = this.viewOf(side, site.elements[side], site.elements[1 - side]);
      if (view?.neighbours.length === 1 && isPositive(view)) {
        this.add(view, 1);
        return;
      }
      if (view) views.push(view);
    }
    const levels = levelsBetween(domain.mesh, domain.cellOf(element), domain.cellOf(other));
    const finer =
      levels === 0 ? undefined : views.find(({ side }) => side === (levels > 0 ? 0 : 1));
    if (cracks && (domain.isCracked(element) || domain.isCracked(other)))
      cracks.addOpenings(site, request);
    else if (finer && finer.neighbours.length > 1) this.addByNearest(finer);
    else if (finer) this.add(finer, 1);
    else {
      const side = views.find(({ neighbours }) => neighbours.length === 1)?.side ?? 0;
      this.addByDifferences(side, site.elements[side], site.elements[1 - side], 1, new Set());
    }
  }

  /** `other` is any element that it meets across the face. There is no view if a condition cannot divide its rule. */
  private viewOf(side: number, element: number, other: number): View | undefined {
    const { domain, request } = this;
    const cell = this.site.cells[side];
    const face = cell.reference.faces.findIndex((_, k) =>
      domain.neighbours(element, k).includes(other),
    );
    const cut = domain.cutOf(element, cell);
    const splits = side === 0 ? request.splits : request.farSplits?.();
    const rule = new Rule();
    if (!addReach(cut, cell, face, request.cutOrder, rule, splits)) return undefined;
    const reached = rule.count;
    cut.face(face, false, request.cutOrder, rule, splits);
    for (let q = reached; q < rule.count; q++) rule.weights[q] *= -1;
    return { side, neighbours: domain.neighbours(element, face), rule };
  }

  /** Appends a view's points to the site's rule, in the coordinates of side 0. */
  private add({ side, rule }: View, sign: number): void {
    const { site } = this;
    const frame = side === 0 ? site.cells[0].reference.identity : site.transfer(1, 0);
    for (let q = 0; q < rule.count; q++) {
      const [a, b, c] = pointOf(rule, q);
      site.rule.push(frame, a, b, c, sign * rule.weights[q]);
    }
  }

  /** A fine element that meets several pieces of a coarser cell gives each point to the nearest of those. */
  private addByNearest(view: View): void {
    const { domain, site } = this;
    const { side, neighbours, rule } = view;
    const frame = site.transfer(side, 1 - side);
    const cuts = neighbours.map((next) => domain.cutOf(next, site.cells[1 - side]));
    rule.retain((q) => {
      const gaps = cuts.map((cut) => cut.distanceTo(mapPoint(frame, pointOf(rule, q))));
      return neighbours[gaps.indexOf(Math.min(...gaps))] === site.elements[1 - side];
    });
    this.add(view, 1);
  }

  /**
   * What an element shares with `other` is its whole view, less what each further neighbour shares
   * with it. The recursion ends unless the pieces meet in a ring, which they cannot in 2D.
   */
  private addByDifferences(
    side: number,
    element: number,
    other: number,
    sign: number,
    seen: Set<number>,
  ): void {
    if (seen.has(element)) this.refuse('the pieces of two cells meet each other in a ring');
    const view =
      this.viewOf(side, element, other) ??
      this.refuse(
        'a "where" condition cannot divide them where a cell holds several pieces of a solid',
      );
    this.add(view, sign);
    seen.add(element);
    for (const next of view.neighbours)
      if (next !== other) this.addByDifferences(1 - side, next, element, -sign, seen);
  }

  private refuse(reason: string): never {
    const place = formatPoint(this.domain.centreOf(this.site.elements[0]), this.domain.spaceDim);
    throw new InputError(
      `The interior faces near ${place} have no rule: ${reason}. Use more cells.`,
    );
  }
}

/** @internal Those that the elements of a set have. */
export function interiorFacesOf(domain: Domain, set: CellSet = domain.active): Measure {
  const isWhole = (element: number, next: number): boolean =>
    domain.isPlain(element) && domain.isPlain(next);
  const faces = new Faces(
    domain,
    set.elements,
    (element, next) => next > element || (next >= 0 && !set.has(next)),
    isWhole,
  );
  return new SiteMeasure('the interior faces', {
    domains: [domain, domain],
    hasNormal: true,
    followsShape: true,
    elements: [faces.first, faces.second],
    ruleKeyOf: (index) => faces.ruleKeyOf(index),
    fill(index, site, request) {
      const face = faces.faceOf(index);
      if (isWhole(faces.first[index], faces.second[index])) {
        faces.addRule(index, site, request);
        return;
      }
      new SharedFace(domain, site, request).fill();
      const [x, y, z] = site.cells[0].faceGeometry(face).normal;
      for (let q = 0; q < site.rule.count; q++) site.rule.setNormal(q, x, y, z);
      site.rule.markFlat(0);
    },
  });
}
