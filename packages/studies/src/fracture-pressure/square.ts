// Section 5.1: a straight fracture across the unit square. Odd meshes keep it inside cells.

import { solve, type WeakForm } from '@cutfem/assembly';
import { atMost, type Check, within } from '../checks.js';
import { conditionOf } from '../measurements.js';
import { column, groupBy, rowsWhere, seriesBy } from '../rows.js';
import { defineStudy, type StudySize } from '../runner.js';
import { fittedSlope, spread } from '../statistics.js';
import { type Errors, errorPlots, errorsOf, optimalOrders, paperForm, rock } from './common.js';

interface SquareCase {
  readonly cells: number;
  readonly alpha?: number;
  readonly xi?: number;
  readonly method?: string;
}

function squareForm({
  cells,
  alpha = 1,
  xi = 1,
  method = 'fracture-robust',
}: SquareCase): WeakForm {
  // α = 2a/d, and A_Γ = a·d = 1.
  const permeability = Math.sqrt(alpha / 2);
  const options = {
    source: '2*x*(1 - x) + 2*y*(1 - y)',
    boundary: [{ dirichlet: 0 }],
    fracture: { permeability, width: 1 / permeability, xi, source: 0.5 },
  };
  return paperForm(rock('x - 0.5', cells), options, { name: method, bandStrength: 0 });
}

async function squareErrors(setUp: SquareCase): Promise<Errors> {
  return errorsOf(await solve(squareForm(setUp)), 'x*(1 - x)*y*(1 - y)', 'y*(1 - y)/4');
}

function meshes(counts: readonly number[]): { cells: number; h: number }[] {
  return counts.map((cells) => ({ cells, h: 1 / cells }));
}

const refinements = (size: StudySize): ReturnType<typeof meshes> =>
  meshes(size === 'quick' ? [11, 21, 41] : [11, 21, 41, 81, 161]);

function uniformOrders<R extends Errors & { h: number; cells: number }>(
  rows: readonly R[],
  name: keyof R & string,
): Check[] {
  const spreads = groupBy(rows, 'cells').map(([, own]) => spread(column(own, 'h1')));
  return [
    ...groupBy(rows, name).flatMap(([value, own]) => optimalOrders(own, `${name} = ${value}`)),
    atMost(`largest spread of the rock's H1 error over ${name}`, Math.max(...spreads), 2),
  ];
}

export const convergenceAlpha = defineStudy({
  id: 'fracture-pressure/convergence-alpha',
  title: 'A fracture from sealing to open: orders for every coupling strength',
  cases: (size) =>
    [1e-2, 1, 1e2, 1e4, 1e8].flatMap((alpha) =>
      refinements(size).map((mesh) => ({ alpha, ...mesh })),
    ),
  measure: (setUp) => squareErrors(setUp),
  checks: (rows) => uniformOrders(rows, 'alpha'),
  plots: (rows) => errorPlots(rows, 'alpha'),
});

export const convergenceXi = defineStudy({
  id: 'fracture-pressure/convergence-xi',
  title: 'A fracture as xi falls to one half: orders while an eigenvalue blows up',
  cases: (size) =>
    [1, 0.75, 0.51, 0.5 + 1e-8].flatMap((xi) => refinements(size).map((mesh) => ({ xi, ...mesh }))),
  measure: (setUp) => squareErrors(setUp),
  checks: (rows) => uniformOrders(rows, 'xi'),
  plots: (rows) => errorPlots(rows, 'xi'),
});

function conditions(setUp: SquareCase): { raw: number; scaled: number } {
  const form = squareForm(setUp);
  return { raw: conditionOf(form), scaled: conditionOf(form, { scaled: true }) };
}

export const conditioningH = defineStudy({
  id: 'fracture-pressure/conditioning-h',
  title: 'A fracture: the condition number against the cell size',
  cases: (size) =>
    [1, 1e4, 1e8].flatMap((alpha) =>
      meshes(size === 'quick' ? [11, 21, 41] : [11, 21, 41, 81]).map((mesh) => ({
        alpha,
        ...mesh,
      })),
    ),
  measure: (setUp) => conditions(setUp),
  checks(rows) {
    const growth = groupBy(rows, 'cells').map(
      ([, own]) => Math.max(...column(own, 'raw')) / own[0].raw,
    );
    return [
      ...groupBy(rows, 'alpha').flatMap(([alpha, own]) => [
        atMost(
          `alpha = ${alpha}: exponent, diagonally scaled`,
          -fittedSlope(own, 'h', 'scaled'),
          2.2,
        ),
        within(
          `alpha = ${alpha}: raw exponent, last two meshes`,
          -fittedSlope(own.slice(-2), 'h', 'raw'),
          3,
          {
            absolute: 0.3,
          },
        ),
      ]),
      atMost('largest raw condition number over that at alpha = 1', Math.max(...growth), 2),
    ];
  },
  deviations: [
    {
      claim: 'The condition number grows like h^-2.',
      measured: 'It grows like h^-3, and no faster than h^-2 after diagonal scaling.',
      evidence:
        "In 2D the fracture's stiffness has entries of size 1/h and the rock's of size 1, while the " +
        "least eigenvalue is the rock's, of size h^2. So h^-3 follows from the form itself.",
    },
  ],
  plots: (rows) =>
    (['scaled', 'raw'] as const).map((kind) => ({
      title: kind === 'raw' ? 'The matrix as assembled' : 'The diagonally scaled matrix',
      xLabel: 'h',
      yLabel: 'condition number',
      series: seriesBy(rows, 'h', kind, 'alpha'),
      slopes: [kind === 'raw' ? -3 : -2],
    })),
});

export const conditioningAlpha = defineStudy({
  id: 'fracture-pressure/conditioning-alpha',
  title: 'A fracture: the condition number of both forms against the coupling strength',
  cases: () =>
    ['fracture-robust', 'fracture-standard'].flatMap((method) =>
      [0, 1, 2, 3, 4, 5, 6, 7, 8].map((power) => ({ method, alpha: 10 ** power })),
    ),
  measure: (setUp) => ({ condition: conditions({ ...setUp, cells: 11 }).raw }),
  checks(rows) {
    const robust = rowsWhere(rows, { method: 'fracture-robust' });
    const standard = rowsWhere(rows, { method: 'fracture-standard' }).filter(
      ({ alpha }) => alpha >= 1e4,
    );
    return [
      atMost('robust: spread', spread(column(robust, 'condition')), 2),
      within(
        'control, standard: slope from alpha = 1e4',
        fittedSlope(standard, 'alpha', 'condition'),
        1,
        {
          absolute: 0.1,
        },
      ),
    ];
  },
  plots: (rows) => [
    {
      title: 'Conditioning against the coupling, N = 11',
      xLabel: 'alpha',
      yLabel: 'condition number',
      series: seriesBy(rows, 'alpha', 'condition', 'method'),
    },
  ],
});
