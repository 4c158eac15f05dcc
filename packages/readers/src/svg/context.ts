// What an element takes from those round it.

import { type Affine, IDENTITY } from '../planar/affine.js';
import type { Properties } from './style.js';
import { isZero, lengthOf, quantityOf, type Viewport } from './values.js';

const INITIAL = {
  fill: 'black',
  'fill-rule': 'nonzero',
  'fill-opacity': '1',
  'clip-rule': 'nonzero',
  stroke: 'none',
  visibility: 'visible',
};
type Paint = typeof INITIAL;

export interface Context extends Viewport {
  /** To the root's user units. */
  readonly map: Affine;
  /** In lower case. */
  readonly paint: Paint;
  readonly name?: string;
  /** Within a clip path, only the outline counts. */
  readonly isClip?: boolean;
  /** Whether shapes are drawn only for their bounding box. */
  readonly isMeasured?: boolean;
}

export function rootContext(width: number, height: number): Context {
  return { map: IDENTITY, paint: INITIAL, width, height, fontSize: 16 };
}

export function inherited(outer: Context, own: Properties): Context {
  let { paint, fontSize } = outer;
  for (const name of Object.keys(INITIAL) as (keyof Paint)[]) {
    const value = own[name]?.trim().toLowerCase();
    if (!value || value === 'inherit' || value === 'unset') continue;
    paint = { ...paint, [name]: value === 'initial' ? INITIAL[name] : value };
  }
  const size = own['font-size'];
  if (/^(|%|r?em|p[xtc]|[mc]m|in)$/.test(quantityOf(size)?.[1] ?? 'keyword'))
    fontSize = lengthOf(size, fontSize, fontSize) ?? fontSize;
  return { ...outer, paint, fontSize };
}

/** As for a renderer that has no extensions, and whose language is English. */
export function passesConditions({ requiredExtensions, systemLanguage }: Properties): boolean {
  return requiredExtensions === undefined && /(^|[\s,])en\b/i.test(systemLanguage ?? 'en');
}

export function isDisplayed(own: Properties, { isClip }: Context): boolean {
  const isHidden = own.display?.trim().toLowerCase() === 'none' || (!isClip && isZero(own.opacity));
  return !isHidden && passesConditions(own);
}
