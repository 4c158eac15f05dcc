// Path data as closed loops, since filling closes every subpath.

import { InputError } from '@cutfem/expressions';
import { Bezier, distance, type Point, segment } from '@cutfem/geometry';
import { type CommandA, type SVGCommand, SVGPathData, SVGPathDataParser } from 'svg-pathdata';
import { apply, compose, moved, rotation, scaling, translation } from '../planar/affine.js';
import {
  arcBetween,
  checkCount,
  MAX_CURVES,
  NUMBER,
  numberFrom,
  quoted,
} from '../planar/curves.js';

/** An arc's seven arguments. Its flags need no separators. Looking ahead keeps a number whole. */
const ARC = new RegExp(
  [1, 2, 3, 4, 5, 6, 7]
    .map((k) => `[\\s,]*${k === 4 || k === 5 ? '([01])' : `(?=(${NUMBER}))\\${k}`}`)
    .join(''),
  'gy',
);

/** Without what SVG allows and the parser does not: leading zeros, and negative radii. */
function plain(data: string): string {
  return data
    .replace(/(?<=[\d.])d(?=[+-]?\d)/gi, 'e')
    .replace(/(?<=a)[^a-df-z]+/gi, (list) =>
      list.replace(
        ARC,
        (_, rx, ry, ...others) =>
          ` ${Math.abs(numberFrom(rx))} ${Math.abs(numberFrom(ry))} ${others.slice(0, 5).join(' , ')}`,
      ),
    )
    .replace(/(?<![\d.])0+(?=\d)/g, '');
}

function commandsOf(data: string): SVGCommand[] {
  const parser = new SVGPathDataParser();
  const commands: SVGCommand[] = [];
  const text = plain(data);
  const step = 32;
  let at = 0;
  try {
    for (; at < text.length && commands.length <= MAX_CURVES; at += step)
      parser.parse(text.slice(at, at + step), commands);
    checkCount(commands.length, MAX_CURVES, 'curves');
    at -= step;
    return parser.finish(commands);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const reason = error.message.replace(/ (ending )?at (index )?"?\d+"?/, '').replace(/\.$/, '');
    const near = text.slice(Math.max(0, at - 8), at + step);
    throw new InputError(`The path data are wrong near ${quoted(near)}: ${reason.slice(0, 80)}.`);
  }
}

/** By the notes on elliptical arcs in the SVG specification: radii that are too small grow until they reach. */
function arcOf(
  start: Point,
  end: Point,
  { rX, rY, xRot, lArcFlag, sweepFlag }: CommandA,
): Bezier[] {
  if (distance(start, end) === 0) return [];
  if (rX === 0 || rY === 0) return [segment(start, end)];
  const toCircle = compose(scaling(1 / rX, 1 / rY), rotation(-xRot));
  const chord = apply(toCircle, [end[0] - start[0], end[1] - start[1]]);
  const sine = Math.hypot(chord[0], chord[1]) / 2;
  // The arc sine would turn the rounding of a half circle's ends into its square root.
  const rounding = (1e-15 * Math.hypot(...start, ...end)) / Math.min(rX, rY);
  const least = sine >= 1 - Math.min(1e-9, 1e-15 + rounding) ? Math.PI : 2 * Math.asin(sine);
  const turn = (lArcFlag ? 2 * Math.PI - least : least) * (sweepFlag ? 1 : -1);
  const back = compose(translation(start[0], start[1]), rotation(xRot), scaling(rX, rY));
  return moved(
    lArcFlag && sine < 0.5 ? longArc(chord, turn, sine) : arcBetween([0, 0], chord, turn),
    back,
  );
}

/** Nearly all of a unit circle from the origin. The chord is too short to give the far side, but the radius does. */
function longArc(chord: Point, turn: number, sine: number): Bezier[] {
  const reach = (Math.sign(turn) * (1 + Math.sqrt(1 - sine * sine))) / (2 * sine);
  const far = [chord[0] / 2 + reach * chord[1], chord[1] / 2 - reach * chord[0]];
  return [...arcBetween([0, 0], far, turn / 2), ...arcBetween(far, chord, turn / 2)];
}

export function pathLoops(data: string): Bezier[][] {
  const commands = commandsOf(data);
  if (commands.length > 0 && commands[0].type !== SVGPathData.MOVE_TO)
    throw new InputError('Path data must begin with M or m.');
  const loops: Bezier[][] = [];
  let loop: Bezier[] = [];
  let [first, here]: Point[] = [
    [0, 0],
    [0, 0],
  ];
  // The control points of the curve before, which S and T reflect.
  let before: Point[] = [];
  const close = (): void => {
    if (loop.length > 0) loops.push([...loop, segment(here, first)]);
    loop = [];
    here = first;
  };
  const mirrored = (count: number): Point =>
    before.length === count ? here.map((x, axis) => 2 * x - before[count - 2][axis]) : here;

  for (const command of commands) {
    if (command.type === SVGPathData.CLOSE_PATH) {
      close();
      before = [];
      continue;
    }
    const [x0, y0] = command.relative ? here : [0, 0];
    const end = [
      'x' in command ? x0 + command.x : here[0],
      'y' in command ? y0 + command.y : here[1],
    ];
    const points = [here];
    if (command.type === SVGPathData.SMOOTH_CURVE_TO) points.push(mirrored(4));
    if (command.type === SVGPathData.SMOOTH_QUAD_TO) points.push(mirrored(3));
    if ('x1' in command) points.push([x0 + command.x1, y0 + command.y1]);
    if ('x2' in command) points.push([x0 + command.x2, y0 + command.y2]);
    points.push(end);
    if (!points.flat().every((x) => Math.abs(x) <= 1e50))
      throw new InputError('A coordinate of the path is too large: the limit is 1e50.');
    if (command.type === SVGPathData.MOVE_TO) {
      close();
      first = end;
    } else if (command.type === SVGPathData.ARC) loop.push(...arcOf(here, end, command));
    else loop.push(Bezier.through(points));
    [here, before] = [end, points];
  }
  close();
  return loops;
}
