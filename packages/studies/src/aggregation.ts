// The two theorems of Badia, Verdugo and Martín, "The aggregated unfitted finite element method for
// elliptic problems", on shapes of our own.

import { errorNorms, solve } from '@cutfem/assembly';
import { elasticity, type MethodChoice, poisson } from '@cutfem/forms';
import { block, ellipsoid } from '@cutfem/geometry';
import { cut } from '@cutfem/meshes';
import { atLeast, atMost, within } from './checks.js';
import { conditioningPlots } from './conditioning.js';
import { cubeGrid } from './grids.js';
import { conditionOf } from './measurements.js';
import { column, groupBy, rowsWhere, seriesBy } from './rows.js';
import { defineStudy, type Study, type StudySize } from './runner.js';
import { fittedSlope, spread } from './statistics.js';

function refinements(size: StudySize, equation: string, dim: number, degree: number): number[] {
  if (dim === 2) return size === 'quick' ? [12, 24] : [16, 32, 64, 128];
  if (size === 'quick') return equation === 'poisson' && degree === 1 ? [8, 14] : [];
  const counts = [
    [12, 24, 40],
    [8, 12, 18],
    [6, 8, 10],
  ];
  return equation === 'poisson' || degree < 3 ? counts[degree - 1] : [];
}

const convergence = defineStudy({
  id: 'aggregation/convergence',
  title: 'Aggregated spaces: orders of Poisson and elasticity, in 2D and 3D',
  cases: (size) =>
    ['poisson', 'elasticity'].flatMap((equation) =>
      [2, 3].flatMap((dim) =>
        [1, 2, 3].flatMap((degree) =>
          refinements(size, equation, dim, degree).map((cells) => ({
            equation,
            dim,
            degree,
            cells,
            h: 2 / cells,
          })),
        ),
      ),
    ),
  async measure({ equation, dim, degree, cells }) {
    const shape = ellipsoid([0.03, -0.02, 0.01].slice(0, dim), [0.9, 0.73, 0.81].slice(0, dim));
    const domain = cut(cubeGrid(dim, [-1, 1], cells), shape);
    const depth = dim === 3 ? '*exp(z/2)' : '';
    const waves = ['sin(2*x + 1)*cos(3*y)', 'cos(x - 2*y)', 'sin(x + y)'].map(
      (wave) => wave + depth,
    );
    const exact = equation === 'poisson' ? waves[0] : waves.slice(0, dim);
    const options = { method: 'aggregated', degree, exact };
    const material = { young: 1, poisson: 0.3, plane: dim === 2 ? ('strain' as const) : undefined };
    const form =
      equation === 'poisson'
        ? poisson(domain, options)
        : elasticity(domain, { ...options, ...material });
    return errorNorms((await solve(form)).u, exact);
  },
  checks: (rows) =>
    groupBy(
      rows.map((row) => ({ ...row, label: `${row.equation}, ${row.dim}D, p = ${row.degree}` })),
      'label',
    ).flatMap(([label, own]) => [
      atLeast(`${label}: L2 order`, fittedSlope(own, 'h', 'l2'), own[0].degree + 0.8),
      atLeast(`${label}: H1 order`, fittedSlope(own, 'h', 'h1'), own[0].degree - 0.1),
    ]),
  plots: (rows) =>
    ['poisson', 'elasticity'].map((equation) => ({
      title: `Aggregated spaces: ${equation} in an ellipse`,
      xLabel: 'h',
      yLabel: 'L2 error',
      series: seriesBy(rowsWhere(rows, { equation, dim: 2 }), 'h', 'l2', 'degree'),
      slopes: [2, 3, 4],
    })),
});

/** On a square whose sides reach this share of a cell past the grid lines. */
function conditionAt(method: MethodChoice, degree: number, cells: number, share: number): number {
  const side = 0.5 + (2 * share) / cells;
  const domain = cut(cubeGrid(2, [-1, 1], cells), block([-side, -side], [side, side]));
  const form = poisson(domain, { method, degree, boundary: [{ dirichlet: 0 }] });
  return conditionOf(form);
}

const conditioning = defineStudy({
  id: 'aggregation/conditioning',
  title: 'Aggregated spaces: the condition number against the cut and the cell size',
  cases: (size) =>
    [1, 2, 3].flatMap((degree) => [
      ...[1e-1, 1e-2, 1e-4, 1e-8, 1e-14].map((share) => ({
        sweep: 'cut',
        degree,
        cells: 16,
        share,
      })),
      ...(size === 'quick' ? [16, 32, 48] : [16, 32, 64, 128]).map((cells) => ({
        sweep: 'h',
        degree,
        cells,
        share: 1e-6,
      })),
    ]),
  measure({ sweep, degree, cells, share }) {
    const isControl = sweep === 'cut' && degree === 1 && share >= 1e-4;
    const control = { name: 'nitsche', ghost: 'none' };
    return {
      condition: conditionAt('aggregated', degree, cells, share),
      unaggregated: isControl ? conditionAt(control, degree, cells, share) : undefined,
    };
  },
  checks(rows) {
    const [control] = rowsWhere(rows, { sweep: 'cut', degree: 1, share: 1e-4 });
    return [
      ...groupBy(rows, 'degree').flatMap(([degree, own]) => {
        const exponent = fittedSlope(rowsWhere(own, { sweep: 'h' }), 'cells', 'condition');
        return [
          atMost(
            `p = ${degree}: spread over the cuts`,
            spread(column(rowsWhere(own, { sweep: 'cut' }), 'condition')),
            10,
          ),
          within(`p = ${degree}: exponent of growth`, exponent, 2, { absolute: 0.2 }),
        ];
      }),
      atLeast(
        'control, cut of 1e-4: unaggregated over aggregated',
        Number(control.unaggregated) / control.condition,
        1e3,
      ),
    ];
  },
  plots: (rows) => conditioningPlots('Aggregated spaces', rows, 'unaggregated', [2]),
});

export const aggregationStudies: readonly Study[] = [convergence, conditioning];
