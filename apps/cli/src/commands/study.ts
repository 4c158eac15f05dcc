import { markdownTable, plotSvg, type Row, textTable } from '@cutfem/reports';
import { type StudyResult, selectStudies, studies } from '@cutfem/studies';
import { OutputFolder } from '../files.js';
import { Sweep, type SweepFlags } from '../sweep.js';
import { formatNumbers, type OutputFlags, progress, toJson } from '../terminal.js';
import { runStudies } from '../threads/studies.js';

interface Flags extends OutputFlags, SweepFlags {
  readonly threads?: number;
  readonly list?: boolean;
  readonly quick?: boolean;
}

function checkRows({ checks }: StudyResult): Row[] {
  return checks.map(({ name, expected, measured, passed }) => ({
    check: name,
    expected,
    measured: typeof measured === 'number' ? formatNumbers(measured, 4) : String(measured),
    result: passed ? 'passed' : 'FAILED',
  }));
}

/** A study's heading, rows, checks and deviations, with tables in the given format. */
function describe(result: StudyResult, table: (rows: readonly Row[]) => string): string {
  const deviations = result.deviations.map(
    ({ claim, measured, evidence }) =>
      `Deviation from the paper\n- Claim: ${claim}\n- Measured: ${measured}\n- Evidence: ${evidence}`,
  );
  const parts = [`${result.id}: ${result.title}`, table(result.rows), table(checkRows(result))];
  return `${[...parts, ...deviations].filter(Boolean).join('\n\n')}\n`;
}

function writeStudy(result: StudyResult, folder: OutputFolder): void {
  const pictures = result.plots.map((plot, index) => {
    const name = `plot-${index + 1}.svg`;
    folder.write(`${result.id}/${name}`, plotSvg(plot));
    return `\n![Plot ${index + 1}](${name})\n`;
  });
  folder.write(
    `${result.id}/report.md`,
    `# ${describe(result, markdownTable)}${pictures.join('')}`,
  );
}

export async function run(ids: string[], flags: Flags): Promise<void> {
  const chosen = selectStudies(studies, ids);
  if (flags.list) {
    const list = chosen.map(({ id, title }) => ({ id, title }));
    process.stdout.write(flags.json ? toJson(list) : `${textTable(list)}\n`);
    return;
  }
  const folder = OutputFolder.open(flags);
  const tell = progress(!flags.quick);
  const units = chosen.map((study) => ({
    name: study.id,
    inputs: [flags.quick ? 'quick' : 'full'],
    study,
  }));
  const sweep = new Sweep<(typeof units)[number], StudyResult>(units, flags, folder);
  // In the order of the list, whichever ends first.
  const results: StudyResult[] = [];
  const report = (): void => {
    for (const unit of sweep.units.slice(results.length)) {
      const result = sweep.results.get(unit);
      if (!result) return;
      results.push(result);
      if (!flags.json) console.log(describe(result, textTable));
      if (folder) writeStudy(result, folder);
    }
  };
  report();
  await runStudies(
    sweep.pending.map(({ study }) => study),
    {
      quick: flags.quick,
      threads: flags.threads,
      onProgress({ id, done, total }) {
        if (done < total) tell(`${id}: case ${done + 1} of ${total}`);
      },
      onResult(study, result) {
        sweep.record(units[chosen.indexOf(study)], result);
        report();
      },
    },
  );
  const failed = results.filter(({ passed }) => !passed).map(({ id }) => id);
  const tally = `${results.length - failed.length} of ${results.length} studies passed.\n`;
  process.stdout.write(flags.json ? toJson(results) : tally);
  for (const id of failed) console.error(`FAILED: ${id}`);
  if (failed.length > 0) process.exitCode = 1;
  if (!flags.shard) folder?.write('result.json', toJson(results));
  folder?.announce();
}
