// Runs studies side by side, each on a thread of its own.

import { availableParallelism, freemem } from 'node:os';
import { Worker } from 'node:worker_threads';
import { runStudy, type Study, type StudyProgress, type StudyResult } from '@cutfem/studies';

/** The largest studies at full size take about this much. */
const BYTES_PER_STUDY = 3e9;

interface StudyRun {
  readonly quick?: boolean;
  readonly threads?: number;
  onProgress(progress: StudyProgress): void;
  onResult(study: Study, result: StudyResult): void;
}

export type StudyMessage = { progress: StudyProgress } | { result: StudyResult };

function resultOn(
  worker: Worker,
  { id }: Study,
  { quick, onProgress }: StudyRun,
): Promise<StudyResult> {
  return new Promise<StudyResult>((resolve, reject) => {
    worker.on('message', (message: StudyMessage) =>
      'result' in message ? resolve(message.result) : onProgress(message.progress),
    );
    worker.on('error', (cause: Error) =>
      reject(new Error(`The thread of ${id} stopped: ${cause.message}`)),
    );
    worker.postMessage({ id, quick });
  }).finally(() => worker.removeAllListeners('message').removeAllListeners('error'));
}

export async function runStudies(studies: readonly Study[], run: StudyRun): Promise<void> {
  const affordable = run.quick ? Infinity : Math.floor(freemem() / BYTES_PER_STUDY);
  const size = Math.min(
    studies.length,
    run.threads ?? Math.min(availableParallelism(), affordable),
  );
  if (size < 2) {
    const { quick, onProgress } = run;
    for (const study of studies) run.onResult(study, await runStudy(study, { quick, onProgress }));
    return;
  }
  const queue = [...studies];
  const workers = Array.from(
    { length: size },
    () => new Worker(new URL('./study-worker.js', import.meta.url)),
  );
  const drain = async (worker: Worker): Promise<void> => {
    for (let study = queue.shift(); study; study = queue.shift())
      run.onResult(study, await resultOn(worker, study, run));
  };
  try {
    await Promise.all(workers.map(drain));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
