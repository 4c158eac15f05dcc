import type { Equation } from '../equation.js';
import { key } from '../keys.js';
import { streamlineNitsche } from './methods/streamline.js';
import { type ConvectionData, type ConvectionProblem, convectionProblem } from './problem.js';

export const convectionDiffusionEquation: Equation<ConvectionData, ConvectionProblem> = {
  name: 'convection-diffusion',
  statement: 'ρ c_p b·∇u − div(k ∇u) + c u = f',
  fields: { u: { summary: 'the solution' } },
  coefficients: {
    velocity: key.value('the vector b', { example: '[1, 0]' }),
    conductivity: key.value('k ≥ 0', { default: '1' }),
    reaction: key.value('c', { default: '0' }),
    density: key.value('ρ > 0', { default: '1' }),
    heatCapacity: key.value('c_p > 0', { default: '1' }),
  },
  conditions: { dirichlet: 'u', neumann: 'the diffusive flux k ∂u/∂n' },
  cracks: {},
  spaces: ({ degree }) => [{ degree, components: 1, mayRepeat: true }],
  pose: convectionProblem,
  methods: streamlineNitsche,
};
