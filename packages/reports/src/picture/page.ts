// What all pictures share: sizes of text, the heading and the encoding.
import { encode } from 'fast-png';
import type { Tick } from '../ticks.js';
import { GREY, INK } from './bitmap.js';
import { Canvas, textWidth } from './canvas.js';

// Lengths are in pixels.
export const MARGIN = 24;
/** The height of the heading. */
export const TOP = 92;
export const TICK = 6;
export const LABEL_SIZE = 18;
const TITLE_SIZE = 26;
export const SAMPLES_PER_PIXEL = 2;

/** A canvas with a heading that starts at `left`, and room for all else up to `right` and `bottom`. */
export function page(
  title: string,
  notes: readonly string[],
  { left, right, bottom }: Record<'left' | 'right' | 'bottom', number>,
): Canvas {
  const heading = title.length > 100 ? `${title.slice(0, 99)}…` : title;
  const subtitle = notes.join('     ');
  const width = Math.max(
    right,
    left + textWidth(heading, TITLE_SIZE),
    left + textWidth(subtitle, LABEL_SIZE),
  );
  const canvas = new Canvas(Math.ceil(width + MARGIN), bottom + MARGIN);
  canvas.text(heading, left, 32, TITLE_SIZE, INK);
  canvas.text(subtitle, left, 66, LABEL_SIZE, GREY);
  return canvas;
}

export function png({ width, height, data }: Canvas): Uint8Array {
  return encode({ width, height, data, channels: 3 });
}

export function widest(ticks: readonly Tick[]): number {
  return Math.max(0, ...ticks.map(({ label }) => textWidth(label, LABEL_SIZE)));
}
