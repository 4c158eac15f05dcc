// Section 7.2. The terrain of Piton de la Fournaise and the dike's triangles are not published. Here
// a curved dike of the same area, rock and pressure is buried under a cone. Units are m and MPa.

import { integrate, solve } from '@cutfem/assembly';
import { elasticity, elasticQuantities } from '@cutfem/forms';
import { type Crack, crack, levelSet } from '@cutfem/geometry';
import { type Cracks, cut, grid } from '@cutfem/meshes';
import { atMost, within } from '../checks.js';
import { column, rowsWhere, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { overCrack, PRESSURE, planes, RADIUS, ROCK } from './pressurised.js';

/** The dike's centre is the origin, 1.7 km under the rounded summit. */
const TERRAIN = 'z - 2000 + 0.3*sqrt(x^2 + y^2 + 1000^2)';
const groundAt = (x: number): number => 2000 - 0.3 * Math.hypot(x, 1000);
/** Along the dip, through the summit. */
const STATIONS = Array.from({ length: 13 }, (_, k) => 500 * (k - 5));
const DIP = Math.PI / 4;

/** A shallow pyramid of eight triangles. Its cone rises to the ground, and meets no wall. */
function dike(): Crack {
  const step = Math.PI / 4;
  const reach = RADIUS * Math.sqrt(step / Math.sin(step));
  const rim = Array.from({ length: 8 }, (_, k) => (k + 0.3) * step).map((t) => [
    reach * Math.cos(t),
    reach * Math.sin(t),
    0,
  ]);
  const [c, s] = [Math.cos(DIP), Math.sin(DIP)];
  const points = [...rim, [0, 0, -100]].map(([a, b, off]) => [c * a + s * off, b, c * off - s * a]);
  return crack({ surface: { points, triangles: rim.map((_, k) => [8, k, (k + 1) % 8]) } });
}

export const volcano = defineStudy({
  id: 'crack-gluing/volcano',
  title: 'A curved dike of 2.8 km² under a synthetic volcano',
  cases: (size) => (size === 'quick' ? [750] : [750, 500, 300]).map((h) => ({ h })),
  async measure({ h }) {
    const axis = (low: number, high: number): number[] => [
      ...planes(h / 2, h, 900, low)
        .map((x) => -x)
        .reverse(),
      ...planes(h / 2, h, 900, high),
    ];
    const mesh = grid({ knots: [axis(7000, 7000), axis(7000, 7000), axis(5000, 1800)] });
    const domain = cut(mesh, levelSet(TERRAIN), { cracks: [dike()] });
    const boundary = [
      { where: 'abs(x) == 7000 or abs(y) == 7000 or z == -5000', dirichlet: [0, 0, 0] },
    ];
    const options = { ...ROCK, boundary, method: 'glued-barbosa-hughes' };
    const { u, multiplier0: m, report } = await solve(elasticity(domain, options));
    const own = u.space.domain;
    const seam = (own.cracks as Cracks).prolongationOf(0);
    // The block above the dike is held by the glue alone.
    const push = [0, 1, 2].map((i) => overCrack(u, `${PRESSURE}*n[${i}]`));
    const net = push.map((force, i) => force + integrate(seam, `minus(m)[${i}]`, { m }));
    const volume = overCrack(u, 'opening');
    const energy = integrate(
      own.interior,
      'inner(stress, strain)',
      elasticQuantities(own, { u }, options),
    );
    const totals = {
      dofs: report.dofs,
      volume,
      overlap: overCrack(u, 'max(-opening, 0)') / volume,
      imbalance: Math.hypot(...net) / Math.hypot(...push),
      energy: energy / (PRESSURE * volume),
    };
    return STATIONS.map((x) => ({
      ...totals,
      x,
      uplift: (u.at([x, 0, groundAt(x) - 1]) as number[])[2],
    }));
  },
  checks(all) {
    const rows = rowsWhere(all, { x: 0 });
    const last = rows[rows.length - 1];
    const change = (name: 'volume' | 'uplift'): number =>
      Math.abs(rows[rows.length - 2][name] / last[name] - 1);
    const balances = [
      atMost(
        'net force on the glued block, over that of the pressure',
        Math.max(...column(rows, 'imbalance')),
        1e-8,
      ),
      // The rest of the work goes into the ghost penalty and the glue's weak jump.
      within("twice the strain energy, over the pressure's work (Clapeyron)", last.energy, 1, {
        absolute: 0.1,
      }),
      atMost('overlap of the faces, over the volume', last.overlap, 1e-3),
    ];
    if (rows.length === 1) return balances;
    return [
      ...balances,
      atMost('last change of the volume', change('volume'), 0.1),
      atMost("last change of the summit's uplift", change('uplift'), 0.1),
    ];
  },
  plots: (rows) => [
    {
      title: "The ground's uplift along the dike's dip",
      xLabel: 'distance from the summit (m)',
      yLabel: 'uplift (m)',
      xScale: 'linear',
      yScale: 'linear',
      series: seriesBy(rows, 'x', 'uplift', 'h'),
    },
  ],
});
