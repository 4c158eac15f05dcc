import { studiesReport, studyText, tally, textTable } from '@cutfem/reports';
import { type StudyResult, selectStudies, studies } from '@cutfem/studies';
import { type OutputFlags, Results } from '../results.js';
import { Sweep, type SweepFlags } from '../sweep.js';
import { progress, toJson } from '../terminal.js';
import { runStudies } from '../threads/studies.js';

interface Flags extends OutputFlags, SweepFlags {
  readonly threads?: number;
  readonly list?: boolean;
  readonly quick?: boolean;
}

export async function run(ids: string[], flags: Flags): Promise<void> {
  const chosen = selectStudies(studies, ids);
  if (flags.list) {
    const list = chosen.map(({ id, title }) => ({ id, title }));
    process.stdout.write(flags.json ? toJson(list) : `${textTable(list)}\n`);
    return;
  }
  const results = new Results('study', ids, flags);
  const tell = progress(!flags.quick);
  const units = chosen.map((study) => ({
    name: study.id,
    inputs: [flags.quick ? 'quick' : 'full'],
    study,
  }));
  const sweep = new Sweep<(typeof units)[number], StudyResult>(units, flags, results.folder);
  // In the order of the list, whichever ends first.
  const done: StudyResult[] = [];
  const report = (): void => {
    for (const unit of sweep.units.slice(done.length)) {
      const result = sweep.results.get(unit);
      if (!result) return;
      done.push(result);
      if (!flags.json) console.log(studyText(result));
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
  // Shards share a folder, and the run that merges them writes its files.
  if (flags.shard) results.print(done, tally(done, 'studies'));
  else results.publish(done, tally(done, 'studies'));
  for (const { id } of done.filter(({ passed }) => !passed)) {
    console.error(`FAILED: ${id}`);
    process.exitCode = 1;
  }
  if (!flags.shard) await results.writeReport(studiesReport(done));
  results.announce();
}
