// The `geometry` section.

import { spelling } from '@cutfem/expressions';
import { type Keys, key, type MappingKey } from '@cutfem/forms';
import { LevelSet, type Shape } from '@cutfem/geometry';
import { chooseRule, type RuleOptions, rulesFor } from '@cutfem/quadrature';
import type { Entry } from '../../file/entry.js';
import { about } from '../../file/locate.js';
import type { Formulas } from '../formulas.js';
import { readValues } from '../values.js';
import { kindOf, readList } from './curves.js';
import { readExplicit, SHAPE, SHAPE_KINDS, type Sources } from './explicit.js';
import { readLevelSet } from './level-set.js';

export interface Geometry {
  /** The shape in the mesh's dimension, which a level set does not know by itself. */
  shapeIn(dim: number): Shape;
  /** The bounding box, if the shape has an explicit boundary. */
  readonly box?: Shape['box'];
  readonly rule?: Entry;
}

/** A kind of shape from a plugin, which a problem file names under `geometry`. */
export interface ShapeKind {
  /** One line on what it is. */
  readonly summary: string;
  /** The keys of its mapping. Their values must be constant. */
  readonly keys: Keys;
  /** The shape, from the values of those keys: numbers or lists of them, text and flags. */
  make(values: Readonly<Record<string, unknown>>): Shape;
}

export type ShapeKinds = Readonly<Record<string, ShapeKind>>;

const RULE = key.either(
  'How the cut cells of a region or a solid are integrated',
  key.text('Its name'),
  key.named('Its name and settings', undefined, { name: key.text('Its name') }),
);

export function geometryKey(kinds: ShapeKinds): MappingKey {
  const added = Object.entries(kinds).map(([name, { summary, keys }]) => [
    name,
    key.mapping(summary, keys),
  ]);
  return key.mapping(
    'The shape. The domain is its part within the box',
    {
      ...SHAPE.keys,
      ...Object.fromEntries(added),
      interpolation: key.number(
        "Cuts with the level set's Lagrange interpolant of this degree, from 1 to 6",
      ),
      rule: RULE,
    },
    { default: 'the whole box' },
  );
}

export function readGeometry(entry: Entry, sources: Sources, kinds: ShapeKinds): Geometry {
  if (typeof entry.item.content === 'string')
    throw entry.error(
      'Put the formula under a key, as in "geometry: { levelSet: x^2 + y^2 - 1 }".',
    );
  const { formulas } = sources;
  const [own, { rule, interpolation }] = kindOf(
    entry,
    [...SHAPE_KINDS, ...Object.keys(kinds)],
    geometryKey(kinds),
  );
  if (Object.hasOwn(kinds, own.key)) {
    entry.keys([own.key]);
    const { keys, make } = kinds[own.key];
    const values = readValues(own.read({ keys }), keys, formulas, true);
    const shape = about(own, own, () => make(values));
    return { shapeIn: () => shape, box: shape.box };
  }
  if (own.key !== 'levelSet' || !interpolation) {
    const shape = readExplicit(entry, sources, { rule: RULE });
    const shapeIn = (dim: number): Shape => {
      if (!(shape instanceof LevelSet)) return shape;
      // Read the formulas now, so that their errors are reported here and their parameters count as
      // used.
      const expression = about(entry, entry, () => shape.expression(dim));
      return new LevelSet(() => expression);
    };
    return { shapeIn, box: (shape as Shape).box, rule };
  }
  entry.keys(['levelSet', 'interpolation', 'rule']);
  return {
    rule,
    shapeIn(dim) {
      const shape = readLevelSet(own, dim, formulas);
      return about(interpolation, interpolation, () =>
        shape.interpolated(formulas.number(interpolation)),
      );
    },
  };
}

/**
 * Reads `rule`: a name, or a mapping with `name` and the rule's settings. If the rule fits curves
 * to the boundary and the file gives no degree for them, they get at least `degree`.
 */
export function readRule(entry: Entry, shape: Shape, formulas: Formulas, degree = 1): RuleOptions {
  const read = (item: Entry): string | number | number[] => {
    const { content } = item.item;
    const isWord = typeof content === 'string' && /^[a-z]+(-[a-z]+)*$/i.test(content);
    const isParameter = isWord && /[A-Z]/.test(content) && formulas.parameters.entries.has(content);
    if (isWord && !isParameter) return content.toLowerCase();
    return item.isList ? readList(item, formulas) : formulas.number(item);
  };
  const keys = entry.isMap ? [...entry.named().keys()].map((key) => key.toLowerCase()) : [];
  const { name = entry, ...settings } = entry.isMap
    ? Object.fromEntries(entry.named(undefined, keys))
    : {};
  const rule = {
    ...Object.fromEntries(Object.entries(settings).map(([key, item]) => [key, read(item)])),
    name: spelling(name.text("a rule's name"), rulesFor(shape)),
  };
  const fitted = about(entry, entry, () => chooseRule(shape, rule))?.options.degree ?? 1;
  return !settings.degree && fitted > 1 && fitted < degree ? { ...rule, degree } : rule;
}
