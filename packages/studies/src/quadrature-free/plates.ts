// Section 5.2.1.

import { type Field, sampledMaximum, solve } from '@cutfem/assembly';
import { poisson } from '@cutfem/forms';
import { formulaMap } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { atLeast, atMost, type Check, within } from '../checks.js';
import { groupBy, rowsWhere } from '../rows.js';
import { defineStudy, type StudySize } from '../runner.js';
import { largestFactor } from '../statistics.js';
import {
  errorPlots,
  exactIn,
  finalOrder,
  fittedCut,
  optimal,
  relativeErrors,
  SLACK,
  type Sweep,
  solveTrimmed,
  sweep,
  unitGrid,
} from './common.js';
import { annulusHoles, circularHole, freeformHole, HOLE_RADIUS } from './shapes.js';

const cases = (size: StudySize, degrees: number[], quickDegrees: number[]): Sweep[] =>
  size === 'quick'
    ? sweep(quickDegrees, () => [8, 16, 32])
    : sweep(degrees, () => [4, 8, 16, 32, 64]);

/** Errors are comparable if they have one order of magnitude. */
const COMPARABLE = 10;

const HOLE_NORMAL = ['x', 'y'].map((axis) => `(0.5 - ${axis})/${HOLE_RADIUS}`);

/** The largest error outside the hole. The solution's own largest value there is near 1. */
function largestError(u: Field, samples: number): number {
  const error = `(hypot(x - 0.5, y - 0.5) >= ${HOLE_RADIUS})*(u - ${exactIn(2)})`;
  return sampledMaximum(u.space.set, error, { u }, samples);
}

/**
 * On a grid fitted to the quarter between two diagonals, across which u has no flux. Its cells are
 * at most h wide and deep, and by symmetry its relative errors are those of the whole.
 */
async function solveFitted(degree: number, cells: number): Promise<Field> {
  const scale = `(x/2 + (1 - x)*${HOLE_RADIUS}/hypot(1, 2*y - 1))`;
  const mesh = grid({
    map: formulaMap([`0.5 + ${scale}`, `0.5 + (2*y - 1)*${scale}`]),
    box: [
      [0, 1],
      [0, 1],
    ],
    cells: [Math.ceil(cells * (Math.SQRT1_2 - HOLE_RADIUS)), cells],
  });
  const boundary = [{ where: 'n[0] > 0.9', dirichlet: 0 }, { neumann: 'exact' }];
  const options = { method: 'trimmed-iga', family: 'bspline', exact: exactIn(2) } as const;
  return (await solve(poisson(cut(mesh), { ...options, degree, boundary }))).u;
}

export const squareCircularHole = defineStudy({
  id: 'quadrature-free/square-circular-hole',
  title: 'A square with a circular hole',
  cases: (size) => cases(size, [1, 2, 3, 4], [3]),
  async measure({ p, cells }, size) {
    const [mesh, shape] = [unitGrid(2, cells), circularHole()];
    const { interior } = cut(mesh, shape);
    const u = await solveTrimmed(fittedCut(mesh, shape, p), p, HOLE_NORMAL);
    const chords = p === 3 && (await solveTrimmed(fittedCut(mesh, shape, 1), p, HOLE_NORMAL));
    const fitted = await solveFitted(p, cells);
    const { l2: fittedL2, h1: fittedH1 } = relativeErrors(fitted, fitted.space.domain.interior);
    // The paper has 64 samples along each edge of a cell. For time, fine grids have fewer here.
    const samples = size === 'quick' ? 8 : Math.min(64, 1024 / cells);
    return {
      ...relativeErrors(u, interior),
      largest: largestError(u, samples),
      fittedL2,
      fittedH1,
      fittedLargest: largestError(fitted, samples),
      chordsL2: chords ? relativeErrors(chords, interior).l2 : null,
    };
  },
  checks(rows, size) {
    const [finest] = rowsWhere(rows, { p: 4 }).slice(-1);
    const plateaus = (): Check[] => [
      atMost('p = 4: least L2 error', finest.l2, 1e-10),
      atMost('p = 4: least H1 error', finest.h1, 1e-8),
      atMost('p = 4: least maximum error', finest.largest, 1e-8),
    ];
    return [
      ...optimal(rows),
      ...groupBy(rows, 'p').map(([p, own]) =>
        atLeast(`p = ${p}: order of the maximum error`, finalOrder(own, 'largest'), p + 1 - SLACK),
      ),
      ...groupBy(rows, 'p').map(([p, own]) => {
        const ratios = own
          .slice(-3)
          .flatMap((row) => [
            row.l2 / row.fittedL2,
            row.h1 / row.fittedH1,
            row.largest / row.fittedLargest,
          ]);
        const factor = largestFactor(ratios);
        return atMost(`p = ${p}: factor between these and the fitted errors`, factor, COMPARABLE);
      }),
      ...(size === 'full' ? plateaus() : []),
      within('p = 3 with chords: L2 order', finalOrder(rowsWhere(rows, { p: 3 }), 'chordsL2'), 2, {
        absolute: SLACK,
      }),
    ];
  },
  plots: (rows) => errorPlots('A square with a circular hole', rows),
});

export const squareFreeformHole = defineStudy({
  id: 'quadrature-free/square-freeform-hole',
  title: 'A square with a hole within a cubic B-spline',
  cases: (size) => cases(size, [1, 2, 3, 4], [2, 4]),
  async measure({ p, cells }) {
    const [mesh, shape] = [unitGrid(2, cells), freeformHole()];
    const u = await solveTrimmed(fittedCut(mesh, shape, p), p);
    return relativeErrors(u, cut(mesh, shape).interior);
  },
  checks: optimal,
  plots: (rows) => errorPlots('A square with a free-form hole', rows),
});

export const perforatedAnnulus = defineStudy({
  id: 'quadrature-free/perforated-annulus',
  title: 'A quarter of an annulus with three holes, on a mapped grid',
  // The arcs are two to three times as long as the straight sides, so they have twice the cells.
  cases: (size) => cases(size, [2, 3, 4], [2]),
  async measure({ p, cells }) {
    const mesh = grid({
      map: formulaMap(['x*cos(y)', 'x*sin(y)']),
      box: [
        [1, 2],
        [0, Math.PI / 2],
      ],
      cells: [cells, 2 * cells],
    });
    const shape = annulusHoles();
    const form = poisson(fittedCut(mesh, shape, p), {
      method: 'projected-lookup',
      family: 'bspline',
      degree: p,
      exact: exactIn(2),
      boundary: [{ where: 'x == 0 or y == 0', dirichlet: 0 }, { neumann: 'exact' }],
    });
    const { u } = await solve(form, { solver: 'direct' });
    return relativeErrors(u, cut(mesh, shape).interior);
  },
  checks: optimal,
  plots: (rows) => errorPlots('A perforated annulus', rows),
});
