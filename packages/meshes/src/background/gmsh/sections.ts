// The sections of the MSH formats 2.2 and 4.1, as the Gmsh reference manual gives them.

import { ELEMENT_TYPES, type ElementType } from './element-types.js';
import type { BinaryFormat, Scanner } from './scanner.js';

/** The most nodes that a file may have, and the most elements. */
const MAX_COUNT = 4_000_000;

/** The elements of one type. Their nodes are places in the file's list. */
export interface ElementList {
  readonly tags: number[];
  readonly nodes: number[];
  /** The physical groups of each element. */
  readonly groups: (readonly number[])[];
}

export class MshFile {
  readonly nodeTags: number[] = [];
  /** Three coordinates for each node. */
  readonly coordinates: number[] = [];
  readonly elements: Map<ElementType, ElementList> = new Map();
  /** The name of each physical group, by the key "dimension tag". */
  readonly names: Map<string, string> = new Map();
  /** The physical groups of each entity, by the key "dimension tag". */
  private readonly groups = new Map<string, number[]>();
  private readonly places = new Map<number, number>();
  private elementCount = 0;
  private isVersion4 = false;
  private binary: BinaryFormat | undefined;

  constructor(private readonly scanner: Scanner) {
    if (!scanner.hasMore()) throw scanner.error('The file is empty.');
    for (let hasFormat = false; scanner.hasMore(); ) {
      const line = scanner.line();
      // A byte-order mark may stand alone on the first line.
      if (line === '') continue;
      const section = /^\$(\w+)$/.exec(line)?.[1];
      if (!hasFormat && section !== 'MeshFormat' && section !== 'Comments')
        throw scanner.error(
          'This is no Gmsh mesh of format 2.2 or 4.1, which begins with $MeshFormat.',
        );
      if (!section || section.startsWith('End'))
        throw scanner.error('Expected the start of a section, such as $Nodes.');
      hasFormat ||= section === 'MeshFormat';
      scanner.section = section;
      this.readSection(section);
      if (section === 'MeshFormat') scanner.checkEnding();
      scanner.binary = undefined;
      if (scanner.line() !== `$End${section}`)
        throw scanner.error(
          `Expected $End${section}: the section does not match its counts, or is cut short.`,
        );
    }
  }

  private readSection(section: string): void {
    const { scanner, isVersion4 } = this;
    if (section === 'MeshFormat') this.readFormat();
    else if (section === 'PhysicalNames') this.readNames();
    else if (isVersion4) {
      scanner.binary = this.binary;
      if (section === 'Entities') this.readEntities(false);
      else if (section === 'PartitionedEntities') this.readEntities(true);
      else if (section === 'Nodes') this.readNodes4();
      else if (section === 'Elements') this.readElements4();
      else scanner.skipSection();
    } else if (section === 'Nodes') this.readNodes2(false);
    else if (section === 'ParametricNodes') this.readNodes2(true);
    else if (section === 'Elements') this.readElements2();
    else scanner.skipSection();
  }

  private readFormat(): void {
    const { scanner } = this;
    const [version, fileType, sizeBytes] = [scanner.real(), scanner.int(), scanner.int()];
    this.isVersion4 = version === 4.1;
    if (!this.isVersion4 && !(version >= 2 && version <= 2.2))
      throw scanner.error(`The format ${version} is not read. Save the mesh in format 4.1 or 2.2.`);
    if (fileType === 0) return;
    if (fileType !== 1 || !(sizeBytes === 8 || (sizeBytes === 4 && this.isVersion4)))
      throw scanner.error(`Unknown file type ${fileType} with data size ${sizeBytes}.`);
    scanner.endLine();
    scanner.binary = { isLittleEndian: true, sizeBytes };
    const one = scanner.int();
    if (one !== 1 && one !== 2 ** 24) throw scanner.error('The binary data do not begin with 1.');
    this.binary = { isLittleEndian: one === 1, sizeBytes };
  }

  private readNames(): void {
    const { scanner } = this;
    for (let left = scanner.counted(scanner.int(), 'names'); left > 0; left--) {
      const key = `${scanner.int()} ${scanner.int()}`;
      this.names.set(key, scanner.line().replace(/^"|"$/g, ''));
    }
  }

  private list(things: string): number[] {
    const { scanner } = this;
    return Array.from({ length: this.within(scanner.size(), 0, things) }, () => scanner.int());
  }

  private readEntities(isPartitioned: boolean): void {
    const { scanner } = this;
    if (isPartitioned) {
      scanner.size();
      for (let left = 2 * scanner.counted(scanner.size(), 'ghosts'); left > 0; left--)
        scanner.int();
    }
    const counts = [0, 1, 2, 3].map(() => this.within(scanner.size(), 0, 'entities'));
    for (const [dim, count] of counts.entries()) {
      for (let k = 0; k < count; k++) {
        const tag = scanner.int();
        const parentDim = isPartitioned ? scanner.int() : dim;
        if (isPartitioned) {
          scanner.int();
          this.list('partitions');
        }
        scanner.skipReals(dim === 0 ? 3 : 6);
        // A negative tag only reverses the entity. A border of partitions has its parent's groups.
        const groups = this.list('groups').map(Math.abs);
        this.groups.set(`${dim} ${tag}`, parentDim === dim ? groups : []);
        if (dim > 0) this.list('bounding entities');
      }
    }
  }

  /**
   * Returns a count, or refuses it if it and the `known` things already read would pass the limit.
   */
  private within(count: number, known: number, things: string): number {
    if (known + count <= MAX_COUNT) return this.scanner.counted(count, things);
    throw this.scanner.error(`A mesh may have ${MAX_COUNT} ${things}, not ${known + count}.`);
  }

  private addTag(tag: number): void {
    if (this.places.has(tag)) throw this.scanner.error(`Node ${tag} is defined twice.`);
    this.places.set(tag, this.nodeTags.push(tag) - 1);
  }

  private readPosition(): void {
    for (let i = 0; i < 3; i++) {
      const x = this.scanner.real();
      if (!Number.isFinite(x)) throw this.scanner.error(`A coordinate is ${x}.`);
      this.coordinates.push(x);
    }
  }

  /** In format 2.2, a section's count is text even if its data are not. */
  private readCount2(known: number, things: string): number {
    const count = this.within(this.scanner.int(), known, things);
    this.scanner.endLine();
    this.scanner.binary = this.binary;
    return count;
  }

  private readNodes2(isParametric: boolean): void {
    const { scanner } = this;
    for (let left = this.readCount2(this.nodeTags.length, 'nodes'); left > 0; left--) {
      this.addTag(scanner.int());
      this.readPosition();
      if (isParametric) {
        const [dim] = [scanner.int(), scanner.int()];
        scanner.skipReals(dim < 3 ? dim : 0);
      }
      scanner.endLine();
    }
  }

  private readNodes4(): void {
    const { scanner } = this;
    const blocks = scanner.counted(scanner.size(), 'blocks');
    this.within(scanner.size(), this.nodeTags.length, 'nodes');
    for (let k = 0; k < 2; k++) scanner.size();
    for (let block = 0; block < blocks; block++) {
      const [dim, , isParametric] = [scanner.int(), scanner.int(), scanner.int()];
      const count = this.within(scanner.size(), this.nodeTags.length, 'nodes');
      for (let k = 0; k < count; k++) this.addTag(scanner.size());
      for (let k = 0; k < count; k++) {
        this.readPosition();
        scanner.skipReals(isParametric ? dim : 0);
        scanner.endLine();
      }
    }
  }

  private readType(): ElementType {
    const number = this.scanner.int();
    const type = ELEMENT_TYPES.get(number);
    if (type) return type;
    throw this.scanner.error(
      `Elements of type ${number} are not read. Their order must be 5 at most, and from 3 they must be complete.`,
    );
  }

  private readElement(type: ElementType, tag: number, groups: readonly number[]): void {
    const { scanner } = this;
    const list = this.elements.get(type) ?? { tags: [], nodes: [], groups: [] };
    this.elements.set(type, list);
    this.elementCount++;
    list.tags.push(tag);
    list.groups.push(groups);
    for (let k = 0; k < type.size; k++) {
      const node = this.isVersion4 ? scanner.size() : scanner.int();
      const place = this.places.get(node);
      if (place === undefined)
        throw scanner.error(`Element ${tag} has the node ${node}, which is not in $Nodes.`);
      list.nodes.push(place);
    }
    scanner.endLine();
  }

  private readElements2(): void {
    const { scanner } = this;
    const readRest = (type: ElementType, tag: number, tagCount: number): void => {
      // The first tag is the physical group, or 0.
      const group = tagCount > 0 ? Math.abs(scanner.int()) : 0;
      for (let k = 1; k < tagCount; k++) scanner.int();
      this.readElement(type, tag, group > 0 ? [group] : []);
    };
    for (let left = this.readCount2(this.elementCount, 'elements'); left > 0; ) {
      if (this.binary) {
        const [type, count, tagCount] = [this.readType(), scanner.int(), scanner.int()];
        if (count < 0 || count > left)
          throw scanner.error(`A block has ${count} elements, but ${left} are left.`);
        for (let k = 0; k < count; k++) readRest(type, scanner.int(), tagCount);
        left -= count;
      } else {
        const tag = scanner.int();
        readRest(this.readType(), tag, scanner.int());
        left--;
      }
    }
  }

  private readElements4(): void {
    const { scanner } = this;
    const blocks = scanner.counted(scanner.size(), 'blocks');
    this.within(scanner.size(), this.elementCount, 'elements');
    for (let k = 0; k < 2; k++) scanner.size();
    for (let block = 0; block < blocks; block++) {
      const groups = this.groups.get(`${scanner.int()} ${scanner.int()}`) ?? [];
      const type = this.readType();
      const count = this.within(scanner.size(), this.elementCount, 'elements');
      for (let k = 0; k < count; k++) this.readElement(type, scanner.size(), groups);
    }
  }
}
