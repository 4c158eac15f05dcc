// Burman, Hansbo and Larson, "Cut finite element method for divergence free approximation of
// incompressible flow: a Lagrange multiplier approach". Equation numbers are the paper's. Boundary
// data are imposed by a multiplier and never enter the pressure's equation, which therefore says
// only div u = 0.

import { cellMeans, type FieldDeclaration } from '@cutfem/assembly';
import { constants } from '@cutfem/spaces';
import { projector } from '../../../../conditions/boundary.js';
import { dirichletPart } from '../../../../conditions/dirichlet.js';
import { requireDirichlet, requirePositive } from '../../../../conditions/requirements.js';
import { type Method, Refusal } from '../../../method.js';
import type { BoundaryValueProblem } from '../../../problem.js';
import type { StokesProblem } from '../../problem.js';
import { viscousTraction } from '../burman-hansbo/terms.js';
import { MacroCells } from './macro-cells.js';
import { requireLinear, splitDomain } from './requirements.js';
import { bandIn, macroForm, type SharedParameters } from './terms.js';

const shared = {
  choices: { recovery: ['nearest', 'none'] },
  domainFor: splitDomain,
  check(problem: BoundaryValueProblem, { gamma }: SharedParameters): void {
    requireLinear(problem);
    requireDirichlet(problem);
    requirePositive('gamma', gamma);
  },
} as const;

function dirichletTerms({ boundary, domain }: StokesProblem) {
  return boundary.flatMap((part) => {
    if (!part.dirichlet) return [];
    const held = projector(part, domain.dim);
    const data = { held, g: part.dirichlet.value, t: part.neumann ?? held.map(() => 0) };
    return [{ measure: part.measure, data }];
  });
}

/**
 * The form (4.1), where `multiplier` is λ = −σn. For a component that is left free, λ is set to
 * minus the given traction.
 */
export const divfreeMultiplier: Method<StokesProblem, SharedParameters> = {
  ...shared,
  name: 'divfree-multiplier',
  summary: 'Stokes flow with no divergence at any point, and the traction as a multiplier',
  // With the paper's γ = 1, half of a channel's flow leaks through the walls on a coarse mesh. The
  // paper has no ghost penalty in this form, and this weak one only keeps the matrix regular on
  // slivers.
  defaults: () => ({ gamma: 0.01, curlStrength: 1, ghostStrength: 1e-8, recovery: 'nearest' }),

  form(problem, parameters) {
    const { domain, viscosity: mu } = problem;
    const macros = new MacroCells(domain);
    const surface = dirichletPart(problem);
    const own = Array.from(surface.support().elements, (element) => macros.of(element));
    // Where the boundary lies on faces, its cells may share no faces, so their neighbours are added
    // to connect the band.
    const band = new Set([...own, ...macros.grown(own.filter(macros.isUncut))]);
    const multiplier = { band, components: domain.dim, surface };
    const form = macroForm(problem, macros, multiplier, parameters);
    for (const { measure, data } of dirichletTerms(problem)) {
      form.add(
        measure.trimmed(),
        `dot(multiplier, dot(held, v)) + dot(m, dot(held, u - g))
         - h/mu*dot(m, dot(I - held, multiplier + t))`,
        { data: { ...data, mu } },
      );
    }
    return form;
  },
};

/** The form (4.3), where `multiplier` is the pressure on the boundary, and `penalty` is γ₀. */
export const divfreeNitsche: Method<
  StokesProblem,
  SharedParameters & { readonly penalty: number }
> = {
  ...shared,
  name: 'divfree-nitsche',
  summary:
    "Stokes flow with no divergence at any point, by Nitsche's method and a boundary pressure",
  defaults: () => ({
    penalty: 40,
    gamma: 1,
    curlStrength: 0,
    ghostStrength: 0.1,
    recovery: 'nearest',
  }),

  form(problem, parameters) {
    const { domain, viscosity: mu, enclosed } = problem;
    const macros = new MacroCells(domain);
    const terms = dirichletTerms(problem);
    // The boundary pressure constrains the normal velocity, so it lives only where that is
    // prescribed.
    const normal = terms.map(({ measure, data }) => {
      const { values } = cellMeans(measure, 'dot(n, dot(held, n))', data);
      return [...measure.support().elements].filter((element) => values[element] > 1e-12);
    });
    const band = new Set(normal.flat().map((element) => macros.of(element)));
    if (band.size === 0) throw new Refusal('needs the normal velocity on some of the boundary');
    const cells = bandIn(macros, domain, band);
    const surface = dirichletPart(problem).on(cells);
    const levels = enclosed.map((piece, i): [string, FieldDeclaration] => [
      `level${i}`,
      { space: constants(piece), test: `levelTest${i}` },
    ]);
    const multiplier = { band, components: 1, surface };
    const form = macroForm(problem, macros, multiplier, parameters, Object.fromEntries(levels));

    // The cell size is twice the least height. On half a square that equals the diameter, and on
    // flat cells it keeps the penalty large enough.
    const H = macros.data(domain, (m) => 2 * Math.min(...macros.mesh.macroCells[m].heights));
    const penalty = parameters.penalty * (problem.viscousTerm === 'strain' ? 2 : 1);
    const traction = (field: string): string => viscousTraction(problem, field);
    for (const { measure, data: own } of terms) {
      const data = { ...own, mu, H, penalty, gap: 'dot(held, u - g)', w: 'dot(held, v)' };
      form.add(
        measure,
        `-dot(${traction('u')}, w) - dot(${traction('v')}, gap) + penalty*mu/H*dot(gap, w)`,
        { data },
      );
      form.add(measure.on(cells), 'multiplier*dot(w, n) + m*dot(gap, n)', { data });
    }
    // The pressure's free constant is fixed by the mean of the boundary pressure. An imbalance in
    // the data then goes into the boundary condition, and not into div u.
    for (const [i, piece] of enclosed.entries())
      form.add(surface.on(piece), `level${i}*m + multiplier*levelTest${i}`);
    return form;
  },
};
