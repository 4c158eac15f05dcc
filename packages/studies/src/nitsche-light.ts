// The default method: as stable as the papers' for every cut, and free of locking on thin parts.

import { errorNorms, integrate, solve } from '@cutfem/assembly';
import { elasticity } from '@cutfem/forms';
import { levelSet } from '@cutfem/geometry';
import { cut } from '@cutfem/meshes';
import { atMost } from './checks.js';
import { cubeGrid } from './grids.js';
import { column, groupBy, rowsWhere, seriesBy } from './rows.js';
import { defineStudy, type Study } from './runner.js';

const spread = (values: readonly number[]): number => Math.max(...values) / Math.min(...values);

const smallCuts = defineStudy({
  id: 'nitsche-light/small-cuts',
  title:
    'Slivers from 1e-1 to 1e-14 of a cell: the error and the iterations of multigrid hardly change',
  cases(size) {
    const exponents = size === 'quick' ? [1, 4, 14] : [1, 2, 3, 4, 6, 8, 11, 14];
    const spaces =
      size === 'quick'
        ? [[2, 2]]
        : [
            [2, 1],
            [2, 2],
            [2, 3],
            [3, 1],
            [3, 2],
          ];
    return spaces.flatMap(([dim, degree]) =>
      ['plain', 'refined'].flatMap((grid) =>
        exponents.map((exponent) => ({
          group: `${dim}D, p = ${degree}, ${grid}`,
          dim,
          degree,
          grid,
          sliver: 10 ** -exponent,
        })),
      ),
    );
  },
  // Every side of a box lies just beyond a plane of the grid. Two are held and the others loaded, so each kind of corner is there.
  async measure({ dim, degree, grid, sliver }) {
    const cells = 4 * Math.round((dim === 2 ? 24 : 6) / degree);
    const half = 0.5 + (sliver * 2) / cells;
    const shape = levelSet(
      `max(${['x', 'y', 'z'].slice(0, dim).map((axis) => `abs(${axis})`)}) - ${half}`,
    );
    const plain = cut(cubeGrid(dim, [-1, 1], cells), shape);
    const domain =
      grid === 'plain'
        ? plain
        : plain.refined(
            plain.active.filter(
              (element) => plain.centreOf(element)[0] > 0.3 * plain.centreOf(element)[1],
            ),
          );
    const exact =
      dim === 2 ? ['sin(2*x + y)', 'exp(x - y)'] : ['sin(2*x + y)', 'exp(x - z)', 'cos(y + 2*z)'];
    const boundary = [{ where: 'n[0] - n[1] > 0.5', dirichlet: 'exact' }, { neumann: 'exact' }];
    const plane = dim === 2 ? 'strain' : undefined;
    const form = elasticity(domain, { degree, young: 1, poisson: 0.3, plane, exact, boundary });
    const { u, report } = await solve(form, { solver: 'multigrid' });
    return { h1: errorNorms(u, exact).h1, iterations: report.solver.iterations };
  },
  checks: (rows) =>
    groupBy(rows, 'group').flatMap(([group, own]) => [
      atMost(`${group}: greatest error over least`, spread(column(own, 'h1')), 2),
      atMost(`${group}: most iterations over fewest`, spread(column(own, 'iterations')), 2),
    ]),
});

const beams = defineStudy({
  id: 'nitsche-light/beams',
  title: 'Cantilevers askew in a grid of 32 cells, up to 2000 times as long as thick',
  cases: (size) =>
    ['nitsche-light', 'nitsche'].flatMap((method) =>
      (size === 'quick' ? [30, 1000] : [10, 30, 100, 300, 1000, 2000]).flatMap((slenderness) =>
        (size === 'quick' ? [0.3] : [0.02, 0.3, 0.55, Math.PI / 4]).map((angle) => ({
          method,
          slenderness,
          angle,
        })),
      ),
    ),
  // With E = 1 and ν = 0, a unit shear stress at the end bends it by 4/t², and by Timoshenko's 12/5 more in shear.
  async measure({ method, slenderness, angle }) {
    const [cos, sin, t] = [Math.cos(angle), Math.sin(angle), 1 / slenderness];
    const shape = levelSet(
      `max(abs(${cos}*x + ${sin}*y - 0.5) - 0.5, abs(${cos}*y - ${sin}*x) - ${t / 2})`,
    );
    const domain = cut(cubeGrid(2, [-0.071, 1.04], 32), shape);
    const [root, end] = ['< -', '> '].map((side) => `${cos}*n[0] + ${sin}*n[1] ${side}0.5`);
    const across = [-sin, cos];
    const boundary = [
      { where: root, dirichlet: [0, 0] },
      { where: end, neumann: across },
    ];
    const { u } = await solve(
      elasticity(domain, { young: 1, poisson: 0, plane: 'stress', boundary, method }),
    );
    const deflection = integrate(domain.boundary.where(end), 'dot(u, across)', { u, across }) / t;
    return { error: Math.abs(deflection / (4 / t ** 2 + 12 / 5) - 1) };
  },
  checks: (rows) => [
    atMost(
      'largest error of the deflection',
      Math.max(...column(rowsWhere(rows, { method: 'nitsche-light' }), 'error')),
      0.01,
    ),
  ],
  plots: (rows) => [
    {
      title: 'A cantilever at 0.3 radians to the grid',
      xLabel: 'length over thickness',
      yLabel: 'relative error of the deflection',
      series: seriesBy(rowsWhere(rows, { angle: 0.3 }), 'slenderness', 'error', 'method'),
    },
  ],
});

export const lightStudies: readonly Study[] = [smallCuts, beams];
