// Shapes that are given by their boundary, and their combinations with each other and with level sets.

import { InputError } from '@cutfem/expressions';
import { type Key, type Keys, key } from '@cutfem/forms';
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
import { type Kind, keysOfKinds, kindOf, loops, NAME, readRegion } from './curves.js';
import type { ShapeFiles } from './files.js';
import { readLevelSet } from './level-set.js';
import { readSpline, SPLINE_KEYS } from './splines.js';

type Explicit = Region | Solid | LevelSet | Composite;

/** What is needed to read a shape: the parameters of its formulas, and the files that it names. */
export interface Sources {
  readonly formulas: Formulas;
  readonly files: ShapeFiles;
}

type Reader = (entry: Entry, sources: Sources) => Explicit;

const shapeKey = (summary: string): Key => key.reference(summary, 'shape', () => SHAPE);
const planar = (summary: string): Key =>
  key.either(summary, loops('Its loops'), shapeKey('Any shape in the plane'));

const SWEPT = {
  profile: key.required(planar('The region that is swept'), '[{ circle: { radius: 1 } }]'),
  ends: key.list('A name for each end face', NAME),
};

const EXTRUDE = key.mapping('A region, swept along z', {
  ...SWEPT,
  from: key.number('The lower z', { default: '0' }),
  to: key.number('The upper z', { example: '1' }),
});

const REVOLVE = key.mapping('A region, turned about the z axis. Its x is the radius.', {
  ...SWEPT,
  from: key.number('The first angle', { default: '0' }),
  to: key.number('The last angle', { default: '2*pi' }),
});

const PATCH = key.mapping('A surface', {
  ...SPLINE_KEYS,
  trim: planar('The part of its parameters that is kept'),
  name: NAME,
});

const TURN = key.mapping('About another axis', {
  angle: key.number('In radians', { example: 'pi/2' }),
  axis: key.value('Its direction'),
});

/** A list of loops, or any shape in the plane. */
function readPlanar(entry: Entry, sources: Sources): Region {
  const shape = entry.isList ? readRegion(entry, sources.formulas) : readExplicit(entry, sources);
  if (shape instanceof Region) return shape;
  throw entry.error(`This must be a region of the plane, not a ${shape.kind}.`);
}

const readSweep: Reader = (entry, sources) => {
  const { formulas } = sources;
  const keys = entry.key === 'revolve' ? entry.read(REVOLVE) : entry.read(EXTRUDE);
  const profile = readPlanar(keys.profile, sources);
  const [from, to] = [keys.from, keys.to].map((end) => end && formulas.number(end));
  const ends = keys.ends?.list('two names').map((name) => name.text('a name'));
  if (entry.key === 'revolve') return revolve(profile, from, to, { ends });
  return extrude(profile, from ?? 0, to as number, { ends });
};

function readPatch(entry: Entry, sources: Sources): Surface {
  const { trim, name, ...keys } = entry.read(PATCH);
  const options = {
    ...readSpline(keys, sources.formulas),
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
  // Only a region, a solid or a composite can take level sets as operands, so one of those goes
  // first. If it is the b in a − b, the result is (not b) ∩ a.
  const receiver =
    shapes.find((own) => own instanceof Composite) ??
    shapes.find((own) => !(own instanceof LevelSet));
  const rest = shapes.toSpliced(shapes.indexOf(receiver as Explicit), 1) as LevelSet[];
  if (rest.some((own) => own instanceof Composite))
    throw new InputError(
      'Combine the regions or solids with each other first, and then with the level sets.',
    );
  if (receiver === first || operation !== 'subtract')
    return (receiver as Composite)[operation](...rest);
  const [kept, ...removed] = rest;
  return (receiver as Composite)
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

const shapeList = (summary: string): Key => key.list(summary, shapeKey('A shape'));

const KINDS: Readonly<Record<string, Kind<Sources, Explicit>>> = {
  levelSet: [
    key.number('The domain is where this is negative. min unites shapes, and max intersects them.'),
    (entry, { formulas }) =>
      new LevelSet((dim) => readLevelSet(entry, dim, formulas).expression(dim)),
  ],
  file: [
    key.text('An SVG, DXF, STL or STEP file, by its path from this one'),
    (entry, { files }) => (files.get(entry.text()) as ShapeFile).shape,
  ],
  region: [
    loops('A region of the plane, within closed loops'),
    (entry, { formulas }) => readRegion(entry, formulas),
  ],
  extrude: [EXTRUDE, readSweep],
  revolve: [REVOLVE, readSweep],
  solid: [
    key.list('NURBS surfaces that close', PATCH),
    (entry, sources) =>
      solid(...entry.list('a list of patches').map((item) => readPatch(item, sources))),
  ],
  union: [shapeList('All that any of these shapes holds'), readBoolean],
  intersect: [shapeList('What all of these shapes hold'), readBoolean],
  subtract: [shapeList('The first shape, less the others'), readBoolean],
};

type Modifier = (shape: Explicit, entry: Entry, formulas: Formulas) => Explicit;

/** The modifiers apply in this order, whatever their order in the file. */
const MODIFIERS: Readonly<Record<string, readonly [Key, Modifier]>> = {
  name: [
    NAME,
    (shape, entry) => {
      if (shape instanceof LevelSet)
        throw entry.error('A level set has no name. Select its surface by a formula in "where".');
      return shape.named(entry.text());
    },
  ],
  scale: [
    key.number('A factor, about the origin'),
    (shape, entry, formulas) => shape.scale(formulas.number(entry)),
  ],
  rotate: [
    key.either('A turn about the origin or the z axis', key.number('In radians'), TURN),
    (shape, entry, formulas) => {
      if (shape instanceof Region || !entry.isMap) return shape.rotate(formulas.number(entry));
      const { angle, axis } = entry.read(TURN);
      return shape.rotate(formulas.number(angle), axis && formulas.point(axis, 3));
    },
  ],
  translate: [
    key.value('A vector, added after scale and rotate'),
    (shape, entry, formulas) =>
      shape.translate(
        formulas.point(entry, bodyOf(shape)?.box.length ?? formulas.numbers(entry).values.length),
      ),
  ],
};

export const SHAPE_KINDS: readonly string[] = Object.keys(KINDS);
export const SHAPE = key.mapping('A shape', { ...keysOfKinds(KINDS), ...keysOfKinds(MODIFIERS) });

/** Reads a shape with its modifiers. `others` are further keys that the entry may have. */
export function readExplicit(entry: Entry, sources: Sources, others: Keys = {}): Explicit {
  const [own, keys] = kindOf(entry, SHAPE_KINDS, { keys: { ...SHAPE.keys, ...others } });
  const plain = about(own, own, () => KINDS[own.key][1](own, sources));
  return Object.entries(MODIFIERS).reduce((shape, [name, [, modify]]) => {
    const value = keys[name];
    return value ? about(value, value, () => modify(shape, value, sources.formulas)) : shape;
  }, plain);
}
