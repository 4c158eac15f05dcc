// From a view and the user's choices to what is painted.

import type { Drawing } from '../data.js';
import { deformed, displaced } from '../deformed.js';
import { extent, shortNumber } from '../numbers.js';
import { FIRST_EYE } from '../picture/camera.js';
import { ColourScale } from '../picture/colour-scale.js';
import { scalarValues } from '../scalars.js';
import type { FieldView } from '../view/field-view.js';
import { type Coloured, type Plane, sliced } from '../view/slice.js';
import type { Settings } from './controls.js';
import type { PlaneBody } from './plane.js';
import type { SpaceBody } from './space.js';

/** Moves a slice off the faces of cells, where rounding would choose between two layers. */
const NUDGE = 2.3e-4;

export interface Shown {
  /** Its values are levels on the scale. */
  readonly body: PlaneBody & SpaceBody;
  readonly scale: ColourScale;
  readonly notes: readonly string[];
}

function valuesOf({ fields }: Drawing, field: string | undefined): Float64Array | undefined {
  return fields.find(({ name }) => name === field)?.values;
}

/** The half that faces the first view is cut away. */
function planeOf({ points }: Drawing, { axis, position, flip }: Settings): Plane {
  const [low, high] = extent(points, axis, 3);
  const at = low + (NUDGE + (1 - 3 * NUDGE) * position) * (high - low);
  return { axis, at, side: FIRST_EYE[axis] > 0 === flip ? -1 : 1 };
}

export function shownOf(view: FieldView, settings: Settings): Shown {
  const { scalar, clipPeaks, axis } = settings;
  const extremes = new Map(view.extremes).get(scalar);
  const scale = new ColourScale(
    scalarValues(view.surface.fields, scalar),
    clipPeaks && view.surface,
    extremes,
  );
  const notes = [...scale.notes];

  const displacement = settings.deformed ? view.displacement : undefined;
  const factor = displacement ? deformed(view.surface, displacement).scale : 0;
  if (displacement) notes.push(`displaced ${shortNumber(factor, 1)}×`);
  const placed = (drawing: Drawing): Drawing => {
    const by = valuesOf(drawing, displacement);
    return by ? displaced(drawing, by, factor) : drawing;
  };
  const coloured = (drawing: Drawing): Coloured => ({
    drawing: placed(drawing),
    values: scale.levels(scalarValues(drawing.fields, scalar)),
  });

  let surface = coloured(view.surface);
  const whole = surface.drawing;
  if (axis >= 0) {
    const plane = planeOf(whole, settings);
    surface = sliced(surface, view.volume && coloured(view.volume), plane);
    notes.push(`slice at ${'xyz'[axis]} = ${shortNumber(plane.at, 3)}`);
  }
  if (view.isThinned) notes.push('drawn coarser than the solution');
  const outline = view.outline && placed(view.outline);
  const velocity = settings.streamlines ? valuesOf(whole, view.velocity) : undefined;
  return { body: { ...surface, whole, outline, velocity }, scale, notes };
}
