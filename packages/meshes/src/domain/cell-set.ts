import { InputError } from '@cutfem/expressions';
import { wholeCells, wholeFaces } from '../measures/whole-measures.js';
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

  facesTo(other: CellSet): Measure {
    if (other.domain !== this.domain) {
      throw new InputError(`The cells belong to another domain than ${this.name}.`);
    }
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
