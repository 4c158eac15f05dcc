// Any number of materials on every kind of geometry. Each solution lies in the space on either side of a jump.
import { expect, test } from 'vitest';
import { adapted, read, solved } from './problems.js';

const near = (value) => expect.closeTo(value, 6);
const BAR = '[{ polygon: [[0, 0], [1, 0], [1, 0.3], [0, 0.3]] }]';
const BARS = {
  'a box': 'mesh: { box: [[0, 1], [0, 0.3]], cells: [4, 2] }',
  'a level set':
    'geometry: { levelSet: abs(y - 0.15) - 0.15 }\nmesh: { box: [[0, 1], [-0.1, 0.37]], cells: 4 }',
  'a region': `geometry: { region: ${BAR} }\nmesh: { cells: 4 }`,
  simplices: 'mesh: { box: [[0, 1], [0, 0.3]], cells: [4, 2], type: simplicial }',
  'a mapped grid': 'mesh: { box: [[0, 2], [0, 1]], cells: [4, 2], map: [x/2, 0.3*y] }',
  'a solid': `geometry: { extrude: { profile: ${BAR}, to: 1 } }\nmesh: { cells: 3 }`,
};
/** Three of the layers lie in one cell. */
const layers = (name) => `materials:
  - { where: x < 0.3, ${name}: 2 }
  - { where: x < 0.301, ${name}: 0.001 }
  - { where: x < 0.32, ${name}: 100 }
  - { ${name}: 0.5 }`;
const RESISTANCE = 0.3 / 2 + 0.001 / 0.001 + 0.019 / 100 + 0.68 / 0.5;
const ENDS = 'boundary: [{ where: x == 0, dirichlet: 1 }, { where: x == 1, dirichlet: 0 }]';

test.each(Object.keys(BARS))('resistances in series add up on %s', async (shape) => {
  const heat = await solved(`${BARS[shape]}
equation: poisson
${layers('conductivity')}
${ENDS}
outputs: { flow: { force: u, where: x == 1 } }`);
  expect(heat.outputs.flow).toEqual(near(0.3 / RESISTANCE));
});

test.each(['a level set', 'a region', 'a solid'])(
  'so they do in Darcy flow on %s',
  async (shape) => {
    const { outputs } = await solved(`${BARS[shape]}
equation: darcy
${layers('permeability')}
${ENDS}
outputs: { flow: { boundaryIntegral: "dot(u, n)", where: x == 1 } }`);
    expect(outputs.flow).toEqual(near(0.3 / RESISTANCE));
  },
);

test.each(['a level set', 'a region'])(
  'and in the shear of layered fluids on %s',
  async (shape) => {
    const { outputs } = await solved(`${BARS[shape]}
equation: stokes
${layers('viscosity')}
boundary:
  - { where: x == 0, dirichlet: [0, 0] }
  - { where: x == 1, dirichlet: [0, 1] }
  - { dirichlet: [0, free] }
outputs: { shear: { value: "stress[0][1]", at: [0.31, 0.1] } }`);
    expect(outputs.shear).toEqual(near(1 / RESISTANCE));
  },
);

test('a STEP part of two metals has the weight of each', async () => {
  const { outputs } = await solved(`geometry: { file: angle-bracket.step }
mesh: { cells: 6 }
space: { degree: 1 }
equation: elasticity
parameters: { poisson: 0.3, density: 1 }
materials: [{ where: "hypot(x - 44, y) < 11", young: 210e3, density: 3 }, { young: 70e3 }]
source: [0, 0, -density]
boundary: [{ where: face7, dirichlet: [0, 0, 0] }]
outputs: { weight: { force: u, where: face7, along: [0, 0, -1] }, volume: { integral: 1 } }`);
  // The bush lies between the radii 7 and 11, in a foot that is 8 thick.
  expect((outputs.weight - outputs.volume) / (2 * 8 * Math.PI * (121 - 49))).toBeCloseTo(1, 4);
});

test("a bimetal of equal layers bends as Timoshenko's composite beam, with no mesh given", async () => {
  const { outputs, converged } = await adapted(`geometry:
  region: [{ polygon: [[0, -0.01], [1, -0.01], [1, 0.01], [0, 0.01]] }]
equation: elasticity
parameters: { young: "if(y < 0, 3, 1)", poisson: 0, plane: stress }
boundary: [{ where: x == 0, dirichlet: [0, 0] }, { where: x == 1, neumann: [0, 50] }]
outputs: { tip: { value: "u[1]", at: [1, 0.005] } }`);
  // About the neutral axis, a quarter of a layer below the joint, EI is 13/12 of a layer's thickness cubed.
  expect(converged).toBe(true);
  expect(outputs.tip * 3 * (13 / 12) * 1e-6).toBeCloseTo(1, 2);
});

test.each([
  ['[{ conductivity: 1 }, { where: x < 1, conductivity: 2 }]', /never reached/],
  ['[{ where: x < 0.5, conductivty: 2 }]', /conductivity/],
])('the materials %s are refused', (materials, message) =>
  expect(read(`${BARS['a box']}\nequation: poisson\nmaterials: ${materials}`)).rejects.toThrow(
    message,
  ),
);
