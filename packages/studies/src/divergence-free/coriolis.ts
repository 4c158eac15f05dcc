// §6.2. In a rotating frame the uniform flow u = (1, 0) is still exact, with p = −2ωy. So all of u_y
// is error that the pressure causes.

import { integrate, solve } from '@cutfem/assembly';
import { type MethodChoice, stokes } from '@cutfem/forms';
import { connectivityOf, cut, type Domain, explicitMesh, grid } from '@cutfem/meshes';
import { atLeast, atMost, between, holds } from '../checks.js';
import { rowsWhere, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { disc, FLUID, GAMMA } from './disc.js';

const WEAK = { name: 'divfree-multiplier', gamma: GAMMA };

async function crossFlow(
  domain: Domain,
  method: MethodChoice,
  omega: number,
): Promise<{ crossFlow: number }> {
  const form = stokes(domain, { ...FLUID, boundary: [{ dirichlet: [1, 0] }], method });
  const { interior } = form.field('u').space.domain;
  const { u } = await solve(form.add(interior, '2*omega*cross(u, v)', { data: { omega } }));
  return { crossFlow: Math.sqrt(integrate(interior, 'u[1]^2', { u })) };
}

export const coriolis = defineStudy({
  id: 'divergence-free/coriolis',
  title: 'A uniform flow in a rotating disc: the boundary pressure disturbs the velocity',
  cases: () => [0, 1, 10, 100, 1000, 10000].map((omega) => ({ cells: 32, omega })),
  measure: ({ cells, omega }) => crossFlow(disc(cells), WEAK, omega),
  checks(rows) {
    const at = (omega: number): number => rowsWhere(rows, { omega })[0].crossFlow;
    return [
      atMost('u_y in L2 at ω = 0', at(0), 1e-9),
      between('its ratio between ω = 10 and 1', at(10) / at(1), 7, 13),
      holds(
        'it rises with ω',
        rows.slice(1).every((row, k) => row.crossFlow > rows[k].crossFlow),
      ),
      // The error's source and its operator both grow like ω, so it levels off, at the flow's own size.
      between('its share of the flow at ω = 10000', at(10000) / Math.sqrt(Math.PI / 4), 0.1, 1),
    ];
  },
  plots: (rows) => [
    {
      title: 'The cross flow in a rotating disc',
      xLabel: 'ω',
      yLabel: 'u_y in L2',
      series: seriesBy(rows.slice(1), 'omega', 'crossFlow'),
      slopes: [1],
    },
  ],
});

/** A square's triangles, with each square ring of vertices moved on to a circle. */
function fittedDisc(cells: number): Domain {
  const box = [0, 1].map((): [number, number] => [-0.5, 0.5]);
  const square = connectivityOf(grid({ box, cells, type: 'simplicial' }));
  const vertices = square.vertices.map(([x, y]) => {
    const shrink = Math.max(Math.abs(x), Math.abs(y)) / Math.hypot(x, y) || 0;
    return [shrink * x, shrink * y];
  });
  return cut(explicitMesh({ vertices, cells: square.cells }));
}

export const coriolisFitted = defineStudy({
  id: 'divergence-free/coriolis-fitted',
  title: 'The same at ω = 1000 on a fitted mesh, with weak and with strong boundary data',
  cases: (size) => ['weak', 'strong'].map((data) => ({ cells: size === 'quick' ? 8 : 24, data })),
  measure: ({ cells, data }) =>
    crossFlow(fittedDisc(cells), data === 'weak' ? WEAK : 'divfree-fitted', 1000),
  checks: ([weak, strong]) => [
    atLeast('weak data: u_y in L2', weak.crossFlow, 1e-4),
    atMost('strong data: u_y in L2', strong.crossFlow, 1e-8),
  ],
});
