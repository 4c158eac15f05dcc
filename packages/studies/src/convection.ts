// Convection and diffusion at every Péclet number. The order p + 1/2 in L² is that of Johnson, Nävert
// and Pitkäranta, "Finite element methods for linear hyperbolic problems".

import { errorNorms, evaluate, solve } from '@cutfem/assembly';
import { convectionDiffusion } from '@cutfem/forms';
import { levelSet } from '@cutfem/geometry';
import { cut } from '@cutfem/meshes';
import { atLeast, atMost } from './checks.js';
import { cubeGrid } from './grids.js';
import { column, groupBy, seriesBy } from './rows.js';
import { defineStudy, type Study } from './runner.js';
import { fittedSlope } from './statistics.js';

const RING = 'max(hypot(x - 0.02, y + 0.03) - 0.9, 0.3 - hypot(x - 0.2, y))';

const smooth = defineStudy({
  id: 'convection/orders',
  title: 'Convection and diffusion round a hole: orders from pure diffusion to pure transport',
  cases(size) {
    const [conductivities, meshes] =
      size === 'quick'
        ? [
            [1, 1e-3, 0],
            [12, 24],
          ]
        : [
            [1e2, 1, 1e-2, 1e-3, 1e-4, 1e-8, 0],
            [16, 32, 64, 128],
          ];
    return [1, 2, 3].flatMap((degree) =>
      conductivities.flatMap((k) => meshes.map((cells) => ({ degree, k, cells, h: 2 / cells }))),
    );
  },
  async measure({ degree, k, cells }) {
    const domain = cut(cubeGrid(2, [-1, 1], cells), levelSet(RING));
    const exact = 'sin(2*x + 1)*cos(3*y)';
    const velocity = ['1 + y/2', 'cos(x)/2'];
    const { u } = await solve(
      convectionDiffusion(domain, { degree, conductivity: k, velocity, exact }),
    );
    return errorNorms(u, exact);
  },
  checks: (rows) =>
    groupBy(rows, 'degree').flatMap(([degree, own]) => {
      const least = (norm: 'l2' | 'h1'): number =>
        Math.min(...groupBy(own, 'k').map(([, sweep]) => fittedSlope(sweep, 'h', norm)));
      return [
        atLeast(`p = ${degree}: least L2 order`, least('l2'), degree + 0.5),
        atLeast(`p = ${degree}: least H1 order`, least('h1'), degree - 0.1),
      ];
    }),
  plots: (rows) =>
    groupBy(rows, 'degree')
      .filter(([degree]) => degree === 2)
      .map(([, own]) => ({
        title: 'A smooth solution at degree 2',
        xLabel: 'h',
        yLabel: 'L2 error',
        series: seriesBy(own, 'h', 'l2', 'k'),
        slopes: [3],
      })),
});

/** A channel of length 1 lies askew in the grid. `s` runs along it, from the inlet. */
const [COS, SIN] = [Math.cos(0.4), Math.sin(0.4)];
const S = `(${COS}*x + ${SIN}*y + 0.5)`;
const CHANNEL = `max(abs(${S} - 0.5) - 0.5, abs(${COS}*y - ${SIN}*x) - 0.25)`;
/** The outlet's layer is left out of the error: no grid here resolves it. */
const CLEAR_OF_LAYER = 0.75;

const layer = defineStudy({
  id: 'convection/layer',
  title: 'A boundary layer at an outlet: no oscillation upstream, at any Péclet number',
  cases(size) {
    const exponents = size === 'quick' ? [1, 2, 3, 8] : [0, 1, 1.5, 2, 2.5, 3, 3.5, 4, 6, 8, 12];
    return [1, 2, 3].flatMap((degree) =>
      exponents.map((exponent) => ({
        degree,
        peclet: 10 ** exponent,
        cells: size === 'quick' ? 24 : 48,
      })),
    );
  },
  // u′ − u″/Pe = 1 with u = 0 at both ends, so u is s less a layer of width 1/Pe.
  async measure({ degree, peclet, cells }) {
    const domain = cut(cubeGrid(2, [-0.6, 0.6], cells), levelSet(CHANNEL));
    const boundary = [{ where: `abs(${S} - 0.5) > 0.5 - 1e-9`, dirichlet: 0 }];
    const options = { degree, conductivity: 1 / peclet, velocity: [COS, SIN], source: 1, boundary };
    const { u } = await solve(convectionDiffusion(domain, options));
    const exact = (s: number): number =>
      s - (Math.exp(peclet * (s - 1)) - Math.exp(-peclet)) / (1 - Math.exp(-peclet));
    const samples = [-0.24, -0.1, 0.03, 0.17].flatMap((t) =>
      Array.from({ length: 200 }, (_, k) => {
        const s = (k + 0.5) / 200;
        const point = [COS * (s - 0.5) - SIN * t, SIN * (s - 0.5) + COS * t];
        return { s, value: evaluate(domain, u, point) as number };
      }),
    );
    const upstream = samples.filter(({ s }) => s < CLEAR_OF_LAYER);
    return {
      error: Math.max(...upstream.map(({ s, value }) => Math.abs(value - exact(s)))),
      // The maximum principle keeps u between 0 and s.
      overshoot: Math.max(0, ...samples.map(({ s, value }) => Math.max(value - s, -value))),
    };
  },
  checks: (rows) =>
    groupBy(rows, 'degree').flatMap(([degree, own]) => [
      atMost(`p = ${degree}: largest error upstream`, Math.max(...column(own, 'error')), 0.01),
      atMost(
        `p = ${degree}: largest overshoot, over the layer's height`,
        Math.max(...column(own, 'overshoot')),
        0.15,
      ),
    ]),
  plots: (rows) => [
    {
      title: 'A layer at an outlet',
      xLabel: 'Péclet number',
      yLabel: 'largest error upstream',
      series: seriesBy(rows, 'peclet', 'error', 'degree'),
    },
  ],
});

export const convectionStudies: readonly Study[] = [smooth, layer];
