// The flux estimate of Burman, Guzmán, Sánchez and Sarkis, "Robust flux error estimation of an
// unfitted Nitsche method for high-contrast interface problems", on a circular inclusion.

import { errorNorms, Field, integrate, solve } from '@cutfem/assembly';
import { poisson } from '@cutfem/forms';
import { levelSet } from '@cutfem/geometry';
import { cut } from '@cutfem/meshes';
import { atLeast, atMost } from './checks.js';
import { cubeGrid } from './grids.js';
import { column, groupBy, rowsWhere, seriesBy } from './rows.js';
import { defineStudy } from './runner.js';
import { fittedSlope } from './statistics.js';

const CIRCLE = '((x - 0.03)^2 + (y + 0.02)^2 - 0.55^2)';
/** u = w/k. Since w vanishes on the circle, both u and its flux ∇w are continuous at any contrast. */
const W = `(${CIRCLE}*cos(x + 2*y))`;

export const contrast = defineStudy({
  id: 'interface/contrast',
  title: 'Two materials by weighted Nitsche: orders and flux errors for contrasts from 1e-6 to 1e6',
  cases(size) {
    const [contrasts, meshes] =
      size === 'quick'
        ? [
            [1e-6, 1, 1e6],
            [16, 32],
          ]
        : [
            [1e-6, 1e-4, 1e-2, 1, 1e2, 1e4, 1e6],
            [16, 32, 64, 128],
          ];
    return [1, 2].flatMap((degree) =>
      contrasts.flatMap((ratio) =>
        meshes.map((cells) => ({ degree, contrast: ratio, cells, h: 2 / cells })),
      ),
    );
  },
  async measure({ degree, contrast: inside, cells }) {
    const mesh = cubeGrid(2, [-1, 1], cells);
    const domain = cut(mesh, undefined, { interface: levelSet(CIRCLE) });
    const k = `if(side < 0, ${inside}, 1)`;
    const form = poisson(domain, {
      degree,
      method: 'nitsche',
      conductivity: k,
      source: `-laplacian(${W})`,
      boundary: [{ dirichlet: W }],
    });
    const { u } = await solve(form);
    const exact = `${W}/${k}`;
    const [error, size] = [u, new Field(u.space)].map((field) => ({
      ...errorNorms(field, exact),
      flux: Math.sqrt(
        integrate(domain.interior, `norm(${k}*grad(field) - grad(${W}))^2`, { field }),
      ),
    }));
    return { l2: error.l2 / size.l2, h1: error.h1 / size.h1, flux: error.flux / size.flux };
  },
  checks: (rows) =>
    groupBy(rows, 'degree').flatMap(([degree, own]) => {
      const least = (norm: 'l2' | 'h1' | 'flux'): number =>
        Math.min(...groupBy(own, 'contrast').map(([, sweep]) => fittedSlope(sweep, 'h', norm)));
      const growth = groupBy(own, 'cells').map(
        ([, sweep]) =>
          Math.max(...column(sweep, 'flux')) / rowsWhere(sweep, { contrast: 1 })[0].flux,
      );
      return [
        atLeast(`p = ${degree}: least L2 order`, least('l2'), degree + 0.8),
        atLeast(`p = ${degree}: least H1 order`, least('h1'), degree - 0.1),
        atLeast(`p = ${degree}: least flux order`, least('flux'), degree - 0.1),
        atMost(
          `p = ${degree}: largest flux error over that with no contrast`,
          Math.max(...growth),
          1.25,
        ),
      ];
    }),
  plots: (rows) =>
    groupBy(rows, 'degree').map(([degree, own]) => ({
      title: `A circular inclusion at degree ${degree}`,
      xLabel: 'conductivity inside, over that outside',
      yLabel: 'relative flux error',
      series: seriesBy(own, 'contrast', 'flux', 'cells'),
    })),
});
