import { checkOptions, InputError, suggestion } from '@cutfem/expressions';
import type { Drawing } from '../data.js';
import { checkDrawing } from '../drawing.js';
import { entry, magnitude } from '../scalars.js';
import type { PartsOptions, PartsPicture } from './parts-options.js';

/** What a picture of a field shows. */
export interface PictureOptions {
  /** The name of one of the drawing's fields. */
  readonly field: string;
  /** Defaults to what is shown: `u`, `|u|`, `u[0]` or `stress[1][1]`. */
  readonly title?: string;
  /**
   * A zero-based entry: `i` of a vector or `[i, j]` of a tensor, whose entries may also be counted
   * by rows. The default is the Euclidean norm of all entries.
   */
  readonly component?: number | readonly [number, number];
  /** Whether to draw the field's streamlines too. It must be a vector in the plane. */
  readonly streamlines?: boolean;
  /** Whether the colours may leave out narrow peaks, such as a pressure has at a singular corner. */
  readonly clipPeaks?: boolean;
}

/**
 * A PNG of one field on the true domain, with axes and a colour bar. A surface in space, such as
 * a body's boundary, is seen from two opposite sides.
 */
export async function fieldPicture(drawing: Drawing, options: PictureOptions): Promise<Uint8Array> {
  checkOptions('fieldPicture', options, [
    'field',
    'title',
    'component',
    'streamlines',
    'clipPeaks',
  ]);
  checkDrawing(drawing);
  if (drawing.dim !== 2) {
    throw new InputError('A body in 3D is pictured by its boundary. Draw that, with drawBoundary.');
  }
  const field = drawing.fields.find(({ name }) => name === options.field);
  if (!field) {
    const names = drawing.fields.map(({ name }) => name);
    throw new InputError(
      `There is no field "${options.field}" to picture; the fields are: ${names.join(', ')}.` +
        suggestion(options.field, names),
    );
  }
  if (options.streamlines && (field.components !== 2 || (drawing.spaceDim ?? 2) !== 2))
    throw new InputError(
      `Field "${field.name}" has no streamlines: it is not a vector in the plane.`,
    );
  const { name, values } =
    options.component === undefined ? magnitude(field) : entry(field, options.component);
  if (!values.some(Number.isFinite))
    throw new InputError(`${name} has no finite value to picture.`);
  // The font, the colour map and the encoder load only when a picture is asked for.
  const figure =
    drawing.spaceDim === 3
      ? (await import('./space-figure.js')).spaceFigure
      : (await import('./figure.js')).figure;
  const { title = name, streamlines, clipPeaks } = options;
  return figure(drawing, values, {
    title,
    velocity: streamlines ? field.values : undefined,
    clipPeaks,
  });
}

/** Pictures of a boundary's named parts, in colours and with labels. Each after the first names some part that no earlier one does. */
export async function partsPictures(
  boundary: Drawing,
  options: PartsOptions,
): Promise<PartsPicture[]> {
  checkOptions('partsPictures', options, ['title', 'names', 'interior']);
  const { dim, spaceDim, parts, simplices } = boundary;
  if (spaceDim !== dim + 1 || parts?.length !== simplices.length / (dim + 1))
    throw new InputError(
      'Parts are pictured from the drawing of a boundary, which drawBoundary makes.',
    );
  const filled = dim === 1 ? options.interior : boundary;
  if (filled) checkDrawing(filled);
  const { partsInPlane, partsInSpace } = await import('./parts.js');
  return (dim === 1 ? partsInPlane : partsInSpace)(boundary, options);
}
