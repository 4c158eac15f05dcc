// The worker's program. It answers one request at a time.

import { describeFailure, throttled } from '@cutfem/reports/summaries';
import { type Answer, OVERTAKEN, type Reply, type Request } from '../protocol.js';
import { archive, reportPage } from './downloads.js';
import { faultIn } from './fault.js';
import { locateKernel } from './opencascade.js';
import { type Outcome, outcomeOf } from './outcome.js';

const PROGRESS_INTERVAL_MS = 100;

let last: { serial: number; outcome: Outcome } | undefined;
let current: AbortController | undefined;

const reply = (message: Reply): void => self.postMessage(message);
const tell = (message: string): void => reply({ kind: 'progress', message });

async function answer(
  { job, wanted, version, site }: Request,
  signal: AbortSignal,
): Promise<Answer> {
  locateKernel(site);
  if (last?.serial !== job.serial)
    last = {
      serial: job.serial,
      outcome: await outcomeOf(job, {
        onProgress: throttled(tell, PROGRESS_INTERVAL_MS, true),
        onProvisional: (report) => wanted === 'report' && reply({ kind: 'provisional', report }),
        signal,
      }),
    };
  const { outcome } = last;
  if (wanted === 'report') return { kind: 'report', report: outcome.report, dofs: outcome.dofs };
  tell(`writing ${wanted}`);
  const write = wanted === 'report.html' ? reportPage : archive;
  return { kind: 'file', file: await write(outcome, version) };
}

self.addEventListener('message', async ({ data }: MessageEvent<Request | typeof OVERTAKEN>) => {
  if (data === OVERTAKEN) {
    current?.abort();
    return;
  }
  current = new AbortController();
  try {
    reply(await answer(data, current.signal));
  } catch (error) {
    const { message, cause } = describeFailure(error);
    const fault = faultIn(error, data.job.project.name);
    reply({ kind: 'error', message: cause === 'cutfem' ? `${message}\n${error}` : message, fault });
  }
});
