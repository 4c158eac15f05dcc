// Runs deal.II and cutfem side by side. Only ratios from one run mean anything.

import { cpus } from 'node:os';
import { type Row, textTable } from '@cutfem/reports';
import { Command, InvalidArgumentError, Option } from 'commander';
import { type BallCase, describeCase } from './ball.js';
import { type Contender, commandLine, dealii, type Measurement, peerForm } from './contenders.js';
import { compareCutting } from './cutting.js';

/** How far each contender's errors may exceed the peer's, for its time to count. */
const ERROR_ALLOWANCES: readonly [Contender, number][] = [
  [peerForm, 1.1],
  [commandLine, 1.5],
];

function casesOf(small: boolean): BallCase[] {
  const meshes = [
    { dim: 2, cells: small ? 256 : 1024 },
    { dim: 3, cells: small ? 24 : 64 },
  ];
  return meshes.flatMap((mesh) => [1, 2].map((degree) => ({ ...mesh, degree })));
}

/** Each contender's run of median time. They take turns, so that a change of load hits all alike. */
function medianRuns(contenders: Contender[], ballCase: BallCase, repeats: number): Measurement[] {
  const runs = contenders.map((): Measurement[] => []);
  for (let round = 1; round <= repeats; round++) {
    for (const [k, contender] of contenders.entries()) {
      console.error(`${describeCase(ballCase)}: ${contender.name}, run ${round} of ${repeats}`);
      runs[k].push(contender.run(ballCase));
    }
  }
  return runs.map((own) => own.toSorted((a, b) => a.seconds - b.seconds)[repeats >> 1]);
}

const rounded = (value: number, digits: number): number => Number(value.toFixed(digits));

function compare(ballCase: BallCase, repeats: number): Row[] {
  const contenders = [dealii, ...ERROR_ALLOWANCES.map(([contender]) => contender)];
  const results = medianRuns(contenders, ballCase, repeats);
  const [peer] = results;
  return results.map(({ dofs, seconds, process: whole, megabytes, l2, h1 }, k) => {
    const row = {
      case: describeCase(ballCase),
      program: contenders[k].name,
      unknowns: dofs,
      seconds: rounded(seconds, 2),
      'with start-up': rounded(whole, 2),
      MB: Math.round(megabytes),
      l2: Number(l2.toPrecision(3)),
      h1: Number(h1.toPrecision(3)),
    };
    if (k === 0) return row;
    const errorRatio = Math.max(l2 / peer.l2, h1 / peer.h1);
    const isAccurate = errorRatio <= ERROR_ALLOWANCES[k - 1][1];
    const isFaster = seconds < peer.seconds && whole < peer.process;
    return {
      ...row,
      'speed-up': rounded(peer.seconds / seconds, 2),
      'memory ratio': rounded(megabytes / peer.megabytes, 2),
      'error ratio': rounded(errorRatio, 3),
      wins: isAccurate && isFaster && megabytes <= peer.megabytes,
    };
  });
}

function positiveCount(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a positive whole number.');
}

const flags = new Command('npm run bench --')
  .description('Compare cutfem with deal.II. The first run installs it from Debian (2.2 GB).')
  .addOption(new Option('--only <part>', 'run one part').choices(['poisson', 'cutting']))
  .option('--small', 'use meshes that take seconds')
  .option('--repeats <n>', 'report the median of this many runs', positiveCount, 1)
  .option('--json', 'print the rows as JSON')
  .parse()
  .opts<{ only?: string; small?: boolean; repeats: number; json?: boolean }>();

function poissonRows(): Row[] {
  console.error('Preparing deal.II. The first time, this takes several minutes.');
  dealii.run({ dim: 2, degree: 1, cells: 8 });
  return casesOf(flags.small ?? false).flatMap((own) => compare(own, flags.repeats));
}

try {
  const rows = flags.only === 'cutting' ? [] : poissonRows();
  const meshes = flags.only === 'poisson' ? [] : flags.small ? [16] : [32, 64];
  const cutting = meshes.flatMap((cells) => compareCutting(cells, flags.repeats));
  const machine = `${cpus()[0]?.model}, Node ${process.version}, one thread`;
  const tables = [rows, cutting].filter(({ length }) => length > 0).map((own) => textTable(own));
  console.log(
    flags.json ? JSON.stringify({ machine, rows, cutting }) : [machine, ...tables].join('\n\n'),
  );
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
