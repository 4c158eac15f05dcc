// Poisson's equation on a ball, beside deal.II.

import type { Row } from '@cutfem/reports';
import { type BallCase, ballProblem, describeCase } from './ball.js';
import { type BenchOptions, compare } from './compare.js';
import { type Contender, inNode, pathTo, runPeer, solveFile } from './contenders.js';

const dealii: Contender<BallCase> = {
  name: 'deal.II',
  run: ({ dim, degree, cells }) =>
    runPeer('dealii', ['--dim', dim, '--degree', degree, '--n', cells]),
};

const peerForm: Contender<BallCase> = {
  name: "cutfem, peer's form",
  allowance: 1.1,
  run: (ballCase) => inNode(pathTo('./peer-form.js'), JSON.stringify(ballCase)),
};

const commandLine: Contender<BallCase> = {
  name: 'cutfem solve',
  allowance: 1.5,
  run(ballCase) {
    const { box, shape, exact } = ballProblem(ballCase);
    return solveFile({
      geometry: { levelSet: shape },
      mesh: { box, cells: ballCase.cells },
      space: { degree: ballCase.degree },
      equation: 'poisson',
      exact,
    });
  },
};

export function poissonRows({ small, repeats }: BenchOptions): Row[] {
  console.error('Preparing deal.II. The first time, this takes several minutes.');
  dealii.run({ dim: 2, degree: 1, cells: 8 });
  const meshes = [
    { dim: 2, cells: small ? 256 : 1024 },
    { dim: 3, cells: small ? 24 : 64 },
  ];
  return meshes
    .flatMap((mesh) => [1, 2].map((degree) => ({ ...mesh, degree })))
    .flatMap((own) => compare(describeCase(own), own, [dealii, peerForm, commandLine], repeats));
}
