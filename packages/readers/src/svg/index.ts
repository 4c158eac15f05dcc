import { InputError } from '@cutfem/expressions';
import { filledRegion } from '@cutfem/geometry';
import type { ShapeFile } from '../shape-file.js';
import { rootContext } from './context.js';
import { type Element, readDocument } from './document.js';
import { Painter } from './painter.js';
import { Styles } from './style.js';
import { PIXELS, quantityOf, viewBoxOf } from './values.js';

const UNITS = new Map([
  ['mm', 'mm'],
  ['cm', 'cm'],
  ['in', 'inch'],
]);

/** The page's sides in user units, and their unit if the root makes them a real one. */
function pageOf({ attributes }: Element): { sides: readonly number[]; unit?: string } {
  const given = [attributes.width, attributes.height].map((text) => quantityOf(text));
  const pixels = given.map((side) => (side ? side[0] * (PIXELS.get(side[1]) ?? NaN) : NaN));
  const sides = viewBoxOf(attributes.viewBox)?.slice(2);
  if (!sides) return { sides: pixels };
  const isTrue = given.every(
    (side, axis) => side && side[1] === given[0]?.[1] && Math.abs(side[0] / sides[axis] - 1) < 1e-5,
  );
  return { sides, unit: isTrue ? UNITS.get(given[0]?.[1] ?? '') : undefined };
}

export function readSvg(bytes: Uint8Array): ShapeFile {
  const document = readDocument(bytes);
  const styles = new Styles(document.styleSheets);
  const painter = new Painter(document, styles);
  const { sides, unit } = pageOf(document.root);
  const shape = filledRegion({
    union: painter.draw(document.root, rootContext(sides[0], sides[1])),
  });
  const ignored = painter.ignored.list();
  if (!shape && painter.hasStrokes)
    throw new InputError(
      'The drawing has strokes, but fills nothing. Give its closed outlines a fill, or turn the strokes into shapes (in Inkscape, Path > Stroke to Path).',
    );
  if (!shape) {
    const hint = ignored.includes('text') ? ' Turn text into paths to use it.' : '';
    throw new InputError(`The drawing fills nothing.${ignored && ` Ignored: ${ignored}.`}${hint}`);
  }
  const notes = [...styles.notes];
  if (ignored) notes.push(`Ignored: ${ignored}.`);
  if (painter.hasWhite && painter.hasColour)
    notes.push(
      'White shapes count as filled, like any others. Delete a background, and subtract a shape that stands for a hole.',
    );
  return { shape, unit, notes, yDown: true };
}
