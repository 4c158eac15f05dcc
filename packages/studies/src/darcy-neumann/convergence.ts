// Figures 1 to 4.

import { cellMeans, errorNorms, type Field, integrate, solve } from '@cutfem/assembly';
import { atLeast, atMost, within } from '../checks.js';
import { type Deviation, defineStudy, type Study, type StudySize } from '../runner.js';
import { plotOf } from './plots.js';
import { curvesOf, formOf, lastOrder, type Problem, sweep } from './problems.js';

/** The L² distance from a piecewise constant to the cell means of a function, modulo constants. */
function distanceToMeans(p: Field, exact: string): number {
  const { domain } = p.space;
  const { interior } = domain;
  const data = { p, means: cellMeans(domain, exact) };
  const shift = integrate(interior, 'p - means', data) / interior.size();
  return Math.sqrt(integrate(interior, '(p - means - shift)^2', { ...data, shift }));
}

const SUPERCONVERGENCE: Deviation = {
  claim: 'The pressure of RT₀ superconverges on triangles.',
  measured:
    'Its distance to the cell means has order 2 with both Nitsche forms, but order 1 with the penalty. Its error has order 1 with all three.',
  evidence:
    'No piecewise constant is closer than O(h) to a smooth pressure. The penalty solves a problem whose flux is perturbed by hp, which moves the cell means by O(h).',
};

function gridsOf(size: StudySize, k: number): number[] {
  if (size === 'quick') return k === 0 ? [16, 32] : [8, 16];
  return k < 2 ? [4, 8, 16, 32, 64] : [4, 8, 16, 32];
}

interface Claims {
  /** That the pressure of RT₀ is closer to the cell means than its own order. */
  readonly superconverges?: boolean;
  /** That div u is zero, unless the mass balance has a flux term. */
  readonly conserves?: boolean;
}

export function convergenceStudy(id: string, problem: Problem, claims: Claims = {}): Study {
  const { name, exact } = problem;
  return defineStudy({
    id,
    title: `Weakly imposed Darcy fluxes on ${name}`,
    cases: (size) => sweep((k) => gridsOf(size, k)),
    async measure(run) {
      const { u, p } = await solve(formOf(problem, run));
      const { interior } = u.space.domain;
      return {
        velocity: errorNorms(u, exact.u).l2,
        pressure: errorNorms(p, exact.p).l2,
        toMeans: claims.superconverges && run.k === 0 ? distanceToMeans(p, exact.p) : null,
        divergence: claims.conserves ? Math.sqrt(integrate(interior, 'div(u)^2', { u })) : null,
      };
    },
    checks: (rows) =>
      curvesOf(rows, 'k').flatMap(([label, own]) => {
        const [{ method, k }] = own;
        const checks = [
          atLeast(`${label}: velocity order`, lastOrder(own, 'velocity'), k + 0.85),
          atLeast(`${label}: pressure order`, lastOrder(own, 'pressure'), k + 0.85),
        ];
        if (claims.superconverges && k === 0) {
          const [order, wanted] = [lastOrder(own, 'toMeans'), method === 'penalty' ? 1 : 2];
          checks.push(within(`${label}: order to the means`, order, wanted, { absolute: 0.15 }));
        }
        if (claims.conserves && method !== 'nitsche-symmetric') {
          const largest = Math.max(...own.map(({ divergence }) => divergence ?? Number.NaN));
          checks.push(atMost(`${label}: divergence`, largest, 1e-9));
        }
        return checks;
      }),
    deviations: claims.superconverges ? [SUPERCONVERGENCE] : [],
    plots: (rows) =>
      (['velocity', 'pressure'] as const).map((field) =>
        plotOf(rows, field, 'k', { title: `The ${field}`, yLabel: 'L² error', slopes: [1, 2, 3] }),
      ),
  });
}
