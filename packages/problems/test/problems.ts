import { readFileSync } from 'node:fs';
import { parseProblem, solveProblem } from '@cutfem/problems';

const MESH = `geometry: { levelSet: x^2 + y^2 - 1 }
mesh: { box: [[-1.2, 1.2], [-1.2, 1.2]], cells: 8 }
`;

/** On the unit disc. The solution, 1 − x² − y², lies in the default space. */
export const POISSON = `${MESH}equation: poisson
source: 4
boundary:
  - dirichlet: 0
outputs:
  centre: { value: u, at: [0, 0] }
`;

/** The same, as a residual. */
export const CUSTOM = `${MESH}equation: custom
fields:
  u: { test: v, degree: 2 }
parameters: { f: 4, g: 0 }
form:
  interior: dot(grad(u), grad(v)) - f*v
  boundary: -dn(u)*v - dn(v)*(u - g) + 60/h*(u - g)*v
  ghostFaces: 0.1*h*jump(dn(u))*jump(dn(v)) + 0.01*h^3*jump(dn(u, 2))*jump(dn(v, 2))
outputs:
  centre: { value: u, at: [0, 0] }
`;

/** A free disc under a uniform tension of 10. */
export const ELASTICITY = `${MESH}equation: elasticity
parameters: { young: 100, poisson: 0.3, plane: stress }
boundary:
  - neumann: 10*n
`;

export const example = (name) =>
  readFileSync(new URL(`../../../examples/${name}.yaml`, import.meta.url), 'utf8');

const readFile = (path) => readFileSync(new URL(`../../../examples/${path}`, import.meta.url));

export const read = (text, overrides?) =>
  parseProblem(text, { name: 'p.yaml', overrides, readFile });

/** On exactly the file's grid, as with `--no-adapt`. */
export const onItsGrid = (problem, options?) =>
  solveProblem({ ...problem, definition: { ...problem.definition, adapt: false } }, options);

export const solved = async (text, overrides?) =>
  (await onItsGrid(await read(text, overrides))).result;

/** As `cutfem solve` does it. */
export const adapted = async (text, overrides?, options?) =>
  (await solveProblem(await read(text, overrides), options)).result;
