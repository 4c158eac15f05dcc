import { LocatedError } from '@cutfem/problems';
import type { Fault } from '../protocol.js';

/** What an error says of a line of the problem file, if it is about one. */
export function faultIn(error: unknown, name: string): Fault | undefined {
  if (!(error instanceof LocatedError)) return undefined;
  const { origin, formula } = error.place;
  if (!origin.startsWith(`${name}:`)) return undefined;
  return { line: Number(origin.slice(name.length + 1)), message: error.brief, formula };
}
