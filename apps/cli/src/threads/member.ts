// The program of every thread but the first.

import { receiveMessageOnPort, workerData } from 'node:worker_threads';
import { ConnectedTeam } from '@cutfem/solvers';
import { loadPlugins } from '../plugins.js';
import { type Assignment, collector, type MemberData } from './team.js';

async function follow({
  source,
  files,
  overrides,
  solves,
  plugin,
  maxUnknowns,
}: Assignment): Promise<void> {
  const { parseProblem, solveLevel, solveProblem } = await import('@cutfem/problems');
  const readFile = (path: string): Uint8Array => files.get(path) as Uint8Array;
  const plugins = await loadPlugins({ plugin });
  const problems = [];
  for (const own of overrides)
    problems.push(await parseProblem(source, { readFile, overrides: own, plugins }));
  if (!solves) await solveProblem(problems[0], { team, maxUnknowns });
  for (const { problem, level } of solves ?? [])
    await solveLevel(problems[problem], level, { team });
}

const { assignment, size, sent, port }: MemberData = workerData;

const team = new ConnectedTeam({
  size,
  sent,
  receive: () => receiveMessageOnPort(port)?.message,
  collect: collector(),
});

if (assignment) await follow(assignment);
else team.lead(() => undefined);
