import { bind, type Value } from '@cutfem/assembly';
import { type DarcyOptions, darcy, stokes, stokesQuantities } from '@cutfem/forms';
import { BUILT_IN_KEYS, coefficient, readBuiltIn } from './built-in.js';
import type { Equation, Reading } from './equation.js';

/** The field of `exact` from which the other follows. */
function required(
  { file }: Reading,
  exact: Record<string, Value>,
  name: string,
  example: string,
): Value {
  return exact[name] ?? file.exact?.missing(name, example);
}

export const stokesEquation: Equation = {
  name: 'stokes',
  keys: [...BUILT_IN_KEYS, 'viscousTerm'],
  parameters: ['viscosity'],

  read(reading) {
    const { degree, dim, file, formulas } = reading;
    formulas.parameters.reserve(['stress'], 'a result of Stokes flow');
    const { options, exact } = readBuiltIn(reading, ['p'], 'stokes');
    const fluid = {
      viscosity: coefficient(reading, 'viscosity'),
      viscousTerm: file.viscousTerm?.choice(['strain', 'gradient']),
    };
    const given = file.exact && { u: required(reading, exact, 'u', '[y, 0]'), p: exact.p };
    const pressureDegree = Math.max(degree - 1, 1);
    const isUncoupled = fluid.viscousTerm === 'gradient';
    return {
      names: ['u', 'p', 'multiplier', 'stress'],
      spaces: [
        { degree, components: dim, regularity: pressureDegree - 1, isUncoupled },
        { degree: pressureDegree, components: 1 },
      ],
      exact,
      drawn: ['stress'],
      velocity: 'u',
      form: (domain) => stokes(domain, { ...options, ...fluid, exact: given }),
      quantities: (domain, { u, p }) => stokesQuantities(domain, { u, p }, fluid),
    };
  },
};

/** Darcy's law. */
function velocityOf(
  p: Value,
  { permeability = 1, force }: DarcyOptions,
  { formulas, dim }: Reading,
): Value {
  const entry = formulas.parameters.entries.get('permeability');
  const isMatrix = entry && formulas.graph(entry, dim).shape.length > 0;
  const data = { kappa: permeability, drive: force === undefined ? '-grad(p)' : 'force - grad(p)' };
  return bind(isMatrix ? 'dot(kappa, drive)' : 'kappa*drive', { ...data, force: force ?? 0, p });
}

export const darcyEquation: Equation = {
  name: 'darcy',
  keys: [...BUILT_IN_KEYS, 'force'],
  parameters: ['permeability'],

  read(reading) {
    const { degree, dim, file, formulas } = reading;
    const { options, exact } = readBuiltIn(reading, ['p'], 'darcy');
    const medium: DarcyOptions = {
      permeability: coefficient(reading, 'permeability'),
      force: file.force && formulas.value(file.force),
    };
    const given = file.exact && { u: exact.u, p: required(reading, exact, 'p', 'x*y') };
    return {
      names: ['u', 'p'],
      spaces: [
        { degree, components: dim, isRaviartThomas: true, regularity: degree - 2 },
        { degree: degree - 1, components: 1, discontinuous: reading.family === 'lagrange' },
      ],
      exact: given ? { u: velocityOf(given.p, medium, reading), ...exact } : exact,
      velocity: 'u',
      form: (domain) => darcy(domain, { ...options, ...medium, exact: given }),
    };
  },
};
