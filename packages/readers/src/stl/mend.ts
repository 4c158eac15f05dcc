// From the triangles of a file to a solid, with a note of each thing that had to be mended.

import { formatPoint, InputError } from '@cutfem/expressions';
import { facetedSolid, partNameFrom, space } from '@cutfem/geometry';
import { counted, type ShapeFile } from '../shape-file.js';
import { Contacts } from './contacts.js';
import { withoutDuplicates } from './duplicates.js';
import { closeGaps } from './gaps.js';
import { Mesh } from './mesh.js';
import { rolesOf } from './nesting.js';
import { Scene } from './scene.js';
import { type Shells, shellsOf } from './shells.js';
import type { Soup } from './soup.js';
import { unite } from './union.js';

/** Files keep about seven digits, so points this near coincide, as a share of the largest coordinate. */
const ROUNDING = 1e-6;
/** The widest gap that is closed, as a share of the box's diagonal. */
const HAIRLINE = 2e-4;
const MAX_NAMED = 5;

const NO_VOLUME = 'Its triangles enclose no volume.';

/** As in ` ("lid", "pin")`, or nothing if the file does not tell its solids apart. */
function namesOf(
  { mesh, shellOf }: Shells,
  labels: readonly string[],
  counts: (shell: number) => boolean,
): string {
  const solids = new Set(labels.length > 1 ? mesh.solids.filter((_, t) => counts(shellOf[t])) : []);
  const names = [...solids].map((solid) => JSON.stringify(labels[solid]));
  if (names.length > MAX_NAMED) names.splice(MAX_NAMED, Infinity, '…');
  return names.length > 0 ? ` (${names.join(', ')})` : '';
}

function orientationNotes(shells: Shells, roles: Int8Array, labels: readonly string[]): string[] {
  const { isTurned, shellOf, volumes } = shells;
  const notes: string[] = [];
  const isInverted = (shell: number): boolean => roles[shell] * volumes[shell] < 0;
  const turned = shellOf.filter(
    (shell, t) => roles[shell] && isInverted(shell) !== (isTurned[t] === 1),
  );
  if (turned.length === shellOf.length) notes.push('It was inside out, and has been turned.');
  else if (turned.length > 0)
    notes.push(`Turned ${counted(turned.length, 'triangle')} that looked inward.`);
  const isInferred = (shell: number): boolean =>
    roles[shell] < 0 && isInverted(shell) && turned.length < shellOf.length;
  const inferred = roles.filter((_, shell) => isInferred(shell)).length;
  if (inferred > 0) {
    const names = namesOf(shells, labels, isInferred);
    notes.push(`Took ${counted(inferred, 'closed surface')}${names} within a body as hollow.`);
  }
  const flat = roles.filter((role) => role === 0).length;
  if (flat > 0) notes.push(`Left out ${counted(flat, 'closed surface')} with no volume.`);
  return notes;
}

function closedMesh(soup: Soup, notes: string[]): { mesh: Mesh; rounding: number } {
  const { labels } = soup;
  const count = soup.solids.length;
  if (count === 0) throw new InputError('It has no triangles.');
  const proper = Mesh.of(soup).withoutCollapsed();
  if (proper.count === 0) throw new InputError(NO_VOLUME);
  if (proper.count < count)
    notes.push(`Left out ${counted(count - proper.count, 'triangle')} with no area.`);
  const distinct = withoutDuplicates(proper);
  if (distinct.count < proper.count)
    notes.push(`Left out ${counted(proper.count - distinct.count, 'repeated triangle')}.`);

  const { extent } = distinct;
  const hairline = HAIRLINE * space.diagonal(extent);
  if (!(hairline > 1e-40)) throw new InputError(NO_VOLUME);
  const rounding = Math.min(ROUNDING * Math.max(...extent.map(Math.abs)), hairline);
  const nameOf = (solid: number): string =>
    labels.length > 1 ? JSON.stringify(labels[solid]) : '';
  const { mesh, edges, width } = closeGaps(distinct, rounding, hairline, nameOf);
  if (mesh.count === 0) throw new InputError(NO_VOLUME);
  if (edges > 0) {
    const gaps = width > 0 ? `gaps up to ${width.toExponential(1)} wide` : 'cracks of no width';
    notes.push(`Closed ${counted(edges, 'open edge')}, across ${gaps}.`);
  }
  return { mesh, rounding };
}

export function mend(soup: Soup): ShapeFile {
  const { labels } = soup;
  const notes: string[] = [];
  const { mesh: closed, rounding } = closedMesh(soup, notes);
  const shells = shellsOf(closed);
  const scene = new Scene(shells, rounding);
  const contacts = new Contacts(scene);
  const roles = rolesOf(scene, contacts);
  const { mesh, isTrimmed } = unite(scene, contacts, roles);
  if (mesh.count === 0) throw new InputError(NO_VOLUME);

  notes.push(...orientationNotes(shells, roles, labels));
  const isUnited = isTrimmed.includes(1);
  if (isUnited) {
    const names = namesOf(shells, labels, (shell) => isTrimmed[shell] + contacts.meets[shell] > 0);
    const place = contacts.place ? `, as at ${formatPoint(contacts.place)}` : '';
    notes.push(`United surfaces that touch or overlap${names}${place}.`);
  }
  if (!contacts.isComplete)
    notes.push(
      'It has too many long, thin triangles to check that its surface does not cross itself.',
    );
  const names = labels.map((label) => (label ? partNameFrom(label, 'solid') : undefined));
  const nameOf = (t: number): string | undefined => names[mesh.solids[t]];
  // Faces that lay within rounding of each other leave a slit that wide when they go.
  return {
    shape: facetedSolid(mesh.vertices, mesh.corners, nameOf, isUnited ? rounding : 0),
    notes,
  };
}
