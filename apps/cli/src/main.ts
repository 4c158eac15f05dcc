#!/usr/bin/env node
import { setTimeout } from 'node:timers/promises';
import { CommanderError } from 'commander';
import { tuneEngine } from './engine.js';
import { launchedRank } from './petsc/launch.js';
import { program, shieldFormulas } from './program.js';

/** Prints what went wrong, and returns the exit status. */
async function report(error: unknown): Promise<number> {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const { message, cause } = (await import('@cutfem/reports/summaries')).describeFailure(error);
  const hasPlugin = process.argv.some((arg) => arg.startsWith('--plugin'));
  console.error(
    `error: ${cause === 'cutfem' && hasPlugin ? 'This is a fault in a plugin, or in cutfem.' : message}`,
  );
  if (cause === 'cutfem') console.error(error);
  return cause === 'input' ? 2 : 1;
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

tuneEngine();
try {
  await program().parseAsync(shieldFormulas(process.argv.slice(2)), { from: 'user' });
} catch (error) {
  // Under mpirun, the first rank that fails ends the job. Where all fail alike, the first of them speaks.
  const { rank, size } = launchedRank();
  if (rank > 0) await setTimeout(2000);
  process.exitCode = await report(error);
  if (size > 1) process.exit();
}
