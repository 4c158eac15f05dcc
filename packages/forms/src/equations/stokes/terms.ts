// Burman and Hansbo, "Fictitious domain methods using cut elements: III. A stabilized Nitsche
// method for Stokes' problem", with the signs that make it symmetric.

import { bind, type Contribution, type Value, type WeakForm, weakForm } from '@cutfem/assembly';
import { type Space, spaceMaker } from '@cutfem/spaces';
import { heldNames } from '../../conditions/dirichlet.js';
import { naturalConditions } from '../../terms/common.js';
import { filmTerms } from '../../terms/films.js';
import { type GhostPenaltyOptions, ghostPenalty } from '../../terms/ghost-penalty.js';
import {
  fluxBound,
  interfaceWeights,
  type NitscheOptions,
  sideStiffness,
  weightedInterface,
} from '../../terms/nitsche.js';
import type { BoundaryValueProblem } from '../problem.js';
import { type StokesProblem, viscousStress } from './problem.js';

/** Of h²/μ: the weight of the pressure's ghost penalty, and that of its kinks at equal order. */
const GHOST_SHARE = 0.1;
const EQUAL_ORDER_SHARE = 0.05;

/** Taylor–Hood: the pressure has one degree less, and splines are as smooth as it is. At degree 1 both are linear. */
export function taylorHood({
  domain,
  degree,
  family,
  regularity,
}: BoundaryValueProblem): [Space, Space] {
  const lower = Math.max(degree - 1, 1);
  const make = spaceMaker(family);
  const options = family === 'bspline' ? { regularity: regularity ?? lower - 1 } : {};
  return [
    make(domain.active, degree, { ...options, components: domain.dim }),
    make(domain.active, lower, { ...options, components: 1 }),
  ];
}

/** A form with no terms yet. `solve` finds a free constant in the pressure by itself. */
export function taylorHoodForm(problem: StokesProblem): WeakForm {
  const [velocity, pressure] = taylorHood(problem);
  return weakForm({
    fields: {
      u: {
        space: velocity,
        test: 'v',
        omittedFlux: [{ on: velocity.domain.boundary, flux: 'p*n' }],
      },
      p: { space: pressure, test: 'q' },
    },
  });
}

/**
 * The pressure enters as (∇p, v), and so leaves the Dirichlet boundary's terms. A constant then
 * exerts no force, however coarse the rules on cut cells are.
 */
export function stokesTerms(problem: StokesProblem, options: NitscheOptions): Contribution {
  const { domain, viscosity: mu, meanViscosity, source: f } = problem;
  const stress = (field: string): string => viscousStress(problem, field);
  const factor = problem.viscousTerm === 'strain' ? 2 : 1;
  const data = { ...options, mu, s: fluxBound(problem, mu, meanViscosity) };
  return (form) => {
    form.add(
      domain.interior,
      `inner(${stress('u')}, grad(v)) + dot(grad(p), v) + dot(grad(q), u) - dot(f, v)`,
      { data: { mu, f } },
    );
    for (const part of problem.boundary) {
      form.add(
        part.measure,
        `-dot(dot(${stress('u')}, n), w) - theta*dot(dot(${stress('v')}, n), gap)
         + ${factor}*penalty*s/hn*dot(gap, w)
         - p*dot(dot(I - P, v), n) - q*dot(dot(I - P, u) + g, n)`,
        { data: { ...data, ...heldNames(part, domain.dim) } },
      );
    }
    const tractions = [`(dot(${stress('u')}, n) - p*n)`, `(dot(${stress('v')}, n) - q*n)`];
    form
      .add(naturalConditions(problem))
      .add(filmTerms(problem, `${factor}*penalty*s/hn`, tractions, data));
    if (!problem.interface) return;
    const viscous = (field: string): string => `dot(${stress(field)}, n)`;
    form.add(
      weightedInterface(problem, viscous, { ...data, penalty: factor * options.penalty }, [
        '0',
        '1/mu',
      ]),
    );
    // Of the mean pressure times the jump of v, the form (∇p, v) leaves the jump of p times the other mean of v.
    const across = (field: string): string =>
      `dot(wPlus*minus(${field}) + wMinus*plus(${field}), n)`;
    form.add(
      domain.interface,
      `-jump(p)*${across('v')} - jump(q)*${across('u')} - (wMinus*minus(q) + wPlus*plus(q))*dot(given, n)`,
      {
        data: {
          s: sideStiffness(problem, data.s),
          ...interfaceWeights('s'),
          given: problem.interface.jump,
        },
      },
    );
  };
}

/** A ghost penalty unless its kind is `none`, and at degree 1 a penalty on every kink. `mu` is by element. */
export function pressureStabilisation(
  { domain, degree, weights }: BoundaryValueProblem,
  mu: Value,
  kind: GhostPenaltyOptions['kind'] | 'none',
  strength: number,
): Contribution {
  return (form) => {
    const weight = bind(`-${GHOST_SHARE}*h^2/mu`, { mu });
    if (kind !== 'none')
      form.add(ghostPenalty('p', { kind, strength, weight, share: weights?.pressure }));
    if (weights?.layers) {
      // The equations do not see a pressure's slope across a layer either.
      const { cells, depth, support } = weights.layers;
      form.add(cells.cells, '-1e-7*depth^2/(support + mu*depth/h)*dot(grad(p), grad(q))', {
        data: { depth, support, mu },
      });
    }
    if (degree > 1) return;
    form.add(
      domain.active.interiorFaces,
      `-${EQUAL_ORDER_SHARE}*thickness*hn^3/mu*jump(dnGrid(p))*jump(dnGrid(q))`,
      { data: { mu, thickness: domain.thickness } },
    );
  };
}
