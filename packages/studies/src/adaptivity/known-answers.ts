// Problem files whose outputs are known from closed forms, series or published benchmarks. Each is
// solved as a user would, so a grid is given only where the file needs a box.

import { OPERATIONS } from '@cutfem/expressions';

export interface KnownProblem {
  readonly file: string;
  /** By output: its value, or `Infinity` if it is singular. */
  readonly answers: Readonly<Record<string, number | readonly number[]>>;
  /** Whether only the full size of the study solves it. */
  readonly isCostly?: boolean;
}

const { PI, log, sqrt, exp, sin, cos, cosh, tanh } = Math;
const { besselI } = OPERATIONS;

/** A sum over the odd numbers, of terms that fall at least as their inverse square. */
function oddSum(term: (n: number) => number): number {
  let total = 0;
  for (let n = 400_001; n > 0; n -= 2) total += term(n);
  return total;
}

const SQUARE = 'mesh: { box: [[0, 1], [0, 1]] }';
const AROUND = 'mesh: { box: [[-1.13, 1.2], [-1.17, 1.2]] }';
const AROUND_3D = 'mesh: { box: [[-1.13, 1.2], [-1.17, 1.2], [-1.1, 1.15]] }';
const L_SHAPE = `geometry: { levelSet: "max(abs(x) - 1, abs(y) - 1, min(x, -y))" }\n${AROUND}`;

/** Lamé's tube with the radii 1 and 2, under a pressure of 1 within, in plane strain. */
function tube(nu: number): KnownProblem {
  return {
    file: `geometry: { levelSet: "max(hypot(x, y) - 2, 1 - hypot(x, y))" }
mesh: { box: [[0, 2.1], [0, 2.1]] }
equation: elasticity
parameters: { young: 1, poisson: ${nu}, plane: strain }
boundary:
  - { where: x == 0, dirichlet: [0, free] }
  - { where: y == 0, dirichlet: [free, 0] }
  - { where: "hypot(x, y) < 1.5", neumann: -n }
outputs:
  bore: { value: "u[0]", at: [1, 0] }
  hoop: { value: "stress[1][1]", at: [1, 0] }
  outside: { value: "trace(stress)", at: [1.2, 1.6] }`,
    answers: { bore: ((1 + nu) * (5 - 2 * nu)) / 3, hoop: 5 / 3, outside: 2 / 3 },
  };
}

const LAGGING = log(0.31 / 0.3) / 40 + log(0.99 / 0.31) / 0.05 + log(1 / 0.99) / 200 + 1 / 2;

const HEAT: Record<string, KnownProblem> = {
  'fin on a disc': {
    file: `geometry: { levelSet: x^2 + y^2 - 1 }
${AROUND}
equation: poisson
parameters: { reaction: 100 }
boundary: [{ dirichlet: 1 }]
outputs:
  centre: { value: u, at: [0, 0] }
  total: { integral: u }
  slope: { value: "grad(u)[0]", at: [0.9, 0] }
  wall: { value: "grad(u)", at: [0.6, 0.8] }`,
    answers: {
      centre: 1 / besselI(0, 10),
      total: (2 * PI * besselI(1, 10)) / (10 * besselI(0, 10)),
      slope: (10 * besselI(1, 9)) / besselI(0, 10),
      wall: [0.6, 0.8].map((n) => (10 * n * besselI(1, 10)) / besselI(0, 10)),
    },
  },
  'torsion of a square': {
    file: `geometry: { levelSet: "max(abs(0.8*x + 0.6*y), abs(0.8*y - 0.6*x)) - 0.5" }
${AROUND}
equation: poisson
source: 1
boundary: [{ dirichlet: 0 }]
outputs:
  stiffness: { integral: u }
  centre: { value: u, at: [0, 0] }
  shear: { value: norm(grad(u)), at: [0.4, 0.3] }`,
    answers: {
      stiffness: 1 / 12 - (16 / PI ** 5) * oddSum((n) => tanh((n * PI) / 2) / n ** 5),
      centre:
        1 / 8 - (4 / PI ** 3) * oddSum((n) => sin((n * PI) / 2) / (n ** 3 * cosh((n * PI) / 2))),
      shear: 1 / 2 - (4 / PI ** 2) * oddSum((n) => 1 / (n ** 2 * cosh((n * PI) / 2))),
    },
  },
  'corner of an L': {
    file: `${L_SHAPE}
equation: poisson
boundary: [{ dirichlet: "hypot(x, y)^(2/3)*cos(2/3*atan2(-x - y, y - x))" }]
outputs:
  near: { value: u, at: [-0.01, 0.01] }
  slope: { value: norm(grad(u)), at: [-0.02, 0.02] }
  flux: { force: u, where: y == 0 }
  corner: { value: norm(grad(u)), at: [0, 0] }`,
    answers: {
      near: 2e-4 ** (1 / 3),
      slope: (2 / 3) * 8e-4 ** (-1 / 6),
      flux: 1,
      corner: Infinity,
    },
  },
  'end of an electrode': {
    file: `mesh: { box: [[-1, 1.03], [0, 1]] }
equation: poisson
boundary:
  - { where: y == 0 and x > 0, neumann: 0 }
  - { dirichlet: "sqrt(hypot(x, y))*cos(atan2(y, x)/2)" }
outputs:
  near: { value: u, at: [0.1, 0] }
  mean: { boundaryIntegral: u, where: y == 0 and x > 0 }
  edge: { value: norm(grad(u)), at: [0, 0] }`,
    answers: { near: sqrt(0.1), mean: (2 / 3) * 1.03 ** 1.5, edge: Infinity },
  },
  'NAFEMS T4': {
    file: `mesh: { box: [[0, 0.6], [0, 1]] }
equation: poisson
parameters: { conductivity: 52 }
boundary:
  - { where: y == 0, dirichlet: 100 }
  - { where: x == 0, neumann: 0 }
  - { robin: { coefficient: 750 } }
outputs:
  temperature: { value: u, at: [0.6, 0.2] }`,
    answers: { temperature: 18.253757 },
  },
  'narrow source': {
    file: `geometry: { levelSet: x^2 + y^2 - 1 }
${AROUND}
equation: poisson
source: exp(-((x - 0.3)^2 + (y - 0.4)^2)/0.002^2)/(pi*0.002^2)
boundary: [{ dirichlet: 0 }]
outputs:
  centre: { value: u, at: [0, 0] }
  peak: { value: u, at: [0.3, 0.4] }
  near: { value: u, at: [0.312, 0.416] }`,
    // Green's function of the disc. Euler's constant comes from the Gaussian's mean of the logarithm.
    answers: {
      centre: log(2) / (2 * PI),
      peak: (log(0.75 / 0.002) + 0.5772156649 / 2) / (2 * PI),
      near: log((1 - 0.5 * 0.52) / 0.02) / (2 * PI),
    },
  },
  'small well': {
    file: `geometry: { levelSet: "max(hypot(x, y) - 1, 1e-4 - hypot(x, y))" }
${AROUND}
equation: poisson
boundary: [{ where: "hypot(x, y) < 0.5", dirichlet: 1 }, { dirichlet: 0 }]
outputs:
  flux: { force: u, where: "hypot(x, y) > 0.5" }
  near: { value: u, at: [0.01, 0] }`,
    answers: { flux: (2 * PI) / log(1e4), near: 0.5 },
  },
  'boundary layer': {
    file: `${SQUARE}
equation: poisson
parameters: { reaction: 1e5 }
boundary: [{ where: x == 0, dirichlet: 1 }]
outputs:
  flux: { force: u, where: x == 0 }
  within: { value: u, at: [0.005, 0.37] }`,
    answers: { flux: -sqrt(1e5), within: exp(-0.005 * sqrt(1e5)) },
  },
  'round inclusion': {
    file: `${AROUND}
equation: poisson
parameters: { conductivity: "if(hypot(x, y) < 0.02, 9, 1)" }
boundary: [{ dirichlet: "x*(1 - 0.8*0.02^2/(x^2 + y^2))" }]
outputs:
  inside: { value: "grad(u)[0]", at: [0.005, 0.003] }
  outside: { value: "grad(u)[0]", at: [0.04, 0] }`,
    answers: { inside: 0.2, outside: 1.2 },
  },
  // In series, the resistances add.
  'wall with a glue line': {
    file: `geometry: { levelSet: "abs(0.6*y - 0.8*x) - 0.3" }
mesh: { box: [[-1.1, 1.2], [-1.17, 1.2]] }
equation: poisson
parameters: { s: 0.6*x + 0.8*y }
materials:
  - { where: s < 0.1, conductivity: 50 }
  - { where: s < 0.1002, conductivity: 0.002 }
  - { conductivity: 1 }
boundary:
  - { where: abs(0.6*y - 0.8*x) > 0.2999999, neumann: 0 }
  - { dirichlet: "if(s < 0.1, sin(s - 0.1)/50, 0.1 + sin(s - 0.1002))" }
source: if(s < 0.1, sin(s - 0.1), if(s < 0.1002, 0, sin(s - 0.1002)))
outputs:
  glue: { value: u, at: [0.06003, 0.08004] }
  slope: { value: norm(grad(u)), at: [0.42, 0.56] }`,
    answers: { glue: 0.025, slope: cos(0.5998) },
  },
  // The flux is the same all round, and a ring's resistance is the logarithm of its radii's ratio over 2πk.
  'lagged pipe': {
    file: `geometry: { levelSet: "max(hypot(x, y) - 1, 0.3 - hypot(x, y))" }
${AROUND}
equation: poisson
parameters: { conductivity: "if(hypot(x, y) < 0.31, 40, if(hypot(x, y) < 0.99, 0.05, 200))" }
boundary: [{ where: "hypot(x, y) < 0.5", dirichlet: 1 }, { robin: { coefficient: 2 } }]
outputs:
  loss: { boundaryIntegral: 2*u, where: "hypot(x, y) > 0.5" }
  lagging: { value: "-grad(u)[0]", at: [0.33, 0] }`,
    answers: { loss: (2 * PI) / LAGGING, lagging: 1 / (0.05 * 0.33 * LAGGING) },
  },
  // Fourier's series of a square with one hot side, whose data jump at two corners.
  'hot side of a square': {
    file: `${SQUARE}
equation: poisson
boundary: [{ where: y == 0, dirichlet: 1 }, { dirichlet: 0 }]
outputs:
  near: { value: u, at: [0.02, 0.01] }
  opposite: { boundaryIntegral: -dn(u), where: y == 1 }`,
    answers: {
      near:
        (4 / PI) *
        oddSum(
          (n) =>
            (sin(0.02 * n * PI) * (exp(-0.01 * n * PI) - exp(-1.99 * n * PI))) /
            (n * (1 - exp(-2 * n * PI))),
        ),
      opposite: (8 / PI) * oddSum((n) => 1 / (n * Math.sinh(n * PI))),
    },
  },
  'insulating crack': {
    file: `${AROUND}
equation: poisson
cracks: [{ path: [[-0.3, 0], [0.3, 0]] }]
parameters: { a: "hypot(x - 0.3, y)*hypot(x + 0.3, y)" }
boundary: [{ dirichlet: "sign(y)*sqrt(max(0, a - x^2 + y^2 + 0.09)/2)" }]
outputs:
  jump: { crackIntegral: abs(jump(u)) }
  above: { value: u, at: [0, 0.4] }`,
    answers: { jump: PI * 0.09, above: 0.5 },
  },
  'narrow slit': {
    file: `geometry: { levelSet: "1 - hypot(x/0.3, y/0.001)" }
${AROUND}
equation: poisson
parameters: { c: 0.3^2 - 0.001^2, a: "hypot(x - sqrt(c), y)*hypot(x + sqrt(c), y)", root: "sign(y)*sqrt(max(0, a - x^2 + y^2 + c)/2)" }
boundary: [{ where: "hypot(x, y) > 0.9", dirichlet: (0.3*root - 0.001*y)/0.299 }]
outputs:
  face: { value: u, at: [0, 0.001] }`,
    answers: { face: 0.301 },
  },
  'ball with a reaction': {
    file: `geometry: { levelSet: x^2 + y^2 + z^2 - 1 }
${AROUND_3D}
equation: poisson
parameters: { reaction: 25 }
boundary: [{ dirichlet: 1 }]
outputs:
  centre: { value: u, at: [0, 0, 0] }
  flux: { force: u }
  slope: { value: "grad(u)[0]", at: [1, 0, 0] }`,
    answers: {
      centre: 5 / Math.sinh(5),
      flux: -4 * PI * (5 / tanh(5) - 1),
      slope: 5 / tanh(5) - 1,
    },
  },
  'small sphere': {
    isCostly: true,
    file: `geometry: { levelSet: "0.01 - hypot(x, y, z)" }
${AROUND_3D}
equation: poisson
boundary: [{ dirichlet: "0.01/hypot(x, y, z)" }]
outputs:
  capacity: { force: u, where: "hypot(x, y, z) > 0.5" }
  near: { value: u, at: [0.1, 0, 0] }`,
    answers: { capacity: 0.04 * PI, near: 0.1 },
  },
};

const SOLIDS: Record<string, KnownProblem> = {
  'steel tube': tube(0.3),
  'rubber tube': tube(0.499),
  'small hole': {
    file: `geometry: { levelSet: "1e-4 - hypot(x, y)" }
${AROUND}
equation: elasticity
parameters: { young: 70e3, poisson: 0.3, plane: stress }
boundary:
  - { where: x == -1.13, dirichlet: [0, free] }
  - { where: y == -1.17, dirichlet: [free, 0] }
  - { where: x == 1.2, neumann: n }
outputs:
  peak: { value: "stress[0][0]", at: [0, 1e-4] }
  side: { value: "stress[1][1]", at: [1e-4, 0] }
  beside: { value: "stress[0][0]", at: [0, 2e-4] }`,
    answers: { peak: 3, side: -1, beside: 1 + 1 / 8 + 3 / 32 },
  },
  // Timoshenko and Goodier's cantilever, held by its own displacement.
  cantilever: {
    file: `geometry: { region: [{ polygon: [[0, -0.5], [10, -0.5], [10, 0.5], [0, 0.5]] }] }
equation: elasticity
parameters: { young: 1, poisson: 0.25, plane: stress }
boundary:
  - { where: x == 0, dirichlet: ["-4.5*y*(y^2 - 0.25)", 15*y^2] }
  - { where: x == 10, neumann: [0, 1.5 - 6*y^2] }
outputs:
  tip: { value: "u[1]", at: [10, 0] }
  bending: { value: "stress[0][0]", at: [3.3, -0.5] }
  shear: { value: "stress[0][1]", at: [5, 0.1] }`,
    answers: { tip: 4000 + 5.25 * 5, bending: 6 * 6.7, shear: 1.44 },
  },
  // The pressure of Kolosov and Inglis's ellipse is uniform, and the hoop stress at its tip is 2a/b − 1.
  'elliptic hole': {
    file: `geometry: { levelSet: "1 - hypot(x/0.001, y/0.0002)" }
${AROUND}
equation: elasticity
parameters: { young: 1, poisson: 0.3, plane: strain }
boundary: [{ where: "hypot(x, y) < 0.5", neumann: -n }, { dirichlet: [0, 0] }]
outputs:
  tip: { value: "stress[1][1]", at: [0.001, 0] }
  opening: { boundaryIntegral: "-dot(u, n)", where: "hypot(x, y) < 0.5" }`,
    answers: { tip: 9, opening: 2 * PI * 1.3 * (0.7 * (1e-6 + 4e-8) - 0.4 * 2e-7) },
  },
  'clamped corner': {
    file: `${SQUARE}
equation: elasticity
parameters: { young: 1, poisson: 0.3, plane: strain }
boundary: [{ where: x == 0, dirichlet: [0, 0] }, { where: x == 1, neumann: [1, 0] }]
outputs:
  corner: { value: vonMises, at: [0, 0] }
  mean: { integral: "stress[0][0]" }`,
    answers: { corner: Infinity, mean: 1 },
  },
  'hollow sphere': {
    isCostly: true,
    file: `geometry: { levelSet: "max(hypot(x, y, z) - 2, 1 - hypot(x, y, z))" }
mesh: { box: [[0, 2.1], [0, 2.1], [0, 2.1]] }
equation: elasticity
parameters: { young: 1, poisson: 0.3 }
boundary:
  - { where: x == 0, dirichlet: [0, free, free] }
  - { where: y == 0, dirichlet: [free, 0, free] }
  - { where: z == 0, dirichlet: [free, free, 0] }
  - { where: "hypot(x, y, z) < 1.5", neumann: -n }
outputs:
  bore: { value: norm(u), at: [0.48, 0.6, 0.64] }
  mises: { value: vonMises, at: [0.48, 0.6, 0.64] }`,
    answers: { bore: (0.4 + 1.3 * 4) / 7, mises: 12 / 7 },
  },
};

const FLOWS: Record<string, KnownProblem> = {
  'turning rod': {
    file: `geometry: { levelSet: "max(hypot(x, y) - 1, 0.05 - hypot(x, y))" }
${AROUND}
equation: stokes
boundary: [{ where: "hypot(x, y) < 0.5", dirichlet: [-y, x] }, { dirichlet: [0, 0] }]
outputs:
  torque: { force: u, where: "hypot(x, y) < 0.5", along: [-y, x] }
  swirl: { value: "u[1]", at: [0.2, 0] }
  shear: { value: "stress[0][1]", at: [0.1, 0] }`,
    answers: { torque: (-4 * PI) / 399, swirl: 4.8 / 399, shear: -200 / 399 },
  },
  // Stokes' stream function between two circles, of which the inner one moves along x.
  'moving rod': {
    file: `geometry: { levelSet: "max(hypot(x, y) - 1, 0.01 - hypot(x, y))" }
${AROUND}
equation: stokes
boundary: [{ where: "hypot(x, y) < 0.5", dirichlet: [1, 0] }, { dirichlet: [0, 0] }]
outputs:
  drag: { force: u, where: "hypot(x, y) < 0.5" }
  lift: { force: u, where: "hypot(x, y) < 0.5", along: [0, 1] }`,
    answers: { drag: [(-4 * PI) / (log(100) - 0.9999 / 1.0001), 0], lift: 0 },
  },
  'Darcy well': {
    file: `geometry: { levelSet: "max(hypot(x, y) - 1, 0.002 - hypot(x, y))" }
${AROUND}
equation: darcy
boundary: [{ where: "hypot(x, y) < 0.5", dirichlet: 1 }, { dirichlet: 0 }]
outputs:
  rate: { boundaryIntegral: "dot(u, n)", where: "hypot(x, y) > 0.5" }
  head: { value: p, at: [0.1, 0] }
  speed: { value: norm(u), at: [0.03, 0.04] }`,
    answers: { rate: (2 * PI) / log(500), head: log(10) / log(500), speed: 20 / log(500) },
  },
  // A conformal map gives the resistance of the constriction, to e^(−8π).
  'Darcy inlet': {
    file: `mesh: { box: [[0, 2], [0, 1]] }
equation: darcy
boundary: [{ where: x == 0 and abs(y - 0.5) < 0.013, dirichlet: 1 }, { where: x == 2, dirichlet: 0 }]
outputs:
  flow: { boundaryIntegral: "dot(u, n)", where: x == 2 }`,
    answers: { flow: 1 / (2 - log(sin(0.013 * PI)) / PI) },
  },
  'outflow layer': {
    file: `${SQUARE}
equation: convection-diffusion
parameters: { conductivity: 0.005, velocity: [1, 0] }
boundary: [{ where: x == 0, dirichlet: 0 }, { where: x == 1, dirichlet: 1 }]
outputs:
  total: { integral: u }
  within: { value: u, at: [0.99, 0.41] }`,
    answers: { total: 0.005, within: exp(-2) },
  },
};

const NITSCHE = `  boundary: -k*dn(u)*v - k*dn(v)*(u - g) + 60*k/h*(u - g)*v`;

const OWN_FORMS: Record<string, KnownProblem> = {
  // Liouville's solution of Bratu's equation: u = 2 ln((1 + b)/(1 + b r²)), with λ = 8b/(1 + b)².
  "Bratu's equation": {
    file: `geometry: { levelSet: x^2 + y^2 - 1 }
${AROUND}
equation: custom
fields: { u: { test: v, degree: 1, ghostPenalty: true } }
parameters: { k: 1, g: 0 }
form:
  interior: dot(grad(u), grad(v)) - 16/9*exp(u)*v
${NITSCHE}
outputs:
  centre: { value: u, at: [0, 0] }
  heat: { integral: exp(u) }
  slope: { value: "grad(u)[0]", at: [0.5, 0] }`,
    answers: { centre: 2 * log(1.5), heat: 1.5 * PI, slope: -8 / 9 },
  },
  'layers in a form': {
    file: `${SQUARE}
equation: custom
fields: { u: { test: v, degree: 2 } }
parameters: { k: "if(0.41 < x < 0.413, 0.01, 1)", g: x }
form:
  interior: k*dot(grad(u), grad(v))
  boundary: [{ where: x == 0 or x == 1, form: "${NITSCHE.slice(12)}" }]
outputs:
  before: { value: u, at: [0.3, 0.5] }`,
    answers: { before: 0.3 / 1.297 },
  },
  waves: {
    file: `${SQUARE}
equation: poisson
parameters: { reaction: -900 }
boundary: [{ where: x == 0, dirichlet: 1 }]
outputs:
  end: { value: u, at: [1, 0.3] }
  total: { integral: u }`,
    answers: { end: 1 / cos(30), total: Math.tan(30) / 30 },
  },
};

export const KNOWN_PROBLEMS: Readonly<Record<string, KnownProblem>> = {
  ...HEAT,
  ...SOLIDS,
  ...FLOWS,
  ...OWN_FORMS,
};
