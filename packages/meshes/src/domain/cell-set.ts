import { InputError } from '@cutfem/expressions';
import { type FaceTest, facePatches, wholeCells, wholeFaces } from '../measures/whole-measures.js';
import type { CellSet, Domain, Measure } from './types.js';

export class ElementSet implements CellSet {
  readonly elements: Int32Array;
  private readonly members: Uint8Array;

  constructor(
    readonly domain: Domain,
    readonly name: string,
    accept: (element: number) => boolean,
  ) {
    this.members = new Uint8Array(domain.elementCount);
    let count = 0;
    for (let element = 0; element < this.members.length; element++) {
      if (!accept(element)) continue;
      this.members[element] = 1;
      count++;
    }
    this.elements = new Int32Array(count);
    for (let element = 0, k = 0; k < count; element++) {
      if (this.members[element]) this.elements[k++] = element;
    }
  }

  has(element: number): boolean {
    return element >= 0 && this.members[element] === 1;
  }

  filter(accept: (element: number) => boolean, name = 'the chosen cells'): CellSet {
    return new ElementSet(this.domain, name, (element) => this.has(element) && accept(element));
  }

  union(...others: CellSet[]): CellSet {
    const sets = [this, ...this.checked(others)];
    const name = sets.map((set) => set.name).join(' and ');
    return new ElementSet(this.domain, name, (element) => sets.some((set) => set.has(element)));
  }

  intersect(...others: CellSet[]): CellSet {
    const name = [this, ...this.checked(others)].map((set) => set.name).join(' among ');
    return this.filter((element) => others.every((set) => set.has(element)), name);
  }

  subtract(...others: CellSet[]): CellSet {
    const name = [this, ...this.checked(others)].map((set) => set.name).join(' without ');
    return this.filter((element) => !others.some((set) => set.has(element)), name);
  }

  complement(): CellSet {
    return new ElementSet(
      this.domain,
      `the cells outside ${this.name}`,
      (element) => !this.has(element),
    );
  }

  private checked(others: readonly CellSet[]): readonly CellSet[] {
    if (!others.every((other) => other instanceof ElementSet))
      throw new InputError(
        `Only a set of cells, such as domain.cutCells, can be combined with ${this.name}.`,
      );
    if (others.some(({ domain }) => domain !== this.domain))
      throw new InputError(`The cells belong to another domain than ${this.name}.`);
    return others;
  }

  get grown(): CellSet {
    const { domain } = this;
    const vertices = new Int32Array(domain.mesh.reference.vertices.length);
    const keysOf = (element: number): Int32Array => {
      domain.vertices.load(element, vertices);
      return vertices;
    };
    const own = new Set([...this.elements].flatMap((element) => [...keysOf(element)]));
    const touches = (element: number): boolean =>
      own.size > 0 && keysOf(element).some((key) => own.has(key));
    return new ElementSet(domain, `the cells round ${this.name}`, touches);
  }

  get cells(): Measure {
    return wholeCells(this.name, this.domain, this.elements);
  }

  get interiorFaces(): Measure {
    const accept = (element: number, next: number): boolean => next > element && this.has(next);
    return wholeFaces(`the faces within ${this.name}`, this.domain, this.elements, 2, accept);
  }

  get boundaryFaces(): Measure {
    return wholeFaces(
      `the faces round ${this.name}`,
      this.domain,
      this.elements,
      1,
      (_, next) => !this.has(next),
    );
  }

  get ghostFaces(): Measure {
    return wholeFaces('the ghost faces', this.domain, this.elements, 2, this.isGhostFace);
  }

  get ghostPatches(): Measure {
    return facePatches('the ghost patches', this.domain, this.elements, this.isGhostFace);
  }

  /** A face between two of its cells is taken from the one with the lower number. */
  private readonly isGhostFace: FaceTest = (element, next) =>
    next >= 0 && (next > element || !this.has(next)) && !tiesCrack(this.domain, element, next);

  facesTo(other: CellSet): Measure {
    this.checked([other]);
    const accept = (_: number, next: number): boolean => other.has(next) && !this.has(next);
    return wholeFaces(
      `the faces from ${this.name} to ${other.name}`,
      this.domain,
      this.elements,
      2,
      accept,
    );
  }
}

/** Whether a penalty on the face between two elements would tie the two sides of a crack together. */
function tiesCrack(domain: Domain, element: number, next: number): boolean {
  if (!domain.cracks) return false;
  // An uncut cell, as at a crack's tip, may meet the elements on both sides of it in the next cell.
  const bridges = (whole: number, other: number): boolean =>
    !domain.isCut(whole) &&
    domain.isCracked(whole) &&
    domain.allNeighbours(whole).filter((own) => domain.cellOf(own) === domain.cellOf(other))
      .length > 1;
  if (bridges(next, element) || bridges(element, next)) return true;
  // A crack may also end on the face itself. A cut cell keeps that face, since it may have no other.
  return !domain.isCut(element) && !domain.isCut(next) && domain.cracks.liesBetween(element, next);
}
