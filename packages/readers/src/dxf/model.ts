// The curves that are seen in model space, with every block put in its place.

import { InputError } from '@cutfem/expressions';
import { type Bezier, partNameFrom } from '@cutfem/geometry';
import {
  type Affine,
  compose,
  IDENTITY,
  moved,
  rotation,
  scaling,
  translation,
} from '../planar/affine.js';
import {
  checkCount,
  MAX_CURVES,
  MAX_ELEMENTS,
  MAX_NESTING,
  quoted,
  Tally,
} from '../planar/curves.js';
import { curvesOf, isTilted, planeOf } from './entities.js';
import type { DxfRecord } from './groups.js';
import type { Block, Sections } from './sections.js';

/** What an entity takes from the INSERT that places it. */
interface Placement {
  readonly map: Affine;
  readonly layer: string;
  readonly lineType: string;
}

/** What is read once of an entity, however often it is placed. */
interface Entity {
  readonly layer: string;
  readonly lineType: string;
  readonly isOnPaper: boolean;
  readonly isInvisible: boolean;
  curves?: readonly Bezier[];
}

const [FROZEN, EXTERNAL] = [1, 4 | 8];

export class Model {
  /** The curves of each entity. */
  readonly paths: Bezier[][] = [];
  /** Those drawn as centre lines, which mark axes and pitch circles. */
  readonly centreLines: Bezier[][] = [];
  readonly ignored = new Tally();
  readonly hiddenLayers = new Set<string>();
  tilted = 0;
  private curves = 0;
  private visits = 0;
  private readonly sizes = new Map<Block, number>();
  private readonly open = new Set<Block>();
  private readonly known = new Map<DxfRecord, Entity>();

  constructor(private readonly sections: Sections) {
    for (const record of sections.entities)
      this.add(record, { map: IDENTITY, layer: '0', lineType: 'CONTINUOUS' });
  }

  private entityOf(record: DxfRecord): Entity {
    const entity =
      this.known.get(record) ??
      record.read(() => ({
        layer: record.text(8).slice(0, 255) || '0',
        lineType: record.text(6).slice(0, 255).toUpperCase() || 'BYLAYER',
        isOnPaper: record.number(67, 0) === 1,
        isInvisible: record.number(60, 0) === 1,
      }));
    this.known.set(record, entity);
    return entity;
  }

  private add(record: DxfRecord, outer: Placement): void {
    checkCount(++this.visits, MAX_ELEMENTS, 'entities, counting every copy');
    const entity = this.entityOf(record);
    if (entity.isInvisible || record.type === 'VIEWPORT') return;
    if (entity.isOnPaper && this.open.size === 0) {
      this.ignored.add('in paper space');
      return;
    }
    const own = entity.layer === '0' ? outer.layer : entity.layer;
    const entry = this.sections.layers.get(own.toUpperCase());
    const layer = entry?.text(2) ?? own;
    const isFrozen = entry?.read(() => entry.number(70, 0) & FROZEN);
    const isOff = entry?.read(() => entry.number(62, 7) < 0) || own.toUpperCase() === 'DEFPOINTS';
    // A block on a layer that is only off still shows what it has on other layers.
    if (isFrozen || (isOff && record.type !== 'INSERT')) {
      this.hiddenLayers.add(layer);
      return;
    }
    let { lineType } = entity;
    if (lineType === 'BYBLOCK') lineType = outer.lineType;
    else if (lineType === 'BYLAYER') lineType = entry?.text(6).toUpperCase() ?? '';
    const placement = { map: outer.map, layer, lineType };
    if (record.type === 'INSERT') this.insert(record, placement);
    else this.addCurves(record, entity, placement);
  }

  private addCurves(record: DxfRecord, entity: Entity, { map, layer, lineType }: Placement): void {
    if (!entity.curves) {
      entity.curves = record.read(() => curvesOf(record));
      const isPlanar = /^(ARC|CIRCLE|ELLIPSE|LWPOLYLINE)$/.test(record.type);
      if (isPlanar && record.read(() => isTilted(record))) this.tilted++;
    }
    if (!entity.curves) {
      this.ignored.add(record.type);
      return;
    }
    this.curves += entity.curves.length;
    checkCount(this.curves, MAX_CURVES, 'curves, counting every copy');
    const name = partNameFrom(layer, 'layer');
    const path = moved(entity.curves, map).map((curve) => curve.named(name));
    const isCentreLine = /^(CENTER|PHANTOM)/.test(lineType);
    if (path.length > 0) (isCentreLine ? this.centreLines : this.paths).push(path);
  }

  private insert(record: DxfRecord, placement: Placement): void {
    this.visits += record.groups.length / 4;
    const name = record.text(2);
    const block = this.sections.blocks.get(name.toUpperCase());
    if (!block) throw new InputError(`${record.place}: There is no block ${quoted(name)}.`);
    if (this.open.has(block))
      throw new InputError(`${record.place}: The block ${quoted(name)} contains itself.`);
    const { head, entities } = block;
    if (head.read(() => head.number(70, 0) & EXTERNAL)) {
      this.ignored.add('XREF');
      return;
    }
    checkCount(this.sizeOf(block, 0), MAX_ELEMENTS, 'entities, counting every copy');
    const base = head.read(() => translation(-head.number(10, 0), -head.number(20, 0)));
    checkCount(this.open.size, MAX_NESTING, 'levels of blocks');
    this.open.add(block);
    for (const copy of record.read(() => this.copiesOf(record))) {
      const inner = { ...placement, map: compose(placement.map, copy, base) };
      for (const entity of entities) this.add(entity, inner);
    }
    this.open.delete(block);
  }

  /** A block's entities with those of the blocks in it, so that too many are refused before any is placed. */
  private sizeOf(block: Block | undefined, depth: number): number {
    if (!block || depth > MAX_NESTING) return 0;
    let size = this.sizes.get(block);
    if (size !== undefined) return size;
    this.sizes.set(block, 0);
    size = block.entities.length;
    for (const record of block.entities) {
      if (record.type !== 'INSERT') continue;
      size += this.sizeOf(this.sections.blocks.get(record.text(2).toUpperCase()), depth + 1);
    }
    this.sizes.set(block, size);
    return size;
  }

  /** An array's spacing turns with the block, but is not scaled. */
  private copiesOf(record: DxfRecord): Affine[] {
    const [x, y, z] = [10, 20, 30].map((code) => record.number(code, 0));
    const frame = compose(planeOf(record, z), translation(x, y), rotation(record.number(50, 0)));
    const scale = scaling(record.number(41, 1), record.number(42, 1));
    const [dx, dy] = [record.number(44, 0), record.number(45, 0)];
    const [columns, rows] = [dx && record.number(70, 1), dy && record.number(71, 1)].map((count) =>
      Math.max(1, Math.floor(count)),
    );
    this.visits += columns * rows;
    checkCount(this.visits, MAX_ELEMENTS, 'entities, counting every copy');
    if (isTilted(record)) this.tilted++;
    return Array.from({ length: columns * rows }, (_, k) =>
      compose(frame, translation((k % columns) * dx, Math.floor(k / columns) * dy), scale),
    );
  }
}
