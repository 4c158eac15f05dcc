// Lengths, lists of numbers, transforms, view boxes and paints.

import { InputError } from '@cutfem/expressions';
import {
  type Affine,
  compose,
  IDENTITY,
  radians,
  rotation,
  scaling,
  translation,
} from '../planar/affine.js';
import { checkCount, MAX_CURVES, NUMBER, notNumber, numberFrom, quoted } from '../planar/curves.js';

/** What relative lengths refer to. The viewport's sides are NaN if the file gives none. */
export interface Viewport {
  readonly width: number;
  readonly height: number;
  readonly fontSize: number;
}

export const PIXELS = new Map([
  ['', 1],
  ['px', 1],
  ['in', 96],
  ['cm', 96 / 2.54],
  ['mm', 96 / 25.4],
  ['q', 96 / 101.6],
  ['pt', 96 / 72],
  ['pc', 16],
  ['rem', 16],
]);
const DEGREES = new Map([
  ['', 1],
  ['deg', 1],
  ['grad', 0.9],
  ['rad', 180 / Math.PI],
  ['turn', 360],
]);

const QUANTITY = new RegExp(`^(${NUMBER})\\s*([a-z]*|%)$`, 'i');

/** The number and its unit, or nothing. */
export function quantityOf(text = ''): [number, string] | undefined {
  const match = QUANTITY.exec(text.trim());
  return match ? [numberFrom(match[1]), match[2].toLowerCase()] : undefined;
}

/** In user units. A percentage is of `whole`. Nothing, if it is absent or `auto`. */
export function lengthOf(
  text: string | undefined,
  whole: number,
  fontSize: number,
): number | undefined {
  if (text === undefined || /^(auto|null|undefined|)$/.test(text.trim())) return undefined;
  const [value, unit] = quantityOf(text) ?? [NaN, '?'];
  if (unit === '%') {
    if (value === 0 || !Number.isNaN(whole)) return (value / 100) * (whole || 0);
    throw new InputError(
      `${quoted(text)} is a share of a size that is not given. Give the <svg> a viewBox.`,
    );
  }
  const factor = unit === 'em' ? fontSize : unit === 'ex' ? fontSize / 2 : PIXELS.get(unit);
  if (factor === undefined) throw notNumber(text.trim(), 'a length');
  return value * factor;
}

/** Numbers with their units. A sign or a second point begins the next. */
function quantitiesOf(text: string): [number, string][] {
  const items: [number, string][] = [];
  let length = 0;
  for (const [all, value, unit] of text.matchAll(new RegExp(`[\\s,]*(${NUMBER})([a-z]*)`, 'gy'))) {
    checkCount(items.push([numberFrom(value), unit]) / 2, MAX_CURVES, 'curves');
    length += all.length;
  }
  if (/[^\s,]/.test(text.slice(length))) throw notNumber(text.slice(length).trim());
  return items;
}

/** Commas part numbers too, so a decimal comma shows only in their count. */
export function wrongCount(what: string, text: string): InputError {
  const hint =
    /\d,\d/.test(text) && !text.includes('.') ? ' If it has decimal commas, write points.' : '';
  return new InputError(`${what} ${quoted(text)} has the wrong count of numbers.${hint}`);
}

function inUnits([value, unit]: [number, string], units: ReadonlyMap<string, number>): number {
  const factor = units.get(unit);
  if (factor === undefined) throw notNumber(`${value}${unit}`);
  return value * factor;
}

export function numbersOf(text: string): number[] {
  return quantitiesOf(text).map((item) => inUnits(item, PIXELS));
}

const skew = (x: number, y: number): Affine => [
  1,
  Math.tan(radians(y)),
  Math.tan(radians(x)),
  1,
  0,
  0,
];
const about = (x: number, y: number, map: Affine): Affine =>
  compose(translation(x, y), map, translation(-x, -y));

/** By name and count of arguments. */
const TRANSFORMS = new Map<string, (values: number[]) => Affine>([
  ['matrix 6', ([a, b, c, d, e, f]) => [a, b, c, d, e, f]],
  ['translate 1', ([x]) => translation(x, 0)],
  ['translate 2', ([x, y]) => translation(x, y)],
  ['translate3d 3', ([x, y]) => translation(x, y)],
  ['translatex 1', ([x]) => translation(x, 0)],
  ['translatey 1', ([y]) => translation(0, y)],
  ['translatez 1', () => IDENTITY],
  ['scale 1', ([s]) => scaling(s, s)],
  ['scale 2', ([x, y]) => scaling(x, y)],
  ['scalex 1', ([x]) => scaling(x, 1)],
  ['scaley 1', ([y]) => scaling(1, y)],
  ['rotate 1', ([angle]) => rotation(angle)],
  ['rotate 3', ([angle, x, y]) => about(x, y, rotation(angle))],
  ['skewx 1', ([x]) => skew(x, 0)],
  ['skewy 1', ([y]) => skew(0, y)],
]);

export function transformOf(text: string): Affine {
  let [map, length] = [IDENTITY, 0];
  for (const [all, given, list] of text.matchAll(/[\s,]*(\w+)\s*\(([^)]*)\)/gy)) {
    const name = given.toLowerCase();
    const values = quantitiesOf(list).map((item, k) =>
      inUnits(item, k === 0 && /^(rotate|skew)/.test(name) ? DEGREES : PIXELS),
    );
    const make = TRANSFORMS.get(`${name} ${values.length}`);
    if (!make && [...TRANSFORMS.keys()].some((key) => key.startsWith(`${name} `)))
      throw wrongCount('The transform', all.trim());
    if (!make) break;
    map = compose(map, make(values));
    length += all.length;
  }
  const rest = text.slice(length).trim();
  if (/^(none|[,;]?)$/.test(rest)) return map;
  throw new InputError(`${quoted(rest)} is not a transform.`);
}

/** x, y, width and height. */
export type Box = readonly number[];

/** A transform that acts about its `transform-origin` in a box. */
export function aboutOrigin(map: Affine, origin: string, box: Box, fontSize: number): Affine {
  const words = [...origin.trim().toLowerCase().split(/\s+/), 'center'].slice(0, 2);
  if (/top|bottom/.test(words[0]) || /left|right/.test(words[1])) words.reverse();
  const [x, y] = words.map((word, axis) => {
    const text = word
      .replace(/left|top/, '0')
      .replace('center', '50%')
      .replace(/right|bottom/, '100%');
    return box[axis] + (lengthOf(text, box[2 + axis], fontSize) ?? 0);
  });
  return about(x, y, map);
}

export function viewBoxOf(text: string | undefined): Box | undefined {
  if (!text?.trim()) return undefined;
  const box = numbersOf(text);
  if (box.length !== 4) throw wrongCount('The viewBox', text);
  return box;
}

/** From a view box to a viewport at the origin, by `preserveAspectRatio`. */
export function fitted([x, y, w, h]: Box, width: number, height: number, ratio = ''): Affine {
  const scale = (ratio.includes('slice') ? Math.max : Math.min)(width / w, height / h);
  const [sx, sy] = ratio.includes('none') ? [width / w, height / h] : [scale, scale];
  const share = (axis: string): number =>
    ratio.includes(`${axis}Min`) ? 0 : ratio.includes(`${axis}Max`) ? 1 : 0.5;
  const [left, top] = [share('x') * (width - sx * w), share('Y') * (height - sy * h)];
  return [sx, 0, 0, sy, left - sx * x, top - sy * y];
}

export function isZero(opacity: string | undefined): boolean {
  return opacity !== undefined && (quantityOf(opacity)?.[0] ?? 1) <= 0;
}

/** Whether a colour, in lower case, leaves no mark. */
export function isClear(colour: string): boolean {
  if (/^(none|transparent|#[\da-f]{3}0|#[\da-f]{6}00)$/.test(colour)) return true;
  const channels = /^(?:rgb|hsl)a?\((.*)\)$/
    .exec(colour)?.[1]
    .trim()
    .split(/[\s,/]+/);
  return isZero(channels?.[3]);
}

export function isWhite(colour: string): boolean {
  return /^(white|#fff|#ffffff|rgb\((255,255,255|100%,100%,100%)\))$/.test(
    colour.replace(/\s/g, ''),
  );
}
