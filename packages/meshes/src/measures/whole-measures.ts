// Measures on whole cells and whole faces, which ignore the shape.

import { InputError } from '@cutfem/expressions';
import { addGaussRule } from '@cutfem/quadrature';
import { UNSHARED } from '../background/mesh.js';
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

  constructor(
    private readonly domain: Domain,
    members: Int32Array,
    accept: FaceTest,
    /** Which of them have the rule of a whole face, and so may share it. */
    private readonly isWhole: FaceTest = () => true,
  ) {
    const { length: count } = domain.mesh.reference.faces;
    const found: number[] = [];
    for (const element of members) {
      for (let face = 0; face < count; face++) {
        const others = domain.neighbours(element, face);
        if (others.length === 0 && accept(element, -1)) found.push(element, -1, face);
        for (const next of others) if (accept(element, next)) found.push(element, next, face);
      }
    }
    const order = groupByKey(
      new Int32Array(found.length / 3).map((_, k) => 3 * k),
      (at) => this.keyAt(found[at], found[at + 1], found[at + 2]),
    );
    [this.first, this.second, this.faces] = [0, 1, 2].map((entry) =>
      order.map((at) => found[at + entry]),
    );
  }

  faceOf(index: number): number {
    return this.faces[index];
  }

  ruleKeyOf(index: number): number {
    return this.keyAt(this.first[index], this.second[index], this.faces[index]);
  }

  private keyAt(element: number, neighbour: number, face: number): number {
    const key = this.isWhole(element, neighbour) ? this.domain.cellKeyOf(element) : UNSHARED;
    return key === UNSHARED ? UNSHARED : key * this.domain.mesh.reference.faces.length + face;
  }
}

/** Which faces of its elements a measure takes. The neighbour is −1 where there is none. */
export type FaceTest = (element: number, neighbour: number) => boolean;

/** Appends a rule on a whole face of a cell. */
export function addWholeFace(
  domain: Domain,
  { cells: [cell], rule }: Site,
  face: number,
  { order, splits }: RuleRequest,
): void {
  if (splits) domain.allOfSpace.cut(cell).face(face, true, order, rule, splits);
  else cell.addFaceRule(face, order, rule);
}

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
    fill: (index, site, request) => addWholeFace(domain, site, faces.faceOf(index), request),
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
