import { InputError, suggestion } from '@cutfem/expressions';
import { decompose, LevelSet, Region, type Shape } from '@cutfem/geometry';
import { RegionCutter } from './curves/region-cutter.js';
import { PLANAR_RULES } from './curves/rules.js';
import type { Background, Cutter, RuleOptions } from './cutter.js';
import { ExactCutter } from './implicit/exact-cutter.js';
import { InterpolatedCutter } from './implicit/interpolated-cutter.js';

/** The names of the rules that a kind of shape can be integrated by. The first is the default. */
export function rulesFor(shape: Shape | undefined): string[] {
  return shape instanceof Region ? [...PLANAR_RULES.keys()] : ['height-function'];
}

export function checkRule(shape: Shape | undefined, { name, points }: RuleOptions): void {
  const names = rulesFor(shape);
  if (!names.includes(name)) {
    throw new InputError(
      `A ${shape?.kind ?? 'box'} has no rule "${name}".${suggestion(name, names)} Its rules are ${names.join(', ')}.`,
    );
  }
  if (points !== undefined && !(Number.isInteger(points) && points >= 1 && points <= 100))
    throw new InputError(`A rule has 1 to 100 points in each direction, not ${points}.`);
}

/** The cutter of each kind of shape. No shape means all of space. */
export function cutterFor(
  shape: Shape | undefined,
  background: Background,
  rule?: RuleOptions,
): Cutter {
  if (rule) checkRule(shape, rule);
  if (shape === undefined) return new ExactCutter(true, background);
  if (shape instanceof LevelSet) {
    const expression = shape.expression(background.dim);
    const degree = shape.interpolationDegree;
    if (degree !== undefined) return new InterpolatedCutter(expression, degree, background);
    return new ExactCutter(decompose(expression), background);
  }
  if (shape instanceof Region) {
    if (background.dim !== 2) throw new InputError('A region of the plane needs a 2D mesh.');
    const build = rule && PLANAR_RULES.get(rule.name);
    return RegionCutter.of(shape, background, rule && build && { build, options: rule });
  }
  throw new InputError(
    'This is not a shape. Make one with levelSet("…"), a primitive or region(…).',
  );
}
