import type { Kernel } from '@cutfem/expressions';
import { type Csg, holds, join, type Leaf, leaf, mapLeaves, negate } from '@cutfem/geometry';
import type { Cell } from '../cell.js';
import type { CellCut } from '../cutter.js';
import type { Facet } from '../facets.js';
import { between, mapPoint, type Vector } from '../frame.js';
import { addUp, hasGap } from '../partition.js';
import type { Rule } from '../rule.js';
import type { Splits } from '../splits.js';
import { addLeafCurvatures } from './curvature.js';
import { GRADED_ORDER, gradeTowards } from './grading.js';
import { LocalFunction } from './local-function.js';
import { MonotoneBox } from './monotone.js';
import { connectedAtoms, mayPart, treeOf } from './pieces.js';
import { Reduction } from './reduction.js';
import { leastBend, MAX_BEND } from './refinement.js';
import { Region } from './region.js';
import { bulgeDirection, gapDirection, tangencyRidges } from './ridges.js';
import { tessellate, tessellateBoundary } from './tessellation.js';
import type { Workspace } from './workspace.js';

/** A smooth leaf as one cell sees it. */
export interface CellLeaf {
  readonly f: LocalFunction;
  /** Bit k is set when the leaf vanishes on the whole of face k. Both cells of a face must agree. */
  readonly faces: number;
  /** The formula behind it, for conditions on its normal. */
  readonly formula: () => Leaf;
  /** Its value and gradient at many physical points, if it is curved and that is cheap. */
  readonly kernel?: () => Kernel;
}

/** A coordinate is known to this many units of rounding, at the scale of the background. */
export const ROUNDING = 1.5 * Number.EPSILON;

function facesWhere(
  { reference }: Cell,
  vanishesOn: (vertices: readonly number[], face: number) => boolean,
): number {
  return reference.faces.reduce(
    (bits, { vertices }, k) => (vanishesOn(vertices, k) ? bits | (1 << k) : bits),
    0,
  );
}

/** The affine function with these values at the vertices. */
export function affineLeaf(cell: Cell, values: readonly number[], formula: () => Leaf): CellLeaf {
  const { dim, simplex } = cell.reference;
  const faces = facesWhere(cell, (vertices) => vertices.every((v) => values[v] === 0));
  const gradient = Array.from(
    { length: dim },
    (_, j) => values[simplex ? j + 1 : 1 << j] - values[0],
  );
  const noise = 4 * Number.EPSILON * Math.max(...values.map(Math.abs));
  return { f: LocalFunction.affine(values[0], gradient, noise), faces, formula };
}

/** A leaf's value, or 0 if rounding could account for it. */
export function valueOrZero(formula: Leaf, point: Vector, extent: Vector): number {
  const sample = formula.jetAt(point);
  const noise = ROUNDING * sensitivity(extent, sample[1], sample[2], sample[3]);
  return Math.abs(sample[0]) <= noise && noise < Infinity ? 0 : sample[0];
}

function sensitivity(extent: Vector, gx: number, gy: number, gz: number): number {
  return Math.abs(gx) * extent[0] + Math.abs(gy) * extent[1] + Math.abs(gz) * extent[2];
}

export function formulaLeaf(formula: Leaf, cell: Cell, extent: Vector): CellLeaf {
  const values = cell.reference.vertices.map((_, v) =>
    valueOrZero(formula, cell.vertex(v), extent),
  );
  if (formula.normal) return affineLeaf(cell, values, () => formula);
  const faces = facesWhere(cell, (vertices, face) => {
    if (vertices.some((v) => values[v] !== 0)) return false;
    const inner = mapPoint(cell.frame, mapPoint(cell.reference.faces[face].frame, [0.31, 0.43, 0]));
    return (
      valueOrZero(
        formula,
        inner,
        extent.map((size) => 4 * size),
      ) === 0
    );
  });
  // The test of a face is decisive: a leaf that passed it gets no root beside the face, and one
  // that failed it keeps its root, however near.
  const rounding = faces === 0 ? ROUNDING / 3 : 4 * ROUNDING;
  const { evaluate, bound } = formula;
  const noise = (gx: number, gy: number, gz: number): number =>
    rounding * sensitivity(extent, gx, gy, gz);
  const f = new LocalFunction({ evaluate, bound, noise }, cell.frame);
  return { f, faces, formula: () => formula, kernel: () => formula.kernel };
}

/** Past this share of a cell, regions where subdivision gave up are reported. */
const NEGLIGIBLE = 1e-8;

/** The part of a cell that a tree of smooth functions selects. */
export class ImplicitCellCut implements CellCut {
  private readonly reduction: Reduction;
  private readonly region: Region;

  constructor(
    private readonly cell: Cell,
    private readonly tree: Csg<CellLeaf>,
    private readonly leaves: readonly CellLeaf[],
    private readonly extent: Vector,
    private readonly workspace: Workspace,
  ) {
    const { reference, jacobian } = cell;
    this.reduction = new Reduction(reference.dim, workspace.baseRules);
    const local = mapLeaves(tree, ({ f }) => leaf(f));
    this.region = new Region(reference, local, [], reference.identity, jacobian).pruned();
  }

  get resolved(): boolean {
    return this.reduction.unresolved < NEGLIGIBLE;
  }

  get facing(): Vector | undefined {
    if (!this.isPlain) return undefined;
    const { tree, functions, cell } = this.region;
    if (this.leaves[0].kernel && bulgeDirection(functions[0], cell)) return undefined;
    functions[0].at(cell.centre);
    const { slope } = functions[0];
    const sign = holds(tree, () => true) ? 1 : -1;
    const { inverse } = this.cell;
    return [0, 1, 2].map(
      (i) => sign * (inverse[i] * slope[0] + inverse[3 + i] * slope[1] + inverse[6 + i] * slope[2]),
    );
  }

  pieces(): readonly CellCut[] {
    const { region, cell, extent } = this;
    const own = region.functions.map((f) => this.leaves.find((known) => known.f === f) as CellLeaf);
    // An interpolant is not its formula, so that says little of where it touches something.
    const isExact = own.some(({ kernel }) => kernel);
    const bulges = region.functions.map((f) =>
      isExact ? bulgeDirection(f, region.cell) : undefined,
    );
    const directions = region.functions.map((f, k) => gapDirection(f, region.cell) ?? bulges[k]);
    const tangencies = isExact
      ? tangencyRidges(
          own.map(({ formula }) => formula()),
          cell,
        )
      : [];
    const isGlancing = tangencies.length > 0 || bulges.some(Boolean);
    // The search for a gap costs a rule, and most cells need none.
    if (!isGlancing && !directions.some(Boolean) && !mayPart(region, region.functions))
      return [this];
    if (!hasGap(this, cell, isGlancing)) return [this];
    const slopes = directions.flatMap((direction, k) =>
      direction ? own[k].formula().along(direction) : [],
    );
    const ridges = [...slopes, ...tangencies]
      .map((formula) => formulaLeaf(formula, cell, extent))
      .filter(({ f }) => f.sign(region.cell) === undefined);
    const all = [...own, ...ridges];
    const groups = connectedAtoms(
      region,
      all.map(({ f }) => f),
    );
    if (groups.length < 2) return [this];
    const pieces = groups.map((atoms) => {
      const tree = join('and', this.tree, treeOf(atoms, all));
      return new ImplicitCellCut(cell, tree, [...this.leaves, ...ridges], extent, this.workspace);
    });
    return addUp(pieces, this, cell) ? pieces : [this];
  }

  distanceTo(point: Vector): number {
    // The depth of a leaf is its distance to first order; `and` takes the greater, and `or` the less.
    const depth = (tree: Csg<LocalFunction>): number => {
      if (typeof tree === 'boolean') return tree ? -Infinity : Infinity;
      if (tree.op === 'leaf') return tree.leaf.at(point) / Math.hypot(...tree.leaf.slope) || 0;
      if (tree.op === 'not') return -depth(tree.a);
      const [a, b] = [depth(tree.a), depth(tree.b)];
      if (tree.op === 'xor') return Math.max(Math.min(a, b), -Math.max(a, b));
      return tree.op === 'and' ? Math.max(a, b) : Math.min(a, b);
    };
    return Math.max(0, depth(this.region.tree)) * this.cell.size;
  }

  private get isPlain(): boolean {
    const { functions, cell } = this.region;
    if (this.leaves.length !== 1 || functions.length !== 1 || this.leaves[0].faces !== 0)
      return false;
    const [f] = functions;
    if (!(leastBend(f, cell) <= MAX_BEND / 3)) return false;
    let [least, most] = [Infinity, -Infinity];
    for (const vertex of cell.vertices) {
      const value = f.at(vertex);
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
    // A tree that uses its one leaf twice may select both sides of it, or neither.
    if (holds(this.region.tree, () => true) === holds(this.region.tree, () => false)) return false;
    return Math.min(-least, most) > 1e-3 * (most - least) + 1e3 * f.noise;
  }

  volume(order: number, out: Rule, splits?: Splits, singularity?: Vector): void {
    const region = this.withBreaks(splits, []);
    const box = splits || singularity ? undefined : this.monotoneBox();
    if (box) box.volume(order, out);
    else if (singularity) {
      for (const part of gradeTowards(region, this.cell.frame, singularity)) {
        this.reduction.volume(part, Math.max(order, GRADED_ORDER), out);
      }
    } else if (region.tree === true && region.breaks.length === 0) this.cell.addRule(order, out);
    else this.reduction.volume(region, order, out);
  }

  surface(order: number, out: Rule, splits?: Splits): void {
    if (typeof this.region.tree === 'boolean') return;
    const box = splits ? undefined : this.monotoneBox();
    const needsFormulas = splits?.usesNormal || out.curvatures;
    const formulas = needsFormulas ? this.leaves.map(({ formula }) => formula()) : [];
    const start = out.count;
    if (box) box.surface(order, out);
    else this.reduction.surface(this.withBreaks(splits, formulas), this.cell, order, out);
    if (out.curvatures) addLeafCurvatures(formulas, this.cell, out, start);
  }

  face(face: number, wall: boolean, order: number, out: Rule, splits?: Splits): void {
    const liesOnFace = ({ faces }: CellLeaf): boolean => (faces & (1 << face)) !== 0;
    if (!wall && !this.leaves.some(liesOnFace)) return;
    const { reference } = this.cell;
    const { frame } = reference.faces[face];
    const restricted = new Map(this.leaves.map((own) => [own, own.f.on(frame)]));
    // The shape just beside the face: inside the cell for a positive depth.
    const beside = (depth: number): Csg<LocalFunction> => {
      const point = between(mapPoint(frame, reference.base.centre), reference.centre, depth);
      return mapLeaves(this.tree, (own) =>
        liesOnFace(own) ? own.f.at(point) < 0 : leaf(restricted.get(own) as LocalFunction),
      );
    };
    const tree = wall ? beside(1e-4) : join('and', beside(1e-4), negate(beside(-1e-4)));
    const { normal, scale } = this.cell.faceGeometry(face);
    const breaks = this.breaksFor(splits, [normal]).map((f) => f.on(frame));
    const region = new Region(reference.base, tree, breaks, frame, scale).pruned();
    if (region.tree === true && region.breaks.length === 0) {
      this.cell.addFaceRule(face, order, out);
      return;
    }
    const start = out.count;
    this.reduction.volume(region, order + 1, out);
    for (let q = start; q < out.count; q++) out.setNormal(q, normal[0], normal[1], normal[2]);
    out.markFlat(start);
  }

  simplices(resolution: number): Vector[][] {
    return this.drawn(resolution, tessellate);
  }

  facets(resolution: number): Facet[] {
    return this.drawn(resolution, (part, steps) =>
      tessellateBoundary(part, steps, this.cell.frame),
    );
  }

  private drawn<T>(resolution: number, drawPart: (part: Region, steps: number) => T[]): T[] {
    const parts: T[][] = [];
    this.reduction.forGentleParts(this.region, (region) => {
      const size = (region.scale / this.region.scale) ** (1 / region.cell.dim);
      parts.push(drawPart(region, Math.ceil(resolution * size)));
    });
    return parts.flat();
  }

  private monotoneBox(): MonotoneBox | undefined {
    const { tree, functions } = this.region;
    const { dim, simplex } = this.cell.reference;
    const kernel = dim === 3 && !simplex ? this.leaves[0]?.kernel : undefined;
    if (!kernel || !this.isPlain) return undefined;
    const sign = holds(tree, () => true) ? 1 : -1;
    return MonotoneBox.of(this.cell, functions[0], kernel(), sign, this.workspace);
  }

  private withBreaks(splits: Splits | undefined, surfaces: readonly Leaf[]): Region {
    if (!splits) return this.region;
    const { cell, tree, frame, scale } = this.region;
    return new Region(cell, tree, this.breaksFor(splits, surfaces), frame, scale).pruned();
  }

  private breaksFor(
    splits: Splits | undefined,
    surfaces: readonly (Leaf | Vector)[],
  ): LocalFunction[] {
    if (!splits) return [];
    const [low, high] = [new Float64Array(3), new Float64Array(3)];
    this.cell.boundingBox(low, high);
    return splits
      .within(low, high, surfaces)
      .map((formula) => formulaLeaf(formula, this.cell, this.extent).f);
  }
}
