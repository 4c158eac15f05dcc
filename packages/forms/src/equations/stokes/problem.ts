// The options of Stokes flow, and the checked problem that methods receive.

import { bind, type Data, integrate, type Value } from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import type { CellData, CellSet, Domain } from '@cutfem/meshes';
import { type Density, maxImbalance, total } from '../../conditions/balance.js';
import {
  type BoundaryPart,
  boundaryParts,
  checked,
  interfaceData,
  projector,
  withRemainder,
} from '../../conditions/boundary.js';
import { connectedPieces, describePiece } from '../../terms/cells.js';
import {
  type BoundaryValueProblem,
  type CommonOptions,
  commonPart,
  derivedSource,
  meansWithin,
} from '../problem.js';

/** −div σ = f and div u = 0, with σ = 2μ ε(u) − p I. `degree` is the velocity's. */
export interface StokesData extends CommonOptions {
  /** μ. Default 1. */
  readonly viscosity?: Value;
  /**
   * `gradient` takes σ = μ ∇u − p I. For a constant μ that changes only the meaning of a traction,
   * and lets a parallel flow leave through a free outlet undisturbed. Default `strain`.
   */
  readonly viscousTerm?: 'strain' | 'gradient';
  /** A manufactured solution. The default pressure is zero. */
  readonly exact?: { readonly u: Value; readonly p?: Value };
}

/** What Stokes and Darcy flow share. Their `boundary` covers all of the boundary. */
export interface FlowProblem extends BoundaryValueProblem {
  readonly exactPressure?: Value;
  /** The pieces of the domain on which the pressure's constant is free. */
  readonly enclosed: readonly CellSet[];
}

export interface StokesProblem extends FlowProblem {
  readonly viscosity: Value;
  /** The mean of μ on each element, for terms that reach outside the domain. */
  readonly meanViscosity: CellData;
  readonly viscousTerm: 'strain' | 'gradient';
}

/** The viscous stress, as a formula of a velocity and of `mu`. */
export function viscousStress({ viscousTerm }: Pick<StokesData, 'viscousTerm'>, u: string): string {
  return viscousTerm === 'gradient' ? `(mu*grad(${u}))` : `(2*mu*sym(grad(${u})))`;
}

/** Whether the normal velocity is given all round a piece. */
function isEnclosed(piece: CellSet, boundary: readonly BoundaryPart[]): boolean {
  const { dim } = piece.domain;
  return boundary.every((part) => {
    if (part.dirichlet?.fixed.every((fixed) => fixed === 1)) return true;
    const measure = part.measure.on(piece);
    const open = integrate(measure, 'norm(n - dot(P, n))', { P: projector(part, dim) });
    return open <= 1e-12 * measure.size();
  });
}

function checkNetFlux(piece: CellSet, boundary: readonly BoundaryPart[], jump?: Value): void {
  const velocities = boundary.map(({ measure, dirichlet }): Density => [measure, dirichlet?.value]);
  if (jump !== undefined) velocities.push([piece.domain.interface, jump]);
  const net = total(piece, 'dot(value, n)', velocities);
  if (Math.abs(net) <= maxImbalance(piece.domain) * total(piece, 'norm(value)', velocities)) return;
  const place = piece === piece.domain.active ? 'the domain' : describePiece(piece);
  throw new InputError(
    `The Dirichlet data have a net flux of ${Number(Math.abs(net).toPrecision(6))} ${net > 0 ? 'out of' : 'into'} ${place}, ` +
      'whose boundary is closed, so no incompressible flow can meet them. Balance the inflow and ' +
      'the outflow, or leave an outlet free.',
    { subject: 'boundary' },
  );
}

function checkSolenoidal({ interior }: Domain, u: Value): void {
  const [divergence, slope] = ['div(u)', 'grad(u)'].map((part) =>
    Math.sqrt(integrate(interior, `inner(${part}, ${part})`, { u }, { order: 1 })),
  );
  if (!(divergence > 1e-6 * slope)) return;
  throw new InputError(
    `The exact velocity must be free of divergence, but div(u) has the L² norm ${divergence.toPrecision(3)}.`,
    { subject: 'exact' },
  );
}

function viscosityOf(domain: Domain, { viscosity = 1, data = {} }: StokesData): Value {
  return checked(viscosity, 'viscosity', [], domain.interior, data);
}

export function stokesProblem(domain: Domain, options: StokesData): StokesProblem {
  const { data = {}, viscousTerm = 'strain' } = options;
  if (domain.spaceDim > domain.dim) throw new InputError('Flow is not available on a surface.');
  if (viscousTerm !== 'strain' && viscousTerm !== 'gradient')
    throw new InputError(`The viscous term is "strain" or "gradient", not "${viscousTerm}".`);
  const shape = [domain.dim];
  const mu = viscosityOf(domain, options);
  const meanViscosity = meansWithin(domain, mu, 'viscosity', { above: 0 });
  const u = options.exact && checked(options.exact.u, 'exact.u', shape, domain.interior, data);
  const p = options.exact && checked(options.exact.p ?? 0, 'exact.p', [], domain.interior, data);
  if (u) checkSolenoidal(domain, u);
  const stress = u && stokesFormulas(domain, { u, p: p ?? 0 }, options).stress;
  const derived = stress ? derivedSource('-div(stress)', { stress }) : 0;
  const exact = u && stress ? { value: u, flux: bind('dot(stress, n)', { stress }) } : undefined;
  const boundary = withRemainder(
    domain,
    boundaryParts(domain, options.boundary, shape, data, exact),
  );
  const enclosed = connectedPieces(domain).filter((piece) => isEnclosed(piece, boundary));
  const jumps = interfaceData(domain, options.interface, shape, data, exact);
  for (const piece of enclosed) checkNetFlux(piece, boundary, jumps?.jump);
  return {
    ...commonPart(domain, options),
    viscosity: mu,
    meanViscosity,
    viscousTerm,
    source: checked(options.source ?? derived, 'source', shape, domain.interior, data),
    boundary,
    interface: jumps,
    enclosed,
    exact: u,
    exactPressure: p,
  };
}

/** Implements `stokesQuantities`, without checking the options. */
export function stokesFormulas(
  domain: Domain,
  { u, p }: { readonly u: Value; readonly p: Value },
  options: StokesData = {},
): Data {
  const mu = viscosityOf(domain, options);
  return {
    stress: bind(`${viscousStress(options, 'u')} - p*I`, { mu, u, p }),
  };
}
