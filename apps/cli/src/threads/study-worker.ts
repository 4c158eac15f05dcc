import { parentPort } from 'node:worker_threads';
import { runStudy, type Study, studies } from '@cutfem/studies';
import type { StudyMessage } from './studies.js';

const post = (message: StudyMessage): void => parentPort?.postMessage(message);

parentPort?.on('message', async ({ id, quick }: { id: string; quick?: boolean }) => {
  const study = studies.find((own) => own.id === id) as Study;
  post({ result: await runStudy(study, { quick, onProgress: (progress) => post({ progress }) }) });
});
