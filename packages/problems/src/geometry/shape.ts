// The `geometry` section.

import { expectScalar } from '@cutfem/expressions';
import { checkLevelSet, LevelSet, type Region, type Shape } from '@cutfem/geometry';
import { chooseRule, type RuleOptions } from '@cutfem/quadrature';
import type { Entry } from '../file/entry.js';
import { about } from '../file/locate.js';
import type { Formulas } from '../formulas.js';
import { kindOf, readList, readRegion } from './curves.js';

const BOOLEANS = ['union', 'intersect', 'subtract'] as const;
const KINDS = ['region', ...BOOLEANS];
/** Applied in this order. */
const MODIFIERS = ['name', 'scale', 'rotate', 'translate'];

export interface Geometry {
  /** A level set takes its dimension from the mesh. */
  shapeIn(dim: number): Shape;
  /** Of a shape with an explicit boundary. */
  readonly box?: Shape['box'];
  readonly rule?: Entry;
}

export function readLevelSet(source: Entry, dim: number, formulas: Formulas): LevelSet {
  const graph = formulas.graph(source, dim);
  const expression = about(source, source, () => checkLevelSet(expectScalar(graph, 'a level set')));
  return new LevelSet(() => expression);
}

function readBoolean(entry: Entry, formulas: Formulas): Region {
  const [first, ...others] = entry
    .list('a list of shapes')
    .map((item) => readExplicit(item, formulas));
  if (others.length === 0) throw entry.error('Give two or more shapes.');
  return about(entry, entry, () => first[entry.key as (typeof BOOLEANS)[number]](...others));
}

/** A shape that is given by its boundary. */
function readExplicit(entry: Entry, formulas: Formulas, others: readonly string[] = []): Region {
  const [own, keys] = kindOf(entry, KINDS, [...MODIFIERS, ...others]);
  const plain = own.key === 'region' ? readRegion(own, formulas) : readBoolean(own, formulas);
  return MODIFIERS.reduce((shape, key) => {
    const value = keys[key];
    if (!value) return shape;
    return about(value, value, () => {
      if (key === 'name') return shape.named(value.text());
      if (key === 'translate') return shape.translate(formulas.point(value, shape.box.length));
      return key === 'scale'
        ? shape.scale(formulas.number(value))
        : shape.rotate(formulas.number(value));
    });
  }, plain);
}

export function readGeometry(entry: Entry, formulas: Formulas): Geometry {
  if (typeof entry.item.content === 'string')
    throw entry.error(
      'Put the formula under a key, as in "geometry: { levelSet: x^2 + y^2 - 1 }".',
    );
  const file = entry.named().get('file');
  if (file)
    throw file.error(
      'Geometry files are not available in this version. Give a "levelSet" or a "region".',
    );
  const [own, { rule }] = kindOf(
    entry,
    ['levelSet', ...KINDS],
    ['interpolation', 'rule', ...MODIFIERS],
  );
  if (own.key !== 'levelSet') {
    const shape = readExplicit(entry, formulas, ['rule']);
    return { shapeIn: () => shape, box: shape.box, rule };
  }
  const { interpolation } = entry.keys(['levelSet', 'interpolation', 'rule']);
  return {
    rule,
    shapeIn(dim) {
      const shape = readLevelSet(own, dim, formulas);
      if (!interpolation) return shape;
      return about(interpolation, interpolation, () =>
        shape.interpolated(formulas.number(interpolation)),
      );
    },
  };
}

/** A name, or a mapping with `name` and the rule's settings. */
export function readRule(entry: Entry, shape: Shape, formulas: Formulas): RuleOptions {
  const read = (item: Entry): string | number | number[] => {
    const { content } = item.item;
    if (typeof content === 'string' && /^[a-z]+(-[a-z]+)*$/.test(content)) return content;
    return item.isList ? readList(item, formulas) : formulas.number(item);
  };
  const { name = entry, ...settings } = entry.isMap ? Object.fromEntries(entry.named()) : {};
  const rule = {
    ...Object.fromEntries(Object.entries(settings).map(([key, item]) => [key, read(item)])),
    name: name.text("a rule's name"),
  };
  about(entry, entry, () => chooseRule(shape, rule));
  return rule;
}
