// Sections 5.2.2 and 5.2.3.

import { assemble, integrate, solve, type Value, type WeakForm } from '@cutfem/assembly';
import { SolveError } from '@cutfem/expressions';
import { poisson } from '@cutfem/forms';
import type { Solid } from '@cutfem/geometry';
import { cut } from '@cutfem/meshes';
import { cg } from '@cutfem/solvers';
import { atMost, within } from '../checks.js';
import { defineStudy, type Study } from '../runner.js';
import {
  errorPlots,
  fittedCut,
  optimal,
  relativeErrors,
  solveTrimmed,
  sweep,
  unitGrid,
} from './common.js';
import {
  BORE_RADIUS,
  boredBlock,
  CUT_RADIUS,
  cylinderCut,
  freeformCut,
  planarCut,
  sphereCut,
  TRIMMED,
} from './shapes.js';

const secondsSince = (start: number): number => (performance.now() - start) / 1000;

/** For time, the sphere at p = 4 stops short of the paper's 16 cells. */
const gridsFor = (name: string, p: number): number[] => [
  2,
  4,
  8,
  name === 'sphere' && p === 4 ? 12 : 16,
];

function cubeStudy(name: string, title: string, shapeOf: () => Solid, normal?: Value): Study {
  return defineStudy({
    id: `quadrature-free/cube-${name}-cut`,
    title,
    cases: (size) =>
      size === 'quick' ? sweep([2], () => [3, 6]) : sweep([1, 2, 3, 4], (p) => gridsFor(name, p)),
    async measure({ p, cells }) {
      const [mesh, shape] = [unitGrid(3, cells), shapeOf()];
      let start = performance.now();
      const domain = fittedCut(mesh, shape, p);
      const cutSeconds = secondsSince(start);
      start = performance.now();
      const u = await solveTrimmed(domain, p, normal);
      const solveSeconds = secondsSince(start);
      return { ...relativeErrors(u, cut(mesh, shape).interior), cutSeconds, solveSeconds };
    },
    checks: optimal,
    plots: (rows) => errorPlots(title, rows),
  });
}

const inward = (axis: string): string => `-${axis}/${CUT_RADIUS}`;

export const cubeStudies: readonly Study[] = [
  cubeStudy('planar', 'A cube cut by a plane', planarCut),
  cubeStudy('freeform', 'A cube cut by a biquadratic surface', freeformCut),
  cubeStudy('cylinder', 'A cube less a quarter of a cylinder', cylinderCut, [
    inward('x'),
    inward('y'),
    0,
  ]),
  cubeStudy('sphere', 'A cube less an eighth of a ball', sphereCut, ['x', 'y', 'z'].map(inward)),
];

const MOST_ITERATIONS = 2000;

/** The iterations that plain CG takes to the residual that `solve` asks for. */
function withoutPreconditioner(form: WeakForm): string {
  const { matrix, rhs } = assemble(form);
  try {
    return String(cg(matrix, rhs, { tolerance: 1e-11, maxIterations: MOST_ITERATIONS }).iterations);
  } catch (error) {
    if (error instanceof SolveError) return `over ${MOST_ITERATIONS}`;
    throw error;
  }
}

export const cadParts = defineStudy({
  id: 'quadrature-free/cad-parts',
  title: 'Blocks with a unit flux into one bore or two, by C¹ quadratics and Jacobi-CG',
  cases: (size) => [1, 2].map((bores) => ({ bores, cells: size === 'quick' ? 6 : 16 })),
  async measure({ bores, cells }) {
    const domain = fittedCut(unitGrid(3, cells), boredBlock([0.3, 0.7].slice(0, bores)), 2);
    const form = poisson(domain, {
      method: 'projected-lookup',
      family: 'bspline',
      degree: 2,
      boundary: [
        { where: TRIMMED, neumann: 1 },
        { where: 'z == 0', dirichlet: 0 },
      ],
    });
    const { u, report } = await solve(form, { solver: 'jacobi-cg' });
    // The reaction is the residual on a function that is 1 on the bottom and 0 near the bores.
    const ramp = `max(0, 1 - ${cells}*z)^2`;
    const reaction = integrate(domain.interior, 'dot(grad(u), grad(ramp))', { u, ramp });

    const { iterations, residual } = report.solver;
    const volume = domain.interior.size(1);
    const plainIterations = withoutPreconditioner(form);
    return { dofs: report.dofs, volume, reaction, residual, iterations, plainIterations };
  },
  checks: (rows) =>
    rows.flatMap(({ bores, volume, reaction, residual }) => {
      const label = bores === 1 ? 'one bore' : 'two bores';
      const near = { relative: 1e-3 };
      return [
        within(`${label}: volume`, volume, 1 - bores * Math.PI * BORE_RADIUS ** 2, near),
        within(`${label}: reaction`, reaction, -bores * 2 * Math.PI * BORE_RADIUS, near),
        atMost(`${label}: residual of Jacobi-CG`, residual, 1e-10),
      ];
    }),
});
