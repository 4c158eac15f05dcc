// The program of every thread but the first.

import { receiveMessageOnPort, workerData } from 'node:worker_threads';
import { converge, parseProblem, solveProblem } from '@cutfem/problems';
import { joinTeam } from '@cutfem/solvers';
import { collector, type MemberData } from './team.js';

const { assignment, size, sent, port }: MemberData = workerData;
const { source, files, levels } = assignment;
const readFile = (path: string): Uint8Array => files.get(path) as Uint8Array;
const problems = [];
for (const overrides of assignment.overrides)
  problems.push(await parseProblem(source, { readFile, overrides }));

joinTeam({ size, sent, receive: () => receiveMessageOnPort(port)?.message, collect: collector() });
for (const problem of problems)
  await (levels ? converge(problem, { cells: levels }) : solveProblem(problem));
