// The options of a fracture, and the checked problem that methods receive. The model is from
// Burman, Hansbo and Larson, "A Cut Finite Element Method for a Model of Pressure in Fractured
// Media".

import { bind, Formula, integrate, splitAtJumps, type Value } from '@cutfem/assembly';
import { checkOptions, InputError } from '@cutfem/expressions';
import type { LevelSet } from '@cutfem/geometry';
import type { Domain, Measure } from '@cutfem/meshes';
import { checked } from '../../../conditions/boundary.js';
import { type DiffusionOptions, type PoissonProblem, poissonProblem } from '../problem.js';

/** A thin layer along the domain's interface, with a pressure of its own, `uFracture`. */
export interface FractureOptions {
  /** The layer's width d, which must be positive. */
  readonly width: Value;
  /** The layer's permeability a, in the units of the conductivity. */
  readonly permeability: Value;
  /** The source per unit of the fracture's length or area. Default zero, or what `exact` needs. */
  readonly source?: Value;
  /** ξ, from ½ to 1: how the flux through one wall weighs against the other's. Default 1. */
  readonly xi?: Value;
  /** The fracture's pressure in a manufactured solution. */
  readonly exact?: Value;
}

/** Poisson's equation for a pressure, with a fracture. */
export interface FracturedOptions extends Omit<DiffusionOptions, 'exact'> {
  readonly fracture: FractureOptions;
  /** The exact pressure in the rock, or an object with that and the fracture's. */
  readonly exact?: Value | { readonly u?: Value; readonly uFracture?: Value };
}

export interface FractureProblem extends PoissonProblem {
  readonly fracture: {
    /** Γ, with rules that break where its data jump. */
    readonly surface: Measure;
    /** A_Γ = a·d */
    readonly transmissivity: Value;
    /** The inverses of B's eigenvalues, (2ξ − 1)/α and 1/α with α = 2a/d. The first may be 0. */
    readonly resistances: readonly [Value, Value];
    readonly source: Value;
    readonly exact?: Value;
  };
}

/** The source that a manufactured solution needs. The level set gives the normal's derivatives. */
function derivedSource(problem: PoissonProblem, transmissivity: Value, exact: Value): Value {
  const data = {
    phi: problem.domain.divider as LevelSet,
    P: 'I - outer(grad(phi), grad(phi))/dot(grad(phi), grad(phi))',
    k: problem.conductivity,
    u: problem.exact as Value,
    transmissivity,
    exact,
  };
  const text = '-tangentialDiv(transmissivity*dot(P, grad(exact))) + jump(k*dn(u))';
  return new Formula(text, data, "the fracture's source derived from exact", 'exact');
}

export function fractureProblem(domain: Domain, options: FracturedOptions): FractureProblem {
  if (domain.materials?.isShifted || Number(domain.materials?.shapes.length) > 2)
    throw new InputError('A fracture needs a shape that is a level set, and no other interface.', {
      subject: 'interface',
    });
  const { data = {}, interface: jumps } = options;
  checkOptions('a fracture', options.fracture, ['width', 'permeability', 'source', 'xi', 'exact']);
  const isByName = options.exact?.constructor === Object;
  const { u, uFracture = options.fracture.exact } = (
    isByName ? options.exact : { u: options.exact }
  ) as Record<string, Value | undefined>;
  const source =
    options.fracture.source === 'exact' && u !== undefined ? undefined : options.fracture.source;
  const fracture = { ...options.fracture, source, exact: uFracture };
  const problem = poissonProblem(domain, { ...options, exact: u });
  const surface = problem.domain.interface;
  if (jumps)
    throw new InputError('Give "fracture" or "interface", not both.', { subject: 'fracture' });
  if ((fracture.exact === undefined) !== (problem.exact === undefined))
    throw new InputError('With a fracture, an exact solution needs both u and uFracture.', {
      subject: 'fracture',
    });
  const scalar = (value: Value | undefined, name: string): Value => {
    if (value === undefined)
      throw new InputError(`The fracture needs a "${name}".`, { subject: 'fracture' });
    return checked(value, `fracture.${name}`, [], surface, data);
  };
  const bounded = (value: Value | undefined, name: string, test: string, range: string): Value => {
    const own = scalar(value, name);
    if (integrate(surface, `not (${test})`, { own }) === 0) return own;
    throw new InputError(`The fracture's "${name}" must be ${range} all along it.`, {
      subject: 'fracture',
    });
  };
  const d = bounded(fracture.width, 'width', 'own > 0', 'positive');
  const a = bounded(fracture.permeability, 'permeability', 'own > 0', 'positive');
  const xi = bounded(fracture.xi ?? 1, 'xi', 'own >= 0.5 and own <= 1', 'from 0.5 to 1');
  const exact = fracture.exact === undefined ? undefined : scalar(fracture.exact, 'exact');
  const transmissivity = bind('a*d', { a, d });
  const derived = exact === undefined ? 0 : derivedSource(problem, transmissivity, exact);
  return {
    ...problem,
    fracture: {
      surface: splitAtJumps(surface, [a, d, xi, scalar(fracture.source ?? 0, 'source')]),
      transmissivity,
      resistances: [bind('(2*xi - 1)*d/(2*a)', { xi, a, d }), bind('d/(2*a)', { a, d })],
      source: scalar(fracture.source ?? derived, 'source'),
      exact,
    },
  };
}
