// Nitsche's method with a ghost penalty, after Burman and Hansbo, "Fictitious domain finite element
// methods using cut elements: II. A stabilized Nitsche method". The penalty is divided by the
// domain's thickness in cells, since on a thin part no full cell is near to lend its stiffness.

import { bind, cellMeans, type Value, type WeakForm, weakForm } from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import { lagrange } from '@cutfem/spaces';
import { type BoundaryValueProblem, stressOf } from '../equations.js';
import { ghostPenalty, stiffenThinCells, thinCells } from '../ghost-penalty.js';
import type { Method } from '../method.js';

type NitscheParameters = {
  /** γ in γ/h. */
  readonly penalty: number;
  /** `face`, `patch` or `none`. */
  readonly ghost: string;
  readonly ghostStrength: number;
};

/** Neumann and Robin data, which need no penalty. */
function addNaturalConditions(form: WeakForm, { boundary }: BoundaryValueProblem): void {
  for (const { measure, dirichlet, neumann, robin } of boundary) {
    if (robin) form.add(measure, 'coefficient*inner(u - value, v)', { data: robin });
    if (neumann === undefined) continue;
    const free = dirichlet?.fixed.map((fixed, c) => `${1 - fixed}*g[${c}]`);
    form.add(measure, `-inner(${free ? `[${free}]` : 'g'}, v)`, { data: { g: neumann } });
  }
}

function addGhostPenalty(
  form: WeakForm,
  { domain, boundary }: BoundaryValueProblem,
  parameters: NitscheParameters,
  weight: Value,
): void {
  const { ghost, ghostStrength, penalty } = parameters;
  if (ghost === 'none') return;
  if (ghost !== 'face' && ghost !== 'patch')
    throw new InputError(`"ghost" is "face", "patch" or "none", not "${ghost}".`);
  form.add(ghostPenalty('u', { kind: ghost, strength: ghostStrength, weight }));
  // On a thin part the penalty is large, and so is the rounding that the higher modes must outweigh.
  const rounding = bind('1e-14*penalty*weight/thickness', {
    penalty,
    weight,
    thickness: domain.thickness,
  });
  for (const { measure, dirichlet } of boundary) {
    if (dirichlet)
      form.add(stiffenThinCells('u', measure.on(thinCells(domain.active)).support(), rounding));
  }
}

/** θ = 1 gives the symmetric form, and θ = −1 the nonsymmetric one. */
function nitsche(name: string, summary: string, theta: number): Method<NitscheParameters> {
  return {
    name,
    summary,
    defaults: (p) => ({ penalty: 5 * p * (p + 1), ghost: 'face', ghostStrength: 0.2 }),

    poisson(problem, parameters) {
      const {
        domain,
        degree,
        conductivity: k,
        reaction: c,
        source: f,
        meanConductivity: kMean,
      } = problem;
      const form = weakForm({
        fields: { u: { space: lagrange(domain, degree), test: 'v' } },
        data: { k, c, f, kMean, theta, gamma: parameters.penalty, thickness: domain.thickness },
      }).add(domain.interior, 'k*dot(grad(u), grad(v)) + c*u*v - f*v');
      for (const { measure, dirichlet } of problem.boundary) {
        if (!dirichlet) continue;
        form.add(
          measure,
          '-k*dn(u)*v - theta*k*dn(v)*(u - g) + gamma*k*max(1, k/kMean)/(thickness*hn)*(u - g)*v',
          { data: { g: dirichlet.value } },
        );
      }
      addNaturalConditions(form, problem);
      addGhostPenalty(
        form,
        problem,
        parameters,
        bind('kMean + abs(cMean)*h^2/gamma', {
          kMean,
          cMean: cellMeans(domain, c),
          gamma: 5 * degree * (degree + 1),
        }),
      );
      return form;
    },

    elasticity(problem, parameters) {
      const { domain, degree, mu, lambda, source: f } = problem;
      const stiffness = bind('2*mu + max(lambda, 0)', { mu, lambda });
      const meanStiffness = cellMeans(domain, stiffness);
      const form = weakForm({
        fields: { u: { space: lagrange(domain, degree, { components: domain.dim }), test: 'v' } },
        data: {
          mu,
          lambda,
          f,
          stiffness,
          meanStiffness,
          theta,
          gamma: parameters.penalty,
          thickness: domain.thickness,
        },
      }).add(domain.interior, `inner(${stressOf('u')}, grad(v)) - dot(f, v)`);
      for (const { measure, dirichlet } of problem.boundary) {
        if (!dirichlet) continue;
        // P projects on the constrained components.
        const P = dirichlet.fixed.map((fixed, i, all) => all.map((_, j) => (i === j ? fixed : 0)));
        form.add(
          measure,
          `-dot(dot(${stressOf('u')}, n), w) - theta*dot(dot(${stressOf('v')}, n), gap)
           + gamma*max(1, stiffness/meanStiffness)/(thickness*hn)
             *(2*mu*dot(gap, w) + max(lambda, 0)*dot(gap, n)*dot(w, n))`,
          { data: { P, g: dirichlet.value, gap: 'dot(P, u - g)', w: 'dot(P, v)' } },
        );
      }
      addNaturalConditions(form, problem);
      addGhostPenalty(form, problem, parameters, meanStiffness);
      return form;
    },
  };
}

export const symmetricNitsche = nitsche(
  'nitsche',
  'Symmetric Nitsche with a ghost penalty; stable for every cut',
  1,
);

export const nonsymmetricNitsche = nitsche(
  'nitsche-nonsymmetric',
  'Nonsymmetric Nitsche with a ghost penalty; stable for any positive penalty',
  -1,
);
