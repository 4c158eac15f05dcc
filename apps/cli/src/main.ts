#!/usr/bin/env node
import { CommanderError } from 'commander';
import { program, shieldFormulas } from './program.js';

/** Prints what went wrong, and returns the exit status. */
async function report(error: unknown): Promise<number> {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const { InputError, SolveError } = await import('@cutfem/expressions');
  if (error instanceof InputError || error instanceof SolveError) {
    console.error(`error: ${error.message}`);
    return error instanceof InputError ? 2 : 1;
  }
  if (error instanceof RangeError && /allocat|memory/i.test(error.message)) {
    console.error("error: The problem is too large for this machine's memory. Use fewer cells.");
    return 2;
  }
  console.error('error: This is a fault in cutfem, not in the input.\n', error);
  return 1;
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await program().parseAsync(shieldFormulas(process.argv.slice(2)), { from: 'user' });
} catch (error) {
  process.exitCode = await report(error);
}
