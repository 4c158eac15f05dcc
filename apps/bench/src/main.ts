// Runs cutfem and its peers side by side. Only ratios from one run mean anything.

import { cpus } from 'node:os';
import { type Row, textTable } from '@cutfem/reports';
import { Command, InvalidArgumentError, Option } from 'commander';
import { cholmodRows } from './cholmod.js';
import type { BenchOptions } from './compare.js';
import { compareCutting } from './cutting.js';
import { estimateRows } from './estimates.js';
import { playgroundRows } from './playground.js';
import { poissonRows } from './poisson.js';
import { preparedRows } from './prepared.js';
import { customRows, growthRows, startUpRows } from './scaling.js';
import { stlRows } from './stl.js';
import { gyroidRows, stokesRows } from './stokes.js';

const PARTS: Readonly<Record<string, (options: BenchOptions) => Row[]>> = {
  poisson: poissonRows,
  stokes: stokesRows,
  cholmod: cholmodRows,
  custom: customRows,
  prepared: preparedRows,
  estimates: estimateRows,
  growth: growthRows,
  'start-up': startUpRows,
  gyroid: gyroidRows,
  cutting: ({ small, repeats }) =>
    (small ? [16] : [32, 64]).flatMap((cells) => compareCutting(cells, repeats)),
  stl: stlRows,
  playground: playgroundRows,
};

function positiveCount(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a positive whole number.');
}

const flags = new Command('npm run bench --')
  .description(
    'Compare cutfem with deal.II, GetFEM and CHOLMOD. The first run installs them from Debian (over 2 GB).',
  )
  .addOption(new Option('--only <part>', 'run one part').choices(Object.keys(PARTS)))
  .option('--small', 'use meshes that take seconds')
  .option('--repeats <n>', 'report the median of this many runs', positiveCount, 1)
  .option('--json', 'print the rows as JSON')
  .parse()
  .opts<BenchOptions & { only?: string; json?: boolean }>();

try {
  const names = flags.only ? [flags.only] : Object.keys(PARTS);
  const tables = Object.fromEntries(names.map((name) => [name, PARTS[name](flags)]));
  const machine = `${cpus()[0]?.model}, Node ${process.version}`;
  const text = [machine, ...Object.values(tables).map((rows) => textTable(rows))].join('\n\n');
  console.log(flags.json ? JSON.stringify({ machine, ...tables }) : text);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
