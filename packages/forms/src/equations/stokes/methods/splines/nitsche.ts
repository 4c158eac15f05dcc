// Puppi, "Isogeometric discretizations of the Stokes problem on trimmed geometries". Forms (3) and
// (10) differ only in the operator R, which is the identity or the extension from good cells.

import type { WeakForm } from '@cutfem/assembly';
import { agglomerate } from '@cutfem/meshes';
import { extended, type Space } from '@cutfem/spaces';
import { heldNames } from '../../../../conditions/dirichlet.js';
import { describeCell } from '../../../../terms/cells.js';
import { naturalConditions } from '../../../../terms/common.js';
import { flowForm } from '../../../../terms/flow.js';
import { type Method, Refusal } from '../../../method.js';
import type { BoundaryValueProblem } from '../../../problem.js';
import { type StokesProblem, viscousStress } from '../../problem.js';
import { stokesInterior } from '../burman-hansbo/terms.js';
import { ELEMENTS, type Element, requireSplines, splinePair, strongParts } from './elements.js';
import { traceConstant } from './penalty.js';

type SplineParameters<Penalty = number> = {
  readonly element: Element;
  /** m: 1 for the symmetric form, and 0 to leave the boundary's term out of the continuity equation. */
  readonly symmetry: number;
  /** γ in γμ/h. */
  readonly penalty: Penalty;
};

type StabilisedParameters = SplineParameters<number | 'auto'> & {
  /** θ: a cell is good if the domain fills this share of it. */
  readonly threshold: number;
};

/** The velocity's own space, and its and the pressure's under R. */
interface Spaces {
  readonly V: Space;
  readonly RV: Space;
  readonly RQ: Space;
}

function nitscheForm(
  problem: StokesProblem,
  { V, RV, RQ }: Spaces,
  { element, symmetry: m, penalty: gamma }: SplineParameters,
): WeakForm {
  const { domain, viscosity: mu } = problem;
  const fixed = strongParts(problem, element);
  const image = { space: RV, name: 'Ru', test: 'Rv' };
  const form = flowForm(problem, {
    fields: {
      u: { space: V, test: 'v', fixed, image, unstabilised: true },
      p: { space: RQ, test: 'q' },
    },
  });
  const stress = (field: string): string => viscousStress(problem, field);

  form.add(stokesInterior(problem));
  for (const part of problem.boundary) {
    if (!part.dirichlet) continue;
    form.add(
      part.measure,
      `-dot(dot(${stress('Ru')}, n), w) - dot(dot(${stress('Rv')}, n), gap)
       + gamma*mu/hn*dot(gap, w)
       + p*dot(w, n) + m*q*dot(gap, n)`,
      { data: { ...heldNames(part, domain.dim), mu, gamma, m } },
    );
  }
  return form.add(naturalConditions(problem));
}

function check(
  problem: BoundaryValueProblem,
  { element, symmetry }: SplineParameters<unknown>,
): void {
  if (symmetry !== 0 && symmetry !== 1)
    throw new Refusal(`takes a symmetry of 0 or 1, not ${symmetry}`);
  requireSplines(problem, element);
}

export const splineNitsche: Method<StokesProblem, SplineParameters> = {
  name: 'spline-nitsche',
  summary: "Spline pairs with Nitsche's method and no stabilisation, which small cuts spoil",
  choices: { element: ELEMENTS },
  defaults: (degree) => ({ element: 'taylor-hood', symmetry: 1, penalty: 20 * degree ** 2 }),
  check,

  form(problem, parameters) {
    const [V, Q] = splinePair(problem, parameters.element);
    return nitscheForm(problem, { V, RV: V, RQ: Q }, parameters);
  },
};

export const minimalStabilisation: Method<StokesProblem, StabilisedParameters> = {
  name: 'minimal-stabilisation',
  summary: 'Spline pairs whose pressure and fluxes on badly cut cells come from good ones',
  choices: { element: ELEMENTS, penalty: ['auto'] },
  // The paper mostly takes θ = 1, which needs a far larger penalty and so harms the pressure.
  defaults: () => ({ element: 'taylor-hood', symmetry: 1, penalty: 'auto', threshold: 0.25 }),

  check(problem, parameters) {
    check(problem, parameters);
    const { domain } = problem;
    const [stranded] = agglomerate(domain, { threshold: parameters.threshold }).stranded.elements;
    if (stranded === undefined) return;
    throw new Refusal(
      `needs a good cell near every bad one, and a finer mesh or a lower threshold to have one near ${describeCell(domain, stranded)}`,
    );
  },

  form(problem, parameters) {
    const [V, Q] = splinePair(problem, parameters.element);
    const [RV, RQ] = [V, Q].map((space) => extended(space, { threshold: parameters.threshold }));
    const penalty =
      parameters.penalty === 'auto'
        ? 2 *
          traceConstant(
            problem,
            RV,
            agglomerate(problem.domain, { threshold: parameters.threshold }),
          )
        : parameters.penalty;
    return nitscheForm(problem, { V, RV, RQ }, { ...parameters, penalty });
  },
};
