import { expect, test } from 'vitest';
import { solved } from './problems';

test('the force on a boundary is found beside an interface', async () => {
  // Two layers in series pass the flux 1/(0.37/4 + 0.63).
  const { outputs } = await solved(`mesh: { box: [[0, 1], [0, 1]], cells: 4 }
interface: { levelSet: x - 0.37 }
equation: poisson
parameters: { conductivity: "if(side < 0, 4, 1)" }
boundary: [{ where: x == 0, dirichlet: 1 }, { where: x == 1, dirichlet: 0 }]
outputs: { out: { force: u, where: x == 1 } }
`);
  expect(outputs.out).toBeCloseTo(1 / (0.37 / 4 + 0.63), 9);
});
