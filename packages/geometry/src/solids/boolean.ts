// Booleans of solids: divide each one's patches where the other's surfaces meet them, and keep the
// parts that have the result on one side only.

import { formatPoint, InputError } from '@cutfem/expressions';
import type { Point } from '../shape.js';
import { EmptyShapeError } from '../shape.js';
import { Division } from './division.js';
import { flipped } from './faces.js';
import type { Face } from './patch.js';
import { isEnclosed } from './rays.js';
import { Shell } from './shell.js';
import { dot } from './vectors.js';

/** The faces of a shell as a division leaves them. One that it leaves whole keeps its trim. */
export function dividedFaces(shell: Shell, division: Division): Face[] {
  return shell.faces.flatMap((face): Face | Face[] => {
    const patches = shell.patchesOf(face);
    const parts = patches.flatMap((patch) => division.partsOf(patch));
    if (parts.length === patches.length && parts.every((part, k) => part === patches[k]))
      return face;
    const { name, carrier = face.surface } = face;
    return parts.map(({ net }) => ({ surface: net, name, carrier }));
  });
}

/** The shell round the points at which `holds` is true of being inside each of two. */
export function combine(
  shells: readonly [Shell, Shell],
  holds: (inFirst: boolean, inSecond: boolean) => boolean,
): Shell {
  const [noise, scale] = (['noise', 'scale'] as const).map((key) =>
    Math.max(shells[0][key], shells[1][key]),
  );
  const faces = shells.flatMap((shell, k) => {
    const other = shells[1 - k];
    const isResult = (own: boolean, theirs: boolean): boolean =>
      k === 0 ? holds(own, theirs) : holds(theirs, own);
    const keeps = (point: Point, normal: Point): boolean => {
      const sighting = other.lookFrom(point, 64 * noise);
      if (!sighting.at)
        return isResult(true, isEnclosed(sighting)) !== isResult(false, isEnclosed(sighting));
      // A face that both have is taken from the first.
      const isAligned = dot(sighting.at.normal, normal) > 0;
      return k === 0 && isResult(true, isAligned) !== isResult(false, !isAligned);
    };
    const kept = dividedFaces(shell, new Division(other.tree, noise, scale, keeps));
    const isHollow = isResult(false, true) && !isResult(true, true);
    return isHollow ? kept.map(flipped) : kept;
  });
  if (faces.length === 0) throw new EmptyShapeError('The solid is empty.');
  const [first, second] = shells.map(({ flaws }) => flaws);
  const result = new Shell(faces, {
    noise: Math.max(first.noise, second.noise),
    gap: Math.max(first.gap, second.gap),
  });
  const opening = result.findOpening();
  if (!opening) return result;
  throw new InputError(
    `The solids could not be combined: their faces nearly coincide at ${formatPoint(opening)}. Make them meet exactly, or cross clearly.`,
  );
}
