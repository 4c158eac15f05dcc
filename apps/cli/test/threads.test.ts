import { expect, test } from 'vitest';
import { sweep } from '../../../test/sweep.js';
import { DISC, workplace } from './run';

const BALL = `geometry: { levelSet: "hypot(x, y, z) - 1" }
mesh: { box: [[-1.6, 1.6], [-1.6, 1.6], [-1.6, 1.6]], cells: 20 }
equation: poisson
exact: sin(2*x)*cos(3*y)*exp(z/2)
`;

const NONLINEAR = `geometry: { levelSet: x^2 + y^2 - 1 }
mesh: { box: [[-3, 3], [-3, 3]], cells: 280 }
equation: custom
fields: { u: { test: v, degree: 2 } }
parameters: { f: 1 }
form:
  interior: dot(grad(u), grad(v)) + u^3*v - f*v
  boundary: -dn(u)*v - dn(v)*u + 30/h*u*v
  ghostFaces: 0.1*h*jump(dn(u))*jump(dn(v)) + 0.01*h^3*jump(dn(u, 2))*jump(dn(v, 2))
outputs: { heat: { integral: u } }
`;

// Its pressures are delayed pivots, in subtrees that the threads factorise apart.
const FLOW = `geometry: { levelSet: "abs(y - 0.1*sin(3*x)) - 0.2" }
mesh: { box: [[0, 2], [-5, 5]], cells: [130, 600] }
equation: stokes
exact: { u: [sin(x)*cos(y), -cos(x)*sin(y)], p: x*y + x }
`;

const files = { 'flow.yaml': FLOW, 'ball.yaml': BALL, 'cubic.yaml': NONLINEAR, 'disc.yaml': DISC };
const numbersOf = ({ volume, boundary, errors, outputs }) => [
  volume,
  boundary,
  errors?.u.h1 ?? outputs.heat,
];

test.each(sweep(['ball.yaml', 'cubic.yaml', 'flow.yaml'], (file) => file !== 'cubic.yaml'))(
  'three threads give the answer of one on %s',
  (file) => {
    const { cutfem } = workplace(files);
    const [one, three] = [1, 3].map((threads) =>
      JSON.parse(cutfem('solve', file, '--threads', threads, '--json').stdout),
    );
    expect([one.threads, three.threads]).toEqual([1, 3]);
    // Newton's last linear solve has only rounding on its right, so its steps are compared instead.
    const stepsOf = ({ solver }) => solver.newtonResiduals ?? [solver.iterations];
    expect(stepsOf(three)).toEqual(stepsOf(one).map((own) => expect.closeTo(own, 13)));
    expect(numbersOf(three)).toEqual(numbersOf(one).map((own) => expect.closeTo(own, 12)));
  },
);

test('a small problem starts no thread', () => {
  expect(
    JSON.parse(workplace(files).cutfem('solve', 'disc.yaml', '--threads', 8, '--json').stdout)
      .threads,
  ).toBe(1);
});

test('bad data are reported whichever thread meets them', () => {
  const { status, stderr } = workplace(files).cutfem(
    'solve',
    'cubic.yaml',
    '--threads',
    3,
    '--set',
    'parameters.f=sqrt(0.6 - y)',
  );
  expect([status, stderr]).toEqual([2, expect.stringMatching(/parameters.f: The value is NaN/)]);
});
