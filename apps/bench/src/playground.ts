import type { Row } from '@cutfem/reports';
import { pathTo, timed } from './contenders.js';

/** How soon the solution follows a slider, in Chromium. */
export function playgroundRows(): Row[] {
  return timed(process.execPath, [pathTo('../../../scripts/bench-playground.mjs')]).output;
}
