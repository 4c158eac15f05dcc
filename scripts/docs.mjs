// Runs the studies at full size, on all cores, and writes their results and the pictures into the manual.
// Arguments name the groups of studies, "pictures" or "equations"; by default, all. --resume goes on after a stop.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { OutputFolder } from '../apps/cli/dist/output-folder.js';
import { Sweep } from '../apps/cli/dist/sweep.js';
import { runStudies } from '../apps/cli/dist/threads/studies.js';
import { studies } from '../packages/studies/dist/index.js';
import { writeEquationTable } from './lib/equation-table.mjs';
import { groupOf, writeMethodPages, writeStatus } from './lib/study-pages.mjs';
import { root, writeAtomically } from './lib/workspace.mjs';

const SCRATCH = join(root, 'out/docs');

/** Each is a file that one command writes. */
const PICTURES = {
  'angle-bracket-parts.png': ['parts.png', 'inspect', 'examples/angle-bracket.step'],
  'angle-bracket-stress.png': ['vonMises.png', 'solve', 'examples/angle-bracket.yaml'],
  'rocker-stress.png': ['vonMises.png', 'solve', 'examples/rocker.yaml'],
};

const run = (...args) =>
  execFileSync(process.execPath, args, { cwd: root, stdio: ['ignore', 'ignore', 'inherit'] });

function drawPictures() {
  for (const [name, [file, ...command]] of Object.entries(PICTURES)) {
    const out = join(SCRATCH, 'pictures', name);
    run(join(root, 'apps/cli/dist/main.js'), ...command, '--out', out);
    writeAtomically(join(root, 'docs/pictures', name), readFileSync(join(out, file)));
  }
}

/** They are saved as `cutfem study --out` saves them, so shards of that command can do the work. */
async function resultsOf(chosen, resume) {
  const units = chosen.map((study) => ({ name: study.id, inputs: ['full'], study }));
  const sweep = new Sweep(units, { resume }, new OutputFolder(SCRATCH));
  await runStudies(
    sweep.pending.map(({ study }) => study),
    {
      onProgress() {},
      onResult(study, result) {
        sweep.record(units[chosen.indexOf(study)], result);
        console.error(
          `${result.passed ? 'passed' : 'FAILED'} ${result.id} (${Math.round(result.seconds)} s)`,
        );
      },
    },
  );
  return units.map((unit) => sweep.results.get(unit));
}

const groups = [...new Set(studies.map(groupOf))];
const parts = [...groups, 'pictures', 'equations'];
const args = process.argv.slice(2);
const named = args.filter((arg) => arg !== '--resume');
if (named.some((name) => !parts.includes(name))) {
  console.error(`Usage: npm run docs -- [--resume] [${parts.join('] [')}]`);
  process.exit(2);
}
const chosen = named.length > 0 ? named : parts;

const results = await resultsOf(
  studies.filter((study) => chosen.includes(groupOf(study))),
  args.includes('--resume'),
);
writeEquationTable();
writeMethodPages(results);
writeStatus(groups, results);
if (chosen.includes('pictures')) drawPictures();
run(join(root, 'node_modules/@biomejs/biome/bin/biome'), 'format', '--write', 'docs');
for (const { id } of results.filter(({ passed }) => !passed)) {
  console.error(`FAILED: ${id}`);
  process.exitCode = 1;
}
