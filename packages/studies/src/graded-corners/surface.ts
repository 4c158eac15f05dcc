import { errorNorms, solve } from '@cutfem/assembly';
import { poisson } from '@cutfem/forms';
import { surfaceMap } from '@cutfem/geometry';
import { cut } from '@cutfem/meshes';
import { seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { angleIn, GRADING, gridOf, optimal, sector } from './sector.js';

/** The unit sphere by the distance r from its pole. There tan(r/2) is hypot(x, y)/(1 + z). */
const SINC = 'sin(hypot(x, y))/hypot(x, y)';
const SPHERE = surfaceMap([`x*${SINC}`, `y*${SINC}`, 'cos(hypot(x, y))'], GRADING);
const EXACT = `(hypot(x, y)/(1 + z))^(2/3)*cos(2/3*${angleIn(0.75)})`;

export const curvedSurface = defineStudy({
  id: 'graded-corners/curved-surface',
  title: 'A re-entrant corner on a sphere, with Neumann data: full orders',
  cases: (size) =>
    (size === 'quick' ? [0.05, 0.03] : [0.2, 0.1, 0.05, 0.025, 0.0125]).map((h) => ({ h })),
  async measure({ h }) {
    const domain = cut(gridOf(h, SPHERE), sector(0.75));
    const boundary = [{ where: 'rim', neumann: `2*${EXACT}/(3*sin(1))` }];
    const { u } = await solve(
      poisson(domain, { family: 'bspline', method: 'graded-nitsche', boundary }),
    );
    return errorNorms(u, EXACT);
  },
  checks: (rows) => optimal('on the surface', rows),
  plots: (rows) => [
    {
      title: 'Quadratic splines on a sector of a sphere',
      xLabel: 'h',
      yLabel: 'error',
      series: [...seriesBy(rows, 'h', 'h1'), ...seriesBy(rows, 'h', 'l2')],
      slopes: [2, 3],
    },
  ],
});
