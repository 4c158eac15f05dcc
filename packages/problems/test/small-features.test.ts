// What is smaller than a cell, at random sizes and places, solved with no grid given and no option.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../test/sweep.js';
import { adapted } from './problems.js';

const { PI, log, hypot, cos, sin, acosh } = Math;
const between = (low, high) =>
  fc.noBias(fc.integer({ min: 0, max: 9973 })).map((k) => low + ((high - low) * k) / 9973);
const powerOfTen = (low, high) => between(low, high).map((power) => 10 ** power);
const place = { a: between(-0.4, 0.4), b: between(-0.4, 0.4) };
const AROUND = 'mesh: { box: [[-1.1, 1.1], [-1.1, 1.1]] }';

/** Each has random parameters, a file, and its outputs' true values. `slack` is how well those are known. */
const FAMILIES = {
  "Kirsch's hole": {
    parameters: { r: powerOfTen(-4.5, -2.5), ...place },
    file: `geometry: { levelSet: "r - hypot(x - a, y - b)" }
${AROUND}
equation: elasticity
parameters: { young: 70e3, poisson: 0.3, plane: stress }
boundary:
  - { where: x == -1.1, dirichlet: [0, free] }
  - { where: y == -1.1, dirichlet: [free, 0] }
  - { where: x == 1.1, neumann: n }
outputs:
  peak: { value: "stress[0][0]", at: [a, b + r] }`,
    answers: () => ({ peak: 3 }),
    slack: 1e-4,
  },
  'a wire off the centre of a tube': {
    parameters: { r: powerOfTen(-5, -1), ...place },
    file: `geometry: { levelSet: "max(hypot(x, y) - 1, r - hypot(x - a, y - b))" }
${AROUND}
equation: poisson
boundary: [{ where: "hypot(x, y) < 0.9", dirichlet: 1 }, { dirichlet: 0 }]
outputs:
  flux: { force: u, where: "hypot(x, y) > 0.9" }`,
    answers: ({ r, a, b }) => ({ flux: (2 * PI) / acosh((1 + r * r - a * a - b * b) / (2 * r)) }),
  },
  'a well off the centre of an island': {
    parameters: { r: powerOfTen(-4, -1), ...place },
    file: `geometry: { levelSet: "max(hypot(x, y) - 1, r - hypot(x - a, y - b))" }
${AROUND}
equation: darcy
boundary: [{ where: "hypot(x, y) < 0.9", dirichlet: 1 }, { dirichlet: 0 }]
outputs:
  rate: { boundaryIntegral: "dot(u, n)", where: "hypot(x, y) > 0.9" }`,
    answers: ({ r, a, b }) => ({ rate: (2 * PI) / acosh((1 + r * r - a * a - b * b) / (2 * r)) }),
  },
  'a glue line across a turned bar': {
    parameters: { t: powerOfTen(-7, -1), a: place.a, angle: between(0, PI) },
    file: `geometry:
  region: [[{ line: [[-1, 0.3], [-1, 0]], name: cold }, { line: [[-1, 0], [1, 0]] },
    { line: [[1, 0], [1, 0.3]], name: hot }, { line: [[1, 0.3], [-1, 0.3]] }]]
  rotate: angle
equation: poisson
parameters: { along: "[cos(angle), sin(angle)]", conductivity: "if(a < dot([x, y], along) < a + t, t, 2)" }
boundary: [{ where: cold, dirichlet: 0 }, { where: hot, neumann: 1 }]
outputs:
  rise: { boundaryIntegral: u/0.3, where: hot }`,
    answers: ({ t }) => ({ rise: 2 - t / 2 }),
  },
  'a coat that lies within a pipe': {
    parameters: { t: powerOfTen(-5, -1), r: between(0.4, 0.8) },
    file: `geometry: { levelSet: "max(hypot(x, y) - 1, 0.3 - hypot(x, y))" }
${AROUND}
equation: poisson
materials: [{ where: "r < hypot(x, y) < r + t", conductivity: t }, { conductivity: 1 }]
boundary: [{ where: "hypot(x, y) < 0.35", neumann: 1/0.3 }, { dirichlet: 0 }]
outputs:
  rise: { value: u, at: [0.18, 0.24] }
  fluxWithin: { value: "t*norm(grad(u))", at: [0.6*(r + t/2), 0.8*(r + t/2)] }`,
    answers: ({ t, r }) => ({
      rise: log(1 / 0.3) + (1 / t - 1) * Math.log1p(t / r),
      fluxWithin: 1 / (r + t / 2),
    }),
  },
  'a heated spot': {
    parameters: { w: powerOfTen(-6, -2), a: between(0.1, 0.5), b: place.b },
    file: `geometry: { levelSet: x^2 + y^2 - 1 }
${AROUND}
equation: poisson
source: exp(-((x - a)^2 + (y - b)^2)/w^2)/(pi*w^2)
boundary: [{ dirichlet: 0 }]
outputs:
  centre: { value: u, at: [0, 0] }
  peak: { value: u, at: [a, b] }`,
    answers: ({ w, a, b }) => ({
      centre: -log(hypot(a, b)) / (2 * PI),
      peak: (log((1 - a * a - b * b) / w) + 0.5772156649 / 2) / (2 * PI),
    }),
  },
  'a narrow electrode in the middle of a wall': {
    parameters: { w: powerOfTen(-4, -1), a: place.a },
    file: `geometry: { levelSet: abs(y - a) - 0.5 }
mesh: { box: [[0, 2], [-1, 1]] }
equation: poisson
boundary: [{ where: x == 0 and abs(y - a) < w, dirichlet: 1 }, { where: x == 2, dirichlet: 0 }]
outputs:
  flow: { force: u, where: x == 2 }`,
    answers: ({ w }) => ({ flow: 1 / (2 - log(sin(w * PI)) / PI) }),
  },
  "Timoshenko's beam at an angle": {
    parameters: { t: powerOfTen(-3.3, -1.5), angle: between(0, 2 * PI) },
    file: `geometry:
  region: [[{ line: [[0, t/2], [0, -t/2]], name: root }, { line: [[0, -t/2], [1, -t/2]] },
    { line: [[1, -t/2], [1, t/2]], name: end }, { line: [[1, t/2], [0, t/2]] }]]
  rotate: angle
equation: elasticity
parameters: { young: 1, poisson: 0, plane: stress }
boundary: [{ where: root, dirichlet: [0, 0] }, { where: end, neumann: [-sin(angle), cos(angle)] }]
outputs:
  tip: { value: u, at: [cos(angle), sin(angle)] }`,
    answers: ({ t, angle }) => ({
      tip: [-sin(angle), cos(angle)].map((own) => own * (4 / t ** 2 + 2.4)),
    }),
    slack: 1e-5,
  },
};

test.each(Object.keys(FAMILIES))('%s is within 1%, and within twice its estimate', (name) => {
  const { parameters, file, answers, slack = 1e-9 } = FAMILIES[name];
  const property = fc.asyncProperty(fc.record(parameters), async (values) => {
    const { outputs, estimates } = await adapted(
      file,
      Object.entries(values).map(([key, value]) => [`parameters.${key}`, value]),
    );
    for (const [output, answer] of Object.entries(answers(values))) {
      const [found, right] = [outputs[output], answer].map((own) => [own].flat());
      const error = hypot(...right.map((own, k) => own - found[k])) / hypot(...right);
      expect(estimates[output].status, output).toBe('converged');
      expect(error, output).toBeLessThan(0.01);
      expect(error, output).toBeLessThan(2 * estimates[output].relativeError + slack);
    }
  });
  return fc.assert(property, {
    seed: 14,
    numRuns: runs(4),
    endOnFailure: true,
    includeErrorInReport: true,
  });
});
