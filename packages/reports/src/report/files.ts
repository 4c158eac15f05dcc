// The files of a result. They come one by one, so that a host need not hold them all.

import type { SolvedProblem } from '@cutfem/problems';
import { deformed } from '../deformed.js';
import { fieldPicture } from '../picture/index.js';
import type { RunRecord } from '../results/record.js';
import { hasPeaks } from '../view/field-view.js';
import { vtu } from '../vtu.js';
import { filesOf } from './block-files.js';
import type { Report } from './model.js';

export type ResultFile = readonly [path: string, content: string | Uint8Array];

/** `report.html`, then each table as CSV and LaTeX, and each plot as SVG. */
export async function* reportFiles(report: Report, record: RunRecord): AsyncGenerator<ResultFile> {
  // The viewer's script and the styles load only now.
  const { reportPage } = await import('./page.js');
  yield ['report.html', reportPage(report, record)];
  for (const block of report.sections.flatMap(({ blocks }) => blocks))
    for (const { path, text } of filesOf(block)) yield [path, text];
}

/** The fields for ParaView and as pictures, and a cracked body opened. */
export async function* fieldFiles({ result, draw }: SolvedProblem): AsyncGenerator<ResultFile> {
  const drawings = draw();
  const hasCracks = result.cracks !== undefined;
  const { drawing, boundary, pictured, velocity, displacement } = drawings;
  const visible = boundary && drawing.dim === 3 ? boundary : drawing;
  const clipPeaks = hasPeaks(drawings, hasCracks);
  yield ['solution.vtu', vtu(drawing)];
  for (const field of pictured) {
    const streamlines = field === velocity;
    yield [`${field}.png`, await fieldPicture(visible, { field, streamlines, clipPeaks })];
  }
  if (!hasCracks || !displacement) return;
  const { drawing: moved, scale } = deformed(drawing, displacement);
  yield ['deformed.vtu', vtu(moved)];
  const opened = deformed(visible, displacement, scale).drawing;
  const title = `vonMises, displaced ${scale}×`;
  yield ['deformed.png', await fieldPicture(opened, { field: 'vonMises', title, clipPeaks })];
}
