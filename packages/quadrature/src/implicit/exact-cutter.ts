import { type Csg, type Leaf, leaf, leavesOf, mapLeaves, negate, prune } from '@cutfem/geometry';
import type { Cell } from '../cell.js';
import type { Background, CellCut, Cutter } from '../cutter.js';
import { ORIGIN, type Vector } from '../frame.js';
import type { ReferenceCell } from '../reference.js';
import { type CellLeaf, formulaLeaf, ImplicitCellCut, ROUNDING } from './cell-cut.js';
import { checkDefined } from './defined.js';
import { coincidence, leastBend, MAX_BEND } from './refinement.js';
import { Workspace } from './workspace.js';

/** Makes one leaf of planes that agree to rounding, or touching blocks would have a gap. */
class Planes {
  private readonly distinct: { formula: Leaf; normal: Vector; offset: number }[] = [];
  private readonly known = new Map<Leaf, Csg<Leaf>>();

  constructor(private readonly extent: Vector) {}

  representative(formula: Leaf): Csg<Leaf> {
    if (!formula.normal) return leaf(formula);
    const tree = this.known.get(formula) ?? this.find(formula, formula.normal);
    this.known.set(formula, tree);
    return tree;
  }

  private find(formula: Leaf, gradient: Vector): Csg<Leaf> {
    const value = formula.jetAt(ORIGIN);
    const length = Math.hypot(...gradient);
    const normal = gradient.map((entry) => entry / length);
    const offset = value[0] / length;
    const weighted = (v: Vector): number =>
      v.reduce((sum, entry, i) => sum + Math.abs(entry) * this.extent[i], 0);
    for (const other of this.distinct) {
      for (const sign of [1, -1]) {
        const tilt = weighted(normal.map((entry, i) => entry - sign * other.normal[i]));
        if (tilt + Math.abs(offset - sign * other.offset) > 4 * ROUNDING * weighted(normal))
          continue;
        return sign > 0 ? leaf(other.formula) : negate(leaf(other.formula));
      }
    }
    if (length > 0) this.distinct.push({ formula, normal, offset });
    return length === 0 && !Number.isNaN(value[0]) ? value[0] < 0 : leaf(formula);
  }
}

/** Makes one leaf of curved surfaces that agree to rounding in a cell, however they are written. */
function representatives(leaves: readonly CellLeaf[], cell: ReferenceCell): Csg<CellLeaf>[] {
  if (leaves.length < 2 || leaves.every(({ f }) => !f.source)) return leaves.map(leaf);
  // A few points settle it only for gentle graphs. Others are merged when a rule subdivides the cell.
  const gentle = leaves.filter(
    ({ f }) => f.sign(cell) === undefined && leastBend(f, cell) <= MAX_BEND,
  );
  return leaves.map((own) => {
    for (const other of gentle.slice(0, Math.max(0, gentle.indexOf(own)))) {
      const orientation = own.f.source || other.f.source ? coincidence(other.f, own.f) : 0;
      if (orientation !== 0) return orientation > 0 ? leaf(other) : negate(leaf(other));
    }
    return leaf(own);
  });
}

/** Cuts with the level set itself. */
export class ExactCutter implements Cutter {
  constructor(
    private readonly tree: Csg<Leaf>,
    private readonly background: Background,
    private readonly workspace = new Workspace(),
    private readonly planes = new Planes(background.extent),
  ) {}

  within(boxLow: Float64Array, boxHigh: Float64Array): boolean | Cutter {
    const { workspace } = this;
    workspace.low.set(boxLow);
    workspace.high.set(boxHigh);
    const tree = this.pruned(false);
    return typeof tree === 'boolean'
      ? tree
      : new ExactCutter(tree, this.background, workspace, this.planes);
  }

  cut(cell: Cell): CellCut {
    const { extent } = this.background;
    const { workspace } = this;
    cell.boundingBox(workspace.low, workspace.high);
    const tree = mapLeaves(this.pruned(true), (formula) => this.planes.representative(formula));
    const formulas = leavesOf(tree);
    checkDefined(tree, cell);
    const leaves = formulas.map((formula) => formulaLeaf(formula, cell, extent));
    const merged = representatives(leaves, cell.reference);
    const local = mapLeaves(tree, (formula) => merged[formulas.indexOf(formula)]);
    return new ImplicitCellCut(cell, local, leavesOf(local), extent, workspace);
  }

  /** On the box in hand, widened so that a surface on one of its sides is kept. */
  private pruned(smooth: boolean): Csg<Leaf> {
    const { low, high } = this.workspace;
    for (const i of ORIGIN.keys()) {
      low[i] -= 8 * ROUNDING * this.background.extent[i];
      high[i] += 8 * ROUNDING * this.background.extent[i];
    }
    return prune(this.tree, low, high, smooth);
  }
}
