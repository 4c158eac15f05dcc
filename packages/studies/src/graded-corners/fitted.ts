import { errorNorms, solve } from '@cutfem/assembly';
import { poisson } from '@cutfem/forms';
import { radialMap } from '@cutfem/geometry';
import { type Connectivity, cut, explicitMesh } from '@cutfem/meshes';
import { atLeast, type Check, within } from '../checks.js';
import { groupBy, rowsWhere, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { fittedSlope } from '../statistics.js';
import { optimal, singularSolution } from './sector.js';

const TURNS = 0.97;
const WEDGES = 6;

/** Rings of nearly equilateral triangles. The data are the solution itself, so the rim may be a polygon. */
function sectorMesh(rings: number): Connectivity {
  const vertices: number[][] = [];
  const firsts = Array.from({ length: rings + 1 }, (_, ring) => {
    const steps = WEDGES * ring;
    for (let k = 0; k <= steps; k++) {
      const angle = 2 * Math.PI * TURNS * (k / (steps || 1) - 0.5);
      vertices.push([Math.cos(angle), Math.sin(angle)].map((x) => (x * ring) / rings));
    }
    return vertices.length - steps - 1;
  });
  const cells: number[][] = [];
  for (let ring = 1; ring <= rings; ring++) {
    for (let k = 0; k < WEDGES * ring; k++) {
      const [outer, inner] = [firsts[ring] + k, firsts[ring - 1] + k - Math.floor(k / ring)];
      cells.push([outer, outer + 1, inner]);
      if (k % ring < ring - 1) cells.push([inner, outer + 1, inner + 1]);
    }
  }
  return { vertices, cells };
}

/**
 * At p = 1, γλ exceeds p by only δ = 0.03. The squared H1 error, and by duality the L2 error, go as
 * h²∫ρ^(2δ − 1) from h to 1, whose order on these meshes is well below 2.
 */
function linearOrders(rows: readonly { h: number; l2: number; h1: number }[]): Check[] {
  const finest = rows
    .slice(-3)
    .map((row) => ({ ...row, theory: row.h ** 2 * (1 - row.h ** (2 / TURNS - 2)) }));
  const bound = fittedSlope(finest, 'h', 'theory') - 0.3;
  return [
    optimal('p = 1', rows, 1)[0],
    atLeast('p = 1: L2 order', fittedSlope(finest, 'h', 'l2'), bound),
  ];
}

export const fittedLagrange = defineStudy({
  id: 'graded-corners/fitted-lagrange',
  title: 'Fitted triangles on a sector of 0.97 turns: full orders with the map, and λ without',
  cases: (size) =>
    [true, false].flatMap((graded) =>
      (size === 'quick' && !graded ? [2] : [1, 2, 3]).flatMap((degree) =>
        (size === 'quick' ? [8, 16] : [5, 10, 20, 40]).map((rings) => ({
          graded,
          degree,
          rings,
          h: 1 / rings,
        })),
      ),
    ),
  async measure({ graded, degree, rings }) {
    const map = radialMap([0, 0], graded ? 2 * degree : 1);
    const domain = cut(explicitMesh(sectorMesh(rings), { map }));
    const exact = singularSolution(TURNS);
    const { u } = await solve(
      poisson(domain, { degree, method: 'graded-nitsche', exact, source: 0 }),
    );
    return errorNorms(u, exact);
  },
  checks: (rows) => [
    ...groupBy(rowsWhere(rows, { graded: true }), 'degree').flatMap(([degree, own]) =>
      degree === 1 ? linearOrders(own) : optimal(`p = ${degree}`, own, degree),
    ),
    ...groupBy(rowsWhere(rows, { graded: false }), 'degree').flatMap(([degree, own]) => [
      within(
        `ungraded, p = ${degree}: H1 order`,
        fittedSlope(own.slice(-3), 'h', 'h1'),
        0.5 / TURNS,
        { absolute: 0.1 },
      ),
      within(
        `ungraded, p = ${degree}: L2 order`,
        fittedSlope(own.slice(-3), 'h', 'l2'),
        1 / TURNS,
        { absolute: 0.2 },
      ),
    ]),
  ],
  plots: (rows) =>
    groupBy(rows, 'graded').map(([graded, own]) => ({
      title: `Fitted triangles, ${graded ? 'graded' : 'not graded'}`,
      xLabel: 'h',
      yLabel: 'H1 error',
      series: seriesBy(own, 'h', 'h1', 'degree'),
      slopes: graded ? [1, 2, 3] : [0.5],
    })),
});
