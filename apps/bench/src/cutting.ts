// The cost of cutting a ball by its faces, beside that of its level set.

import type { Row } from '@cutfem/reports';
import { pathTo, timed } from './contenders.js';

interface Cutting {
  readonly cutCells: number;
  /** Seconds to find the cut cells, and with their volume and surface rules too. */
  readonly cut: number;
  readonly total: number;
  readonly error: number;
}

/** 0 stands for the level set. */
const FACES = [0, 8, 512];

function cutBall(cells: number, faces: number): Cutting {
  return timed(process.execPath, [
    '--single-threaded',
    pathTo('./cut-ball.js'),
    `${cells}`,
    `${faces}`,
  ]).output;
}

export function compareCutting(cells: number, repeats: number): Row[] {
  console.error(`Cutting a ball on ${cells}³ cells`);
  const rounds = Array.from({ length: repeats }, () => FACES.map((faces) => cutBall(cells, faces)));
  const results = FACES.map(
    (_, k) => rounds.map((round) => round[k]).sort((a, b) => a.total - b.total)[repeats >> 1],
  );
  const short = (value: number): number => Number(value.toPrecision(3));
  return results.map(({ cutCells, cut, total, error }, k) => ({
    cells,
    shape: FACES[k] > 0 ? `${FACES[k]} faces` : 'level set',
    'cut cells': cutCells,
    'seconds to cut': short(cut),
    'with rules': short(total),
    'ratio to cut': short(cut / results[0].cut),
    'ratio with rules': short(total / results[0].total),
    error: short(error),
  }));
}
