// Trimmed B-splines with no stabilisation, and p + r points along each direction of each pyramid.
// The paper's grids go on to 32³ at every degree. These stop where a study would pass a minute.

import { errorNorms, solve } from '@cutfem/assembly';
import { once } from '@cutfem/expressions';
import { poisson } from '@cutfem/forms';
import type { Solid } from '@cutfem/geometry';
import { cut, type Domain } from '@cutfem/meshes';
import type { RuleOptions } from '@cutfem/quadrature';
import type { Plot } from '@cutfem/reports';
import { atLeast, atMost, type Check } from '../checks.js';
import { cubeGrid } from '../grids.js';
import { column, groupBy, rowsWhere, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { largestFactor, observedOrders } from '../statistics.js';
import {
  BORED_VOLUME,
  boredBlock,
  CARVED_VOLUME,
  carvedCube,
  notchedCube,
} from './solid-domains.js';

type Errors = { readonly l2: number; readonly h1: number };
type Sweep = readonly (Errors & { readonly p: number; readonly h: number })[];

/** In the cube that it was carved from. */
function byPyramids(shape: Solid, cells: number, settings: Omit<RuleOptions, 'name'>): Domain {
  const rule = { ...settings, name: 'folded-pyramids' };
  return cut(cubeGrid(3, [0, shape.box[2][1]], cells), shape, { rule, split: false });
}

/** For u = Π sin(πxₖ/L), which is held at zero on one face and has its flux given on the rest. */
async function errorsOn(domain: Domain, p: number): Promise<Errors> {
  const { mesh, shape } = domain;
  const exact = ['x', 'y', 'z'].map((x) => `sin(pi*${x}/${mesh.box[0][1]})`).join('*');
  const form = poisson(domain, {
    method: 'trimmed-iga',
    family: 'bspline',
    degree: p,
    source: `-laplacian(${exact})`,
    boundary: [{ where: 'held', dirichlet: 0 }, { neumann: `dn(${exact})` }],
  });
  const { u } = await solve(form);
  // A folded rule with few points could make a squared error negative.
  const { l2, h1 } = errorNorms(u, exact, { over: cut(mesh, shape, { split: false }).interior });
  return { l2, h1 };
}

/** Between the two finest grids. */
function optimalOrders(label: string, sweep: Sweep): Check[] {
  const [{ p }] = sweep;
  return [
    atLeast(`${label}: last H1 order`, observedOrders(sweep, 'h', 'h1').at(-1), p - 0.25),
    atLeast(`${label}: last L2 order`, observedOrders(sweep, 'h', 'l2').at(-1), p + 0.75),
  ];
}

function errorPlot(title: string, rows: Sweep, norm: keyof Errors): Plot {
  return {
    title,
    xLabel: 'h over the side',
    yLabel: `${norm.toUpperCase()} error`,
    series: seriesBy(rows, 'h', norm, 'p'),
    slopes: norm === 'h1' ? [1, 2, 3] : [2, 3, 4],
  };
}

const SEEDS = ['min-cells', 'cell-origin'];
/** By degree, the r with which the paper finds the seeds alike. */
const ENOUGH: Readonly<Record<number, number>> = { 1: 3, 2: 3, 3: 5 };
/** Errors within this factor cannot be told apart on a convergence plot. */
const ALIKE = 1.25;

export const poissonCylinder3d = defineStudy({
  id: 'folded-cells/poisson-cylinder-3d',
  title: "Poisson's equation with B-splines on a cube less a quarter cylinder, from two seeds",
  cases: (size) =>
    (size === 'quick' ? [2] : [1, 2, 3]).flatMap((p) =>
      (size === 'quick' ? [1, 3] : [1, 3, 5]).flatMap((r) =>
        (size === 'quick' ? [4, 8] : [2, 4, 8, 16])
          .filter((cells) => cells < 16 || r === 1 || r === ENOUGH[p])
          .flatMap((cells) => SEEDS.map((seed) => ({ p, r, seed, cells, h: 1 / cells }))),
      ),
    ),
  measure: ({ p, r, seed, cells }) =>
    errorsOn(byPyramids(notchedCube(1000), cells, { seed, degree: p, points: p + r }), p),
  checks: (rows) =>
    groupBy(rows, 'p').flatMap(([p, all]) => {
      /** The largest factor between the seeds' errors on one grid. */
      const gap = (r: number): number => {
        const [first, second] = SEEDS.map((seed) => rowsWhere(all, { r, seed }));
        const ratios = first.flatMap(({ l2, h1 }, k) => [l2 / second[k].l2, h1 / second[k].h1]);
        return largestFactor(ratios);
      };
      const r = ENOUGH[p];
      return [
        ...SEEDS.flatMap((seed) =>
          optimalOrders(`p = ${p}, r = ${r}, ${seed}`, rowsWhere(all, { r, seed })),
        ),
        atMost(`p = ${p}, r = ${r}: factor between the seeds' errors`, gap(r), ALIKE),
        ...(p > 1 ? [atLeast(`p = ${p}, r = 1: that factor`, gap(1), ALIKE)] : []),
      ];
    }),
  plots(rows) {
    const folded = rowsWhere(rows, { seed: 'cell-origin' });
    const enough = folded.filter(({ p, r }) => r === ENOUGH[p]);
    return [
      errorPlot("Pyramids from the cell's origin, with enough points", enough, 'h1'),
      errorPlot('The same with p + 1 points', rowsWhere(folded, { r: 1 }), 'h1'),
    ];
  },
});

/** By degree. At degree 1 the L2 order settles only once several cells span a bore. */
const CARVED_GRIDS: Readonly<Record<number, number[]>> = {
  1: [3, 6, 12, 24],
  2: [2, 4, 8, 16],
  3: [2, 4, 8],
};

/** Its Booleans take about a second. */
const carved = once(carvedCube);

export const poissonBoolean3d = defineStudy({
  id: 'folded-cells/poisson-boolean-3d',
  title: "Poisson's equation on a cube less a ball, a cone and two bores that cross",
  cases: (size) =>
    (size === 'quick' ? [2] : [1, 2, 3]).flatMap((p) =>
      (size === 'quick' ? [4, 8] : CARVED_GRIDS[p]).map((cells) => ({ p, cells, h: 1 / cells })),
    ),
  measure({ p, cells }, size) {
    const points = p + (size === 'quick' ? 2 : 5);
    return errorsOn(byPyramids(carved(), cells, { degree: p, points }), p);
  },
  checks(rows) {
    const volume = byPyramids(carved(), 4, {}).interior.size();
    return [
      atMost('relative error of the volume', Math.abs(volume / CARVED_VOLUME - 1), 1e-6),
      ...groupBy(rows, 'p').flatMap(([p, sweep]) => optimalOrders(`p = ${p}`, sweep)),
    ];
  },
  plots: (rows) =>
    (['h1', 'l2'] as const).map((norm) => errorPlot('Pyramids with p + 5 points', rows, norm)),
});

/** The finest grid on which the equation is solved. Finer ones are only divided and measured. */
const FINEST_SOLVED = 8;

// The paper's engine is not public. This block stands in for its small features.
export const engine = defineStudy({
  id: 'folded-cells/engine',
  title: 'Tricubic B-splines on a block with 25 narrow bores',
  cases: (size) => (size === 'quick' ? [1, 2] : [2, 4, 8, 32]).map((cells) => ({ cells })),
  async measure({ cells }) {
    const domain = byPyramids(boredBlock(), cells, { points: 5 });
    const unsolved = { l2: null, h1: null };
    return {
      cutCells: domain.cutCells.elements.length,
      unresolved: domain.unresolvedCells,
      volumeError: Math.abs(domain.interior.size() - BORED_VOLUME),
      ...(cells <= FINEST_SOLVED ? await errorsOn(domain, 3) : unsolved),
    };
  },
  checks(rows) {
    const solved = rows.filter(({ cells }) => cells <= FINEST_SOLVED);
    return [
      atMost('unresolved cells', Math.max(...column(rows, 'unresolved')), 0),
      atMost('error of the volume on the finest grid', rows.at(-1)?.volumeError, 1e-6),
      ...(['h1', 'l2'] as const).map((norm) =>
        atMost(
          `largest ${norm.toUpperCase()} error over that on the grid before`,
          Math.max(...observedOrders(solved, 'cells', norm).map((order) => 2 ** order)),
          1,
        ),
      ),
    ];
  },
});
