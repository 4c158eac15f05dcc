// Sections 5.2 and 6; and the two devices of section 4.

import { assemble, solve } from '@cutfem/assembly';
import { elasticity, localReassembly } from '@cutfem/forms';
import { atLeast, atMost, between, holds } from '../checks.js';
import { unitSquare } from '../grids.js';
import { column, groupBy, rowsWhere, seriesBy } from '../rows.js';
import { type Deviation, defineStudy } from '../runner.js';
import { median, spread } from '../statistics.js';
import { crackedAt, errorsOf, isCoercive, optionsFor, PLACEMENT } from './manufactured.js';

const pair = 'P2/P0';
/** Section 5.2 names no pair. A constant multiplier's own error of 1% would hide the effect of γ₀. */
const SENSITIVE = 'P2/P1';

const SPIKES: Deviation = {
  claim:
    "As the crack moves, the multiplier's error has more spikes with γ₀ = 0.03 than with 0.0005.",
  measured:
    "With neither does it reach ten times its median. With γ₀ = 0.03 the displacement's error has spikes instead.",
  evidence:
    "The unstabilised multiplier has its spikes, and in the sweep of γ₀ the sides lose coercivity between 0.03 and 0.05, at the paper's threshold. The P0 multiplier's own error of 3% hides the modes on slivers. The paper gives neither its moduli nor its mesh.",
};

/** How many values are over ten times the median. */
function spikesIn(values: readonly number[]): number {
  const usual = median(values);
  return values.filter((value) => value > 10 * usual).length;
}

export const gammaSweep = defineStudy({
  id: 'crack-gluing/gamma-sweep',
  title: 'The weight of the stabilisation of a glued crack',
  cases: (size) =>
    (size === 'quick'
      ? [1e-5, 1e-3, 0.03, 1]
      : [1e-5, 1e-4, 1e-3, 0.003, 0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5, 1]
    ).map((gamma) => ({ gamma, cells: size === 'quick' ? 10 : 40 })),
  measure: async ({ gamma, cells }) => ({
    ...(await errorsOf({ pair: SENSITIVE, cells, gamma })),
    coercive: await isCoercive({ pair: SENSITIVE, cells, gamma }),
  }),
  checks(rows) {
    const small = rows.filter(({ gamma }) => gamma <= 0.03);
    const large = rows.filter(({ gamma }) => gamma >= 0.1);
    const chosen = small[small.length - 1];
    const worst = Math.max(...column(large, 'multiplier'));
    return [
      atMost(
        "multiplier's error at γ₀ = 0.03, over that at the least γ₀",
        chosen.multiplier / small[0].multiplier,
        1,
      ),
      holds(
        'the sides are coercive up to γ₀ = 0.03',
        small.every(({ coercive }) => coercive),
      ),
      holds(
        'they are indefinite from γ₀ = 0.1',
        large.every(({ coercive }) => !coercive),
      ),
      atLeast(
        "multiplier's largest error from γ₀ = 0.1, over that at 0.03",
        worst / chosen.multiplier,
        1.5,
      ),
    ];
  },
  plots: (rows) => [
    {
      title: `${SENSITIVE} against γ₀`,
      xLabel: 'γ₀',
      yLabel: 'relative error',
      series: [...seriesBy(rows, 'gamma', 'multiplier'), ...seriesBy(rows, 'gamma', 'h1')],
    },
  ],
});

export const lengthSweep = defineStudy({
  id: 'crack-gluing/length-sweep',
  title: 'Glued cracks of many lengths, with and without stabilisation',
  cases: (size) =>
    (size === 'quick' ? [0.02, 0.14, 0.3] : [0.02, 0.06, 0.1, 0.14, 0.18, 0.22, 0.26, 0.3]).map(
      (width) => ({
        width,
        cells: size === 'quick' ? 10 : 20,
      }),
    ),
  async measure({ width, cells }) {
    const trial = { pair, cells, placement: { ...PLACEMENT, width } };
    const plain = await errorsOf({ ...trial, gamma: 0 });
    const { l2, h1, multiplier } = await errorsOf({ ...trial, gamma: 0.03 });
    return { l2: l2 / plain.l2, h1: h1 / plain.h1, multiplier: multiplier / plain.multiplier };
  },
  checks: (rows) => [
    between('L2 error, stabilised over plain: median', median(column(rows, 'l2')), 0.5, 2),
    between('H1 error, stabilised over plain: median', median(column(rows, 'h1')), 0.5, 2),
    between(
      "multiplier's error, stabilised over plain: median",
      median(column(rows, 'multiplier')),
      0.5,
      1,
    ),
  ],
});

export const positionSweep = defineStudy({
  id: 'crack-gluing/position-sweep',
  title: 'A glued crack moved across the mesh',
  cases(size) {
    // The quick size keeps two of the worst cuts, and an ordinary one.
    const starts =
      size === 'quick' ? [0.13, 0.3, 0.5] : Array.from({ length: 191 }, (_, k) => k / 200);
    // With 17 cells, no two positions cut the mesh alike.
    return [0, 0.0005, 0.03].flatMap((gamma) =>
      starts.map((start) => ({ gamma, cells: 17, start })),
    );
  },
  measure: ({ gamma, cells, start }) =>
    errorsOf({ pair, cells, gamma, placement: { x0: start - 0.153, start, width: 0.05 } }),
  checks(rows) {
    const errors = (gamma: number, name: 'h1' | 'multiplier'): number[] =>
      column(rowsWhere(rows, { gamma }), name);
    const plain = errors(0, 'multiplier');
    const changes = groupBy(rows, 'start').map(([, own]) => spread(column(own, 'h1')));
    return [
      atLeast(
        'γ₀ = 0: spikes of the multiplier, over ten times its median error',
        spikesIn(plain),
        1,
      ),
      ...[0.0005, 0.03].flatMap((gamma) => {
        const own = errors(gamma, 'multiplier');
        return [
          atMost(`γ₀ = ${gamma}: spikes`, spikesIn(own), spikesIn(plain) - 1),
          atMost(
            `γ₀ = ${gamma}: largest error, over that for γ₀ = 0`,
            Math.max(...own) / Math.max(...plain),
            1,
          ),
        ];
      }),
      atLeast(
        'largest H1 error, γ₀ = 0.03 over 0.0005',
        Math.max(...errors(0.03, 'h1')) / Math.max(...errors(0.0005, 'h1')),
        10,
      ),
      atMost('change of the H1 error with γ₀: median factor', median(changes), 2),
    ];
  },
  plots: (rows) =>
    (['multiplier', 'h1'] as const).map((name) => ({
      title: "P2/P0 against the crack's position",
      xLabel: 'x at the lower tip',
      yLabel: name === 'h1' ? 'relative H1 error' : 'relative error of the multiplier',
      xScale: 'linear',
      series: seriesBy(rows, 'start', name, 'gamma'),
    })),
  deviations: [SPIKES],
});

/** In the maximum norm, relative to the second. */
function difference(found: Float64Array, wanted: Float64Array): number {
  const largest = (values: Float64Array): number =>
    values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return largest(found.map((value, k) => value - wanted[k])) / largest(wanted);
}

export const solverEquivalence = defineStudy({
  id: 'crack-gluing/solver-equivalence',
  title: 'Dual CG against LU, and local reassembly against full assembly',
  cases: (size) =>
    ['glued-multiplier', 'glued-barbosa-hughes'].flatMap((method) =>
      (size === 'quick' ? [10] : [10, 20, 40]).map((cells) => ({ method, cells })),
    ),
  async measure({ method, cells }) {
    const mesh = unitSquare(cells, 'simplicial');
    const options = optionsFor(2, method);
    const domain = crackedAt(mesh, PLACEMENT);
    const form = elasticity(domain, options);
    const direct = await solve(form, { solver: 'lu' });
    const dual = await solve(form, { solver: 'dual-cg' });
    const moving = localReassembly(options);
    assemble(moving.formOn(crackedAt(mesh, { x0: 0.11, start: 0.3, width: 0.2 })));
    const [local, full] = [assemble(moving.formOn(domain)), assemble(form)];
    return {
      iterations: dual.report.solver.iterations,
      u: difference(dual.u.coefficients, direct.u.coefficients),
      multiplier: difference(dual.multiplier0.coefficients, direct.multiplier0.coefficients),
      matrix: difference(local.matrix.values, full.matrix.values),
      load: difference(local.rhs, full.rhs),
      reused: moving.reusedCells / mesh.cellCount,
    };
  },
  checks(rows) {
    const most = (name: keyof (typeof rows)[0]): number => Math.max(...column(rows, name));
    return [
      atMost('dual CG against LU: displacement', most('u'), 1e-8),
      atMost('dual CG against LU: multiplier', most('multiplier'), 1e-8),
      atMost('local against full assembly: matrix', most('matrix'), 1e-12),
      atMost('local against full assembly: load', most('load'), 1e-12),
      atLeast('least share of the cells that are reused', Math.min(...column(rows, 'reused')), 0.5),
    ];
  },
});
