// Figures 8, 14 and 16: the stiffness matrix with and without diagonal scaling.

import type { WeakForm } from '@cutfem/assembly';
import { atLeast, atMost, within } from '../checks.js';
import { conditionOf } from '../measurements.js';
import { groupBy } from '../rows.js';
import { defineStudy, type Study, type StudySize } from '../runner.js';
import { byDegree, lastOrder, type Run, SLACK, sweep, tilesFor } from './common.js';
import { disc, discForm } from './disc.js';
import { plate, plateForm } from './plate.js';
import { ball, ballForm } from './sphere.js';

interface Problem {
  readonly name: string;
  /** Whether the constants are a null space, to be left out. */
  readonly isFloating: boolean;
  /** The highest degree at which the growth must equal h⁻², and not only stay within it. */
  readonly sharpUpTo: number;
  cases(size: StudySize): Run[];
  form(run: Run): WeakForm;
}

function conditioningStudy(id: string, problem: Problem): Study {
  const { name, isFloating, sharpUpTo, cases, form } = problem;
  return defineStudy({
    id,
    title: `The condition number on the ${name}, with and without diagonal scaling`,
    cases,
    measure(run) {
      const own = form(run);
      const nullVectors = isFloating ? [new Float64Array(own.size).fill(1)] : [];
      return {
        scaled: conditionOf(own, { nullVectors, scaled: true }),
        unscaled: conditionOf(own, { nullVectors }),
      };
    },
    checks: (rows) =>
      groupBy(rows, 'p').flatMap(([p, own]) => [
        // At a high degree, the basis's own condition hides the growth on these grids.
        p <= sharpUpTo
          ? within(`p = ${p}: scaled exponent`, -lastOrder(own, 'scaled'), 2, { absolute: SLACK })
          : atMost(`p = ${p}: scaled exponent`, -lastOrder(own, 'scaled'), 2 + SLACK),
        atLeast(
          `p = ${p}: greatest gain from scaling`,
          Math.max(...own.map(({ scaled, unscaled }) => unscaled / scaled)),
          100,
        ),
      ]),
    plots: (rows) => [
      byDegree(`The ${name}, scaled`, rows, 'scaled', 'condition number', [-2]),
      byDegree(`The ${name}, unscaled`, rows, 'unscaled', 'condition number'),
    ],
  });
}

export const discConditioning = conditioningStudy('vreps/disc-conditioning', {
  name: 'disc',
  sharpUpTo: 2,
  isFloating: true,
  cases: (size) =>
    size === 'quick'
      ? sweep([1, 2, 3], () => [16, 32, 64])
      : sweep([1, 2, 3, 4, 5, 6], () => [8, 16, 32, 64, 128]),
  form: ({ p, cells }) => discForm(disc(cells, tilesFor(p)), p),
});

export const plateConditioning = conditioningStudy('vreps/plate-conditioning', {
  name: 'plate',
  sharpUpTo: 3,
  isFloating: false,
  cases: (size) =>
    size === 'quick'
      ? sweep([1, 2, 3], () => [16, 32])
      : sweep([1, 2, 3, 4, 5, 6], (p) => [8, 16, 32, 64, ...(p <= 2 ? [128] : [])]),
  form: ({ p, cells }) => plateForm(plate(cells, p), p),
});

export const sphereConditioning = conditioningStudy('vreps/sphere-conditioning', {
  name: 'ball',
  sharpUpTo: 1,
  isFloating: true,
  cases: (size) =>
    size === 'quick'
      ? sweep([1], () => [8, 16])
      : sweep([1, 2, 3], (p) => [4, 8, 16, ...(p < 3 ? [32] : [])]),
  form: ({ p, cells }) => ballForm(ball(cells, p), p),
});
