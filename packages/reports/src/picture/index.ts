import { InputError, suggestion } from '@cutfem/expressions';
import type { Drawing, PointField } from '../data.js';
import { checkDrawing } from '../drawing.js';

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

/** A PNG of one field of a 2D drawing on the true domain, with axes and a colour bar. */
export async function fieldPicture(drawing: Drawing, options: PictureOptions): Promise<Uint8Array> {
  checkDrawing(drawing);
  if (drawing.dim !== 2) {
    throw new InputError('Only 2D fields can be pictured. Write a VTU file to view a 3D field.');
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
  const { figure } = await import('./figure.js');
  const { title = name, streamlines, clipPeaks } = options;
  return figure(drawing, values, {
    title,
    velocity: streamlines ? field.values : undefined,
    clipPeaks,
  });
}

function magnitude(field: PointField): PointField {
  const { name, components, values } = field;
  if (components === 1) return field;
  const norms = new Float64Array(values.length / components).map((_, point) => {
    let sum = 0;
    for (let k = 0; k < components; k++) sum += values[point * components + k] ** 2;
    return Math.sqrt(sum);
  });
  return { name: `|${name}|`, components: 1, values: norms };
}

function entry(field: PointField, component: number | readonly [number, number]): PointField {
  const { name, components, values } = field;
  const below = (limit: number, i: number): boolean => Number.isInteger(i) && i >= 0 && i < limit;
  const isTensor = components === 4;
  const exists =
    typeof component === 'number'
      ? below(components, component)
      : isTensor && below(2, component[0]) && below(2, component[1]);
  if (!exists) {
    throw new InputError(
      `Field "${name}" has no component ${JSON.stringify(component)}: ` +
        `it has ${components}, counted from 0.`,
    );
  }
  if (components === 1) return field;
  const k = typeof component === 'number' ? component : 2 * component[0] + component[1];
  return {
    name: isTensor ? `${name}[${k >> 1}][${k & 1}]` : `${name}[${k}]`,
    components: 1,
    values: new Float64Array(values.length / components).map((_, i) => values[i * components + k]),
  };
}
