import type { Cell } from './cell.js';
import type { CellCut } from './cutter.js';
import { Rule } from './rule.js';

const ORDER = 5;

/** The volume and the boundary, as shares of the cell. */
function sizesOf(cut: CellCut, cell: Cell): number[] {
  const rule = new Rule();
  cut.volume(ORDER, rule);
  const volume = rule.total;
  cut.surface(ORDER, rule.clear());
  for (const face of cell.reference.faces.keys()) cut.face(face, false, ORDER, rule);
  return [volume / cell.volume, (rule.total * cell.size) / cell.volume];
}

/** Whether pieces have just the whole's volume and boundary. Rounding can part what is joined. */
export function addUp(pieces: readonly CellCut[], whole: CellCut, cell: Cell): boolean {
  const parts = pieces.map((piece) => sizesOf(piece, cell));
  return sizesOf(whole, cell).every((size, k) => {
    const sum = parts.reduce((total, own) => total + own[k], 0);
    return Math.abs(sum - size) <= 1e-7 * size;
  });
}
