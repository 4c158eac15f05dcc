import { basename } from 'node:path';
import { InputError } from '@cutfem/expressions';
import { type Inspection, inspectGeometry } from '@cutfem/problems';
import { partsPictures, textTable } from '@cutfem/reports';
import { formatNumbers, measureName } from '@cutfem/reports/summaries';
import { loadGeometry } from '../geometry.js';
import type { PluginFlags } from '../plugins.js';
import { type OutputFlags, Results } from '../results.js';
import { labelled, progress, warn } from '../terminal.js';

const DIGITS = 7;
const TABLE_DIGITS = 5;

/** Entries are rounded at the last digit of `scale`, so that what should vanish prints as 0. */
function rounded(values: readonly number[], scale: number, digits = DIGITS): string {
  const step = 10 ** (Math.floor(Math.log10(scale)) + 1 - digits);
  return formatNumbers(
    values.map((value) => step * Math.round(value / step)),
    12,
  );
}

function summary(result: Inspection, unit = 'not stated'): string {
  const length = Math.max(...result.size);
  const moment = Math.max(...result.principalMoments);
  return labelled([
    ['size', result.size.map((side) => formatNumbers(side, DIGITS)).join(' × ')],
    ['box', result.box.map((ends) => rounded(ends, length)).join(' × ')],
    ['unit', unit],
    [measureName(result.size.length), formatNumbers(result.volume, DIGITS)],
    ['boundary', formatNumbers(result.boundary, DIGITS)],
    ['centroid', rounded(result.centroid, length)],
    ...result.inertia.map((row, i): [string, string] => [
      i === 0 ? 'inertia' : '',
      rounded(row, moment),
    ]),
    ['principal moments', formatNumbers(result.principalMoments, DIGITS)],
  ]);
}

function partsTable(
  { parts, size }: Inspection,
  pictureOf?: (name: string) => string | null,
): string {
  if (parts.length === 0) return 'No part of the boundary has a name.';
  return textTable(
    parts.map((part) => ({
      name: part.name,
      [size.length === 2 ? 'length' : 'area']: formatNumbers(part.size, TABLE_DIGITS),
      centroid: rounded(part.centroid, Math.max(...size), TABLE_DIGITS),
      'mean normal': rounded(part.normal, 1, 4),
      ...(pictureOf && { picture: pictureOf(part.name) ?? 'none' }),
    })),
  );
}

export async function run(
  path: string,
  flags: OutputFlags & PluginFlags & { cells?: number },
): Promise<void> {
  const file = await loadGeometry(path, flags);
  if (!file)
    throw new InputError(`"${path}" is neither an SVG, DXF, STL or STEP file nor a problem file.`);
  const results = new Results('inspect', [path], flags, file.source);
  const { folder } = results;
  const onProgress = progress();
  const { result, draw } = inspectGeometry(file.shape, {
    box: file.box,
    cells: flags.cells,
    onProgress,
  });

  let pictureOf: ((name: string) => string | null) | undefined;
  if (folder) {
    onProgress('drawing the parts');
    const { boundary, ...options } = draw();
    const drawing = { ...boundary, yDown: file.yDown };
    const pictures = await partsPictures(drawing, { ...options, title: basename(path) });
    const names = pictures.map((_, k) => (k === 0 ? 'parts.png' : `parts-${k + 1}.png`));
    for (const [k, { png }] of pictures.entries()) folder.write(names[k], png);
    pictureOf = (name) => names[pictures.findIndex((own) => own.labelled.includes(name))] ?? null;
  }

  const whole = {
    ...result,
    unit: file.unit,
    parts: result.parts.map((part) => ({ ...part, picture: pictureOf?.(part.name) })),
    warnings: [...file.notes, ...result.warnings],
  };
  const text = [summary(result, file.unit), partsTable(result, pictureOf)];
  if (!folder) text.push('Add --out DIR for pictures of the shape, with the names on its parts.');
  warn(whole.warnings);
  results.publish(whole, text.join('\n\n'));
  results.announce();
}
