// Measures on whole cells and whole faces, which ignore the shape.

import { InputError } from '@cutfem/expressions';
import { addGaussRule } from '@cutfem/quadrature';
import type { Domain } from './domain.js';
import { groupByShape, Measure } from './measure.js';

export function wholeCells(name: string, domain: Domain, members: Int32Array): Measure {
  const elements = groupByShape(members, (element) => domain.shapeOf(element));
  return new Measure(name, {
    domains: [domain],
    hasNormal: false,
    elements: [elements],
    shapeOf: (index) => domain.shapeOf(elements[index]),
    fill(_, { cells: [cell], rule }, { order, splits }) {
      if (splits) domain.allOfSpace.cut(cell).volume(order, rule, splits);
      else cell.addRule(order, rule);
    },
  });
}

/** A list of faces, each as element·faces + face. */
class Faces {
  readonly slots: Int32Array;
  readonly first: Int32Array;
  private readonly count: number;

  constructor(
    private readonly domain: Domain,
    members: Int32Array,
    accept: (element: number, neighbour: number) => boolean,
  ) {
    this.count = domain.mesh.reference.faces.length;
    const slots: number[] = [];
    for (const element of members) {
      for (let face = 0; face < this.count; face++) {
        if (accept(element, domain.neighbour(element, face)))
          slots.push(element * this.count + face);
      }
    }
    this.slots = groupByShape(Int32Array.from(slots), (slot) => this.shapeOfSlot(slot));
    this.first = this.slots.map((slot) => Math.floor(slot / this.count));
  }

  faceOf(index: number): number {
    return this.slots[index] % this.count;
  }

  second(): Int32Array {
    return this.first.map((element, index) => this.domain.neighbour(element, this.faceOf(index)));
  }

  shapeOfSlot(slot: number): number {
    const shape = this.domain.shapeOf(Math.floor(slot / this.count));
    return shape < 0 ? -1 : shape * this.count + (slot % this.count);
  }
}

/** Which faces of its elements a measure takes. The neighbour is −1 where there is none. */
export type FaceTest = (element: number, neighbour: number) => boolean;

/** Faces whose normal leaves the member. With two sides, the neighbour is side 1. */
export function wholeFaces(
  name: string,
  domain: Domain,
  members: Int32Array,
  sides: 1 | 2,
  accept: FaceTest,
): Measure {
  const faces = new Faces(domain, members, accept);
  return new Measure(name, {
    domains: sides === 1 ? [domain] : [domain, domain],
    hasNormal: true,
    elements: sides === 1 ? [faces.first] : [faces.first, faces.second()],
    shapeOf: (index) => faces.shapeOfSlot(faces.slots[index]),
    fill(index, { cells: [cell], rule }, { order, splits }) {
      if (splits) domain.allOfSpace.cut(cell).face(faces.faceOf(index), true, order, rule, splits);
      else cell.addFaceRule(faces.faceOf(index), order, rule);
    },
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
  return new Measure(name, {
    domains: [domain, domain],
    hasNormal: true,
    elements: [faces.first, faces.second()],
    shapeOf: (index) => faces.shapeOfSlot(faces.slots[index]),
    fill(index, site, { order, splits }) {
      if (splits) throw new InputError('Patches are whole: they cannot be divided by "where".');
      const { cells, rule } = site;
      cells[0].addRule(order, rule);
      addGaussRule(cells[1].reference, order, site.transfer(1, 0), cells[1].jacobian, rule);
      const [x, y, z] = cells[0].faceGeometry(faces.faceOf(index)).normal;
      for (let q = 0; q < rule.count; q++) rule.setNormal(q, x, y, z);
    },
  });
}
