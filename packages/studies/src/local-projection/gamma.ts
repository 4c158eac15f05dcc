// The stabilisations' weight is gamma·h, so the thesis's constant γ is gamma/N.

import type { Plot } from '@cutfem/reports';
import { atLeast, atMost, between, type Check } from '../checks.js';
import { column, groupBy, rowsWhere, seriesBy } from '../rows.js';
import { defineStudy, type Study, type StudySize } from '../runner.js';
import { spread } from '../statistics.js';
import { barbosaHughes, type Errors, errors, localProjection, type Pair } from './problems.js';

const CELLS = 40;

type Swept = Errors & { readonly gamma: number; readonly patchSize: number };

function powersOfTen(exponents: readonly number[]): number[] {
  return exponents.map((exponent) => Number(`1e${exponent}`));
}

function least(rows: readonly Errors[]): number {
  return Math.min(...column(rows, 'lambda'));
}

/** From the best gamma to the last. */
function rise(rows: readonly Errors[], norm: keyof Errors): number {
  return rows[rows.length - 1][norm] / Math.min(...column(rows, norm));
}

function falls(label: string, rows: readonly Errors[], factor: number): Check {
  const name = `${label}: multiplier error at the least gamma, over the best`;
  return atLeast(name, rows[0].lambda / least(rows), factor);
}

function rises(label: string, rows: readonly Errors[]): Check {
  const name = `${label}: multiplier error at the largest gamma, over the best`;
  return atLeast(name, rise(rows, 'lambda'), 2);
}

function sweepPlots<R extends Errors & { readonly gamma: number }>(
  title: string,
  rows: readonly R[],
  by?: keyof R,
): Plot[] {
  return (['lambda', 'h1'] as const).map((norm) => ({
    title: `${title}, N = ${CELLS}`,
    xLabel: 'gamma',
    yLabel: `relative ${norm === 'h1' ? 'H1' : 'multiplier'} error`,
    series: seriesBy(rows, 'gamma', norm, by),
  }));
}

/** All but the checks of a sweep of local projection over gamma and the patches' size. */
function sweep(
  pair: Pair,
  patchSizes: readonly number[],
): Omit<Study<{ patchSize: number; gamma: number }, Errors>, 'checks'> {
  const exponents = (size: StudySize): number[] =>
    size === 'quick' ? [-5, -1, 0, 2, 4] : [-6, -5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5];
  return {
    id: `local-projection/gamma-${pair.toLowerCase().replace('/', '-')}`,
    title: `The local projection multiplier with ${pair}: the error against gamma`,
    cases: (size) =>
      patchSizes.flatMap((patchSize) =>
        powersOfTen(exponents(size)).map((gamma) => ({ patchSize, gamma })),
      ),
    measure: ({ gamma, patchSize }) =>
      errors('flower', localProjection(gamma, patchSize), { pair, cells: CELLS }),
    plots: (rows) => sweepPlots(`Local projection with ${pair}`, rows, 'patchSize'),
  };
}

function bestRatio(rows: readonly Swept[], top: number, bottom: number): number {
  return least(rowsWhere(rows, { patchSize: top })) / least(rowsWhere(rows, { patchSize: bottom }));
}

export const gammaP1P0 = defineStudy({
  ...sweep('P1/P0', [0.25, 1, 2]),
  checks: (rows) => [
    ...groupBy(
      rows.filter(({ patchSize }) => patchSize >= 1),
      'patchSize',
    ).flatMap(([size, own]) => [
      falls(`patches of ${size}h`, own, 10),
      atMost(
        `patches of ${size}h: spread of the multiplier error from gamma = 100`,
        spread(
          column(
            own.filter(({ gamma }) => gamma >= 100),
            'lambda',
          ),
        ),
        1.1,
      ),
      atMost(
        `patches of ${size}h: H1 error at the largest gamma, over the best`,
        rise(own, 'h1'),
        1.1,
      ),
    ]),
    atLeast('best multiplier error, patches of h over 2h', bestRatio(rows, 1, 2), 1),
    atLeast('control: best multiplier error, patches of h/4 over 2h', bestRatio(rows, 0.25, 2), 2),
  ],
  deviations: [
    {
      claim: 'With P1/P0, a least patch size of h is inadequate.',
      measured:
        'It is stable: a little worse than 2h at the best gamma, and better at a large one. A size of h/4 is inadequate.',
      evidence:
        'Here the size is a strict lower bound, so most patches are longer. The thesis does not say how it bounds the sizes from its graph partitioner. The loss of stability does appear, with shorter patches.',
    },
  ],
});

export const gammaP1P1 = defineStudy({
  ...sweep('P1/P1', [1, 2]),
  checks: (rows) => [
    ...groupBy(rows, 'patchSize').flatMap(([size, own]) => [
      falls(`patches of ${size}h`, own, 10),
      rises(`patches of ${size}h`, own),
    ]),
    between('best multiplier error, patches of h over 2h', bestRatio(rows, 1, 2), 0.5, 1),
  ],
});

export const gammaP2P1 = defineStudy({
  ...sweep('P2/P1', [1]),
  // This pair nearly converges with no stabilisation, so its error has less far to fall.
  checks: (rows) => [falls('patches of h', rows, 2), rises('patches of h', rows)],
});

/**
 * On a right triangle h‖∂v/∂n‖² on a chord is at most 2√2 ‖∇v‖² on the cell, for linear v. Where a
 * quarter of the cell is filled, the form is thus coercive up to about 0.09.
 */
const COERCIVE = 0.1;

export const barbosaHughesGamma = defineStudy({
  id: 'local-projection/barbosa-hughes-gamma',
  title: 'The Barbosa–Hughes multiplier with P1/P0: the error against gamma',
  cases: () =>
    [...powersOfTen([-5, -4, -3, -2, -1]), 0.3, 0.5, 1, 2, 3, 5, 10].map((gamma) => ({ gamma })),
  measure: ({ gamma }) => errors('flower', barbosaHughes(gamma), { pair: 'P1/P0', cells: CELLS }),
  checks(rows) {
    const coercive = rows.filter(({ gamma }) => gamma <= COERCIVE);
    const beyond = rows.filter(({ gamma }) => gamma > COERCIVE);
    // As gamma vanishes, the plain pair's locking returns.
    const unlocked = coercive.filter(({ gamma }) => gamma >= 1e-3);
    const steps = (own: readonly Errors[]): number[] =>
      own.slice(1).map((row, i) => row.lambda / own[i].lambda);
    return [
      atMost('gamma from 1e-3 to 0.1: spread of the H1 error', spread(column(unlocked, 'h1')), 1.1),
      atMost('coercive: spread of the H1 error', spread(column(coercive, 'h1')), 2),
      atMost('coercive: largest step of the multiplier error', Math.max(...steps(coercive)), 0.5),
      atLeast(
        'control, beyond: largest step of the multiplier error',
        Math.max(...steps(beyond)),
        2,
      ),
      atMost(
        'control, beyond: least step of the multiplier error',
        Math.min(...steps(beyond)),
        0.5,
      ),
    ];
  },
  plots: (rows) => sweepPlots('Barbosa–Hughes with P1/P0', rows),
});
