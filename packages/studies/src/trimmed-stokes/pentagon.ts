// Sections 7.1 and 7.2: a square without one corner, cut so that some cells keep an area of ε²/2.

import { solve } from '@cutfem/assembly';
import { circle, levelSet, line, nurbs, nurbsMap, region } from '@cutfem/geometry';
import { cut, type Domain, grid, type Measure } from '@cutfem/meshes';
import { atLeast, atMost, type Check } from '../checks.js';
import { column, groupBy, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { fittedSlope, spread } from '../statistics.js';
import {
  ELEMENTS,
  type Element,
  errorsOf,
  infSupConstants,
  paperForm,
  UNIT_SQUARE,
} from './common.js';

const EPSILON = 1e-13;

interface Pentagon {
  readonly domain: Domain;
  /** The boundary without the two whole walls. */
  readonly weak: Measure;
}

export function pentagon(cells: number, epsilon = EPSILON): Pentagon {
  const domain = cut(grid({ box: UNIT_SQUARE, cells }), levelSet(`y - x - 0.25 - ${epsilon}`));
  return { domain, weak: domain.boundary.where('x < 1 and y > 0') };
}

/** A quarter of the unit circle: its control points times their weights, and the weights. */
const ARC = [
  [1, 0, 1],
  [Math.SQRT1_2, Math.SQRT1_2, Math.SQRT1_2],
  [0, 1, 1],
];

/** The arc's point at t, at the radius 1 + t − offset, is a rational cubic. This is its blossom. */
function spiralBlossom(knots: readonly number[], offset: number): number[] {
  const terms = knots.map((t, i) => {
    const [a, b] = knots.toSpliced(i, 1);
    const shares = [(1 - a) * (1 - b), a * (1 - b) + b * (1 - a), a * b];
    const [x, y, w] = [0, 1, 2].map((c) =>
      shares.reduce((sum, share, j) => sum + share * ARC[j][c], 0),
    );
    return [(1 + t - offset) * x, (1 + t - offset) * y, w];
  });
  return [0, 1, 2].map((c) => (terms[0][c] + terms[1][c] + terms[2][c]) / 3);
}

/** The same pentagon in the parameters of a quarter ring, of which r − 1 is the first. */
function mappedPentagon(cells: number): Pentagon {
  const map = nurbsMap({
    points: [1, 2].map((r) => ARC.map(([x, y, w]) => [(r * x) / w, (r * y) / w])),
    weights: [1, 2].map(() => ARC.map(([, , w]) => w)),
  });
  // The trimming curve runs a little past both walls, and is closed outside the ring.
  const controls = [0, 1, 2, 3].map((count) =>
    spiralBlossom(
      [0, 1, 2].map((i) => (i < count ? 1.1 : 0.15)),
      0.25 + EPSILON,
    ),
  );
  const points = controls.map(([x, y, w]) => [x / w, y / w]);
  const spiral = nurbs({ points, weights: controls.map(([, , w]) => w), degree: 3 });
  const corner = region([spiral, line(points[3], [-0.5, 0]), line([-0.5, 0], points[0])]);
  const domain = cut(grid({ map, cells }), region(circle([0, 0], 3)).subtract(corner));
  return { domain, weak: domain.boundary.where('hypot(x, y) < 2 and y > 0') };
}

type Constants = Readonly<Record<'beta0' | 'beta1' | 'plain0' | 'plain1', number>>;

function allConstants({ weak }: Pentagon, element: Element, k: number): Constants {
  const plain = infSupConstants(weak, { element, k });
  const stabilised = infSupConstants(weak, { element, k, threshold: 1 });
  return { ...stabilised, plain0: plain.beta0, plain1: plain.beta1 };
}

const greatestPlain = (rows: readonly Constants[]): number =>
  Math.max(...column(rows, 'plain0'), ...column(rows, 'plain1'));

/** The stabilised constants of Table 1, from h = 1/2 to 1/64. */
const TABLE: Record<Element, Record<'beta0' | 'beta1', number[]>> = {
  'raviart-thomas': {
    beta0: [0.4103, 0.174, 0.2032, 0.185, 0.1588, 0.1635],
    beta1: [0.3923, 0.2088, 0.2397, 0.244, 0.2441, 0.2442],
  },
  nedelec: {
    beta0: [0.4142, 0.243, 0.2902, 0.2803, 0.2809, 0.2676],
    beta1: [0.4118, 0.2564, 0.2979, 0.3089, 0.3096, 0.3096],
  },
  'taylor-hood': {
    beta0: [0.3374, 0.2836, 0.2853, 0.2853, 0.2853, 0.2853],
    beta1: [0.2994, 0.2755, 0.2789, 0.2802, 0.2807, 0.2809],
  },
};

export const pentagonInfSup = defineStudy({
  id: 'trimmed-stokes/pentagon-infsup',
  title: "The inf-sup constants on the pentagon, against the paper's table",
  cases: (size) =>
    ELEMENTS.flatMap((element) =>
      (size === 'quick' ? [2, 8, 16] : [2, 4, 8, 16, 32, 64]).map((cells) => ({ element, cells })),
    ),
  measure: ({ element, cells }) => allConstants(pentagon(cells), element, 2),
  checks: (rows) =>
    groupBy(rows, 'element').flatMap(([element, own]) => {
      const factor = (name: 'beta0' | 'beta1'): number =>
        Math.max(
          ...own.map((row) => spread([row[name], TABLE[element][name][Math.log2(row.cells) - 1]])),
        );
      const fine = own.filter(({ cells }) => cells >= 8);
      const drift = Math.max(spread(column(fine, 'beta0')), spread(column(fine, 'beta1')));
      return [
        atMost(`${element}: greatest factor between beta0 and the table`, factor('beta0'), 2),
        atMost(`${element}: greatest factor between beta1 and the table`, factor('beta1'), 1.02),
        atMost(`${element}: spread from h = 1/8`, drift, 1.3),
        atMost(
          `${element}: unstabilised, from h = 1/4`,
          greatestPlain(own.filter(({ cells }) => cells >= 4)),
          1e-5,
        ),
      ];
    }),
});

export const mappedPentagonInfSup = defineStudy({
  id: 'trimmed-stokes/mapped-pentagon',
  title: 'The inf-sup constants on the pentagon in a NURBS quarter ring',
  cases: (size) =>
    ELEMENTS.flatMap((element) =>
      (size === 'quick' ? [1] : [1, 2, 3]).flatMap((k) =>
        (size === 'quick' ? [8, 12] : [4, 8, 16, 32]).map((cells) => ({ element, k, cells })),
      ),
    ),
  measure({ element, k, cells }) {
    const own = mappedPentagon(cells);
    const atQuarter =
      element === 'raviart-thomas'
        ? infSupConstants(own.weak, { element, k, threshold: 0.25 })
        : undefined;
    return { ...allConstants(own, element, k), beta0AtQuarter: atQuarter?.beta0 ?? null };
  },
  checks: (rows) =>
    groupBy(rows, 'element').flatMap(([element, all]) => {
      const fine = groupBy(
        all.filter(({ cells }) => cells >= 8),
        'k',
      );
      const isUniform = (name: keyof (typeof all)[0], label: string = name): Check[] => [
        atLeast(`${element}: least ${label}`, Math.min(...column(all, name)), 0.01),
        atMost(
          `${element}: spread of ${label} from h = 1/8`,
          Math.max(...fine.map(([, own]) => spread(column(own, name)))),
          2,
        ),
      ];
      const gains = all.map(({ beta0, plain0 }) => beta0 / plain0);
      return [
        ...(element === 'raviart-thomas'
          ? isUniform('beta0AtQuarter', 'beta0 at θ = 0.25')
          : isUniform('beta0')),
        ...isUniform('beta1'),
        atLeast(`${element}: least gain in beta0`, Math.min(...gains), 1000),
        atMost(`${element}: unstabilised`, greatestPlain(all), 1e-4),
      ];
    }),
  deviations: [
    {
      claim: 'The stabilised β₀ has a bound that does not depend on h (Assumption 5.4).',
      measured:
        'For Raviart–Thomas at θ = 1 on the mapped grid it does not: at k = 2 it falls about as √h, from 0.063 at h = 1/8 to 0.028 at 1/32. It is still far above the unstabilised one, and at θ = 0.25 it is level.',
      evidence:
        "The same spaces give a level β₁, and without the map β₁ meets the paper's table to 2%. The weak pressure lies in the cut cells at one place on the trim. The paper assumes the bound, and does not say which good neighbour it takes.",
    },
  ],
});

/** The pressure's mean is taken over the pentagon. */
const EXACT = { u: '[x*y^3, x^4 - y^4/4]', p: 'x^3*cos(x) + y^2*sin(x) - 0.37323915' };

export const pentagonConvergence = defineStudy({
  id: 'trimmed-stokes/pentagon-convergence',
  title: 'Convergence on the pentagon, with and without stabilisation',
  cases: (size) =>
    ELEMENTS.flatMap((element) =>
      (size === 'quick' ? [16, 32] : [4, 8, 16, 32, 64]).map((cells) => ({
        element,
        h: 1 / cells,
      })),
    ),
  async measure({ element, h }) {
    const { domain } = pentagon(1 / h);
    const errors = async (threshold?: number): Promise<ReturnType<typeof errorsOf>> => {
      const form = paperForm(domain, { element, k: 2, penalty: 180, threshold }, { exact: EXACT });
      const { u, p } = await solve(form);
      return errorsOf({ u, p }, EXACT, domain.boundary);
    };
    const plain = await errors();
    return { ...(await errors(1)), plainVelocity: plain.velocity, plainPressure: plain.pressure };
  },
  checks: (rows) =>
    groupBy(rows, 'element').flatMap(([element, own]): Check[] => {
      const order = element === 'raviart-thomas' ? 2 : 3;
      const fine = own.slice(-3);
      const gains = own.map(({ pressure, plainPressure }) => plainPressure / pressure);
      return [
        atLeast(
          `${element}: order of the velocity`,
          fittedSlope(fine, 'h', 'velocity'),
          order - 0.2,
        ),
        atLeast(
          `${element}: order of the pressure`,
          fittedSlope(fine, 'h', 'pressure'),
          order - 0.2,
        ),
        atLeast(`${element}: least gain in the pressure`, Math.min(...gains), 1),
      ];
    }),
  plots: (rows) =>
    (['velocity', 'pressure'] as const).map((name) => ({
      title: `The ${name} on the pentagon`,
      xLabel: 'h',
      yLabel: 'error',
      series: seriesBy(rows, 'h', name, 'element'),
      slopes: [2, 3],
    })),
});
