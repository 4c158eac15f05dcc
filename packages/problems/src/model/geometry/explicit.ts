// Shapes that are given by their boundary, and their combinations with each other and with level sets.

import { InputError } from '@cutfem/expressions';
import {
  type Body,
  Composite,
  extrude,
  LevelSet,
  type Operation,
  type PatchOptions,
  patch,
  Region,
  revolve,
  type Solid,
  type Surface,
  solid,
} from '@cutfem/geometry';
import type { ShapeFile } from '@cutfem/readers';
import type { Entry } from '../../file/entry.js';
import { about } from '../../file/locate.js';
import type { Formulas } from '../formulas.js';
import { kindOf, readRegion } from './curves.js';
import type { ShapeFiles } from './files.js';
import { readLevelSet } from './level-set.js';
import { readSpline, SPLINE_KEYS } from './splines.js';

type Explicit = Region | Solid | LevelSet | Composite;

/** What the section's formulas and paths stand for. */
export interface Sources {
  readonly formulas: Formulas;
  readonly files: ShapeFiles;
}

type Reader = (entry: Entry, sources: Sources) => Explicit;

/** A list of loops, or any shape in the plane. */
function readPlanar(entry: Entry, sources: Sources): Region {
  const shape = entry.isList ? readRegion(entry, sources.formulas) : readExplicit(entry, sources);
  if (shape instanceof Region) return shape;
  throw entry.error(`This must be a region of the plane, not a ${shape.kind}.`);
}

const readSweep: Reader = (entry, sources) => {
  const { formulas } = sources;
  const keys = entry.keys(['profile', 'from', 'to', 'ends']);
  const profile = readPlanar(
    keys.profile ?? entry.missing('profile', '[{ circle: { radius: 1 } }]'),
    sources,
  );
  const [from, to] = [keys.from, keys.to].map((end) => end && formulas.number(end));
  const ends = keys.ends?.list('two names').map((name) => name.text('a name'));
  if (entry.key === 'revolve') return revolve(profile, from, to, { ends });
  return extrude(profile, from ?? 0, to ?? entry.missing('to', '1'), { ends });
};

function readPatch(entry: Entry, sources: Sources): Surface {
  const { trim, name, ...keys } = entry.keys([...SPLINE_KEYS, 'trim', 'name']);
  const options = {
    ...readSpline(entry, keys, sources.formulas),
    trim: trim && readPlanar(trim, sources),
  };
  const surface = about(entry, entry, () => patch(options as PatchOptions));
  return name ? about(name, name, () => surface.named(name.text())) : surface;
}

function bodyOf(shape: Explicit): Body | undefined {
  if (shape instanceof LevelSet) return undefined;
  return shape instanceof Composite ? shape.body : shape;
}

function combined(operation: Operation, shapes: readonly Explicit[]): Explicit {
  const [first, ...others] = shapes;
  const levelSets = others.filter((other) => other instanceof LevelSet);
  if (first instanceof LevelSet && levelSets.length === others.length)
    return first[operation](...levelSets);
  // The shape with a body must come first, and a − b is the part of a outside b.
  const lead =
    shapes.find((own) => own instanceof Composite) ??
    shapes.find((own) => !(own instanceof LevelSet));
  const rest = shapes.toSpliced(shapes.indexOf(lead as Explicit), 1) as LevelSet[];
  if (rest.some((own) => own instanceof Composite))
    throw new InputError(
      'Combine the regions or solids with each other first, and then with the level sets.',
    );
  if (lead === first || operation !== 'subtract') return (lead as Composite)[operation](...rest);
  const [kept, ...removed] = rest;
  return (lead as Composite)
    .complement()
    .subtract(...removed)
    .intersect(kept);
}

const readBoolean: Reader = (entry, sources) => {
  const items = entry.list('a list of shapes');
  const shapes = items.map((item) => readExplicit(item, sources));
  if (shapes.length < 2) throw entry.error('Give two or more shapes.');
  const kinds = shapes.map((shape) => bodyOf(shape)?.kind);
  const kind = kinds.find(Boolean);
  const odd = kinds.findIndex((own) => own && own !== kind);
  if (odd >= 0) throw items[odd].error(`A ${kind} does not combine with a ${kinds[odd]}.`);
  return combined(entry.key as Operation, shapes);
};

const READERS: Readonly<Record<string, Reader>> = {
  levelSet: (entry, { formulas }) =>
    new LevelSet((dim) => readLevelSet(entry, dim, formulas).expression(dim)),
  file: (entry, { files }) => (files.get(entry.text()) as ShapeFile).shape,
  region: (entry, { formulas }) => readRegion(entry, formulas),
  extrude: readSweep,
  revolve: readSweep,
  solid: (entry, sources) =>
    solid(...entry.list('a list of patches').map((item) => readPatch(item, sources))),
  union: readBoolean,
  intersect: readBoolean,
  subtract: readBoolean,
};

/** Applied in this order. */
const MODIFIERS: Readonly<
  Record<string, (shape: Explicit, entry: Entry, formulas: Formulas) => Explicit>
> = {
  name(shape, entry) {
    if (shape instanceof LevelSet)
      throw entry.error('A level set has no name. Select its surface by a formula in "where".');
    return shape.named(entry.text());
  },
  scale: (shape, entry, formulas) => shape.scale(formulas.number(entry)),
  rotate(shape, entry, formulas) {
    if (shape instanceof Region || !entry.isMap) return shape.rotate(formulas.number(entry));
    const { angle = entry.missing('angle', 'pi/2'), axis } = entry.keys(['angle', 'axis']);
    return shape.rotate(formulas.number(angle), axis && formulas.point(axis, 3));
  },
  translate: (shape, entry, formulas) =>
    shape.translate(
      formulas.point(entry, bodyOf(shape)?.box.length ?? formulas.numbers(entry).values.length),
    ),
};

export const EXPLICIT_KINDS: readonly string[] = Object.keys(READERS);
export const MODIFIER_KEYS: readonly string[] = Object.keys(MODIFIERS);

/** `others` are further keys that the entry may have. */
export function readExplicit(
  entry: Entry,
  sources: Sources,
  others: readonly string[] = [],
): Explicit {
  const [own, keys] = kindOf(entry, EXPLICIT_KINDS, [...MODIFIER_KEYS, ...others]);
  const plain = about(own, own, () => READERS[own.key](own, sources));
  return MODIFIER_KEYS.reduce((shape, key) => {
    const value = keys[key];
    return value
      ? about(value, value, () => MODIFIERS[key](shape, value, sources.formulas))
      : shape;
  }, plain);
}
