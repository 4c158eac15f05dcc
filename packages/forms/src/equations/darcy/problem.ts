// The options of Darcy flow, and the checked problem that methods receive.

import { bind, integrate, shapeOf, type Value } from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import type { CellData, CellSet, Domain } from '@cutfem/meshes';
import { type Density, maxImbalance, total } from '../../conditions/balance.js';
import {
  type BoundaryPart,
  boundaryParts,
  checked,
  interfaceData,
  withRemainder,
} from '../../conditions/boundary.js';
import { connectedPieces, describePiece } from '../../terms/cells.js';
import { type CommonOptions, commonPart, derivedSource, meansWithin } from '../problem.js';
import type { FlowProblem } from '../stokes/problem.js';

/**
 * u = κ (b − ∇p) and div u = f. `degree` is the velocity's order in L². On the boundary `dirichlet`
 * is the pressure, `neumann` is u·n, and `robin` is u·n = coefficient·(p − value). On an interface
 * `jump` is that of the pressure, and `source` is the volume that enters there.
 */
export interface DarcyData extends CommonOptions {
  /** κ: a scalar, or a symmetric matrix. Default 1. */
  readonly permeability?: Value;
  /** b, such as gravity. Default zero, or what `exact` needs. */
  readonly force?: Value;
  /** A manufactured solution. The default velocity follows from Darcy's law. */
  readonly exact?: { readonly u?: Value; readonly p: Value };
}

/**
 * Darcy flow, as a method gets it. Each part of the boundary has a pressure, a Robin condition or a
 * flux.
 */
export interface DarcyProblem extends FlowProblem {
  /** κ⁻¹, as a matrix. */
  readonly resistance: Value;
  /** The mean of trace(κ⁻¹)/d on each element. */
  readonly meanResistance: CellData;
  readonly force: Value;
}

function permeabilityOf(domain: Domain, { permeability = 1, data = {} }: DarcyData): Value {
  const { interior, dim } = domain;
  const isScalar = shapeOf(interior, permeability, data).length === 0;
  const k = checked(permeability, 'permeability', isScalar ? [] : [dim, dim], interior, data);
  if (isScalar) {
    meansWithin(domain, k, 'permeability', { above: 0 });
    return bind('k*I', { k });
  }
  // By Sylvester's criterion, this is positive just where the symmetric part of κ is positive
  // definite.
  const least = 'min(s[0][0], (s[0][0]*s[1][1] - s[0][1]^2)/abs(s[0][0]), cbrt(det(s)))';
  meansWithin(domain, bind(least, { k, s: 'sym(k)' }), 'permeability', { above: 0 });
  return k;
}

function checkBalance(
  piece: CellSet,
  sources: readonly Density[],
  boundary: readonly BoundaryPart[],
): void {
  const fluxes = boundary.map(({ measure, neumann }) => [measure, neumann] as const);
  const [produced, outflow] = [sources, fluxes].map((own) => total(piece, 'value', own));
  const size = total(piece, 'abs(value)', [...sources, ...fluxes]);
  if (Math.abs(produced - outflow) <= maxImbalance(piece.domain) * size) return;
  const short = (value: number): number =>
    Math.abs(value) < 1e-9 * size ? 0 : Number(value.toPrecision(6));
  const place = piece === piece.domain.active ? 'the domain' : describePiece(piece);
  throw new InputError(
    `The boundary data have a net flux of ${short(outflow)} out of ${place}, but the source in it is ${short(produced)}. ` +
      'Make them equal, or give the pressure on some of the boundary.',
    { subject: 'boundary' },
  );
}

export function darcyProblem(domain: Domain, options: DarcyData): DarcyProblem {
  const { data = {}, exact } = options;
  if (domain.spaceDim > domain.dim) throw new InputError('Flow is not available on a surface.');
  const scalar = (value: Value, name: string): Value =>
    checked(value, name, [], domain.interior, data);
  const vector = (value: Value, name: string): Value =>
    checked(value, name, [domain.dim], domain.interior, data);
  const kappa = permeabilityOf(domain, options);
  const resistance = bind('inverse(kappa)', { kappa });
  const p = exact && scalar(exact.p, 'exact.p');
  const b = vector(options.force ?? 0, 'force');
  const u =
    exact && vector(exact.u ?? bind('dot(kappa, b - grad(p))', { kappa, b, p: p ?? 0 }), 'exact.u');
  const known = { u: u ?? 0, p: p ?? 0, resistance };
  const force = exact?.u === undefined ? 0 : bind('dot(resistance, u) + grad(p)', known);
  const derived = exact ? derivedSource('div(u)', known) : 0;
  const source = scalar(options.source ?? derived, 'source');
  const manufactured = exact && {
    value: known.p,
    flux: bind('dot(u, n)', known),
    inflow: bind('-dot(u, n)', known),
  };
  const parts = boundaryParts(domain, options.boundary, [], data, manufactured);
  const isSealed = ({ measure, robin }: BoundaryPart): boolean =>
    !!robin && integrate(measure, 'abs(coefficient)', robin) === 0;
  const boundary = withRemainder(
    domain,
    parts.map((part) => (isSealed(part) ? { measure: part.measure, neumann: 0 } : part)),
    0,
  );
  const jumps = interfaceData(
    domain,
    options.interface,
    [],
    data,
    manufactured && { value: manufactured.value, flux: manufactured.inflow },
  );
  const sources: Density[] = [[domain.interior, source]];
  if (jumps) sources.push([domain.interface, jumps.source]);
  const isEnclosed = (piece: CellSet): boolean =>
    boundary.every(({ measure, neumann }) => neumann !== undefined || measure.on(piece).isEmpty());
  const enclosed = connectedPieces(domain).filter(isEnclosed);
  for (const piece of enclosed) checkBalance(piece, sources, boundary);
  const mean = bind(`trace(resistance)/${domain.dim}`, { resistance });
  return {
    ...commonPart(domain, options),
    resistance,
    meanResistance: meansWithin(domain, mean, 'permeability', { above: 0 }),
    force: vector(options.force ?? force, 'force'),
    source,
    boundary,
    interface: jumps,
    enclosed,
    exact: u,
    exactPressure: p,
  };
}
