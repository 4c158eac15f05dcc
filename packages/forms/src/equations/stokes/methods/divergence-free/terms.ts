// What the two unfitted divergence-free methods share. The images `U` and `P` of the velocity and the
// pressure, tested by `V` and `Q`, reach the small cells that lie outside the domain.

import { type Data, type FieldDeclaration, type WeakForm, weakForm } from '@cutfem/assembly';
import type { CellSet, Domain, Measure } from '@cutfem/meshes';
import { macroConstants, macroVectors } from '@cutfem/spaces';
import { naturalConditions } from '../../../../terms/common.js';
import { pressureGauge } from '../../../../terms/flow.js';
import { type StokesProblem, viscousStress } from '../../problem.js';
import type { MacroCells } from './macro-cells.js';
import { pressureRecovery } from './recovery.js';

export type SharedParameters = {
  /** The weight of the multiplier's jumps: γ or γ₁. */
  readonly gamma: number;
  /** The weight of (6.5). */
  readonly curlStrength: number;
  /** γ₂, the weight of the gradient's jumps. */
  readonly ghostStrength: number;
  readonly recovery: 'nearest' | 'none';
};

/** The field `multiplier`, which is constant on each macro cell of a band. */
export interface Multiplier {
  readonly band: ReadonlySet<number>;
  readonly components: number;
  /** Where it acts. */
  readonly surface: Measure;
}

export function bandIn(macros: MacroCells, domain: Domain, band: ReadonlySet<number>): CellSet {
  return macros.cellsIn(domain, (macro) => band.has(macro), 'the cells on the Dirichlet boundary');
}

/** Each whole macro cell's diameter `H`, and a viscosity `mu` from within the domain. */
function wholeCellData(macros: MacroCells, { domain, meanViscosity }: StokesProblem): Data {
  const { whole, mesh } = macros;
  const largest = new Float64Array(mesh.macroCells.length);
  for (const [element, mu] of meanViscosity.values.entries()) {
    const macro = macros.of(element, domain);
    largest[macro] = Math.max(largest[macro], mu);
  }
  return {
    H: macros.data(whole, (macro) => mesh.macroCells[macro].diameter),
    mu: macros.data(whole, (macro) => largest[macro]),
  };
}

/** The form without its terms on the Dirichlet boundary. Its signs make it symmetric. */
export function macroForm(
  problem: StokesProblem,
  macros: MacroCells,
  { band, components, surface }: Multiplier,
  { gamma, curlStrength, ghostStrength, recovery }: SharedParameters,
  further: Readonly<Record<string, FieldDeclaration>> = {},
): WeakForm {
  const { domain, viscosity: mu, source: f, enclosed } = problem;
  const { whole } = macros;
  const active = macros.cellsIn(whole, macros.isActive, 'the active macro cells');
  const cutCells = macros.cellsIn(whole, macros.isCut, 'the cut macro cells');
  const wholeBand = bandIn(macros, whole, band);
  const pressures = macroConstants(domain.active);
  const fields: Record<string, FieldDeclaration> = {
    u: {
      space: macroVectors(domain),
      test: 'v',
      image: { space: macroVectors(active), name: 'U', test: 'V' },
    },
    p: {
      space: pressures,
      test: 'q',
      image: { space: macroConstants(active), name: 'P', test: 'Q' },
      gauge: pressureGauge(pressures, enclosed),
    },
    multiplier: {
      space: macroConstants(bandIn(macros, domain, band), { components }),
      test: 'm',
      image: { space: macroConstants(wholeBand, { components }), name: 'L', test: 'M' },
    },
    ...further,
  };
  const recover =
    recovery === 'none' ? undefined : pressureRecovery(macros, pressures, enclosed, surface);
  // (6.5) has the units of an area, and the paper's disc a diameter of 1. D is that of a ball as large as the domain.
  const D = ((2 * domain.dim * domain.interior.size(1)) / Math.PI) ** (1 / domain.dim);
  const data = { ...wholeCellData(macros, problem), D, gamma, curlStrength, ghostStrength };
  const uncut = macros.cellsIn(domain, macros.isUncut, 'the uncut macro cells');
  const form = weakForm({ fields, recover })
    .add(domain.interior, `inner(${viscousStress(problem, 'u')}, grad(v)) - dot(f, v)`, {
      data: { mu, f },
    })
    .add(domain.interior.on(uncut), '-p*div(v) - q*div(u)', { order: 0 })
    .add(cutCells.cells, '-P*div(V) - Q*div(U) + curlStrength*mu*(H/D)^2*inner(curl(U), curl(V))', {
      data,
    })
    .add(wholeBand.interiorFaces, '-gamma*H/mu*inner(jump(L), jump(M))', { data })
    .add(naturalConditions(problem));
  // Gradients jump within a macro cell too. Jumps on its own faces would leave some bubbles free.
  for (const faces of ghostStrength > 0 ? [cutCells.interiorFaces, cutCells.facesTo(active)] : [])
    form.add(faces, 'ghostStrength*mu*H*dot(jump(dn(U)), jump(dn(V)))', { data });
  return form;
}
