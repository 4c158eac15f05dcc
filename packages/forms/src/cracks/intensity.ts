// The interaction integral of Yau, Wang and Corten, "A mixed-mode crack analysis of isotropic solids
// using conservation laws of elasticity", over a disc. With the unit field ū of a mode, a weight q
// that is 1 at the tip, and e the direction of growth,
//
//   P = σᵀ ∂ₑū + σ̄ᵀ ∂ₑu − (σ̄ : ε) e,     2K/E′ = ∫ P·∇q + q div P − ∫_faces q P·n.

import {
  bind,
  cellMeans,
  type Data,
  evaluate,
  type Field,
  integrate,
  type SolvedFields,
  type Value,
} from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import { type Point, space } from '@cutfem/geometry';
import { type Cracks, type CrackTip, type Domain, distanceToSegment } from '@cutfem/meshes';
import {
  type ElasticityData,
  type ElasticityProblem,
  elasticFormulas,
  elasticityProblem,
} from '../equations/elasticity/problem.js';
import { contactTraction } from './contact.js';
import { BUMP, cellsWithin } from './enrichment.js';
import { angleBetween, polarAround, singularField } from './tip-fields.js';

const { gap, minus } = space;

/**
 * The stress intensity factors at a tip, in the frame whose first axis points out of the crack, and
 * whose second is to the left of that.
 */
export interface TipIntensity {
  /** The tip's position. */
  readonly at: readonly number[];
  /** K_I, of opening. The stress ahead of the tip is K/√(2πr). */
  readonly kI: number;
  /** K_II, of sliding. It has the sign of the shear stress ahead of the tip. */
  readonly kII: number;
  /** Whether the boundary, another crack or a kink is within a cell of it, or its crack's other end within a tenth of one. The factors are rough then. */
  readonly isCrowded: boolean;
}

/**
 * What `solve` returned for elasticity: `u`, a pressure `p` if it has one, and any contact
 * multipliers.
 */
export type ElasticSolution = SolvedFields & { readonly u: Field; readonly p?: Field };

/** The largest radius of the disc, in cells. */
const MOST_CELLS = 16;
/** A crack that turns by more than this has a singularity of its own there, which the disc must avoid. */
const SHARP_TURN = Math.PI / 7;
/**
 * The least distance between a crack's ends, in cells, at which the rules still resolve the field
 * between them.
 */
const LEAST_SPAN = 0.1;
const ORDER = 13;

function boundaryPoints({ boundary }: Domain): Point[] {
  const read = boundary.reader(5);
  return Array.from({ length: boundary.count }, (_, index) => {
    const site = read(index);
    return Array.from({ length: site.rule.count }, (__, q) => site.position(q));
  }).flat();
}

/**
 * The distance from a tip to the nearest obstacle: the boundary, another crack, or its own crack
 * from the first sharp turn or the far end on.
 */
function clearanceOf(cracks: Cracks, tip: CrackTip, boundary: readonly Point[]): number {
  const { at, path, direction } = tip;
  const turnsAt = (k: number): boolean =>
    k > 0 &&
    (k === path.length - 1 ||
      Math.abs(angleBetween(direction, minus(path[k], path[k + 1]))) > SHARP_TURN);
  const rest = path.slice(path.findIndex((_, k) => turnsAt(k)));
  const others = cracks.shapes.flatMap(({ facets }, k) =>
    k === tip.crack ? [] : facets.map(({ corners }) => corners),
  );
  const segments = [...others, ...rest.slice(1).map((end, k) => [rest[k], end])];
  const toSegments = segments.reduce(
    (least, own) => Math.min(least, distanceToSegment(at, own)),
    Infinity,
  );
  const toPoints = boundary.reduce((least, own) => Math.min(least, gap(at, own)), Infinity);
  return Math.min(toSegments, toPoints);
}

function varies(domain: Domain, value: Value): boolean {
  const { values } = cellMeans(domain, value);
  return values.some((own) => Math.abs(own - values[0]) > 1e-10 * Math.abs(values[0]));
}

/**
 * The stress intensity factor of one mode, over a disc of radius R. `names` holds the solution's
 * `u` and `stress`.
 */
function factorOf(
  problem: ElasticityProblem,
  fields: ElasticSolution,
  names: Data,
  tip: CrackTip,
  R: number,
  mode: readonly number[],
): number {
  const { domain, source: f } = problem;
  const at = tip.at.slice(0, 2);
  const [mu, kappa] = [problem.mu, problem.kappa].map((own) => evaluate(domain, own, at) as number);
  const polar = polarAround(tip, R);
  const unit = singularField(polar, mode, { mu, kappa });
  const data = {
    ...polar,
    ...names,
    R,
    f,
    q: BUMP,
    uUnit: unit.u,
    stressUnit: unit.stress,
    rate: 'dot(grad(u), ahead)',
    rateUnit: 'dot(grad(uUnit), ahead)',
    rest: 'dot(stressUnit, rate) - inner(stressUnit, grad(u))*ahead',
  };
  // These terms of div P vanish in a uniform material.
  const graded = [problem.mu, problem.kappa].some((own) => varies(domain, own))
    ? '+ q*(inner(stress, grad(rateUnit)) - inner(dot(grad(stressUnit), ahead), grad(u)))'
    : '';
  const cells = cellsWithin(domain, tip.at, R);
  const isResolved = domain.cracks?.tips.some((own) => gap(own.at, tip.at) === 0);
  const interior = (isResolved ? domain.interior : domain.interiorAround(at)).on(cells);
  const inside = `dot(dot(stress, rateUnit) + rest, grad(q)) - q*dot(f, rateUnit) ${graded}`;

  const crack = problem.cracks[tip.crack];
  const contact = contactTraction(crack, fields);
  const [onMinus, onPlus] = (crack.loads ?? [0, 0]).map((load) =>
    load === 0 ? contact : bind('load + contact', { load, contact }),
  );
  // On the straight segment at the tip, `rest` contributes nothing: the unit field has no traction
  // there, and e·n = 0. It is skipped, since it would be computed as zero times 1/r.
  const bent = `if(r > ${gap(tip.at, tip.path[1])}, dot(jump(rest), n), 0)`;
  const faces = `q*(dot(onMinus, minus(rateUnit)) - dot(onPlus, plus(rateUnit)) + ${bent})`;
  const work =
    integrate(interior, inside, data, { order: ORDER }) -
    integrate(crack.faces.touching(cells), faces, { ...data, onMinus, onPlus }, { order: ORDER });
  return (work * 4 * mu) / (1 + kappa);
}

/** Implements `stressIntensity`, without checking the options. */
export function tipIntensities(
  domain: Domain,
  solution: ElasticSolution,
  options: ElasticityData,
): { tips: TipIntensity[] }[] {
  const { cracks } = domain;
  if (!cracks) throw new InputError('The domain has no cracks.');
  // The method may have cut the shape anew, so the problem is posed on the solution's domain.
  const problem = elasticityProblem(solution.u.space.domain, options);
  const names = {
    u: solution.u,
    stress: elasticFormulas(problem.domain, solution, options).stress,
  };
  const boundary = cracks.tips.length > 0 ? boundaryPoints(domain) : [];
  const intensityAt = (tip: CrackTip): TipIntensity => {
    const size = cracks.cellSizeAt(tip.at);
    const clearance = clearanceOf(cracks, tip, boundary);
    const span = gap(tip.at, tip.path[tip.path.length - 1]);
    const R = Math.min(clearance, span, MOST_CELLS * size);
    const [kI, kII] = [
      [1, 0],
      [0, 1],
    ].map((mode) => factorOf(problem, solution, names, tip, R, mode));
    return {
      at: tip.at.slice(0, 2),
      kI,
      kII,
      isCrowded: clearance < size || span < LEAST_SPAN * size,
    };
  };
  return cracks.shapes.map((_, k) => ({
    tips: cracks.tips.filter(({ crack }) => crack === k).map(intensityAt),
  }));
}
