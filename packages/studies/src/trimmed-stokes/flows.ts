// Sections 7.4 to 7.6: a curved trim, a channel with a cylinder, and a cavity with two lids.

import { evaluate, type Field, integrate, solve } from '@cutfem/assembly';
import { ball, formulaMap, levelSet } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { atLeast, atMost, within } from '../checks.js';
import { groupBy, rowsWhere, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { fittedSlope } from '../statistics.js';
import { errorsOf, paperForm } from './common.js';

const RADIUS = 0.52;
const EXACT = {
  u: '[2*y^3*sin(x), x^3*sin(x) - y^4*cos(x)/2 - 3*x^2*cos(x)]',
  p: '(x^3*y^2 + y^3)/2',
};

export const circularTrim = defineStudy({
  id: 'trimmed-stokes/circular-trim',
  title: 'Raviart–Thomas splines of degrees 1 to 5 on a square without a quarter disc',
  cases: (size) =>
    (size === 'quick' ? [1, 3] : [1, 2, 3, 4, 5]).flatMap((k) =>
      (size === 'quick' ? [8, 16] : [4, 8, 16, 32]).map((count) => ({ k, h: 1 / count })),
    ),
  async measure({ k, h }) {
    const mesh = grid({ box: [0, 1].map(() => [0, 2]), cells: 2 / h });
    const domain = cut(mesh, ball([0, 0], RADIUS).complement());
    const boundary = [{ where: 'x == 0 or y == 0', neumann: 'exact' }, { dirichlet: 'exact' }];
    const choice = {
      element: 'raviart-thomas',
      k,
      penalty: 10 * (k + 2) ** 2,
      threshold: 1,
    } as const;
    const { u, p } = await solve(paperForm(domain, choice, { exact: EXACT, boundary }));
    const square = integrate(domain.interior, 'div(u)^2', { u });
    const near = integrate(domain.interior, `if(hypot(x, y) < ${RADIUS + 3 * h}, div(u)^2, 0)`, {
      u,
    });
    return {
      ...errorsOf({ u, p }, EXACT, domain.boundary.where('x > 0 and y > 0')),
      divergence: Math.sqrt(square),
      shareNearArc: near / square,
    };
  },
  checks(rows) {
    const [pictured] = rowsWhere(rows, { k: 3, h: 1 / 16 });
    return [
      ...groupBy(rows, 'k').flatMap(([k, own]) =>
        (['velocity', 'pressure', 'divergence'] as const).map((name) =>
          atLeast(`k = ${k}: order of the ${name}`, fittedSlope(own, 'h', name), k - 0.2),
        ),
      ),
      atLeast('k = 3, h = 1/16: the divergence is above rounding', pictured.divergence, 1e-10),
      atLeast(
        'k = 3, h = 1/16: share of its square within 3h of the arc',
        pictured.shareNearArc,
        0.9,
      ),
    ];
  },
  plots: (rows) =>
    (['velocity', 'pressure'] as const).map((name) => ({
      title: `The ${name}, with a circular trim`,
      xLabel: 'h',
      yLabel: 'error',
      series: seriesBy(rows, 'h', name, 'k'),
      slopes: [1, 5],
    })),
});

const INFLOW = '[1.2*y*(0.41 - y)/0.41^2, 0]';
/** −∂p/∂x in Poiseuille's flow. */
const DROP = 2.4 / 0.41 ** 2;

/** The total variation round the cylinder, over that of a function with one peak and one trough. */
function wiggleOf(p: Field): number {
  const angles = Array.from({ length: 360 }, (_, i) => (i * Math.PI) / 180);
  const values = angles.map(
    (angle) => p.at([0.2 + 0.05 * Math.cos(angle), 0.2 + 0.05 * Math.sin(angle)]) as number,
  );
  const variation = values.reduce(
    (sum, value, i) => sum + Math.abs(value - (values.at(i - 1) as number)),
    0,
  );
  return variation / (2 * (Math.max(...values) - Math.min(...values)));
}

export const cylinder = defineStudy({
  id: 'trimmed-stokes/cylinder',
  title: 'Flow past a cylinder in a channel, with Nédélec splines',
  cases: (size) => [{ k: size === 'quick' ? 2 : 3 }],
  async measure({ k }) {
    const mesh = grid({
      box: [
        [0, 2.2],
        [0, 0.41],
      ],
      cells: [64, 16],
    });
    const domain = cut(mesh, ball([0.2, 0.2], 0.05).complement());
    const boundary = [
      { where: 'x == 0', dirichlet: INFLOW },
      { where: 'x == 2.2', neumann: 0 },
      { dirichlet: 0 },
    ];
    const choice = { element: 'nedelec', k, penalty: 10 * (k + 1) ** 2, threshold: 1 } as const;
    const { u, p } = await solve(paperForm(domain, choice, { boundary }));
    const probes = [1.2, 1.5, 1.9, 2.2].flatMap((x) => [0.02, 0.1, 0.205, 0.33].map((y) => [x, y]));
    const greatest = (error: string): number =>
      Math.max(...probes.map((point) => evaluate(domain, error, point, { u, p }) as number));
    return {
      outflow: integrate(domain.boundary.where('x == 2.2'), 'dot(u, n)', { u }),
      velocityError: greatest(`norm(u - ${INFLOW})/0.3`),
      pressureError: greatest(`abs(p/${DROP} - (2.2 - x))`),
      wiggle: wiggleOf(p),
    };
  },
  checks: ([row]) => [
    within('outflow', row.outflow, 0.082, { relative: 0.01 }),
    atMost(
      "downstream, the velocity's relative distance from Poiseuille's",
      row.velocityError,
      0.01,
    ),
    atMost("downstream, the pressure's", row.pressureError, 0.01),
    atMost('variation of the pressure round the cylinder, over that of one wave', row.wiggle, 1.1),
  ],
});

/** u_x(0, y) by y, from the series in the Papkovich–Fadle functions of a strip. */
const SERIES = [
  [2, -0.1913],
  [1.5, -0.1083],
  [1, -0.0403],
];
const VORTEX = 2.524;

/** By bisection, where the flow along the axis turns from the lid's direction. */
function vortexCentre(along: (y: number) => number, side: number): number {
  let [inner, outer] = [2 * side, 2.9 * side];
  for (let step = 0; step < 20; step++) {
    const middle = (inner + outer) / 2;
    if (along(middle) * side > 0) outer = middle;
    else inner = middle;
  }
  return inner;
}

export const cavity = defineStudy({
  id: 'trimmed-stokes/cavity',
  title: 'A cavity with two sliding lids, in a turned grid',
  cases: () => [{ cells: 32 }],
  async measure({ cells }) {
    const map = formulaMap(['x*cos(pi/6) - y*sin(pi/6)', 'x*sin(pi/6) + y*cos(pi/6)']);
    const mesh = grid({
      box: [
        [-3, 3],
        [-3.5, 3.5],
      ],
      cells,
      map,
    });
    const domain = cut(mesh, levelSet('max(abs(x) - 1, abs(y) - 3)'));
    const boundary = [{ where: 'abs(n[1]) > 0.5', dirichlet: ['sign(y)', 0] }, { dirichlet: 0 }];
    // The paper gives no θ here. Its penalty is coercive at 0.25, but not at 0.5, 0.75 or 1.
    const choice = { element: 'taylor-hood', k: 2, penalty: 480, threshold: 0.25 } as const;
    const { u } = await solve(paperForm(domain, choice, { boundary }));
    const along = (y: number): number => (u.at([0, y]) as number[])[0];
    return [1, -1].flatMap((side) => {
      const vortex = vortexCentre(along, side);
      return SERIES.map(([y, value]) => ({
        y: side * y,
        velocity: along(side * y),
        series: side * value,
        vortex,
      }));
    });
  },
  checks: (rows) => [
    ...rows.map(({ y, velocity, series }) =>
      within(`velocity at y = ${y}`, velocity, series, { absolute: 0.01 }),
    ),
    ...[1, -1].map((y) =>
      within(
        `centre of the ${y > 0 ? 'upper' : 'lower'} vortex`,
        rowsWhere(rows, { y })[0]?.vortex,
        y * VORTEX,
        { absolute: 0.05 },
      ),
    ),
  ],
});
