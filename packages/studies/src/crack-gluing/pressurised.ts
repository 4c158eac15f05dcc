// Cracks under a pressure: the paper's rift of section 5.1, and the two that have closed forms.
// Units are m and MPa.

import { errorNorms, type Field, integrate, solve } from '@cutfem/assembly';
import { elasticity } from '@cutfem/forms';
import { type Crack, crack } from '@cutfem/geometry';
import { type Cracks, cut, grid } from '@cutfem/meshes';
import { atLeast, atMost, between } from '../checks.js';
import { unitSquare } from '../grids.js';
import { column, groupBy, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { fittedSlope } from '../statistics.js';
import { paperMethod } from './manufactured.js';

const [YOUNG, NU] = [5000, 0.25];
export const PRESSURE = 5;
export const ROCK = { young: YOUNG, poisson: NU, cracks: [{ pressure: PRESSURE }] };
/** p/E′ */
const STRAIN = ((1 - NU ** 2) * PRESSURE) / YOUNG;

/** The integral over a solution's crack of a formula in `opening`. */
export function overCrack(u: Field, integrand: string): number {
  return integrate((u.space.domain.cracks as Cracks).faces, integrand, {
    u,
    opening: '-dot(jump(u), n)',
  });
}

export const rift = defineStudy({
  id: 'crack-gluing/rift-2d',
  title: 'A pressurised dike under a rift zone',
  cases: (size) =>
    (size === 'quick' ? [25, 50, 100] : [25, 50, 100, 200]).map((cells) => ({ cells })),
  async measure({ cells }) {
    const mesh = grid({
      box: [
        [0, 100],
        [0, 50],
      ],
      cells: [cells, Math.floor(cells / 2)],
      type: 'simplicial',
    });
    const domain = cut(mesh, undefined, {
      cracks: [
        crack({
          path: [
            [48, 35],
            [53, 45],
          ],
        }),
      ],
    });
    const boundary = [{ where: 'y < 50', dirichlet: [0, 0] }];
    const { u } = await solve(
      elasticity(domain, { ...ROCK, plane: 'strain', boundary, method: paperMethod(0) }),
    );
    return { area: overCrack(u, 'opening'), overlap: overCrack(u, 'max(-opening, 0)') };
  },
  checks(rows) {
    const [before, last] = column(rows, 'area').slice(-2);
    return [
      // A free surface can only add to the area that the crack has in an infinite body, and the walls are far.
      atLeast(
        "area, over Sneddon's in an infinite body",
        last / (2 * Math.PI * STRAIN * (125 / 4)),
        1,
      ),
      atMost(
        'largest overlap, over the area',
        Math.max(...rows.map((row) => row.overlap / row.area)),
        1e-3,
      ),
      // The error is of order h, and the bound is 5% at 200 cells.
      atMost(
        'last change of the area',
        Math.abs(last / before - 1),
        10 / rows[rows.length - 1].cells,
      ),
    ];
  },
});

/**
 * From the centre to a tip. The error's constant depends on where a tip lies in its cell, so it lies at
 * thirds, which stay in place when the cells are quartered.
 */
const TIP = [5 / 30, 4 / 30];
const HALF = Math.hypot(...TIP);
const [COS, SIN] = TIP.map((x) => x / HALF);

/** Westergaard's solution in the crack's frame, with z = s + it and w = √(z − a)·√(z + a). */
const SNEDDON = {
  s: `${COS}*(x - 0.5) + ${SIN}*(y - 0.5)`,
  t: `${COS}*(y - 0.5) - ${SIN}*(x - 0.5)`,
  phase: `(atan2(t, s - ${HALF}) + atan2(t, s + ${HALF}))/2`,
  square: `hypot(s - ${HALF}, t)*hypot(s + ${HALF}, t)`,
  w: 'sqrt(square)*[cos(phase), sin(phase)]',
  Z: '[s*w[0] + t*w[1], t*w[0] - s*w[1]]/square - [1, 0]',
  own: `${(PRESSURE * (1 + NU)) / YOUNG}*[${1 - 2 * NU}*(w[0] - s) - t*Z[1], ${2 - 2 * NU}*(w[1] - t) - t*Z[0]]`,
  sneddon: `own[0]*[${COS}, ${SIN}] + own[1]*[${-SIN}, ${COS}]`,
};

export const sneddon = defineStudy({
  id: 'crack-gluing/sneddon-2d',
  title: "Sneddon's pressurised crack, glued",
  cases: (size) =>
    (size === 'quick' ? [10, 40] : [10, 40, 160]).map((cells) => ({ cells, h: 1 / cells })),
  async measure({ cells }) {
    const path = [-HALF, HALF].map((s) => [0.5 + s * COS, 0.5 + s * SIN]);
    const domain = cut(unitSquare(cells, 'simplicial'), undefined, { cracks: [crack({ path })] });
    const { u } = await solve(
      elasticity(domain, {
        ...ROCK,
        plane: 'strain',
        data: SNEDDON,
        boundary: [{ dirichlet: 'sneddon' }],
        method: 'glued-barbosa-hughes',
      }),
    );
    const area = 2 * Math.PI * STRAIN * HALF ** 2;
    const ellipse = `${4 * STRAIN}*sqrt(max(0, ${HALF ** 2} - (${SNEDDON.s})^2))`;
    return {
      area: Math.abs(overCrack(u, 'opening') / area - 1),
      opening: overCrack(u, `abs(opening - ${ellipse})`) / area,
      h1: errorNorms(u, 'sneddon', { data: SNEDDON }).h1,
    };
  },
  checks: (rows) => [
    atMost('last relative error of the area', rows[rows.length - 1].area, 0.05),
    between('order of the area', fittedSlope(rows, 'h', 'area'), 0.7, 1.3),
    between('order of the opening, in L1', fittedSlope(rows, 'h', 'opening'), 0.7, 1.3),
    between('H1 order', fittedSlope(rows, 'h', 'h1'), 0.35, 0.65),
  ],
  plots: (rows) => [
    {
      title: "Sneddon's crack, with P2/P0",
      xLabel: 'h',
      yLabel: 'relative error',
      series: [...seriesBy(rows, 'h', 'area'), ...seriesBy(rows, 'h', 'opening')],
    },
  ],
});

/** Of a disc of 2.8 km². */
export const RADIUS = 944;

/** Planes a step apart from `first` until `even` is passed, and then ever farther apart up to `last`. */
export function planes(first: number, step: number, even: number, last: number): number[] {
  const found = [first];
  for (let [at, width] = [first + step, step]; at + width < last; at += width) {
    found.push(at);
    if (at > even) width *= 3;
  }
  return [...found, last];
}

/** A fan of triangles with the disc's area. */
function triangulatedDisc(sides: number): Crack {
  const step = (2 * Math.PI) / sides;
  const reach = RADIUS * Math.sqrt(step / Math.sin(step));
  const rim = Array.from({ length: sides }, (_, k) => (k + 0.5) * step).map((t) => [
    reach * Math.cos(t),
    reach * Math.sin(t),
    0,
  ]);
  const triangles = rim.map((_, k) => [sides, k, (k + 1) % sides]);
  return crack({ surface: { points: [...rim, [0, 0, 0]], triangles } });
}

export const penny = defineStudy({
  id: 'crack-gluing/penny-3d',
  title: 'A pressurised disc, prolonged in its plane, and as triangles by a cone',
  cases: (size) =>
    ['plane', 'cone'].flatMap((extension) =>
      (size === 'quick' ? [2, 3] : [2, 4, 8]).map((perRadius) => ({ extension, perRadius })),
    ),
  async measure({ extension, perRadius }) {
    // A quarter of the box, between its planes of symmetry. The front lies on no plane of the grid.
    const h = RADIUS / (perRadius - 0.3);
    const across = planes(0, h, RADIUS, 6 * RADIUS);
    const up = planes(h / 2, h, 0, 6 * RADIUS);
    const mesh = grid({ knots: [across, across, [...up.map((z) => -z).reverse(), ...up]] });
    const disc = { centre: [0, 0, 0], normal: [0, 0, 1], radius: RADIUS };
    const domain = cut(mesh, undefined, {
      cracks: [extension === 'plane' ? crack({ disc }) : triangulatedDisc(16)],
    });
    const boundary = [
      { where: 'x == 0', dirichlet: [0, 'free', 'free'] },
      { where: 'y == 0', dirichlet: ['free', 0, 'free'] },
      { dirichlet: [0, 0, 0] },
    ];
    const { u, report } = await solve(
      elasticity(domain, {
        ...ROCK,
        boundary,
        method: { name: 'glued-barbosa-hughes', extension },
      }),
    );
    const [above, below] = [1, -1].map(
      (sign) => (u.at([1, 1, sign * 1e-3 * RADIUS]) as number[])[2],
    );
    return {
      dofs: report.dofs,
      centre: (above - below) / ((8 * STRAIN * RADIUS) / Math.PI) - 1,
      volume: (4 * overCrack(u, 'opening')) / ((16 * STRAIN * RADIUS ** 3) / 3) - 1,
    };
  },
  checks: (rows) =>
    groupBy(rows, 'extension').flatMap(([extension, own]) =>
      (['centre', 'volume'] as const).flatMap((name) => {
        const errors = column(own, name).map(Math.abs);
        const last = errors[errors.length - 1];
        const what = name === 'centre' ? 'the opening at the centre' : 'the volume';
        return [
          // The error is of order h, and the bound is 15% at eight cells to the radius.
          atMost(
            `${extension}: last relative error of ${what}`,
            last,
            1.2 / own[own.length - 1].perRadius,
          ),
          atMost(`${extension}: error of ${what}, last over first`, last / errors[0], 1),
        ];
      }),
    ),
});
