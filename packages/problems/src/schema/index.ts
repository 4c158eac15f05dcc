// The JSON Schema of a problem file. It has the names in their usual letter case; the reader takes
// more spellings, and checks far more.

import { listMethods } from '@cutfem/forms';
import { SOLVER_NAMES } from '@cutfem/solvers';
import { FAMILY_NAMES } from '@cutfem/spaces';
import { equations } from '../model/equations/registry.js';
import { FIELDS, FORM, ON, TERMS, WHERE } from './custom.js';
import { CRACKS, GEOMETRY, LOOPS, MESH, SHAPE } from './geometry.js';
import {
  choice,
  either,
  flag,
  formula,
  list,
  mapping,
  named,
  type Schema,
  text,
  VALUE,
  value,
} from './parts.js';

const BOUNDARY = list(
  'The boundary conditions. The first match wins, and what none matches has no flux or traction.',
  mapping('A condition', {
    where: WHERE,
    dirichlet: value(
      'The value of u, or for darcy of p. In a list, "free" leaves a component out.',
    ),
    neumann: value('The flux k du/dn, the traction, or for darcy u·n'),
    robin: mapping(
      'The flux is coefficient*(value - u)',
      {
        coefficient: value('The coefficient of transfer'),
        value: value('The value outside. Default 0.'),
      },
      ['coefficient'],
    ),
  }),
);

const OUTPUTS = named(
  'The numbers that are wanted, by name',
  mapping('An output', {
    integral: value('The integral of this over the domain'),
    boundaryIntegral: value('The integral of this over the boundary'),
    interfaceIntegral: value('The integral of this over the interface or the fracture'),
    crackIntegral: value('The integral of this over the cracks'),
    value: value('The value of this at a point'),
    force: text('The consistent force or flux of this field on the boundary'),
    formula: value('A formula of the parameters and the outputs above'),
    where: WHERE,
    at: value('The point of a value'),
    on: ON,
    along: value('For a force: a direction, or [-y, x] for a torque'),
    crack: formula('The number of one crack, from 0'),
  }),
);

const PARAMETERS = named(
  "The equation's coefficients, and names of your own",
  value('A number, a formula or a list'),
  {
    conductivity: value('For poisson. Default 1.'),
    reaction: value('For poisson. Default 0.'),
    young: value("For elasticity: Young's modulus"),
    poisson: value("For elasticity: Poisson's ratio"),
    plane: choice('For elasticity in 2D', ['stress', 'strain']),
    viscosity: value('For stokes. Default 1.'),
    permeability: value('For darcy: a scalar or a matrix. Default 1.'),
  },
);

const SPACE = mapping('The elements', {
  family: choice('Default lagrange', FAMILY_NAMES),
  degree: formula('The polynomial degree. Default 2.'),
  regularity: value(
    'For splines, how many derivatives are continuous. Default: the degree less 1.',
  ),
  split: flag('Whether a slot narrower than a cell parts its two sides. Default true.'),
});

const SOLVER_NAME = choice('The linear solver. Default auto.', SOLVER_NAMES);
const SOLVER = either(
  'The solver',
  SOLVER_NAME,
  mapping('With settings', {
    name: SOLVER_NAME,
    tolerance: formula('The relative residual that an iterative solver must reach'),
    maxNewtonSteps: formula('Default 50'),
  }),
);

const INTERFACE = mapping(
  'Divides the domain into two materials',
  {
    levelSet: formula('The minus side is where this is negative'),
    jump: value('u on the minus side, less u on the plus side. Default 0.'),
    source: value('A source or a force on the interface. Default 0.'),
  },
  ['levelSet'],
);

const FRACTURE = mapping(
  'For poisson: a thin layer that carries flow along it, and resists flow across it',
  {
    levelSet: formula('The fracture is its zero set'),
    width: formula('Its width'),
    permeability: formula('Its permeability'),
    source: formula('Per unit of its length or area. Default 0.'),
    xi: formula("From 0.5 to 1: how one wall's flux weighs against the other's. Default 1."),
  },
  ['levelSet', 'width', 'permeability'],
);

function methodSchema(): Schema {
  const name = choice(
    'See "cutfem methods"',
    listMethods().map((method) => method.name),
  );
  return either(
    'How the conditions are imposed. The default is stable on any cut.',
    name,
    named('Its name and parameters', {}, { name }),
  );
}

/** The JSON Schema of a problem file, from which an editor completes keys and explains them. */
export function problemSchema(): Readonly<Record<string, unknown>> {
  const keys = {
    $schema: text('In JSON, where an editor finds this schema'),
    geometry: GEOMETRY,
    interface: INTERFACE,
    fracture: FRACTURE,
    cracks: CRACKS,
    mesh: MESH,
    space: SPACE,
    equation: choice(
      'What is solved',
      equations.map(({ name }) => name),
    ),
    parameters: PARAMETERS,
    source: value('The right-hand side. Default 0, or derived from exact.'),
    force: value('For darcy: a body force, such as gravity'),
    viscousTerm: choice(
      'For stokes: the stress has the symmetric gradient, which is the default, or the plain one',
      ['strain', 'gradient'],
    ),
    boundary: BOUNDARY,
    exact: either(
      'A known solution, for errors and for derived data',
      value('Of the one field'),
      named('By field', value('A formula')),
    ),
    method: methodSchema(),
    solver: SOLVER,
    outputs: OUTPUTS,
    fields: FIELDS,
    form: FORM,
  };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'cutfem problem',
    ...mapping('A shape, a mesh, an equation and the numbers wanted from it', keys),
    definitions: { value: VALUE, shape: SHAPE, loops: LOOPS, terms: TERMS },
  };
}
