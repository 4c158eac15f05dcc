// What the penalties are for: Figures 6 and 7, and Remark 4.4. The paper's values are not known.

import { assemble, type Field, integrate, interpolate } from '@cutfem/assembly';
import { stokes } from '@cutfem/forms';
import { block } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { conditionNumber } from '@cutfem/solvers';
import { atLeast, atMost, holds } from '../checks.js';
import { column, groupBy, rowsWhere, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { spread } from '../statistics.js';
import { EXACT, errorsOf, optionsOf, type Scheme, solveOnDisc } from './disc.js';

const CELLS = 32;

/** The largest error at the pressure's nodes, once its mean is removed: well inside, on cut cells, and anywhere. */
function nodalErrors(p: Field): Record<'inside' | 'onCutCells' | 'anywhere', number> {
  const { space, coefficients } = p;
  const { interior, cutCells } = space.domain;
  const mean = integrate(interior, `p - (${EXACT.p})`, { p }) / interior.size();
  const exact = interpolate(space, EXACT.p).coefficients;
  const errors = [...coefficients].map((value, node) => Math.abs(value - exact[node] - mean));
  const [x, y] = space.coordinates;
  const cutNodes = [...cutCells.elements].flatMap((element) => [...space.nodesOf(element)]);
  return {
    inside: Math.max(...errors.filter((_, node) => Math.hypot(x[node], y[node]) < 0.7)),
    onCutCells: Math.max(...cutNodes.map((node) => errors[node])),
    anywhere: Math.max(...errors),
  };
}

export const weakStabilisation = defineStudy({
  id: 'stokes-nitsche/weak-stabilisation',
  title:
    'With too little stabilisation, the pressure of P1P1 fails everywhere and that of MINI at the cut',
  cases: () =>
    (['P1P1', 'MINI'] as Scheme[]).flatMap((scheme) =>
      [0.1, 1e-8].map((strength) => ({ scheme, strength })),
    ),
  async measure({ scheme, strength }) {
    const changes = { ghostStrength: strength, pressureStrength: strength };
    return nodalErrors((await solveOnDisc(scheme, CELLS, changes)).p);
  },
  checks(rows) {
    const [p1p1, weakP1p1] = rowsWhere(rows, { scheme: 'P1P1' });
    const [mini, weakMini] = rowsWhere(rows, { scheme: 'MINI' });
    return [
      atLeast('P1P1: growth of the error in r < 0.7', weakP1p1.inside / p1p1.inside, 3),
      atMost('MINI: growth of the error in r < 0.7', weakMini.inside / mini.inside, 2),
      atLeast('MINI: growth of the largest error', weakMini.anywhere / mini.anywhere, 10),
      holds('MINI: the largest error is on a cut cell', weakMini.onCutCells === weakMini.anywhere),
    ];
  },
});

const BASE = { penalty: 10, pressureStrength: 0.1, ghostStrength: 0.1 };
const STRENGTHS = [1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1];
const SWEEPS = {
  penalty: [10, 30, 100, 300, 1000],
  pressureStrength: STRENGTHS,
  ghostStrength: STRENGTHS,
};

export const parameterSensitivity = defineStudy({
  id: 'stokes-nitsche/parameter-sensitivity',
  title: 'P1P1: the errors as each parameter varies',
  cases: (size) =>
    Object.entries(SWEEPS).flatMap(([parameter, values]) =>
      values
        .filter((value) => size === 'full' || ![30, 300, 1e-5, 1e-4, 1e-3].includes(value))
        .map((value) => ({ parameter, value })),
    ),
  measure: async ({ parameter, value }) =>
    errorsOf(await solveOnDisc('P1P1', CELLS, { ...BASE, [parameter]: value })),
  checks(rows) {
    const [base] = rowsWhere(rows, { parameter: 'penalty', value: BASE.penalty });
    const nearBase = groupBy(
      rows.filter(({ value }) => value >= 1e-2),
      'parameter',
    ).flatMap(([parameter, sweep]) =>
      (['l2', 'pressure'] as const).map((norm) =>
        atMost(
          `${parameter}: largest error of ${norm === 'l2' ? 'u' : 'p'} over the base's`,
          Math.max(...column(sweep, norm)) / base[norm],
          10,
        ),
      ),
    );
    const errors = column(rowsWhere(rows, { parameter: 'pressureStrength' }), 'pressure');
    const rise = errors[0] / Math.min(...errors);
    return [...nearBase, atLeast('pressureStrength 1e-6: error of p over its least', rise, 1.2)];
  },
  plots: (rows) =>
    (['l2', 'pressure'] as const).map((norm) => ({
      title: 'P1P1 as one parameter varies',
      xLabel: 'value of the parameter',
      yLabel: `L2 error of ${norm === 'l2' ? 'u' : 'p'}`,
      series: seriesBy(rows, 'value', norm, 'parameter'),
    })),
});

export const cutConditioning = defineStudy({
  id: 'stokes-nitsche/cut-conditioning',
  title: 'P1P1: the condition number as a square leaves ever thinner slivers',
  cases: (size) =>
    [0.1, 0].flatMap((ghostStrength) =>
      (size === 'quick' ? [1, 4, 8] : [1, 2, 3, 4, 5, 6, 7, 8]).map((digits) => ({
        ghostStrength,
        sliver: Number(`1e-${digits}`),
      })),
    ),
  measure({ ghostStrength, sliver }) {
    const box = [0, 1].map((): [number, number] => [-1, 1]);
    const half = 0.75 + sliver / 8;
    const square = block([-half, -half], [half, half]);
    const domain = cut(grid({ box, cells: 16, type: 'simplicial' }), square);
    const { matrix } = assemble(stokes(domain, optionsOf('P1P1', { ghostStrength })));
    // Past this, a condition number only says "singular".
    return { kappa: Math.min(conditionNumber(matrix), 1e16) };
  },
  checks(rows) {
    const kappas = (ghostStrength: number): number[] =>
      column(rowsWhere(rows, { ghostStrength }), 'kappa');
    return [
      atMost('largest over least condition number', spread(kappas(0.1)), 10),
      atLeast('control, no ghost penalty: the same ratio', spread(kappas(0)), 1e4),
    ];
  },
  plots: (rows) => [
    {
      title: 'P1P1 on a square with slivers',
      xLabel: 'width of the slivers, in cells',
      yLabel: 'condition number, up to 1e16',
      series: seriesBy(rows, 'sliver', 'kappa', 'ghostStrength'),
    },
  ],
});
