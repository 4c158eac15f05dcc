// Duprez, Lleras and Lozinski, "φ-FEM, a finite element method on domains defined by level-sets:
// the Neumann boundary case". Nothing is integrated on Γ or on part of a cell: on the band, `flux`
// ≈ −k∇u is the paper's y, and the condition holds wherever φ = 0 because flux·∇φ + g|∇φ| = −pφ/h.

import { bind, cellMeans, interpolate, type Value, type WeakForm } from '@cutfem/assembly';
import { LevelSet } from '@cutfem/geometry';
import type { CellSet } from '@cutfem/meshes';
import { lagrange } from '@cutfem/spaces';
import type { PoissonProblem } from '../equations.js';
import { type Method, Refusal } from '../method.js';
import { bandOf } from './cells.js';
import { isFiniteOn, requireExtension } from './requirements.js';
import { zeroMeanForm } from './zero-mean.js';

type PhiParameters = {
  /** l, the degree of φ_h. The theory needs at least the degree plus 1. */
  readonly levelSetDegree: number;
  /** γ_div, γ₁, γ₂ and σ */
  readonly gradDiv: number;
  readonly fluxPenalty: number;
  readonly boundaryPenalty: number;
  readonly ghostStrength: number;
  /** `invariant` frees the form from the scale of φ and the unit of length. `paper` is (2.1) as printed. */
  readonly scaling: 'invariant' | 'paper';
};

/** The data g̃ on the band. A cell that holds two parts of the boundary fits both. */
function extendedData({ domain, boundary }: PoissonProblem): { cells: CellSet; g: Value }[] {
  const rest = domain.boundary.without(boundary.map(({ measure }) => measure));
  const parts = [...boundary, { measure: rest, neumann: 0 }];
  return parts.map(({ measure, neumann }) => ({ cells: measure.support(), g: neumann as Value }));
}

/** (2.1) */
function phiForm(
  problem: PoissonProblem,
  parameters: PhiParameters,
  continuous: boolean,
): WeakForm {
  const { domain, degree, conductivity: k, reaction: c, source: f } = problem;
  const { levelSetDegree, scaling, ...weights } = parameters;
  const band = bandOf(domain);
  const inside = domain.active.filter((element) => !band.has(element), 'the inner cells');
  const phi = interpolate(lagrange(band, levelSetDegree), domain.shape as LevelSet);
  const isInvariant = scaling === 'invariant';
  const slopeSquared = isInvariant
    ? cellMeans(band.cells, 'dot(grad(phi), grad(phi))', { phi })
    : 1;
  const length = isInvariant ? domain.size : 1;
  const form = zeroMeanForm(problem, {
    fields: {
      flux: { space: lagrange(band, degree, { components: domain.dim }), test: 'w' },
      p: { space: lagrange(band, degree - 1, { discontinuous: !continuous }), test: 'q' },
    },
    data: { ...weights, k, c, f, kMean: problem.meanConductivity, phi, slopeSquared, length },
  })
    .add(domain.active.cells, 'k*dot(grad(u), grad(v)) + c*u*v - f*v')
    .add(domain.active.boundaryFaces.on(band), 'dot(flux, n)*v')
    .add(
      band.cells,
      `gradDiv*length^2/k*(div(flux) + c*u - f)*(div(w) + c*v)
       + fluxPenalty/k*dot(flux + k*grad(u), w + k*grad(v))`,
    )
    .add(band.facesTo(inside), 'ghostStrength*kMean*h*jump(dn(u))*jump(dn(v))');
  for (const { cells, g } of extendedData(problem)) {
    form.add(
      cells.cells,
      `boundaryPenalty*length^2/(k*slopeSquared*h^2)
         *(dot(flux, grad(phi)) + p*phi/h + g*norm(grad(phi)))*(dot(w, grad(phi)) + q*phi/h)`,
      {
        data: { g },
        normal: 'grad(phi)/norm(grad(phi))',
        order: 2 * (degree + levelSetDegree - 1),
      },
    );
  }
  return form;
}

function check(problem: PoissonProblem): void {
  const { shape, boundary } = problem.domain;
  if (!(shape instanceof LevelSet) || !boundary.onWalls().isEmpty())
    throw new Refusal(
      'needs all of the boundary to be the zero set of a level set, clear of the box',
    );
  requireExtension(problem);
  const normal = bind('grad(phi)/norm(grad(phi))', { phi: shape });
  for (const { cells, g } of extendedData(problem)) {
    if (isFiniteOn(cells.cells, g, normal)) continue;
    throw new Refusal(
      'takes the Neumann data on the whole of each cut cell, but they are not finite there',
    );
  }
}

function phiFem(name: string, summary: string, continuous: boolean): Method<PhiParameters> {
  return {
    name,
    summary,
    conditions: ['Neumann'],
    defaults: (degree) => ({
      levelSetDegree: degree + 2,
      gradDiv: 10,
      fluxPenalty: 10,
      boundaryPenalty: 10,
      ghostStrength: 0.01,
      scaling: 'invariant',
    }),
    choices: { scaling: ['invariant', 'paper'] },
    check(problem: PoissonProblem, { levelSetDegree }) {
      if (continuous && problem.degree < 2) throw new Refusal('needs degree 2 or more');
      if (levelSetDegree < 1) throw new Refusal('needs a levelSetDegree of 1 or more');
      check(problem);
    },
    poisson: (problem, parameters) => phiForm(problem, parameters, continuous),
  };
}

export const phiFemNeumann = phiFem(
  'phi-fem-neumann',
  'Neumann data through the level set, with no integral on the boundary (φ-FEM)',
  false,
);

/** Footnote 2. */
export const phiFemNeumannContinuous = phiFem(
  'phi-fem-neumann-continuous-p',
  'As phi-fem-neumann, with fewer unknowns; from degree 2',
  true,
);
