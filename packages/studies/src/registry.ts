import { noCutStudies } from './no-cut/index.js';
import type { Study } from './runner.js';

/** The built-in studies, in the order that they are listed and run. */
export const studies: readonly Study[] = [...noCutStudies];
