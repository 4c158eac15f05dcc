import { checkOptions, InputError } from '@cutfem/expressions';
import { clip } from '../curves/clip.js';
import { checkWeights } from '../curves/curve.js';
import { Region } from '../curves/region.js';
import { checkKnots, clampedKnots, extract, type Span, spansOf } from '../knots.js';
import { checkPartName } from '../part-names.js';
import { type Point, pointOf } from '../shape.js';
import { TRIM_NOISE } from './faces.js';
import { Net } from './net.js';
import type { Face } from './patch.js';

/** A surface in space, which may be trimmed. */
export class Surface {
  /** @internal Use {@link patch}. */
  constructor(
    /** @internal */
    readonly faces: readonly Face[],
  ) {}

  /** The same surface as a named part of a boundary, which a `where` condition can select. */
  named(name: string): Surface {
    checkPartName(name);
    return new Surface(this.faces.map((face) => ({ ...face, name })));
  }
}

/** The data of a B-spline or NURBS surface. */
export interface PatchOptions {
  /** `points[i][j]`, where i runs along the first parameter. */
  readonly points: readonly (readonly Point[])[];
  /** For each parameter. Default: 3, or less if there are too few points. */
  readonly degree?: number | readonly number[];
  /** For each parameter. Default: evenly spaced on [0, 1], and clamped at both ends. */
  readonly knots?: readonly (readonly number[])[];
  /** Positive, and laid out like the points. Default 1. */
  readonly weights?: readonly (readonly number[])[];
  /** The parameters that count. By default all. */
  readonly trim?: Region;
}

/** The degree and the knots along each parameter of a NURBS with these numbers of points, checked. */
export function splineAxes(
  counts: readonly number[],
  { degree, knots }: Pick<PatchOptions, 'degree' | 'knots'>,
): { degree: number; knots: readonly number[] }[] {
  for (const [name, list] of Object.entries({ degree, knots })) {
    if (Array.isArray(list) && list.length !== counts.length)
      throw new InputError(
        `Give the ${name} for each of the ${counts.length} parameters, not ${list.length}.`,
      );
  }
  return counts.map((count, axis) => {
    const own =
      (typeof degree === 'number' ? degree : degree?.[axis]) ?? Math.max(1, Math.min(3, count - 1));
    try {
      const list = knots?.[axis] ?? clampedKnots(own, count);
      checkKnots(list, own, count);
      return { degree: own, knots: list };
    } catch (error) {
      throw new InputError(`Along parameter ${axis}: ${(error as Error).message}`);
    }
  });
}

/** Bézier extraction of a line of control points with several entries each. */
export function extractLine(
  line: readonly (readonly number[])[],
  { degree, knots }: { degree: number; knots: readonly number[] },
  span: Span,
): number[][] {
  const local = line.slice(span.first, span.first + degree + 1);
  const entries = local[0].map((_, k) =>
    extract(
      knots,
      span,
      local.map((point) => point[k]),
    ),
  );
  return local.map((_, j) => entries.map((own) => own[j]));
}

/** The faces on one Bézier surface, which covers these spans of a trim's plane. */
export function trimmedFaces(
  surface: Net,
  trim: Region,
  u: Omit<Span, 'first'>,
  v: Omit<Span, 'first'>,
): Face[] {
  const corners = [
    [u.from, v.from],
    [u.to, v.from],
    [u.to, v.to],
    [u.from, v.to],
  ];
  const noise = TRIM_NOISE * Math.max(...corners.flat().map(Math.abs));
  const local = ([a, b]: Point): Point => [
    (a - u.from) / (u.to - u.from),
    (b - v.from) / (v.to - v.from),
  ];
  return clip(trim.outline, corners, noise).polygons.map(({ loops }) => ({
    surface,
    trim: { loops: loops.map((loop) => loop.map((edge) => edge.mapped(local))) },
  }));
}

function checkWeightRows(weights: unknown, rows: number, columns: number): void {
  const isRow = (row: unknown): boolean => Array.isArray(row) && row.length === columns;
  if (!Array.isArray(weights) || weights.length !== rows || !weights.every(isRow))
    throw new InputError(
      `The weights must be laid out like the points: ${rows} rows of ${columns}.`,
    );
  for (const [i, row] of weights.entries()) checkWeights(row, columns, `weights[${i}]`);
}

/** A B-spline or NURBS surface. With two rows of two points it is a quadrilateral. */
export function patch(options: PatchOptions): Surface {
  checkOptions('patch', options, ['points', 'degree', 'knots', 'weights', 'trim']);
  const { points, weights, trim } = options;
  if (
    !Array.isArray(points) ||
    !points.every((row) => Array.isArray(row) && row.length === points[0].length)
  )
    throw new InputError("A patch's points are rows of equal length.");
  if (trim !== undefined && !(trim instanceof Region))
    throw new InputError("A patch's trim is a region of its parameters.");
  const axes = splineAxes([points.length, points[0]?.length ?? 0], options);
  if (weights !== undefined) checkWeightRows(weights, points.length, points[0].length);
  const heaviest = weights?.flat().reduce((a, b) => Math.max(a, b)) ?? 1;
  const rows = points.map((row: readonly Point[], i) =>
    row.map((point, j) => {
      const weight = (weights ? weights[i][j] : 1) / heaviest;
      return [...pointOf(point, `points[${i}][${j}]`, 3), 1].map((entry) => entry * weight);
    }),
  );
  const [alongU, alongV] = axes.map(({ knots, degree }) => spansOf(knots, degree));
  const faces = alongV.flatMap((v) => {
    const lines = rows.map((row) => extractLine(row, axes[1], v).flat());
    return alongU.flatMap((u) => {
      const surface = new Net(
        axes[0].degree,
        axes[1].degree,
        4,
        extractLine(lines, axes[0], u).flat(),
      );
      return trim ? trimmedFaces(surface, trim, u, v) : { surface };
    });
  });
  if (faces.length === 0)
    throw new InputError("The trim lies outside the range of the patch's knots.");
  return new Surface(faces);
}
