// Duprez, Lleras and Lozinski, "φ-FEM, a finite element method on domains defined by level-sets:
// the Neumann boundary case". All integrals are over whole cells and faces, and none is on Γ. The
// field `flux` ≈ −k∇u, the paper's y, lives on the band of cells along Γ. The form imposes flux·∇φ
// + g|∇φ| = −pφ/h there, which is the Neumann condition where φ = 0.

import {
  bind,
  cellMeans,
  type Field,
  interpolate,
  type Value,
  type WeakForm,
} from '@cutfem/assembly';
import { LevelSet } from '@cutfem/geometry';
import type { CellSet } from '@cutfem/meshes';
import { lagrange, MAX_DEGREE } from '@cutfem/spaces';
import { isFiniteOn, requireExtension, requirePositive } from '../../../conditions/requirements.js';
import { bandOf } from '../../../terms/cells.js';
import { zeroMeanForm } from '../../../terms/zero-mean.js';
import { type Method, Refusal } from '../../method.js';
import type { PoissonProblem } from '../problem.js';

type PhiParameters = {
  /** l, the degree of φ_h. The theory needs at least the degree plus 1. */
  readonly levelSetDegree: number;
  /** This and the next three are the paper's weights γ_div, γ₁, γ₂ and σ. */
  readonly gradDiv: number;
  readonly fluxPenalty: number;
  readonly boundaryPenalty: number;
  readonly ghostStrength: number;
  /**
   * `invariant` makes the form independent of the scale of φ and of the unit of length. `paper` is
   * (2.1) as printed.
   */
  readonly scaling: 'invariant' | 'paper';
};

/**
 * The Neumann data g̃, extended to the cells of each part. A cell that meets two parts gets a
 * least-squares term for each.
 */
function extendedData(
  { domain, boundary }: PoissonProblem,
  band: CellSet,
): { cells: CellSet; g: Value }[] {
  // Finding each part's cells needs a rule on Γ. With a single part, the whole band serves instead.
  if (boundary.length === 0 || boundary[0].measure === domain.boundary)
    return [{ cells: band, g: boundary[0]?.neumann ?? 0 }];
  const rest = domain.boundary.without(boundary.map(({ measure }) => measure));
  const parts = [...boundary, { measure: rest, neumann: 0 }];
  return parts.map(({ measure, neumann }) => ({ cells: measure.support(), g: neumann as Value }));
}

/** φ_h, the interpolant of the level set on the band. */
function interpolatedLevelSet(band: CellSet, degree: number): Field {
  return interpolate(lagrange(band, degree), band.domain.shape as LevelSet);
}

function largestDiameter(set: CellSet): number {
  const vertices = lagrange(set, 1);
  const { coordinates } = vertices;
  let largest = 0;
  for (const element of set.elements) {
    const own = vertices.nodesOf(element);
    for (const a of own) {
      for (const b of own)
        largest = Math.max(largest, Math.hypot(...coordinates.map((axis) => axis[a] - axis[b])));
    }
  }
  return largest;
}

/** The cell size, and the factors of γ_div, γ₁ and γ₂. */
type Scales = {
  readonly size: Value;
  readonly divScale: Value;
  readonly fluxScale: Value;
  readonly boundaryScale: Value;
};

function paperScales(band: CellSet): Scales {
  return { size: largestDiameter(band), divScale: 1, fluxScale: 1, boundaryScale: 1 };
}

/**
 * For their units, γ_div and γ₂ each need a squared length. Both come from the active cells, so
 * that they do not depend on the box. A large γ_div locks the flux at degree 1, so it takes the
 * shorter length, the volume over the surface area.
 */
function invariantScales({ domain }: PoissonProblem, band: CellSet, phi: Field): Scales {
  const volume = domain.active.cells.size(1);
  const depth = volume / domain.active.boundaryFaces.size(1);
  const width = volume ** (1 / domain.dim);
  const slopeSquared = cellMeans(band.cells, 'dot(grad(phi), grad(phi))', { phi });
  return {
    size: bind('h', {}),
    divScale: depth ** 2,
    // The errors are least for γ₁ between 1 and 3, at degrees 1 to 3 on both types of cell.
    fluxScale: 1 / 5,
    boundaryScale: bind('width^2/slopeSquared', { width, slopeSquared }),
  };
}

/** The form (2.1). `continuous` chooses a continuous space for p. */
function phiForm(
  problem: PoissonProblem,
  parameters: PhiParameters,
  continuous: boolean,
): WeakForm {
  const { domain, degree, conductivity: k, reaction: c, source: f } = problem;
  const { levelSetDegree, scaling, ...weights } = parameters;
  const band = bandOf(domain);
  const inside = domain.active.filter((element) => !band.has(element), 'the inner cells');
  const phi = interpolatedLevelSet(band, levelSetDegree);
  const scales = scaling === 'paper' ? paperScales(band) : invariantScales(problem, band, phi);
  const form = zeroMeanForm(problem, {
    fields: {
      flux: { space: lagrange(band, degree, { components: domain.dim }), test: 'w' },
      p: { space: lagrange(band, degree - 1, { discontinuous: !continuous }), test: 'q' },
    },
    data: { ...weights, ...scales, k, c, f, kMean: problem.meanConductivity, phi },
  })
    .add(domain.active.cells, 'k*dot(grad(u), grad(v)) + c*u*v - f*v')
    .add(domain.active.boundaryFaces.on(band), 'dot(flux, n)*v')
    .add(
      band.cells,
      `gradDiv*divScale/k*(div(flux) + c*u - f)*(div(w) + c*v)
       + fluxPenalty*fluxScale/k*dot(flux + k*grad(u), w + k*grad(v))`,
    )
    .add(band.facesTo(inside), 'ghostStrength*kMean*size*jump(dn(u))*jump(dn(v))');
  for (const { cells, g } of extendedData(problem, band)) {
    form.add(
      cells.cells,
      `boundaryPenalty*boundaryScale/(k*size^2)
         *(dot(flux, grad(phi)) + p*phi/size + g*norm(grad(phi)))*(dot(w, grad(phi)) + q*phi/size)`,
      {
        data: { g },
        normal: 'grad(phi)/norm(grad(phi))',
        order: 2 * (degree + levelSetDegree - 1),
      },
    );
  }
  return form;
}

function checkParameters(parameters: PhiParameters): void {
  const { levelSetDegree } = parameters;
  if (!Number.isInteger(levelSetDegree) || levelSetDegree < 1 || levelSetDegree > MAX_DEGREE) {
    throw new Refusal(
      `needs a levelSetDegree that is a whole number from 1 to ${MAX_DEGREE}, not ${levelSetDegree}`,
    );
  }
  // Without the first nothing ties the flux to u, and without the second nothing imposes the data.
  for (const name of ['fluxPenalty', 'boundaryPenalty'] as const)
    requirePositive(name, parameters[name]);
}

function checkProblem(problem: PoissonProblem, levelSetDegree: number): void {
  const { domain } = problem;
  if (!(domain.shape instanceof LevelSet) || !domain.boundary.onWalls().isEmpty())
    throw new Refusal(
      'needs all of the boundary to be the zero set of a level set, clear of the box',
    );
  requireExtension(problem);
  const band = bandOf(domain);
  const phi = interpolatedLevelSet(band, levelSetDegree);
  const normal = bind('grad(phi)/norm(grad(phi))', { phi });
  if (!isFiniteOn(band.cells, bind('norm(normal)', { normal }))) {
    throw new Refusal(
      'takes the normal from the level set on the whole of each cut cell, but it is flat or not finite there',
    );
  }
  for (const { cells, g } of extendedData(problem, band)) {
    if (isFiniteOn(cells.cells, g, normal)) continue;
    throw new Refusal(
      'takes the Neumann data on the whole of each cut cell, but they are not finite there',
    );
  }
}

function phiFem(
  name: string,
  summary: string,
  continuous: boolean,
): Method<PoissonProblem, PhiParameters> {
  return {
    name,
    summary,
    conditions: ['Neumann'],
    defaults: (degree) => ({
      levelSetDegree: Math.min(degree + 2, MAX_DEGREE),
      gradDiv: 10,
      fluxPenalty: 10,
      boundaryPenalty: 10,
      ghostStrength: 0.01,
      scaling: 'invariant',
    }),
    choices: { scaling: ['invariant', 'paper'] },
    check(problem: PoissonProblem, parameters) {
      if (continuous && problem.degree < 2) throw new Refusal('needs degree 2 or more');
      checkParameters(parameters);
      checkProblem(problem, parameters.levelSetDegree);
    },
    form: (problem, parameters) => phiForm(problem, parameters, continuous),
  };
}

export const phiFemNeumann = phiFem(
  'phi-fem-neumann',
  'Neumann data through the level set, with no integral on the boundary (φ-FEM)',
  false,
);

/** The variant of the paper's footnote 2, in which p is continuous. */
export const phiFemNeumannContinuous = phiFem(
  'phi-fem-neumann-continuous-p',
  'As phi-fem-neumann, with fewer unknowns; from degree 2',
  true,
);
