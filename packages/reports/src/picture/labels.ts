// Places names on an image of parts, where each part shows and no two names overlap.

import { type Colour, INK } from './bitmap.js';
import { type Canvas, textWidth } from './canvas.js';

// Lengths are in pixels.
const TEXT_SIZE = 15;
const HEIGHT = 19;
const GAP = 3;
/** A part that shows in fewer pixels cannot be told from its neighbours. */
const MIN_PIXELS = 12;
/** The lengths of leader that are tried, each in this many directions. */
const LEADERS = [14, 28, 46, 70];
const DIRECTIONS = 12;
const MAX_LETTERS = 40;

/** The part at each pixel, by rows, or −1. */
export interface PartImage {
  readonly parts: Int32Array;
  readonly width: number;
  readonly height: number;
}

interface Anchor {
  readonly part: number;
  readonly x: number;
  readonly y: number;
  /** The distance to the part's border. */
  readonly room: number;
}

/** A box by its centre. */
interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Label extends Box {
  readonly part: number;
  readonly text: string;
  /** Where its leader ends, if it does not lie on its part. */
  readonly target?: Anchor;
}

/** The innermost pixel of each part that shows. Of equals, it is the one nearest to their mean. */
function anchorsOf({ parts, width }: PartImage): Anchor[] {
  const room = new Int32Array(parts.length).fill(width);
  for (const way of [1, -1]) {
    const steps = [1, width - 1, width, width + 1].map((step) => way * step);
    for (let at = way > 0 ? 0 : parts.length - 1; at >= 0 && at < parts.length; at += way) {
      if (parts[at] < 0) continue;
      for (const step of steps)
        room[at] = Math.min(room[at], parts[at - step] === parts[at] ? room[at - step] + 1 : 1);
    }
  }
  const found = new Map<number, { count: number; best: number[] }>();
  for (let at = 0; at < parts.length; at++) {
    if (parts[at] < 0) continue;
    const own = found.get(parts[at]) ?? { count: 0, best: [at] };
    if (own.count++ === 0) found.set(parts[at], own);
    if (room[at] > room[own.best[0]]) own.best = [at];
    else if (room[at] === room[own.best[0]]) own.best.push(at);
  }
  return [...found]
    .filter(([, { count }]) => count >= MIN_PIXELS)
    .map(([part, { best }]) => {
      const anchors = best.map((at) => ({
        part,
        x: at % width,
        y: Math.floor(at / width),
        room: room[at],
      }));
      const [x, y] = (['x', 'y'] as const).map(
        (axis) => anchors.reduce((sum, anchor) => sum + anchor[axis], 0) / anchors.length,
      );
      const offset = (anchor: Anchor): number => Math.hypot(anchor.x - x, anchor.y - y);
      return anchors.reduce((a, b) => (offset(b) < offset(a) ? b : a));
    });
}

function overlap(a: Box, b: Box): boolean {
  return (
    2 * Math.abs(a.x - b.x) < a.width + b.width + 2 * GAP &&
    2 * Math.abs(a.y - b.y) < a.height + b.height + 2 * GAP
  );
}

/** Points along a label's leader, as boxes. */
function leaderOf({ x, y, target }: Label): Box[] {
  if (!target) return [];
  const steps = Math.ceil(Math.hypot(target.x - x, target.y - y) / (2 * GAP));
  return Array.from({ length: steps }, (_, k) => ({
    x: target.x + ((x - target.x) * k) / steps,
    y: target.y + ((y - target.y) * k) / steps,
    width: 0,
    height: 0,
  }));
}

/** On the part if it has room, and then ever farther from it. */
function candidates(anchor: Anchor, name: string): Label[] {
  const text = name.length > MAX_LETTERS ? `${name.slice(0, MAX_LETTERS - 1)}…` : name;
  const width = Math.ceil(textWidth(text, TEXT_SIZE)) + 2 * GAP;
  const centred = { part: anchor.part, text, x: anchor.x, y: anchor.y, width, height: HEIGHT };
  const beside = LEADERS.flatMap((length) =>
    Array.from({ length: DIRECTIONS }, (_, k) => {
      const angle = (2 * Math.PI * (k - 1)) / DIRECTIONS;
      const x = Math.round(anchor.x + (length + width / 2) * Math.cos(angle));
      const y = Math.round(anchor.y + (length + HEIGHT / 2) * Math.sin(angle));
      return { ...centred, x, y, target: anchor };
    }),
  );
  return anchor.room >= 0.7 * HEIGHT ? [centred, ...beside] : beside;
}

/** Labels stay within `border` pixels of the image. Parts that are `done` get what room is left. */
export function placeLabels(
  image: PartImage,
  names: readonly string[],
  done: ReadonlySet<number>,
  border: number,
): Label[] {
  const rank = ({ part }: Anchor): number => Number(done.has(part));
  const anchors = anchorsOf(image)
    .filter(({ part }) => part < names.length)
    .sort((a, b) => rank(a) - rank(b) || b.room - a.room);
  const fits = ({ x, y, width, height }: Box): boolean =>
    Math.abs(2 * x - image.width) + width <= image.width + 2 * border &&
    Math.abs(2 * y - image.height) + height <= image.height + 2 * border;
  const labels: Label[] = [];
  const leaders: Box[] = [];
  for (const anchor of anchors) {
    const isFree = (label: Label): boolean =>
      fits(label) &&
      !labels.some((other) => overlap(label, other)) &&
      !leaders.some((point) => overlap(label, point)) &&
      !leaderOf(label).some((point) => labels.some((other) => overlap(point, other)));
    const hidesNone = (label: Label): boolean =>
      !anchors.some(
        (other) => other !== anchor && overlap(label, { ...other, width: 0, height: 0 }),
      );
    const options = candidates(anchor, names[anchor.part]);
    const label = options.find((own) => isFree(own) && hidesNone(own)) ?? options.find(isFree);
    if (!label) continue;
    labels.push(label);
    leaders.push(...leaderOf(label));
  }
  return labels;
}

/** Each label has its part's colour, paler. */
export function paintLabels(
  canvas: Canvas,
  labels: readonly Label[],
  left: number,
  top: number,
  paleColourOf: (part: number) => Colour,
): void {
  for (const { x, y, target } of labels) {
    if (!target) continue;
    canvas.line([left + x, top + y], [left + target.x + 0.5, top + target.y + 0.5], 1.2, INK);
    canvas.rectangle(left + target.x - 2, top + target.y - 2, 5, 5, INK);
  }
  for (const { part, text, x, y, width, height } of labels) {
    const [boxLeft, boxTop] = [Math.round(left + x - width / 2), Math.round(top + y - height / 2)];
    canvas.rectangle(boxLeft, boxTop, width, height, paleColourOf(part));
    canvas.frame(boxLeft, boxTop, width, height, INK);
    canvas.text(text, boxLeft + GAP, top + y, TEXT_SIZE, INK);
  }
}
