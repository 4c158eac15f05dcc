// Poisson's equation on a ball, beside deal.II.

import type { Row } from '@cutfem/reports';
import { type BallCase, ballProblem, describeCase } from './ball.js';
import { type BenchOptions, compare } from './compare.js';
import { type Contender, commandLines, runPeer } from './contenders.js';

const dealii: Contender<BallCase> = {
  name: 'deal.II',
  run: ({ dim, degree, cells }) =>
    runPeer('dealii', ['--dim', dim, '--degree', degree, '--n', cells]),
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
    .flatMap((own) =>
      compare(describeCase(own), own, [dealii, ...commandLines(ballProblem, 1.1)], repeats),
    );
}
