// Measures on whole cells and whole faces, which ignore the shape.

import { InputError } from '@cutfem/expressions';
import { entryOf } from '@cutfem/geometry';
import { addGaussRule, Cell, mapPoint } from '@cutfem/quadrature';
import { levelsBetween, placeInParent, UNSHARED } from '../background/mesh.js';
import type { Domain, Measure, RuleRequest } from '../domain/types.js';
import { groupByKey, SiteMeasure } from './measure.js';
import type { Site } from './site.js';

export function wholeCells(name: string, domain: Domain, members: Int32Array): Measure {
  const elements = groupByKey(members, (element) => domain.cellKeyOf(element));
  return new SiteMeasure(name, {
    domains: [domain],
    hasNormal: false,
    wholeCells: 1,
    elements: [elements],
    ruleKeyOf: (index) => domain.cellKeyOf(elements[index]),
    fill(_, { cells: [cell], rule }, { order, splits }) {
      if (splits) domain.allOfSpace.cut(cell).volume(order, rule, splits);
      else cell.addRule(order, rule);
    },
  });
}

/** A list of faces, each with the element that it leaves and the one that it enters, or −1. */
export class Faces {
  readonly first: Int32Array;
  readonly second: Int32Array;
  private readonly faces: Int32Array;
  /** The cell beyond each, on a refined grid. */
  private readonly beyond: Int32Array;
  private readonly pairs = new Map<number, number>();

  constructor(
    private readonly domain: Domain,
    members: Int32Array,
    accept: FaceTest,
    /** Which of them have the rule of a whole face, and so may share it. */
    private readonly isWhole: FaceTest = () => true,
  ) {
    const { length: count } = domain.mesh.reference.faces;
    const { mesh } = domain;
    const found: number[] = [];
    const take = (element: number, face: number, cell: number, others: readonly number[]): void => {
      if (others.length === 0 && accept(element, -1)) found.push(element, -1, face, cell);
      for (const next of others) if (accept(element, next)) found.push(element, next, face, cell);
    };
    for (const element of members) {
      for (let face = 0; face < count; face++) {
        const others = domain.neighbours(element, face);
        const cell = mesh.tree ? mesh.neighbour(domain.cellOf(element), face) : -1;
        const finer = mesh.tree?.finerNeighbours(domain.cellOf(element), face);
        if (!finer) take(element, face, cell, others);
        else
          for (const own of finer)
            take(
              element,
              face,
              own,
              others.filter((next) => domain.cellOf(next) === own),
            );
      }
    }
    const order = groupByKey(
      new Int32Array(found.length / 4).map((_, k) => 4 * k),
      (at) => this.keyAt(found[at], found[at + 1], found[at + 2], found[at + 3]),
    );
    [this.first, this.second, this.faces, this.beyond] = [0, 1, 2, 3].map((entry) =>
      order.map((at) => found[at + entry]),
    );
  }

  faceOf(index: number): number {
    return this.faces[index];
  }

  ruleKeyOf(index: number): number {
    return this.keyAt(this.first[index], this.second[index], this.faces[index], this.beyond[index]);
  }

  private keyAt(element: number, neighbour: number, face: number, beyond: number): number {
    const { domain } = this;
    const { mesh } = domain;
    const cellKey = this.isWhole(element, neighbour) ? domain.cellKeyOf(element) : UNSHARED;
    if (cellKey === UNSHARED) return UNSHARED;
    const isEven = (mesh.lattice ?? mesh.tree?.base)?.sizeCount === 1;
    const pair = isEven
      ? cellKey
      : this.numberOf(cellKey, neighbour < 0 ? -1 : domain.cellKeyOf(neighbour));
    const key = pair * mesh.reference.faces.length + face;
    if (!mesh.tree) return key;
    // Between two levels it matters which is the finer, and which part of the other's face that has.
    const cell = domain.cellOf(element);
    const levels = beyond < 0 ? 0 : levelsBetween(mesh, cell, beyond);
    const place = levels === 0 ? 0 : placeInParent(mesh.tree, levels > 0 ? cell : beyond);
    return 24 * key + 8 * (levels + 1) + place;
  }

  /** On an uneven grid, the size of the cell beyond matters too. */
  private numberOf(cellKey: number, otherKey: number): number {
    return entryOf(this.pairs, cellKey * 2 ** 26 + otherKey + 1, () => this.pairs.size);
  }

  /** Appends a rule on a whole face. Towards a finer cell, that is the part which the two share. */
  addRule(index: number, { cells: [cell], rule }: Site, { order, splits }: RuleRequest): void {
    const { domain } = this;
    const { mesh } = domain;
    const [face, beyond] = [this.faces[index], this.beyond[index]];
    const first = rule.count;
    const isPart =
      mesh.tree && beyond >= 0 && levelsBetween(mesh, domain.cellOf(this.first[index]), beyond) < 0;
    // The child of this cell that mirrors the finer one.
    const place = mesh.tree && isPart ? placeInParent(mesh.tree, beyond) ^ (1 << (face >> 1)) : -1;
    const own = place < 0 ? cell : childOf(cell, place);
    if (splits) domain.allOfSpace.cut(own).face(face, true, order, rule, splits);
    else own.addFaceRule(face, order, rule);
    for (let at = 3 * first; place >= 0 && at < 3 * rule.count; at++)
      rule.points[at] = (rule.points[at] + ((place >> (at % 3)) & 1)) / 2;
  }
}

function childOf(cell: Cell, place: number): Cell {
  const { reference, frame } = cell;
  const child = new Cell(reference);
  const corner = reference.vertices[place];
  child.vertices.set(
    reference.vertices.flatMap((vertex) =>
      mapPoint(
        frame,
        vertex.map((t, i) => (t + corner[i]) / 2),
      ),
    ),
  );
  child.update();
  return child;
}

/** Which faces of its elements a measure takes. The neighbour is −1 where there is none. */
export type FaceTest = (element: number, neighbour: number) => boolean;

/**
 * A measure on whole faces of the `members`, with the normal pointing out of the member. With two
 * sides, the neighbour is side 1.
 */
export function wholeFaces(
  name: string,
  domain: Domain,
  members: Int32Array,
  sides: 1 | 2,
  accept: FaceTest,
): Measure {
  const faces = new Faces(domain, members, accept);
  return new SiteMeasure(name, {
    domains: sides === 1 ? [domain] : [domain, domain],
    hasNormal: true,
    elements: sides === 1 ? [faces.first] : [faces.first, faces.second],
    ruleKeyOf: (index) => faces.ruleKeyOf(index),
    fill: (index, site, request) => faces.addRule(index, site, request),
  });
}

/**
 * For each interior face, both of its cells. Each side's polynomial is extended over the pair, so
 * `jump(u)` is their difference; `n` is still the face's normal.
 */
export function facePatches(
  name: string,
  domain: Domain,
  members: Int32Array,
  accept: FaceTest,
): Measure {
  const faces = new Faces(domain, members, accept);
  return new SiteMeasure(name, {
    domains: [domain, domain],
    hasNormal: true,
    wholeCells: 2,
    elements: [faces.first, faces.second],
    ruleKeyOf: (index) => faces.ruleKeyOf(index),
    fill(index, site, { order, splits }) {
      if (splits) throw new InputError('Patches are whole: they cannot be divided by "where".');
      const { cells, rule } = site;
      cells[0].addRule(order, rule);
      addGaussRule(cells[1].reference, order, site.transfer(1, 0), cells[1].jacobian, rule);
      const [x, y, z] = cells[0].faceGeometry(faces.faceOf(index)).normal;
      for (let q = 0; q < rule.count; q++) rule.setNormal(q, x, y, z);
      rule.markFlat(0);
    },
  });
}
