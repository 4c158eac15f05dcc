import { expect, test } from 'vitest';
import { converge, parseProblem, solveProblem } from '../dist/index.js';

const DISC = `geometry: { levelSet: x^2 + y^2 - 1 }
mesh: { box: [[-1.21, 1.17], [-1.13, 1.19]], cells: 16 }
equation: custom
`;
const resultOf = async (text) => (await solveProblem(await parseProblem(DISC + text))).result;

test('an energy is minimised', async () => {
  // With a Robin condition of coefficient 1 and a source of 4, u = 3 − r².
  const { outputs } = await resultOf(`fields: { u: { test: v, ghostPenalty: true } }
energy: { interior: "dot(grad(u), grad(u))/2", boundary: u^2/2 }
form: { interior: -4*v }
outputs: { centre: { value: u, at: [0, 0] } }`);
  expect(outputs.centre).toBeCloseTo(3, 7);
});

test('a test function in an energy is refused on its line', async () => {
  await expect(resultOf('fields: { u: { test: v } }\nenergy: { interior: u*v }')).rejects.toThrow(
    /:5: energy.interior: /,
  );
});

test('discontinuous Galerkin keeps its order on the faces within the domain', async () => {
  const problem =
    await parseProblem(`${DISC}fields: { u: { test: v, degree: 2, discontinuous: true, ghostPenalty: patch } }
exact: sin(2*x)*cos(y)
parameters: { g: sin(2*x)*cos(y) }
form:
  interior: dot(grad(u), grad(v)) - 5*g*v
  boundary: -dn(u)*v + (60/h*v - dn(v))*(u - g)
  domainFaces: -avg(dn(u))*jump(v) - avg(dn(v))*jump(u) + 60/h*jump(u)*jump(v)`);
  const { rows } = await converge(problem, { cells: [12, 24] });
  expect(Math.log2(rows[0].errors.u.l2 / rows[1].errors.u.l2)).toBeGreaterThan(2.8);
});

test('a field lives on the band round the boundary', async () => {
  // On the unit circle, −Δx + x = 2x.
  const { outputs } = await resultOf(`fields: { u: { test: v, degree: 1, on: band } }
form:
  boundary: dot(tangentialGrad(u), tangentialGrad(v)) + u*v - 2*x*v
  cutCells: dot(grad(u) - [1, 0], [x, y])*dot(grad(v), [x, y])
outputs: { moment: { boundaryIntegral: u*x } }`);
  expect(outputs.moment).toBeCloseTo(Math.PI, 6);
});

test("a refined place gives Kirsch's stress at a small hole", async () => {
  const problem = await parseProblem(`geometry: { levelSet: "r - hypot(x, y)" }
mesh: { box: [[-1.03, 1], [-1.07, 1]], cells: 16, refine: [{ where: "hypot(x, y) < 4*r", size: r/8 }] }
equation: elasticity
parameters: { young: 70e3, poisson: 0.3, plane: stress, r: 0.001 }
boundary:
  - { where: x == -1.03, dirichlet: [0, free] }
  - { where: y == -1.07, dirichlet: [free, 0] }
  - { where: x == 1, neumann: n }
outputs: { peak: { value: "stress[0][0]", at: [0, r] } }`);
  expect((await solveProblem(problem)).result.outputs.peak).toBeCloseTo(3, 1);
});

test('a refinement that matches nothing is refused on its line', async () => {
  const text =
    'mesh:\n  box: [[0, 1], [0, 1]]\n  cells: 2\n  refine: [{ where: x > 2, size: 0.1 }]\nequation: poisson';
  await expect(solveProblem(await parseProblem(text))).rejects.toThrow(
    /:4: mesh.refine\[0\].*holds nowhere/,
  );
});

test('a refined grid converges at the full order', async () => {
  const problem =
    await parseProblem(`geometry: { levelSet: "max(hypot(x, y) - 1, 0.1 - hypot(x - 0.4, y))" }
mesh: { box: [[-1.1, 1.1], [-1.1, 1.1]], cells: 12, refine: [{ where: "hypot(x - 0.4, y) < 0.11", size: 0.03 }] }
equation: poisson
exact: log(hypot(x - 0.4, y))`);
  const { rows } = await converge(problem, { cells: [12, 24] });
  expect(Math.log2(rows[0].errors.u.h1 / rows[1].errors.u.h1)).toBeGreaterThan(1.9);
});
