// Local refinement by the residual estimate, at corners that lie askew in the grid.

import { errorNorms, estimate, mark, solve } from '@cutfem/assembly';
import { poisson } from '@cutfem/forms';
import { levelSet } from '@cutfem/geometry';
import { cut, type Domain } from '@cutfem/meshes';
import { atLeast, between } from '../checks.js';
import { cubeGrid } from '../grids.js';
import { column, rowsWhere } from '../rows.js';
import { defineStudy, type Study } from '../runner.js';
import { fittedSlope } from '../statistics.js';

/** The corner, and coordinates about it that are turned against the grid. */
const CORNER = [0.023, -0.041, 0.017];
const [COS, SIN] = [Math.cos(0.3), Math.sin(0.3)];
const [X, Y, Z] = ['x', 'y', 'z'].map((axis, i) => `(${axis} - ${CORNER[i]})`);
const [S, T] = [`(${COS}*${X} + ${SIN}*${Y})`, `(${COS}*${Y} - ${SIN}*${X})`];

interface Step {
  readonly unknowns: number;
  readonly h1: number;
  readonly effectivity: number;
}

/** Solves and refines until there are `most` unknowns. */
async function refinement(
  start: Domain,
  degree: number,
  exact: string,
  most: number,
  isAdaptive: boolean,
): Promise<Step[]> {
  const steps: Step[] = [];
  for (let domain = start; ; ) {
    const form = poisson(domain, { degree, exact });
    const solution = await solve(form);
    const { error, indicators } = await estimate(form, solution);
    const { h1 } = errorNorms(solution.u, exact, {
      over: domain.interiorAround(CORNER.slice(0, domain.dim)),
    });
    steps.push({ unknowns: form.size, h1, effectivity: error / h1 });
    if (form.size >= most) return steps;
    domain = domain.refined(isAdaptive ? mark(indicators) : domain.active);
  }
}

/** The rate in the unknowns, over the steps that have at least a fifth as many as the last. */
function rateOf(steps: readonly Step[]): number {
  const least = Math.min(steps[steps.length - 1].unknowns / 5, steps[steps.length - 2].unknowns);
  return -fittedSlope(
    steps.filter(({ unknowns }) => unknowns >= least),
    'unknowns',
    'h1',
  );
}

function summary(steps: readonly Step[]) {
  const effectivities = column(steps, 'effectivity');
  const { unknowns, h1 } = steps[steps.length - 1];
  return {
    steps: steps.length,
    unknowns,
    h1,
    rate: rateOf(steps),
    least: Math.min(...effectivities),
    most: Math.max(...effectivities),
  };
}

const lShape = defineStudy({
  id: 'adaptivity/l-shape',
  title: 'An L-shape askew in the grid: local refinement restores the rate p/2 in the unknowns',
  cases: (size) =>
    [1, 2, 3].map((degree) => ({ degree, budget: (size === 'quick' ? 2500 : 15_000) * degree })),
  async measure({ degree, budget }) {
    const shape = levelSet(`max(abs(${S}) - 1, abs(${T}) - 1, min(${S}, -${T}))`);
    // The angle is measured from the bisector, so that its jump lies outside the domain.
    const exact = `hypot(${X}, ${Y})^(2/3)*cos(2/3*atan2(-${S} - ${T}, ${T} - ${S}))`;
    return summary(
      await refinement(cut(cubeGrid(2, [-1.35, 1.35], 8), shape), degree, exact, budget, true),
    );
  },
  checks: (rows) =>
    rows.flatMap(({ degree, rate, least, most }) => [
      atLeast(`p = ${degree}: rate in H1`, rate, 0.9 * (degree / 2)),
      between(`p = ${degree}: least estimate over error`, least, 0.5, 5),
      between(`p = ${degree}: greatest estimate over error`, most, 0.5, 5),
    ]),
});

const fichera = defineStudy({
  id: 'adaptivity/fichera',
  title: "Fichera's corner with the solution √r, at degree 2: local refinement against uniform",
  cases: (size) =>
    ['local', 'uniform'].map((refined) => ({ refined, budget: size === 'quick' ? 4000 : 40_000 })),
  async measure({ refined, budget }) {
    const shape = levelSet(
      `max(abs(${S}) - 1, abs(${T}) - 1, abs(${Z}) - 1, min(${S}, ${T}, ${Z}))`,
    );
    const domain = cut(cubeGrid(3, [-1.35, 1.35], 4), shape);
    return summary(
      await refinement(domain, 2, `sqrt(hypot(${X}, ${Y}, ${Z}))`, budget, refined === 'local'),
    );
  },
  // Uniform grids give 1/3, since the solution is barely in H², and the best possible is 2/3.
  checks(rows) {
    const [local, uniform] = ['local', 'uniform'].map((refined) => rowsWhere(rows, { refined })[0]);
    return [
      atLeast('rate in H1 with local refinement', local.rate, 0.6),
      atLeast('that over the rate with uniform refinement', local.rate / uniform.rate, 1.5),
    ];
  },
});

export const cornerStudies: readonly Study[] = [lShape, fichera];
