import { checkKeys, InputError, suggestion } from '@cutfem/expressions';
import { type GridMap, Region, type Shape, Solid } from '@cutfem/geometry';
import { baselines } from './baselines.js';
import { divergenceMoments } from './divergence-moments.js';
import { foldedFan } from './folded-fan.js';
import { foldedPyramids } from './folded-pyramids.js';
import { foldedQuadSplit } from './folded-quad-split.js';
import { greenSpectral, greenSpectralPe } from './green.js';
import { greenMomentFit } from './moment-fit.js';
import type { NamedRule, Setting } from './named-rule.js';
import { positiveCells } from './positive-cells.js';
import { prisms } from './prisms.js';
import { linearSubtiles, reparamPullbackPoints, reparamTiles } from './reparam.js';
import type { RuleOptions, SettingValue } from './rule-options.js';

/** The first that suits a kind of shape is its default. */
const RULES: readonly NamedRule[] = [
  prisms,
  positiveCells,
  greenSpectral,
  greenSpectralPe,
  greenMomentFit,
  foldedFan,
  foldedQuadSplit,
  foldedPyramids,
  divergenceMoments,
  reparamTiles,
  reparamPullbackPoints,
  linearSubtiles,
  ...baselines,
];

const COMMON_SETTINGS: Readonly<Record<string, Setting>> = {
  points: { range: [1, 100] },
  degree: { range: [1, 10] },
  parts: { range: [1, 4096] },
};

function suitable(shape: Shape | undefined): readonly NamedRule[] {
  if (shape instanceof Solid) return RULES.filter(({ solid, solidPoints }) => solid ?? solidPoints);
  return shape instanceof Region ? RULES.filter(({ planar }) => planar) : [];
}

/** The names of the rules that a kind of shape can be integrated by. The first is the default. */
export function rulesFor(shape: Shape | undefined): string[] {
  const names = suitable(shape).map(({ name }) => name);
  return names.length > 0 ? names : ['height-function'];
}

function checkSetting(key: string, value: SettingValue, setting: Setting, dim: number): void {
  const { range, words = [], takesPoint } = setting;
  if (typeof value === 'string' && words.includes(value)) return;
  const isWhole = typeof value === 'number' && Number.isInteger(value);
  if (isWhole && range && value >= range[0] && value <= range[1]) return;
  const isPoint = Array.isArray(value) && value.length === dim && value.every(Number.isFinite);
  if (isPoint && takesPoint) return;
  const wanted = [
    ...(range ? [`a whole number from ${range[0]} to ${range[1]}`] : []),
    ...words,
    ...(takesPoint ? ['a point'] : []),
  ];
  throw new InputError(
    `The rule's "${key}" is ${wanted.join(' or ')}, not ${JSON.stringify(value)}.`,
  );
}

/** A rule with all of its options. */
export interface ChosenRule {
  readonly rule: NamedRule;
  readonly options: RuleOptions;
  readonly map?: GridMap;
}

/** Checks a choice of rule. It is `undefined` where the shape's cutter needs nothing more. */
export function chooseRule(
  shape: Shape | undefined,
  choice: string | RuleOptions,
  map?: GridMap,
): ChosenRule | undefined {
  if (typeof choice !== 'string' && typeof choice?.name !== 'string') {
    // Without a name, the settings of any rule may be meant.
    const settings = [COMMON_SETTINGS, ...suitable(shape).map((rule) => rule.settings ?? {})];
    checkKeys('the rule', choice, ['name', ...new Set(settings.flatMap(Object.keys))]);
    throw new InputError(`A rule needs a "name": one of ${rulesFor(shape).join(', ')}.`);
  }
  const { name, ...given }: RuleOptions = typeof choice === 'string' ? { name: choice } : choice;
  const names = rulesFor(shape);
  if (!names.includes(name)) {
    throw new InputError(
      `A ${shape?.kind ?? 'box'} has no rule "${name}".${suggestion(name, names)} Its rules are ${names.join(', ')}.`,
    );
  }
  const rule = suitable(shape).find((known) => known.name === name);
  const settings: Record<string, Setting> = rule ? { ...COMMON_SETTINGS, ...rule.settings } : {};
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [key, value] of entries) {
    const known = Object.keys(settings);
    if (!known.includes(key)) {
      throw new InputError(
        `The rule "${name}" has no setting "${key}".${suggestion(key, known)} It has ${known.join(', ') || 'none'}.`,
      );
    }
    checkSetting(key, value as SettingValue, settings[key], shape?.box?.length ?? 0);
  }
  const options: RuleOptions = { ...rule?.defaults, ...Object.fromEntries(entries), name };
  if (options.parts && !options.degree)
    throw new InputError(
      `The rule's "parts" divides an approximate boundary: give a "degree" too.`,
    );
  return rule && { rule, options, map };
}
