import { bind, type Value } from '@cutfem/assembly';
import type { Equation } from '../equation.js';
import { key } from '../keys.js';
import { fittedDarcyMethods } from './methods/fitted.js';
import { divergencePreserving } from './methods/unfitted.js';
import { type DarcyData, type DarcyProblem, darcyProblem } from './problem.js';

export const darcyEquation: Equation<DarcyData, DarcyProblem> = {
  name: 'darcy',
  statement: 'u = κ (b − ∇p) and div u = f',
  fields: {
    u: { summary: 'the velocity', vector: 'velocity' },
    p: { summary: 'the pressure', exactExample: 'x*y' },
  },
  coefficients: {
    permeability: key.value('κ, a scalar or a symmetric positive definite matrix', {
      default: '1',
    }),
  },
  keys: { force: key.value('The body force b, such as gravity', { default: '0' }) },
  conditions: { dirichlet: 'p', neumann: 'the outflow u·n' },
  spaces: ({ degree, family }, dim) => [
    { degree, components: dim, isRaviartThomas: true, regularity: degree - 2 },
    { degree: degree - 1, components: 1, discontinuous: family !== 'bspline' },
  ],
  derivedExact({ exact, permeability = 1, force }, isScalar): Record<string, Value> {
    if (!exact) return {};
    const drive = force === undefined ? '-grad(p)' : 'force - grad(p)';
    const data = { kappa: permeability, drive, force: force ?? 0, p: exact.p };
    return { u: bind(isScalar('permeability') ? 'kappa*drive' : 'dot(kappa, drive)', data) };
  },
  pose: darcyProblem,
  methods: [divergencePreserving, ...fittedDarcyMethods],
};
