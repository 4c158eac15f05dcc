// Stokes flow: beside GetFEM in 2D, and through a gyroid in 3D.

import type { Row } from '@cutfem/reports';
import { type BenchOptions, compare } from './compare.js';
import { type Contender, commandLines, inNode, pathTo, runPeer, timed } from './contenders.js';
import { FLOW, HOLE, SQUARE } from './holed-square.js';

const getfem: Contender<number> = {
  name: 'GetFEM',
  run: (cells) => runPeer('getfem', ['--n', cells]),
};

const peerForm: Contender<number> = {
  name: "cutfem, peer's form",
  allowance: 1.1,
  run: (cells) => inNode(1, pathTo('./peer-flow.js'), String(cells)),
};

const flowProblem = (cells: number): object => ({
  geometry: { levelSet: HOLE },
  mesh: { box: SQUARE, cells },
  equation: 'stokes',
  exact: FLOW,
});

export function stokesRows({ small, repeats }: BenchOptions): Row[] {
  console.error('Preparing GetFEM.');
  getfem.run(8);
  const cells = small ? 40 : 160;
  return compare(
    `Stokes, n = ${cells}`,
    cells,
    [getfem, peerForm, ...commandLines(flowProblem, 1.1)],
    repeats,
  );
}

export function gyroidRows({ small }: BenchOptions): Row[] {
  const file = pathTo('../../../examples/gyroid.yaml');
  return (small ? [6, 12] : [10, 20, 40]).map((cells) => {
    console.error(`A gyroid on ${cells}³ cells`);
    const command = [
      pathTo('../../cli/dist/main.js'),
      'solve',
      file,
      '--cells',
      `${cells}`,
      '--json',
    ];
    const { output, seconds } = timed(process.execPath, command);
    return {
      cells,
      unknowns: output.dofs,
      iterations: output.solver.iterations,
      seconds: Number(seconds.toFixed(1)),
      MB: output.peakMemoryMb,
      permeability: Number(output.outputs.permeability.toPrecision(6)),
    };
  });
}
