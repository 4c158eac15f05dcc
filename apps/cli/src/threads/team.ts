// Starts the threads that run a command's problems beside this one.

import { availableParallelism, freemem } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads';
import type { Overrides, Problem } from '@cutfem/problems';
import { ConnectedTeam, SOLO, type SparseMatrix, type Team } from '@cutfem/solvers';
import type { PluginFlags } from '../plugins.js';

/** All that another thread needs to run the same problems. */
export interface Assignment extends PluginFlags {
  readonly source: Uint8Array;
  /** The files that the problem names, as this thread read them. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  /** One set for each problem. */
  readonly overrides: readonly Overrides[];
  readonly maxUnknowns?: number;
  /** In a convergence study: the problem and the count of cells, for each solve in turn. */
  readonly solves?: readonly { readonly problem: number; readonly level: number }[];
}

export interface MemberData {
  /** Without one, the thread only serves its leader's jobs. */
  readonly assignment: Assignment | undefined;
  readonly size: number;
  readonly sent: Int32Array;
  readonly port: MessagePort;
}

/** A thread takes about half a second to start and warm up, and must get that much work. By dimension, in nodes of the box. */
const NODES_PER_THREAD = [1e5, 2e4];
/** Each thread holds its own code, and its own copy of the domain and the numbering. */
const BYTES_PER_THREAD = 1e8;
const BYTES_PER_NODE = 60;

/** How many threads a problem on these cells is worth, up to a limit. */
export function threadsFor(
  { degree, mesh }: Problem,
  cells: readonly number[] | undefined,
  limit = availableParallelism(),
): number {
  const dim = mesh.box.length;
  const nodes =
    (mesh.fixed?.cellCount ?? cells?.reduce((a, b) => a * b) ?? 0) * Math.max(degree, 1) ** dim;
  const affordable = 1 + freemem() / 4 / (BYTES_PER_THREAD + BYTES_PER_NODE * nodes);
  return Math.max(1, Math.floor(Math.min(limit, nodes / NODES_PER_THREAD[dim - 2], affordable)));
}

const ENTRIES_PER_THREAD = 5e5;

export function threadsForMatrix({ values }: SparseMatrix, limit = availableParallelism()): number {
  return Math.max(1, Math.floor(Math.min(limit, values.length / ENTRIES_PER_THREAD)));
}

export function collector(): () => void {
  setFlagsFromString('--expose-gc');
  return runInNewContext('gc');
}

/** `work` must do just what the assignment says. It does not depend on the others, which only save it time. */
export async function withThreads<T>(
  size: number,
  assignment: Assignment | undefined,
  work: (team: Team) => Promise<T>,
): Promise<T> {
  if (size < 2) return work(SOLO);
  const sent = new Int32Array(new SharedArrayBuffer(4));
  const collect = collector();
  const members = Array.from({ length: size - 1 }, () => {
    const { port1, port2: port } = new MessageChannel();
    const workerData: MemberData = { assignment, size, sent, port };
    const worker = new Worker(new URL('./member.js', import.meta.url), {
      workerData,
      transferList: [port],
      execArgv: [],
    });
    // A member fails where its leader does, which reports the cause.
    worker.on('error', () => {});
    return { worker, port: port1 };
  });
  const send = (message: unknown): void => {
    for (const { port } of members) port.postMessage(message);
  };
  try {
    return await work(new ConnectedTeam({ size, sent, send, collect }));
  } finally {
    await Promise.all(members.map(({ worker }) => worker.terminate()));
  }
}
