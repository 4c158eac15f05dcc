// cutfem beside itself: a user's form against a built-in one, large problems against small, and start-up.

import type { Row } from '@cutfem/reports';
import { type BallCase, ballProblem, describeCase } from './ball.js';
import { type BenchOptions, compare } from './compare.js';
import { type Contender, pathTo, solveFile, timed } from './contenders.js';

function variableProblem(own: BallCase): object {
  const { exact, ...rest } = ballProblem(own);
  return {
    ...rest,
    exact: { u: exact },
    equation: 'custom',
    fields: { u: { test: 'v' } },
    parameters: { k: '2 + x*y + z/2', g: exact },
    form: {
      interior: 'k*dot(grad(u), grad(v)) + div(k*grad(g))*v',
      boundary: 'k*(-dn(u)*v - dn(v)*(u - g) + 30/h*(u - g)*v)',
      ghostFaces: '0.4*h*jump(dn(u))*jump(dn(v)) + 0.06*h^3*jump(dn(u, 2))*jump(dn(v, 2))',
    },
  };
}

export function customRows({ small, repeats }: BenchOptions): Row[] {
  const own = { dim: 3, degree: 2, cells: small ? 24 : 64 };
  const contenders: Contender<BallCase>[] = [
    { name: 'built in, constant', run: (ball) => solveFile(ballProblem(ball), 2) },
    {
      name: 'custom, variable',
      allowance: 1.1,
      run: (ball) => solveFile(variableProblem(ball), 2),
    },
  ];
  return compare(describeCase(own), own, contenders, repeats).map(({ wins: _, ...row }) => row);
}

/** The cells that give about 10⁵, 10⁶ and 10⁷ unknowns at degree 2. */
const GROWTH_CELLS = { 2: [216, 680, 2160], 3: [32, 72, 160] };

export function growthRows({ small }: BenchOptions): Row[] {
  return ([2, 3] as const).flatMap((dim) =>
    GROWTH_CELLS[dim].slice(0, small ? 1 : 3).map((cells) => {
      const own = { dim, degree: 2, cells };
      console.error(describeCase(own));
      const { dofs, seconds, megabytes, errors } = solveFile(ballProblem(own), 2);
      return {
        case: describeCase(own),
        unknowns: dofs,
        seconds: Number(seconds.toFixed(1)),
        MB: megabytes,
        'µs each': Number(((1e6 * seconds) / dofs).toPrecision(3)),
        'bytes each': Math.round((2 ** 20 * megabytes) / dofs),
        l2: errors.l2,
      };
    }),
  );
}

export function startUpRows({ repeats }: BenchOptions): Row[] {
  const commands = {
    'node alone': ['-p', '1'],
    'cutfem solve heat.yaml': [
      pathTo('../../../dist/cli/main.js'),
      'solve',
      pathTo('../../../examples/heat.yaml'),
      '--cells',
      '8',
      '--no-adapt',
      '--json',
    ],
  };
  return Object.entries(commands).map(([program, args]) => {
    const times = Array.from({ length: repeats }, () => timed(process.execPath, args).seconds);
    return { program, seconds: Number(times.sort((a, b) => a - b)[repeats >> 1].toFixed(2)) };
  });
}
