// Quadrature by dimension reduction, after Saye, "High-order quadrature methods for implicitly
// defined surfaces and volumes in hyperrectangles". A region is swept by lines in a height
// direction, and the base is integrated by the same method. The base breaks where a root leaves
// through the floor or the ceiling, and where two roots meet, which keeps corners at full order.

import { type Csg, holds, join, leaf, leavesOf, mapLeaves, negate } from '@cutfem/geometry';
import type { Cell } from '../cell.js';
import { AXES, compose, invert } from '../frame.js';
import { gaussRule } from '../gauss.js';
import { Rule } from '../rule.js';
import {
  eliminate,
  isolateRoots,
  lineLength,
  locateRoot,
  nearestRoot,
  valueOnLine,
} from './lines.js';
import type { LocalFunction } from './local-function.js';
import {
  type Budget,
  bend,
  commonBend,
  commonDirection,
  leastBend,
  MAX_BEND,
  mergeCoincident,
  obliqueDirection,
  refine,
  steepest,
} from './refinement.js';
import { Region } from './region.js';

const CELL_BUDGET: Budget = { depth: 66, width: 8192 };
const BASE_BUDGET: Budget = { depth: 26, width: 256 };
/** Every pair of functions costs a function on the base, so larger crowds are split first. */
const MAX_CROWD = 4;
const FLOOR = 1 << 28;
const CEILING = 1 << 29;

/** What the rule on a base must integrate: a polynomial degree, and points to spare for curvature. */
interface Demand {
  readonly degree: number;
  readonly extra: number;
}

function bitCount(bits: number): number {
  return bits === 0 ? 0 : 1 + bitCount(bits & (bits - 1));
}

/**
 * The Gauss points to add on a curved height function, each of which gains a factor of about
 * (2 + 4/bend)². The aim is 12 digits in 2D, where points cost less, and 8 in 3D.
 */
export function extraPoints(dim: number, curvature: number): number {
  const gain = 2 * Math.log10(2 + 4 / Math.min(curvature, MAX_BEND));
  return Math.max(0, Math.floor((dim === 2 ? 12 : 8) / gain) - 1);
}

/** Builds the rules of one cell. */
export class Reduction {
  /** The share of the cell in which subdivision gave up. */
  unresolved = 0;

  constructor(
    private readonly dim: number,
    /** One for each dimension, made on demand: a base is done with before the next of its dimension begins. */
    private readonly baseRules: Rule[] = [],
  ) {}

  private emptyBase(dim: number): Rule {
    this.baseRules[dim - 1] ??= new Rule();
    return this.baseRules[dim - 1].clear();
  }

  private demandOnBase({ degree, extra }: Demand, curvature: number): Demand {
    return { degree: degree + 1, extra: Math.max(extra, extraPoints(this.dim, curvature)) };
  }

  /** Adds a rule on the part of a region that its tree selects. */
  volume(region: Region, degree: number, out: Rule): void {
    for (const [i, f] of region.functions.entries()) f.surfaces = i < 28 ? 1 << i : 0;
    this.integrate(region, { degree, extra: 0 }, out, region.scale);
  }

  /** Offers `visit` parts of a region in which every function is a gentle graph in some direction. */
  forGentleParts(whole: Region, visit: (region: Region) => void): void {
    refine(whole, CELL_BUDGET, (region, forced) => {
      const isGentle = region.functions.every((f) => leastBend(f, region.cell) <= MAX_BEND);
      if (!isGentle && !forced) return false;
      if (!isGentle) this.unresolved += region.scale / whole.scale;
      visit(mergeCoincident(region));
      return true;
    });
  }

  /** Adds a rule on the boundary of that part, with normals. The region's frame leads to the cell's reference. */
  surface(whole: Region, cell: Cell, degree: number, out: Rule): void {
    for (const [i, f] of whole.functions.entries()) f.surfaces = i < 28 ? 1 << i : 0;
    this.forGentleParts(whole, (region) => {
      for (const [index, f] of leavesOf(region.tree).entries()) {
        const upright = region.upright(steepest(f, region.cell));
        this.leafSurface(upright, upright.functions[index], cell, degree, out);
      }
    });
  }

  /** `wholeScale` is given at the top level, and absent on bases. */
  private integrate(whole: Region, demand: Demand, out: Rule, wholeScale?: number): void {
    if (whole.cell.dim === 1) {
      integrateSegment(whole.pruned(), demand, out);
      return;
    }
    refine(whole, wholeScale ? CELL_BUDGET : BASE_BUDGET, (given, forced) => {
      const region = wholeScale ? mergeCoincident(given) : given;
      const isCrowded =
        !!wholeScale && region.functions.length > MAX_CROWD && region.scale > wholeScale / 50;
      if (isCrowded && !forced) return false;
      const direction = commonDirection(region);
      const curvature = commonBend(region, direction.vector);
      if (curvature <= MAX_BEND || forced) {
        if (curvature > MAX_BEND && wholeScale) this.unresolved += region.scale / wholeScale;
        this.sweep(region.upright(direction), demand, curvature, out);
        return true;
      }
      if (region.functions.some((f) => leastBend(f, region.cell) > MAX_BEND / 3)) return false;
      const vector = obliqueDirection(region);
      const obliqueCurvature = commonBend(region, vector);
      if (obliqueCurvature > MAX_BEND) return false;
      for (const part of region.alignWith(vector)) {
        const pruned = part.pruned();
        if (pruned.tree !== false) this.sweep(pruned, demand, obliqueCurvature, out);
      }
      return true;
    });
  }

  /** Integrates along the last axis, over a rule on the base. */
  private sweep(region: Region, demand: Demand, curvature: number, out: Rule): void {
    const { cell, functions, tree, frame, scale } = region;
    const { dim } = cell;
    const base = this.emptyBase(dim - 1);
    this.integrate(
      new Region(cell.base, true, breaksOnBase(region)),
      this.demandOnBase(demand, curvature),
      base,
    );

    const { points, weights } = gaussRule(Math.ceil((demand.degree + 1) / 2) + demand.extra);
    let start = 0;
    const isNegative = (f: LocalFunction): boolean => start < f.root === f.startsNegative;
    for (let q = 0; q < base.count; q++) {
      const a = base.points[3 * q];
      const b = base.points[3 * q + 1];
      const length = lineLength(cell, a, b);
      for (const f of functions) locateRoot(f, dim, a, b, length);
      for (start = 0; start < length; ) {
        let end = length;
        for (const f of functions) if (f.root > start && f.root < end) end = f.root;
        if (holds(tree, isNegative)) {
          const weight = scale * base.weights[q] * (end - start);
          for (let k = 0; k < points.length; k++) {
            const t = start + (end - start) * points[k];
            out.push(frame, a, dim === 3 ? b : t, t, weight * weights[k]);
          }
        }
        start = end;
      }
    }
  }

  /** The part of one leaf's zero set that has the domain on exactly one side. */
  private leafSurface(
    region: Region,
    f: LocalFunction,
    cell: Cell,
    degree: number,
    out: Rule,
  ): void {
    const reference = region.cell;
    const { dim } = reference;
    const up = AXES[dim - 1];
    const [floor, ceiling] = [f.on(reference.floor, FLOOR), f.on(reference.ceiling, CEILING)];
    // A leaf that lies on the floor or the ceiling has no root in between.
    if ([floor, ceiling].some((g) => g.sign(reference.base) === false && g.high <= g.noise)) return;
    const crosses = join('xor', leaf(floor), leaf(ceiling));
    const onSurface = new Map(
      region.functions.filter((g) => g !== f).map((g) => [g, eliminate(g, f, reference)]),
    );
    const inside = (own: boolean): Csg<LocalFunction> =>
      mapLeaves(region.tree, (g) => (g === f ? own : leaf(onSurface.get(g) as LocalFunction)));
    const breaks = region.breaks.flatMap((g) => onSurface.get(g) ?? []);
    const demand = this.demandOnBase({ degree, extra: 0 }, bend(f, up));
    const { slope } = f;
    const inverse = new Float64Array(9);
    const jacobian = Math.abs(invert(compose(cell.frame, region.frame), dim, inverse));

    for (const negativeInside of [true, false]) {
      const bounds = join('and', inside(negativeInside), negate(inside(!negativeInside)));
      if (bounds === false) continue;
      const base = this.emptyBase(dim - 1);
      this.integrate(
        new Region(reference.base, join('and', crosses, bounds), breaks),
        demand,
        base,
      );
      for (let q = 0; q < base.count; q++) {
        const a = base.points[3 * q];
        const b = base.points[3 * q + 1];
        const t = nearestRoot(f, reference, a, b);
        valueOnLine(f, dim, a, b, t);
        const gx = inverse[0] * slope[0] + inverse[3] * slope[1] + inverse[6] * slope[2];
        const gy = inverse[1] * slope[0] + inverse[4] * slope[1] + inverse[7] * slope[2];
        const gz = inverse[2] * slope[0] + inverse[5] * slope[1] + inverse[8] * slope[2];
        const size = Math.sqrt(gx * gx + gy * gy + gz * gz);
        // dS = |∇f| / |∂f/∂t| times the base's measure.
        const weight = (jacobian * base.weights[q] * size) / Math.abs(slope[dim - 1]);
        if (!(weight > 0 && weight < Infinity)) continue;
        out.push(region.frame, a, dim === 3 ? b : t, t, weight);
        const unit = (negativeInside ? 1 : -1) / size;
        out.setNormal(out.count - 1, gx * unit, gy * unit, gz * unit);
      }
    }
  }
}

/** The functions on the base at whose zeros the integral along the lines is not smooth. */
function breaksOnBase({ cell, functions }: Region): LocalFunction[] {
  const up = AXES[cell.dim - 1];
  const breaks: LocalFunction[] = [];
  const crossed: LocalFunction[] = [];
  for (const f of functions) {
    if (f.isConstantAlong(up)) breaks.push(f.on(cell.floor));
    else {
      breaks.push(f.on(cell.floor, FLOOR), f.on(cell.ceiling, CEILING));
      crossed.push(f);
    }
  }
  // Two curves on a base matter only where they meet in space: on three surfaces at most.
  const vertices: number[] = [];
  for (const [i, f] of crossed.entries()) {
    for (const g of crossed.slice(0, i)) {
      const surfaces = f.surfaces && g.surfaces && f.surfaces | g.surfaces;
      const isApart = bitCount(surfaces) > 3 || (surfaces & FLOOR && surfaces & CEILING);
      if (isApart || vertices.includes(surfaces)) continue;
      if (bitCount(surfaces) === 3) vertices.push(surfaces);
      const isPivot = f.source && (!g.source || bend(f, up) < bend(g, up));
      breaks.push(isPivot ? eliminate(g, f, cell) : eliminate(f, g, cell));
    }
  }
  return breaks;
}

function integrateSegment(
  { tree, functions, frame, scale }: Region,
  demand: Demand,
  out: Rule,
): void {
  if (tree === false) return;
  const ends = [0, 1];
  for (const f of functions) isolateRoots(f, ends);
  if (ends.length > 2) ends.sort((a, b) => a - b);
  const { points, weights } = gaussRule(Math.ceil((demand.degree + 1) / 2) + demand.extra);
  for (let i = 1; i < ends.length; i++) {
    const start = ends[i - 1];
    const width = ends[i] - start;
    // Off centre, where a symmetric shape may touch zero.
    if (width === 0 || !holds(tree, (f) => f.value(start + 0.47 * width, 0, 0) < 0)) continue;
    for (let k = 0; k < points.length; k++) {
      out.push(frame, start + width * points[k], 0, 0, scale * width * weights[k]);
    }
  }
}
