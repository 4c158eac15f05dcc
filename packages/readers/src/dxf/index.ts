import { InputError } from '@cutfem/expressions';
import { filledRegion } from '@cutfem/geometry';
import { quoted } from '../planar/curves.js';
import { counted, type ShapeFile } from '../shape-file.js';
import { closedLoops } from './loops.js';
import { Model } from './model.js';
import { readSections } from './sections.js';

function notesOn({ ignored, hiddenLayers, centreLines, paths, tilted }: Model): string[] {
  const notes: string[] = [];
  const list = ignored.list((kind) => kind);
  if (list) notes.push(`Ignored: ${list}.`);
  if (hiddenLayers.size > 0)
    notes.push(
      `Ignored the hidden layers ${[...hiddenLayers].slice(0, 10).map(quoted).join(', ')}.`,
    );
  if (centreLines.length > 0 && paths.length > 0)
    notes.push(
      `Ignored ${counted(centreLines.length, 'curve')} with a centre or phantom line type.`,
    );
  if (tilted > 0)
    notes.push(
      `Projected ${counted(tilted, 'tilted entity', 'tilted entities')} onto the xy-plane.`,
    );
  return notes;
}

export function readDxf(bytes: Uint8Array): ShapeFile {
  const sections = readSections(bytes);
  const model = new Model(sections);
  const notes = notesOn(model);
  try {
    const { loops, notes: mends } = closedLoops(
      model.paths.length > 0 ? model.paths : model.centreLines,
    );
    notes.push(...mends);
    const shape = filledRegion({ loops, rule: 'evenodd' });
    if (!shape) throw new InputError('No curves in model space enclose an area in the xy-plane.');
    return { shape, unit: sections.unit, notes };
  } catch (error) {
    // What was left out may be the missing part.
    throw error instanceof InputError ? new InputError([error.message, ...notes].join(' ')) : error;
  }
}
