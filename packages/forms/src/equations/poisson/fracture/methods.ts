// Burman, Hansbo and Larson, "A Cut Finite Element Method for a Model of Pressure in Fractured
// Media", whose equation numbers are used here. `u` has two sides, which are the paper's u₁ and u₂,
// and `uFracture` is u_Γ. The paper treats degree 1. The stabiliser's terms for higher degrees are
// from Larson and Zahedi, "Stabilization of high order cut finite element methods on surfaces".

import {
  bind,
  type Contribution,
  cellMeans,
  integrate,
  type Value,
  type WeakForm,
  weakForm,
} from '@cutfem/assembly';
import { type CellSet, rimOf } from '@cutfem/meshes';
import { naturalConditions, normalJumps } from '../../../terms/common.js';
import { defaultPenalty } from '../../../terms/cut-weights.js';
import { type Method, Refusal } from '../../method.js';
import { poissonDirichlet, poissonInterior, poissonStabilisation } from '../terms.js';
import { fractureEnds, strongData } from './ends.js';
import type { FractureProblem } from './problem.js';

type FractureParameters = {
  /** The factors on the face terms of (3.7): for the rock, and for the fracture. */
  readonly ghostStrength: number;
  readonly bandStrength: number;
  /** How the outer Dirichlet data are imposed. `strong`, as in the paper, needs them on the box. */
  readonly dirichlet: 'nitsche' | 'strong';
};

type RobustParameters = FractureParameters & {
  /** The penalty β, divided by the conductivity. */
  readonly penalty: number;
};

/**
 * The flux q(u) and the pressure drop j(u), along the eigenvectors (1, 1)/√2 and (1, −1)/√2 of the
 * coupling matrix B. `n` points out of the first side.
 */
const MODES = [
  {
    flux: (u: string) => `jump(k*dn(${u}))/sqrt(2)`,
    drop: (u: string, inner: string) => `sqrt(2)*(avg(${u}) - ${inner})`,
  },
  {
    flux: (u: string) => `sqrt(2)*avg(k*dn(${u}))`,
    drop: (u: string) => `jump(${u})/sqrt(2)`,
  },
];

/**
 * Adds `integrand` on Γ once for each eigenvector of B. It may use q and j, their test versions qv
 * and jv, and r, the inverse of the eigenvalue.
 */
function coupling(problem: FractureProblem, integrand: string, beta: Value): Contribution {
  const { conductivity: k, exact, fracture } = problem;
  return (form) => {
    for (const [i, { flux, drop }] of MODES.entries()) {
      const r = fracture.resistances[i];
      // A manufactured solution need not satisfy r·q + j = 0, so its residual is subtracted as
      // data.
      const given =
        exact === undefined
          ? 0
          : bind(`r*${flux('u')} + ${drop('u', 'inner')}`, {
              r,
              k,
              u: exact,
              inner: fracture.exact as Value,
            });
      const trial = { q: flux('u'), j: `${drop('u', 'uFracture')} - given` };
      const test = { qv: flux('v'), jv: drop('v', 'vFracture') };
      form.add(fracture.surface, integrand, { data: { ...trial, ...test, r, k, beta, given } });
    }
  };
}

/** s_Γ of (3.7). The paper's powers of h are in units of the domain's size. */
function bandStabiliser(problem: FractureProblem, band: CellSet, strength: number): Contribution {
  const { domain, degree, fracture } = problem;
  const data = { A: fracture.transmissivity, length: domain.size, strength };
  const mean = cellMeans(fracture.surface, fracture.transmissivity);
  const normal = Array.from(
    { length: degree },
    (_, j) => `h^${2 * j + 2}*dn(uFracture, ${j + 1})*dn(vFracture, ${j + 1})`,
  );
  return (form) =>
    form
      .add(fracture.surface, `A/length^2*(${normal.join(' + ')})`, { data })
      .add(
        band.interiorFaces,
        `strength*mean/length*${normalJumps('uFracture', 'vFracture', degree)}`,
        {
          data: { ...data, mean },
        },
      );
}

/** The form a₁ + s = L, which has all terms but the coupling between the rock and the fracture. */
function uncoupled(problem: FractureProblem, parameters: FractureParameters): WeakForm {
  const { degree, fracture } = problem;
  const isStrong = parameters.dirichlet === 'strong';
  const band = bandOf(problem);
  const penalty = defaultPenalty(degree);
  const [rock, inner] = isStrong ? strongData(problem) : [];
  const form = weakForm({
    fields: {
      u: { space: problem.space(), test: 'v', fixed: rock },
      uFracture: { space: problem.space(1, band), test: 'vFracture', fixed: inner },
    },
  })
    .add(poissonInterior(problem))
    .add(naturalConditions(problem))
    .add(
      fracture.surface,
      'A*dot(tangentialGrad(uFracture), tangentialGrad(vFracture)) - f*vFracture',
      { data: { A: fracture.transmissivity, f: fracture.source } },
    )
    .add(poissonStabilisation(problem, { ...parameters, ghost: 'face', penalty }))
    .add(bandStabiliser(problem, band, parameters.bandStrength))
    .add(fractureEnds(problem, band, isStrong));
  return isStrong ? form : form.add(poissonDirichlet(problem, { penalty, theta: 1 }));
}

/**
 * The cells that hold the fracture, and any more that the strip that approximates its rim reaches.
 */
function bandOf({ domain }: FractureProblem): CellSet {
  const holders = domain.interface.support();
  const beside = rimOf(domain.boundary)
    .support()
    .filter((element) => !holders.has(element)).grown;
  return domain.active.filter((e) => holders.has(e) || beside.has(e), 'the cells of the fracture');
}

const COMMON = {
  choices: { dirichlet: ['nitsche', 'strong'] },
  handles: ['interface'],
  defaults: (): FractureParameters => ({ ghostStrength: 1, bandStrength: 1, dirichlet: 'nitsche' }),
};

/** The standard form (3.5). */
export const fractureStandard: Method<FractureProblem, FractureParameters> = {
  ...COMMON,
  name: 'fracture-standard',
  summary: 'A fracture coupled by Robin terms; ill conditioned when it is thin and permeable',
  check({ domain, fracture }: FractureProblem) {
    if (integrate(domain.interface, 'r == 0', { r: fracture.resistances[0] }) > 0)
      throw new Refusal('needs xi above 0.5');
  },
  form: (problem, parameters) => uncoupled(problem, parameters).add(coupling(problem, 'j*jv/r', 0)),
};

/**
 * The robust form (4.30), divided through by the eigenvalue λ so that r = 1/λ may be 0. `scale` is
 * the conductivity in β.
 */
function robust(
  name: string,
  summary: string,
  scale: string,
): Method<FractureProblem, RobustParameters> {
  return {
    ...COMMON,
    name,
    summary,
    handles: ['interface'],
    defaults: (degree) => ({ penalty: defaultPenalty(degree), ...COMMON.defaults() }),
    form(problem, { penalty, ...parameters }) {
      const { conductivity: k, domain } = problem;
      const beta = bind(`penalty*${scale}`, {
        penalty,
        k,
        s: 'k/thickness',
        thickness: domain.thickness,
      });
      const integrand = '(-hn*r*q*qv - hn*(q*jv + j*qv) + beta*j*jv)/(hn + beta*r)';
      return uncoupled(problem, parameters).add(coupling(problem, integrand, beta));
    },
  };
}

/** The form (3.15), whose β takes the larger of the two sides' conductivities. */
export const fractureRobust = robust(
  'fracture-robust',
  'A fracture coupled by Nitsche terms; robust from sealing to open',
  'max(minus(s), plus(s))',
);

/** The form (3.17). Both eigenvectors weigh the two sides equally, so β₁ = β₂. */
export const fractureRobustSplitBeta = robust(
  'fracture-robust-split-beta',
  'As fracture-robust, with a penalty weighted along each eigenvector of the coupling',
  'avg(s)',
);
