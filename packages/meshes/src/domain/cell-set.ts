import { InputError } from '@cutfem/expressions';
import type { Measure } from '../measures/measure.js';
import { wholeCells, wholeFaces } from '../measures/whole-measures.js';
import type { Domain } from './domain.js';

/** Some of a domain's elements, and the measures on their whole cells and faces. */
export class CellSet {
  /** In ascending order. */
  readonly elements: Int32Array;
  private readonly members: Uint8Array;

  /** @internal Sets come from a domain. */
  constructor(
    /** The domain whose elements it holds. */
    readonly domain: Domain,
    /** How messages refer to it. */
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

  /** Whether it holds an element of its domain. */
  has(element: number): boolean {
    return element >= 0 && this.members[element] === 1;
  }

  /** The elements that pass a test. `name` is what messages call them. */
  filter(accept: (element: number) => boolean, name = 'the chosen cells'): CellSet {
    return new CellSet(this.domain, name, (element) => this.has(element) && accept(element));
  }

  /** With the cells that meet it at a vertex. */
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
    return new CellSet(domain, `the cells round ${this.name}`, touches);
  }

  /** The whole cells, with their parts outside the domain. */
  get cells(): Measure {
    return wholeCells(this.name, this.domain, this.elements);
  }

  /** The whole faces between two of its cells. */
  get interiorFaces(): Measure {
    const accept = (element: number, next: number): boolean => next > element && this.has(next);
    return wholeFaces(`the faces within ${this.name}`, this.domain, this.elements, 2, accept);
  }

  /** The whole faces round it, seen from inside, with the outward normal. */
  get boundaryFaces(): Measure {
    return wholeFaces(
      `the faces round ${this.name}`,
      this.domain,
      this.elements,
      1,
      (_, next) => !this.has(next),
    );
  }

  /** The whole faces that lead from it to the cells of another set. It is on their `minus` side. */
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
