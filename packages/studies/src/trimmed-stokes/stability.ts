// Section 3 and Section 7.3: what small cuts do to the constants of continuity and stability.

import type { WeakForm } from '@cutfem/assembly';
import { continuityConstant } from '@cutfem/forms';
import { levelSet } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { atLeast, atMost, within } from '../checks.js';
import { column, groupBy, rowsWhere, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { fittedSlope, spread } from '../statistics.js';
import { ELEMENTS, infSupConstants, paperForm, UNIT_SQUARE } from './common.js';
import { pentagon } from './pentagon.js';

export const continuityBlowup = defineStudy({
  id: 'trimmed-stokes/continuity-blowup',
  title: 'The continuity constant on a rectangle whose last row of cells is a sliver',
  cases: (size) =>
    ELEMENTS.flatMap((element) =>
      (size === 'quick' ? [1e-2, 1e-10] : [1e-2, 1e-4, 1e-6, 1e-8, 1e-10]).map((epsilon) => ({
        element,
        epsilon,
      })),
    ),
  measure({ element, epsilon }) {
    const domain = cut(grid({ box: UNIT_SQUARE, cells: 8 }), levelSet(`y - 0.75 - ${epsilon}`));
    const norm = (form: WeakForm): WeakForm =>
      form.add(domain.interior, 'inner(grad(u), grad(v))').add(domain.boundary, 'dot(u, v)/h');
    const constant = (threshold?: number): number =>
      continuityConstant(paperForm(domain, { element, k: 2, penalty: 1, threshold }), 'u', norm);
    return { plain: constant(), stabilised: constant(1) };
  },
  checks: (rows) =>
    groupBy(rows, 'element').flatMap(([element, own]) => [
      atLeast(`${element}: growth, unstabilised`, own[own.length - 1].plain / own[0].plain, 100),
      atMost(`${element}: spread, stabilised`, spread(column(own, 'stabilised')), 2),
    ]),
  plots: (rows) => [
    {
      title: 'The continuity constant',
      xLabel: 'ε',
      yLabel: 'greatest eigenvalue',
      series: [
        ...seriesBy(rows, 'epsilon', 'plain', 'element'),
        ...seriesBy(rows, 'epsilon', 'stabilised', 'element').map((own) => ({
          ...own,
          label: `${own.label}, stabilised`,
        })),
      ],
      slopes: [-0.5],
    },
  ],
});

export const infSupDecay = defineStudy({
  id: 'trimmed-stokes/infsup-decay',
  title: 'The unstabilised inf-sup constants on the pentagon, as its corner cuts shrink',
  cases: (size) =>
    ELEMENTS.flatMap((element) =>
      (size === 'quick' ? [4] : [4, 8, 16]).flatMap((cells) =>
        (size === 'quick' ? [1e-5, 1e-13] : [1e-5, 1e-7, 1e-9, 1e-11, 1e-13]).map((epsilon) => ({
          element,
          cells,
          epsilon,
        })),
      ),
    ),
  measure: ({ element, cells, epsilon }) =>
    infSupConstants(pentagon(cells, epsilon).weak, { element, k: 2 }),
  checks: (rows) =>
    groupBy(rows, 'element').flatMap(([element, all]) =>
      (['beta0', 'beta1'] as const).map((name) => {
        const slopes = groupBy(all, 'cells').map(([, own]) => fittedSlope(own, 'epsilon', name));
        const [worst] = slopes.toSorted((a, b) => Math.abs(b - 0.5) - Math.abs(a - 0.5));
        const slope = slopes.every(Number.isFinite) ? worst : Number.NaN;
        return within(`${element}: slope of ${name} in ε, on the worst grid`, slope, 0.5, {
          absolute: 0.1,
        });
      }),
    ),
  plots: (rows) => [
    {
      title: 'Unstabilised, at h = 1/4',
      xLabel: 'ε',
      yLabel: 'β₁',
      series: seriesBy(rowsWhere(rows, { cells: 4 }), 'epsilon', 'beta1', 'element'),
      slopes: [0.5],
    },
  ],
});

export const rotatingSquare = defineStudy({
  id: 'trimmed-stokes/rotating-square',
  title: 'The inf-sup constants of a square that turns in its grid',
  cases(size) {
    const steps = size === 'quick' ? [0, 17, 38] : Array.from({ length: 101 }, (_, i) => i);
    return ELEMENTS.flatMap((element) =>
      steps.map((step) => ({ element, degrees: (9 * step) / 10 })),
    );
  },
  measure({ element, degrees }) {
    const square = levelSet('max(abs(x), abs(y)) - 0.26')
      .rotate((degrees * Math.PI) / 180)
      .translate([0.45, 0.45]);
    const domain = cut(grid({ box: UNIT_SQUARE, cells: 8 }), square);
    const fractions = [...domain.cutCells.elements].map((own) => domain.volumeFraction(own));
    const plain = infSupConstants(domain.boundary, { element, k: 2 });
    return {
      leastArea: Math.min(...fractions) / 64,
      plain0: plain.beta0,
      plain1: plain.beta1,
      ...infSupConstants(domain.boundary, { element, k: 2, threshold: 0.75 }),
    };
  },
  checks: (rows) =>
    groupBy(rows, 'element').flatMap(([element, own]) =>
      ([0, 1] as const).flatMap((m) => {
        const [stabilised, plain] = [column(own, `beta${m}`), column(own, `plain${m}`)];
        const wins = stabilised.filter((beta, i) => beta > plain[i]).length;
        return [
          atLeast(`${element}: least beta${m}`, Math.min(...stabilised), 0.01),
          atLeast(
            `${element}: least beta${m} over the unstabilised`,
            Math.min(...stabilised) / Math.min(...plain),
            1,
          ),
          atLeast(`${element}: share of angles where beta${m} gains`, wins / own.length, 0.5),
        ];
      }),
    ),
  plots(rows) {
    const own = rowsWhere(rows, { element: 'taylor-hood' }).toSorted(
      (a, b) => a.leastArea - b.leastArea,
    );
    const x = column(own, 'leastArea');
    const series = [
      { label: 'stabilised', x, y: column(own, 'beta1') },
      { label: 'unstabilised', x, y: column(own, 'plain1') },
    ];
    return [
      {
        title: 'The turning square, with Taylor–Hood',
        xLabel: 'least cut area',
        yLabel: 'β₁',
        series,
      },
    ];
  },
});
