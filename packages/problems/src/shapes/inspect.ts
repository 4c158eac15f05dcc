import { type Drawing, draw, drawBoundary } from '@cutfem/assembly';
import { checkOptions, InputError } from '@cutfem/expressions';
import { Region, type Shape, Solid } from '@cutfem/geometry';
import { type Box, cut, grid } from '@cutfem/meshes';
import { domainWarnings } from '../analyses/warnings.js';
import { boxAround } from '../model/mesh.js';
import { type BodyMoments, bodyMoments, type PartMoments, partMoments } from './moments.js';

/** The grid on which a shape is measured. */
export interface InspectOptions {
  /** Only the portion of the shape in this box is measured. A level set needs one. */
  readonly box?: Box;
  /** The number of cells along the longest side. */
  readonly cells?: number;
  /** Called with a few words on the current step. */
  readonly onProgress?: (message: string) => void;
}

/** Plain data: what `cutfem inspect --json` prints. */
export interface Inspection extends BodyMoments {
  /**
   * The shape's bounding box. Where a level set or the given box bounds the shape, it is accurate
   * to about three digits.
   */
  readonly box: Box;
  /** The sides of that box. */
  readonly size: readonly number[];
  /** The length or area of the whole boundary. */
  readonly boundary: number;
  /** The named parts that lie on the boundary. */
  readonly parts: readonly ({ readonly name: string } & PartMoments)[];
  /** Sentences on what may make the result less accurate. */
  readonly warnings: readonly string[];
}

/** A measured shape. */
export interface InspectedGeometry {
  /** Its measures. */
  readonly result: Inspection;
  /** Draws the shape and its named parts, as input for `partsPictures`. */
  draw(): { boundary: Drawing; interior?: Drawing; names: readonly string[] };
}

/**
 * The default cell counts in 2D and 3D. Curves and faces are drawn accurately on any grid, while a
 * level set needs a finer one.
 */
const EXPLICIT_CELLS = [16, 8];
const IMPLICIT_CELLS = [64, 16];

function boxOf({ points, spaceDim }: Drawing): Box {
  const box = Array.from({ length: spaceDim }, () => [Infinity, -Infinity]);
  for (const [at, value] of points.entries()) {
    const ends = box[at % spaceDim];
    ends[0] = Math.min(ends[0], value);
    ends[1] = Math.max(ends[1], value);
  }
  return box;
}

function contains(outer: Box, inner: Box): boolean {
  return inner.every(([low, high], i) => outer[i][0] <= low && high <= outer[i][1]);
}

/** A box with nearly square cells, this many along its longest side. */
function divided(box: Box, cells: number): { box: Box; cells: number[] } {
  const lengths = box.map(([low, high]) => high - low);
  return {
    box,
    cells: lengths.map((length) => Math.ceil(cells * (length / Math.max(...lengths)))),
  };
}

/** Measures a shape, and each named part of its boundary. */
export function inspectGeometry(shape: Shape, options: InspectOptions = {}): InspectedGeometry {
  checkOptions('inspectGeometry', options, ['box', 'cells', 'onProgress']);
  const { box: given, onProgress } = options;
  const bounds = given ?? shape.box;
  if (!bounds) throw new InputError('A level set needs a box round it.');
  const isExplicit = shape instanceof Region || shape instanceof Solid;
  const cells = options.cells ?? (isExplicit ? EXPLICIT_CELLS : IMPLICIT_CELLS)[bounds.length - 2];
  onProgress?.('cutting');
  const background = given ? divided(given, cells) : boxAround(bounds, cells);
  const domain = cut(grid(background), shape, { split: false });
  onProgress?.('integrating');
  const body = bodyMoments(domain);
  const moments = partMoments(domain);
  const names = shape.parts ?? [];
  const isWhole = isExplicit && contains(bounds, shape.box);
  const outline = isWhole ? undefined : drawBoundary(domain, {});
  const box = outline ? boxOf(outline) : (shape.box as Box);
  return {
    result: {
      box,
      size: box.map(([low, high]) => high - low),
      ...body,
      boundary: [...moments.values()].reduce((sum, { size }) => sum + size, 0),
      parts: names.flatMap((name, part) => {
        const own = moments.get(part);
        return own ? { name, ...own } : [];
      }),
      warnings: domainWarnings(domain),
    },
    draw: () => ({
      boundary: outline ?? drawBoundary(domain, {}),
      interior: domain.dim === 2 ? draw(domain, {}) : undefined,
      names,
    }),
  };
}
