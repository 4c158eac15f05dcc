// What the viewer shows of a solution.

import type { SolutionDrawings } from '@cutfem/problems';
import type { Drawing } from '../data.js';
import { extent } from '../numbers.js';
import type { Range } from '../picture/raster.js';
import { scalarsOf } from '../scalars.js';
import { thinned } from './thin.js';

/** Plain data. All of its drawings have the same fields. */
export interface FieldView {
  /** Triangles: a domain in the plane, or what is seen of one in space. */
  readonly surface: Drawing;
  /** In the plane, the boundary. */
  readonly outline?: Drawing;
  /** In 3D, the tetrahedra that slices go through. */
  readonly volume?: Drawing;
  readonly partNames: readonly string[];
  /** The field to show at first. */
  readonly first: string;
  readonly velocity?: string;
  readonly displacement?: string;
  /** Whether a body should at first be sliced, since its surface shows little of that field. */
  readonly startsSliced: boolean;
  /** Whether the colours should at first leave out narrow peaks. */
  readonly clipPeaks: boolean;
  /** Of each scalar by name, before any thinning or rounding. */
  readonly extremes: readonly (readonly [string, Range])[];
  /** Whether simplices or the grid were left out, to keep within the limits. */
  readonly isThinned: boolean;
}

/** As many as can still be turned and sliced smoothly. */
const MAX_TRIANGLES = 3e5;
const MAX_TETRAHEDRA = 8e5;
const MAX_SEGMENTS = 1.5e5;

function extremesOf(drawings: readonly Drawing[]): FieldView['extremes'] {
  const found = new Map<string, Range>();
  for (const { name, values } of drawings.flatMap(({ fields }) => fields.flatMap(scalarsOf)))
    found.set(name, extent([...extent(values), ...(found.get(name) ?? [])]));
  return [...found].filter(([, [low, high]]) => low <= high);
}

/** As with a body whose boundary is held at one value. */
function variesWithin({ drawing, boundary }: SolutionDrawings, name: string): boolean {
  if (drawing.dim !== 3 || !boundary) return false;
  const [inside, outside] = [drawing, boundary].map(({ fields }) => {
    const [low, high] = extent(fields.find((field) => field.name === name)?.values ?? []);
    return high - low;
  });
  return outside < inside / 4;
}

/** Cracks have singular tips, most flows have singular corners, and a refined grid closes in on any peak. */
export function hasPeaks({ velocity, isRefined }: SolutionDrawings, hasCracks: boolean): boolean {
  return hasCracks || isRefined || velocity !== undefined;
}

/** The view with at most this share of the simplices and lines that one may have. */
export function limited(view: FieldView, share: number): FieldView {
  const isFew = (numbers: Float64Array | undefined): boolean =>
    (numbers?.length ?? 0) <= 4 * share * MAX_SEGMENTS;
  const outline = view.outline && thinned(view.outline, share * MAX_SEGMENTS);
  const surface = thinned(view.surface, share * MAX_TRIANGLES, view.outline);
  const volume = view.volume && thinned(view.volume, share * MAX_TETRAHEDRA, view.surface);
  const { gridLines, cutCells } = view.surface;
  const isWhole = outline === view.outline && surface === view.surface && volume === view.volume;
  return {
    ...view,
    surface: {
      ...surface,
      gridLines: isFew(gridLines) ? gridLines : undefined,
      cutCells: isFew(cutCells?.points) ? cutCells : undefined,
    },
    outline,
    volume,
    isThinned: view.isThinned || !isWhole || !isFew(gridLines) || !isFew(cutCells?.points),
  };
}

/** There is none if no field covers the domain. */
export function fieldView(drawings: SolutionDrawings, hasCracks: boolean): FieldView | undefined {
  const { drawing, boundary, partNames, pictured, velocity, displacement } = drawings;
  const extremes = extremesOf(boundary ? [drawing, boundary] : [drawing]);
  if (extremes.length === 0) return undefined;
  // In the plane the grid has lines of its own.
  const flat = drawing.spaceDim === 2 ? { cells: undefined, inCutCell: undefined } : {};
  const shapes =
    boundary && drawing.dim === 3
      ? { surface: boundary, volume: drawing }
      : { surface: { ...drawing, ...flat }, outline: boundary && { ...boundary, ...flat } };
  const first = pictured[displacement ? pictured.length - 1 : 0];
  const clipPeaks = hasPeaks(drawings, hasCracks);
  const startsSliced = variesWithin(drawings, first);
  const facts = { partNames, first, startsSliced, velocity, displacement, clipPeaks, extremes };
  return limited({ ...shapes, ...facts, isThinned: false }, 1);
}
