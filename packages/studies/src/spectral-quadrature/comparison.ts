// The two Green rules against five older ways, by the number of points and by time.

import type { Region } from '@cutfem/geometry';
import { cut, grid, measureRule, type PointRule, shapeRule } from '@cutfem/meshes';
import { atLeast, atMost, between, type Check } from '../checks.js';
import { groupBy, rowsWhere, seriesBy } from '../rows.js';
import { defineStudy, type StudySize } from '../runner.js';
import { fittedSlope, leastToReach } from '../statistics.js';
import { apply, errorOf, INTEGRANDS, SPECIMENS } from './cases.js';

interface Family {
  /** Cells, parts or nodes. */
  readonly levels: readonly number[];
  /** The least order in the number of points, if the error in the shape limits it. */
  readonly order?: number;
  build(shape: Region, name: string, level: number, points?: number): PointRule;
}

/** Uncut cells have 2 × 2 points too. The margins keep the grid lines off the straight sides. */
const onGrid: Family['build'] = (shape, name, cells, points = 2) => {
  const box = shape.box.map(([low, high]) => [low - 0.0713, high + 0.0471]);
  const domain = cut(grid({ box, cells }), shape, { rule: { name, points }, split: false });
  return measureRule(domain.interior, 2 * points - 1);
};

function byParts(order: number): Family['build'] {
  return (shape, name, parts, points) => shapeRule(shape, order, { name, parts, points });
}

const byNodes: Family['build'] = (shape, name, points) => shapeRule(shape, 2, { name, points });

const NODES = [2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24];

const FAMILIES: Readonly<Record<string, Family>> = {
  'green-spectral': { levels: NODES, build: byNodes },
  'green-spectral-pe': { levels: NODES, build: byNodes },
  'rational-mesh': { levels: NODES, build: byNodes },
  quadtree: { levels: [4, 8, 16, 32, 64, 128], order: 1, build: onGrid },
  'linear-mesh': { levels: [8, 16, 32, 64, 128, 256], order: 1, build: onGrid },
  // These two have the paper's degrees of precision.
  'green-polygon': { levels: [4, 8, 16, 32, 64, 128], order: 1, build: byParts(15) },
  'green-cubic': { levels: [1, 2, 4, 8, 16, 32], order: 3, build: byParts(22) },
};
const LIMITED = Object.keys(FAMILIES).filter((name) => FAMILIES[name].order);
const GREEN = ['green-spectral', 'green-spectral-pe'];

function sweep(size: StudySize): { rule: string; level: number }[] {
  return Object.entries(FAMILIES).flatMap(([rule, { levels, order }]) =>
    (order && size === 'quick' ? levels.slice(0, 4) : levels).map((level) => ({ rule, level })),
  );
}

type Run = { readonly rule: string; readonly points: number; readonly error: number };

function fewestFor(rows: readonly Run[], rule: string, error: number): number {
  return leastToReach(rowsWhere(rows, { rule }), 'points', 'error', error);
}

/** A baseline's points on its finest run, over those with which both Green rules match its error. */
function saving(rows: readonly Run[], baseline: string): number {
  const { points, error } = rowsWhere(rows, { rule: baseline }).at(-1) as Run;
  return points / Math.max(...GREEN.map((rule) => fewestFor(rows, rule, error)));
}

function savings(rows: readonly Run[], label: string): Check[] {
  return LIMITED.map((rule) =>
    atLeast(`${label}${rule}: points over the Green rules' at equal error`, saving(rows, rule), 10),
  );
}

const MANY = 16;

export const baselines = defineStudy({
  id: 'spectral-quadrature/baselines',
  title: 'Error against the number of points, beside five older rules',
  cases: (size) =>
    (size === 'quick' ? ['disc'] : Object.keys(SPECIMENS)).flatMap((shape) =>
      sweep(size).map((run) => ({ shape, ...run })),
    ),
  measure({ shape: name, rule, level }) {
    const { shape } = SPECIMENS[name]();
    const { build, levels, order } = FAMILIES[rule];
    const error = (found: PointRule): number => errorOf(found, name, Object.keys(INTEGRANDS));
    const found = build(shape, rule, level);
    const withMany = order && level === levels[0] ? error(build(shape, rule, level, MANY)) : null;
    return { points: found.weights.length, error: error(found), withMany };
  },
  checks: (rows) =>
    groupBy(rows, 'shape').flatMap(([shape, all]) => {
      const of = (rule: string): typeof all => rowsWhere(all, { rule });
      const leastWithMany = Math.min(...LIMITED.map((rule) => of(rule)[0].withMany as number));
      return [
        ...LIMITED.map((rule) =>
          atLeast(
            `${shape}, ${rule}: order`,
            -fittedSlope(of(rule), 'points', 'error'),
            (FAMILIES[rule].order as number) - 0.15,
          ),
        ),
        atMost(`${shape}, rational-mesh: last error`, of('rational-mesh').at(-1)?.error, 1e-12),
        atLeast(`${shape}: least error of the four with ${MANY} Gauss points`, leastWithMany, 1e-6),
        ...savings(all, `${shape}, `),
        between(
          `${shape}, rational-mesh: points for 1e-12 over green-spectral's`,
          fewestFor(all, 'rational-mesh', 1e-12) / fewestFor(all, 'green-spectral', 1e-12),
          0.1,
          10,
        ),
      ];
    }),
  deviations: [
    {
      claim: 'Both Green rules need orders of magnitude fewer points than all five older rules.',
      measured:
        'They do against four. An exact rational mesh needs about as many points as they do, within a factor of ten.',
      evidence:
        'The mesh here has a few triangles for each curve, where the paper used a mesher for analysis. Each triangle, like each curve of a Green rule, takes one tensor Gauss rule, and all three rules reach 1e-12.',
    },
  ],
  plots: (rows) =>
    groupBy(rows, 'shape').map(([shape, own]) => ({
      title: `Six integrands on the ${shape}`,
      xLabel: 'points',
      yLabel: 'largest relative error',
      series: seriesBy(own, 'points', 'error', 'rule'),
    })),
});

/** The mean over repeats that fill a few milliseconds. */
function timed<T>(work: () => T): [result: T, seconds: number] {
  const start = performance.now();
  for (let repeats = 1; ; repeats++) {
    const result = work();
    const elapsed = performance.now() - start;
    if (elapsed >= 5) return [result, elapsed / repeats / 1000];
  }
}

export const timing = defineStudy({
  id: 'spectral-quadrature/timing',
  title: 'Time to build each rule and to apply it, on the wavy NURBS',
  cases: sweep,
  measure({ rule, level }) {
    const { shape } = SPECIMENS.wavy();
    const [found, setUp] = timed(() => FAMILIES[rule].build(shape, rule, level));
    const [, evaluation] = timed(() => apply(found, INTEGRANDS.p3) + apply(found, INTEGRANDS.f3));
    const error = errorOf(found, 'wavy', ['p3', 'f3']);
    return { points: found.weights.length, error, setUp, evaluation };
  },
  // Times are only reported. The cost of applying a rule is its number of points.
  checks: (rows) => savings(rows, ''),
  plots: (rows) =>
    (['setUp', 'evaluation'] as const).map((time) => ({
      title: time === 'setUp' ? 'Building the rule' : 'Applying it to two integrands',
      xLabel: 'seconds',
      yLabel: 'largest relative error',
      series: seriesBy(rows, time, 'error', 'rule'),
    })),
});
