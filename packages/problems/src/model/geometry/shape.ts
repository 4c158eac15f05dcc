// The `geometry` section.

import { spelling } from '@cutfem/expressions';
import { LevelSet, type Shape } from '@cutfem/geometry';
import { chooseRule, type RuleOptions, rulesFor } from '@cutfem/quadrature';
import type { Entry } from '../../file/entry.js';
import { about } from '../../file/locate.js';
import type { Formulas } from '../formulas.js';
import { kindOf, readList } from './curves.js';
import { EXPLICIT_KINDS, MODIFIER_KEYS, readExplicit, type Sources } from './explicit.js';
import { readLevelSet } from './level-set.js';

export interface Geometry {
  /** A level set takes its dimension from the mesh. */
  shapeIn(dim: number): Shape;
  /** Of a shape with an explicit boundary. */
  readonly box?: Shape['box'];
  readonly rule?: Entry;
}

export function readGeometry(entry: Entry, sources: Sources): Geometry {
  if (typeof entry.item.content === 'string')
    throw entry.error(
      'Put the formula under a key, as in "geometry: { levelSet: x^2 + y^2 - 1 }".',
    );
  const { formulas } = sources;
  const [own, { rule, interpolation }] = kindOf(entry, EXPLICIT_KINDS, [
    'interpolation',
    'rule',
    ...MODIFIER_KEYS,
  ]);
  if (own.key !== 'levelSet' || !interpolation) {
    const shape = readExplicit(entry, sources, ['rule']);
    const shapeIn = (dim: number): Shape => {
      if (!(shape instanceof LevelSet)) return shape;
      // Its formulas are read now, so that their faults and their parameters show.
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

/** A name, or a mapping with `name` and the rule's settings. A curved boundary is fitted at no less than `degree`. */
export function readRule(entry: Entry, shape: Shape, formulas: Formulas, degree = 1): RuleOptions {
  const read = (item: Entry): string | number | number[] => {
    const { content } = item.item;
    const isWord = typeof content === 'string' && /^[a-z]+(-[a-z]+)*$/i.test(content);
    const isOwn = isWord && /[A-Z]/.test(content) && formulas.parameters.entries.has(content);
    if (isWord && !isOwn) return content.toLowerCase();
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
