// The direct solver beside CHOLMOD, on matrices that deal.II exports.

import { join } from 'node:path';
import type { Row } from '@cutfem/reports';
import { describeCase } from './ball.js';
import { type BenchOptions, compare } from './compare.js';
import { type Contender, inTemporaryFolder, runPeer, solveOn } from './contenders.js';

const CONTENDERS: readonly Contender<string>[] = [
  { name: 'CHOLMOD', run: (file) => runPeer('cholmod', [file]) },
  { name: 'cutfem, 2 threads', run: (file) => solveOn(2, file, '--solver', 'direct') },
];

export function cholmodRows({ small, repeats }: BenchOptions): Row[] {
  const cases = [
    { dim: 2, degree: 2, cells: small ? 64 : 256 },
    { dim: 3, degree: 1, cells: small ? 24 : 64 },
  ];
  return cases.flatMap((own) =>
    inTemporaryFolder((folder) => {
      const file = join(folder, 'matrix.mtx');
      runPeer('dealii', [
        '--dim',
        own.dim,
        '--degree',
        own.degree,
        '--n',
        own.cells,
        '--export',
        file,
      ]);
      return compare(describeCase(own), file, CONTENDERS, repeats);
    }),
  );
}
