// Section 5.3: a quarter-circle fracture round a region five times as conductive.

import { integrate, type Solution, solve } from '@cutfem/assembly';
import type { BoundaryCondition } from '@cutfem/forms';
import { between } from '../checks.js';
import { groupBy, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { errorPlots, errorsOf, optimalOrders, paperForm, rock } from './common.js';

const RADIUS = 0.75;
const PERMEABILITY = 0.1;
const WIDTHS = [1e-2, 1e-3, 1e-4];

function solveArc(width: number, cells: number, boundary: BoundaryCondition[]): Promise<Solution> {
  const fracture = { width, permeability: PERMEABILITY };
  const domain = rock(`x^2 + y^2 - ${RADIUS}^2`, cells);
  return solve(paperForm(domain, { conductivity: 'if(side < 0, 5, 1)', boundary, fracture }));
}

export const crackWidth = defineStudy({
  id: 'fracture-pressure/crack-width',
  title: 'A curved fracture: the pressure becomes continuous as it closes',
  cases: () => WIDTHS.map((width) => ({ width })),
  async measure({ width }, size) {
    const { u } = await solveArc(width, size === 'quick' ? 41 : 81, [
      { where: 'x == 0', dirichlet: 0 },
      { where: 'x == 1', dirichlet: 1 },
    ]);
    return { jump: Math.sqrt(integrate(u.space.domain.interface, 'jump(u)^2', { u })) };
  },
  checks: (rows) =>
    rows
      .slice(1)
      .map(({ width, jump }, i) =>
        between(`fall of the jump to d = ${width}`, rows[i].jump / jump, 5, 12),
      ),
  plots: (rows) => [
    {
      title: 'The jump across a closing fracture',
      xLabel: 'width',
      yLabel: 'L2 norm of the jump',
      series: seriesBy(rows, 'width', 'jump'),
      slopes: [1],
    },
  ],
});

/** C in u₁ = C₁x, u_Γ = C₂ cos θ and u₂ = (r + C₃/r) cos θ, from the two walls' laws and the fracture's balance. */
function coefficients(width: number): number[] {
  const alpha = (2 * PERMEABILITY) / width;
  const R = RADIUS;
  // The walls give C₁ = inner·C₂ and C₃ = R²(1 − αR + αC₂)/outer, and then 5C₁ + (a·d·C₂ + C₃)/R² = 1.
  const inner = alpha / (5 + alpha * R);
  const outer = 1 + alpha * R;
  const along = (2 * alpha * R) / (outer * (5 * inner + (PERMEABILITY * width) / R ** 2) + alpha);
  return [inner * along, along, (R ** 2 * (1 - alpha * R + alpha * along)) / outer];
}

export const arcExact = defineStudy({
  id: 'fracture-pressure/arc-exact',
  title: 'A curved fracture with flow along and across it: orders against a closed form',
  cases: (size) =>
    WIDTHS.flatMap((width) =>
      (size === 'quick' ? [21, 41, 61] : [11, 21, 41, 81, 161]).map((cells) => ({
        width,
        cells,
        h: 1 / cells,
      })),
    ),
  async measure({ width, cells }) {
    const [inner, along, outer] = coefficients(width);
    const exact = `if(side < 0, ${inner}*x, x + (${outer})*x/(x^2 + y^2))`;
    const solution = await solveArc(width, cells, [
      { where: 'x == 0 or x == 1 or y == 1', dirichlet: exact },
    ]);
    return errorsOf(solution, exact, `${along}*x/hypot(x, y)`);
  },
  checks: (rows) =>
    groupBy(rows, 'width').flatMap(([width, own]) => optimalOrders(own, `d = ${width}`)),
  plots: (rows) => errorPlots(rows, 'width'),
});
