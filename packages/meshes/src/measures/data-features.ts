// Where data change within a cell: at a jump or a kink, or in a peak or a layer too narrow for a
// Gauss rule. Interval bounds find those cells, so nothing is missed between two samples. A peak is
// sliced along levels of its function's argument, which cutters resolve at any scale.

import {
  apply,
  COORDINATES,
  compileBounds,
  compilePoint,
  constant,
  isConstant,
  nodesOf,
  type Scalar,
  sub,
  ZERO,
} from '@cutfem/expressions';
import { boxOfMesh, cellsWhere } from '../background/boxes.js';
import type { Mesh } from '../background/mesh.js';

/** The conditions at which rules must break, and the cells in which they must. */
export interface DataFeatures {
  readonly conditions: readonly Scalar[];
  readonly cells: ReadonlySet<number>;
  /** Those of the cells that hold a narrow peak. Small enough cells do not. */
  readonly narrowCells: ReadonlySet<number>;
}

interface Feature {
  readonly argument: Scalar;
  readonly conditions: readonly Scalar[];
  /** Whether it is a peak, and not a jump or a kink. */
  readonly isPeak?: boolean;
  /** Whether rules must break in a cell on which the argument has this range, or may in a block of cells. */
  isWithin(low: number, high: number, isCell: boolean): boolean;
}

/** The level set of a shape in many parts is no datum whose every kink is worth a break. */
const MAX_KINKS = 32;
/** Each angle in a formula multiplies its smooth pieces. A sum of many is a winding number, which has no steps. */
const MAX_ANGLES = 2;
/** More steps than this in one cell average out. */
const MAX_STEPS = 16;
/** Three Gauss points integrate exp over this range of its argument to 1e-4. */
const WIDEST = 2.5;
/** Levels of an exponent below its top. The slices widen as they matter less, and e⁻¹⁶ is 1e-7. */
const FALLS = [0.2, 1, 2.5, 5, 9, 16];
/** A denominator is sliced where it has grown by this factor. */
const GROWTH = 4;
const MAX_SLICES = 16;
/** Multiples of these spread evenly over a box. */
const GENERIC = [0.8192, 0.671, 0.5497];

/** The nodes that vary with the position, and with nothing else. */
export function nodesOfPosition(formulas: readonly Scalar[]): Scalar[] {
  const found = new Set<Scalar>();
  for (const node of nodesOf(formulas)) {
    const isOwn = node.variable
      ? COORDINATES.includes(node.variable)
      : !isConstant(node) && node.args.every((arg) => isConstant(arg) || found.has(arg));
    if (isOwn) found.add(node);
  }
  return [...found];
}

/** The comparisons that change where f = level. Outer operations are undone, so that x² = 1 gives two planes. */
function levelOf(f: Scalar, level: number): Scalar[] {
  const [a, b] = f.args;
  const [known, rest] = a && isConstant(a) ? [a.value, b] : [b?.value ?? Number.NaN, a];
  if (f.op === 'neg') return levelOf(a, -level);
  if (f.op === 'log') return levelOf(a, Math.exp(level));
  if (f.op === 'exp') return level > 0 ? levelOf(a, Math.log(level)) : [];
  if (f.op === 'sqrt') return level > 0 ? levelOf(a, level ** 2) : [];
  if (f.op === 'abs' || (f.op === 'pow' && b.value === 2)) {
    const root = f.op === 'abs' ? level : Math.sqrt(level);
    return level > 0 ? [...levelOf(a, root), ...levelOf(a, -root)] : [];
  }
  if (Number.isFinite(known)) {
    if (f.op === 'add') return levelOf(rest, level - known);
    if (f.op === 'sub') return levelOf(rest, rest === a ? level + known : known - level);
    if (f.op === 'mul') return levelOf(rest, level / known);
    if (f.op === 'div' && rest === a) return levelOf(rest, level * known);
  }
  return [apply('less', f, constant(level))];
}

function kink(a: Scalar, b: Scalar): Feature {
  return {
    argument: sub(a, b),
    conditions: [apply('less', a, b)],
    isWithin: (low, high) => low < 0 && high > 0,
  };
}

/** A function that changes on a scale of 1 near some values of its argument, and ever less away from those. */
function peak(argument: Scalar, centres: readonly number[]): Feature {
  const levels = centres.flatMap((own) => [
    own,
    ...FALLS.flatMap((fall) => [own - fall, own + fall]),
  ]);
  return {
    argument,
    isPeak: true,
    // A level at which the argument only touches, as at the top of a Gaussian, is no surface.
    conditions: levels.flatMap((level) => (level === 0 ? [] : levelOf(argument, level))),
    isWithin(low, high) {
      const gap = Math.min(...centres.map((own) => Math.max(low - own, own - high, 0)));
      return gap < FALLS[FALLS.length - 1] && high - low > WIDEST + gap;
    },
  };
}

/** 1/g, where g comes near to zero but keeps its sign. At a true pole there is no scale to resolve. */
function nearPole(argument: Scalar, [least, most]: Float64Array): Feature[] {
  if (!(least * most > 0)) return [];
  const nearest = least > 0 ? least : most;
  const slices = Math.min(MAX_SLICES, Math.abs(Math.log(most / least)) / Math.log(GROWTH));
  const levels = Array.from({ length: slices }, (_, k) => (nearest * GROWTH ** (k + 1)) / 2);
  return [
    {
      argument,
      isPeak: true,
      conditions: levels.flatMap((level) => levelOf(argument, level)),
      isWithin: (low, high) => Math.max(high / low, low / high) > GROWTH,
    },
  ];
}

function featuresOf(node: Scalar, rangeOf: (f: Scalar) => Float64Array): Feature[] {
  const { op, args } = node;
  const [a, b] = args;
  if (op === 'less') return [kink(a, b)];
  if (op === 'floor') {
    const isWithin = (low: number, high: number, isCell: boolean): boolean =>
      Math.floor(low) + 1 < high && (!isCell || high - low < MAX_STEPS);
    return [{ argument: a, conditions: [node], isWithin }];
  }
  if (op === 'exp' || op === 'cosh' || op === 'sinh') {
    const [least, most] = rangeOf(a);
    const ends = op === 'exp' ? [most] : [least, most];
    return [peak(a, [0, ...ends.filter((end) => Math.abs(end) > 1 && Math.abs(end) < 700)])];
  }
  if (op === 'tanh' || op === 'atan') return [peak(a, [0])];
  if (op === 'div' && !isConstant(b)) return nearPole(b, rangeOf(b));
  return op === 'pow' && b.value < 0 ? nearPole(a, rangeOf(a)) : [];
}

/** Whether a function is the difference of two that agree, as in an error. No subdivision would find its sign. */
function isRounding(f: Scalar, mesh: Mesh): boolean {
  if (f.op !== 'sub' && f.op !== 'add') return false;
  const [low, high] = boxOfMesh(mesh);
  const code = compilePoint([f, f.args[0]]);
  const values = new Float64Array(2);
  const gaps = [1, 2, 3, 4, 5, 6].flatMap((k) => {
    const [x, y, z] = GENERIC.map((step, i) => low[i] + ((k * step) % 1) * (high[i] - low[i]));
    code(x, y, z, values);
    return Number.isNaN(values[0]) ? [] : Math.abs(values[0]) <= 1e-12 * Math.abs(values[1]);
  });
  return gaps.length > 0 && gaps.every(Boolean);
}

/** The features of the data in some formulas, if any lies within a cell. */
export function findDataFeatures(
  mesh: Mesh,
  formulas: readonly Scalar[],
): DataFeatures | undefined {
  const nodes = nodesOfPosition(formulas);
  const rangeOf = (f: Scalar): Float64Array => {
    const range = new Float64Array(2);
    compileBounds([f])(...boxOfMesh(mesh), range);
    return range;
  };
  const kinks = nodes.filter(({ op }) => op === 'abs' || op === 'min' || op === 'max');
  const features = [
    ...nodes.flatMap((node) => featuresOf(node, rangeOf)),
    ...(kinks.length > MAX_KINKS ? [] : kinks.map(({ args: [a, b = ZERO] }) => kink(a, b))),
  ].filter(
    ({ argument, conditions }) =>
      conditions.length > 0 &&
      !isRounding(argument, mesh) &&
      nodesOf([argument]).filter(({ op }) => op === 'atan2').length <= MAX_ANGLES,
  );
  if (features.length === 0) return undefined;
  const bound = compileBounds(features.map(({ argument }) => argument));
  const ends = new Float64Array(2 * features.length);
  const found = new Set<Feature>();
  const narrowCells = new Set<number>();
  const cells = cellsWhere(mesh, (low, high, cell) => {
    const isCell = cell !== undefined;
    bound(low, high, ends);
    const within = features.filter(({ isWithin }, k) =>
      isWithin(ends[2 * k], ends[2 * k + 1], isCell),
    );
    if (isCell) for (const feature of within) found.add(feature);
    if (isCell && within.some(({ isPeak }) => isPeak)) narrowCells.add(cell);
    return within.length > 0;
  });
  if (cells.length === 0) return undefined;
  return {
    conditions: [...found].flatMap(({ conditions }) => conditions),
    cells: new Set(cells),
    narrowCells,
  };
}
