// The sections of a DXF file that bear on its shape.

import { InputError } from '@cutfem/expressions';
import { type DxfRecord, recordsOf } from './groups.js';

export interface Block {
  readonly head: DxfRecord;
  readonly entities: DxfRecord[];
}

/** Names are the same in any letter case, so the keys are in upper case. */
export interface Sections {
  unit?: string;
  readonly layers: Map<string, DxfRecord>;
  readonly blocks: Map<string, Block>;
  readonly entities: DxfRecord[];
}

/** By the value of $INSUNITS, from 1. */
const UNITS =
  'inch,foot,mile,mm,cm,m,km,microinch,mil,yard,ångström,nm,µm,dm,dam,hm,Gm,au,light year,parsec,US survey foot,US survey inch,US survey yard,US survey mile';

function unitOf({ groups }: DxfRecord): string | undefined {
  const at = groups.findIndex(({ value }) => value === '$INSUNITS');
  return at < 0 ? undefined : UNITS.split(',')[Number(groups[at + 1]?.value) - 1];
}

export function readSections(bytes: Uint8Array): Sections {
  const sections: Sections = { layers: new Map(), blocks: new Map(), entities: [] };
  let section = '';
  let hasEntities = false;
  let list: DxfRecord[] | undefined;
  for (const record of recordsOf(bytes)) {
    const { type } = record;
    if (type === 'SECTION') {
      section = record.text(2).toUpperCase();
      hasEntities ||= section === 'ENTITIES';
      list = section === 'ENTITIES' ? sections.entities : undefined;
      if (section === 'HEADER') sections.unit = unitOf(record);
    } else if (type === 'ENDSEC' || type === 'ENDBLK') list = undefined;
    else if (type === 'LAYER' && section === 'TABLES')
      sections.layers.set(record.text(2).toUpperCase(), record);
    else if (type === 'BLOCK' && section === 'BLOCKS') {
      list = [];
      sections.blocks.set(record.text(2).toUpperCase(), { head: record, entities: list });
    } else if (type === 'VERTEX') list?.at(-1)?.vertices.push(record);
    else if (type !== 'SEQEND') list?.push(record);
  }
  if (!hasEntities)
    throw new InputError('The file has no ENTITIES section: it is cut short or is not DXF.');
  return sections;
}
