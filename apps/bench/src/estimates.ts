// What the estimate of the errors costs, on problems that their first grid resolves.

import type { Row } from '@cutfem/reports';
import type { BenchOptions } from './compare.js';
import { solveFile } from './contenders.js';

const ball = (dim: number, cells: number): object => ({
  geometry: { levelSet: `hypot(${[...'xyz'].slice(0, dim)}) - 1` },
  mesh: { box: Array(dim).fill([-1.2, 1.2]), cells },
  equation: 'poisson',
  source: 'sin(3*x)*cos(2*y) + 1',
  boundary: [{ dirichlet: 0 }],
  outputs: { total: { integral: 'u' }, probe: { value: 'u', at: [0.1, 0.2, 0].slice(0, dim) } },
});

const plate = (cells: number): object => ({
  geometry: { levelSet: '0.3 - hypot(x, y)' },
  mesh: { box: Array(2).fill([0, 1]), cells },
  equation: 'elasticity',
  parameters: { young: 70e3, poisson: 0.3, plane: 'stress' },
  boundary: [
    { where: 'x == 0', dirichlet: [0, 'free'] },
    { where: 'y == 0', dirichlet: ['free', 0] },
    { where: 'x == 1', neumann: 'n' },
  ],
  outputs: { peak: { value: 'stress[0][0]', at: [0, 0.3] } },
});

const CASES = {
  'Disc, 32²': ball(2, 32),
  'Disc, 256²': ball(2, 256),
  'Plate with a hole, 128²': plate(128),
  'Ball, 24³': ball(3, 24),
};

export function estimateRows({ small, repeats }: BenchOptions): Row[] {
  return Object.entries(CASES)
    .slice(0, small ? 1 : undefined)
    .map(([name, problem]) => {
      console.error(name);
      const pairs = Array.from({ length: repeats }, () => [
        solveFile(problem, 2, '--no-adapt'),
        solveFile(problem, 2),
      ]);
      const median = (side: number, clock: 'seconds' | 'process'): number =>
        pairs.map((pair) => pair[side][clock]).sort((a, b) => a - b)[repeats >> 1];
      const added = (clock: 'seconds' | 'process'): number =>
        Math.round(100 * (median(1, clock) / median(0, clock) - 1));
      return {
        case: name,
        unknowns: pairs[0][1].dofs,
        'seconds without': Number(median(0, 'process').toFixed(2)),
        '% added': added('process'),
        '% added, without start-up': added('seconds'),
      };
    });
}
