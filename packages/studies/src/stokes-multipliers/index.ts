import type { Study } from '../runner.js';
import { badCellCount } from './bad-cells.js';
import { burmanHansbo } from './burman-hansbo.js';
import {
  barbosaHughes,
  brezziPitkaranta,
  interiorPenalty,
  taylorHood,
  unstabilised,
} from './residual.js';

export const stokesMultipliersStudies: readonly Study[] = [
  unstabilised,
  barbosaHughes,
  brezziPitkaranta,
  interiorPenalty,
  taylorHood,
  burmanHansbo,
  badCellCount,
];
