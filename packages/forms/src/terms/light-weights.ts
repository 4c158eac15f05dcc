// The default method's penalties: no more of either than each cell needs, so that nothing locks.

import { bind, type Value, type WeakForm } from '@cutfem/assembly';
import { CellData, type CellSet, type Domain, type Measure } from '@cutfem/meshes';
import { MAX_ORDER } from '@cutfem/quadrature';
import type { BoundaryValueProblem, CutWeights } from '../equations/problem.js';
import { defaultPenalty, heldElements } from './cut-weights.js';
import { layersOf } from './layers.js';
import { traceConstants } from './trace-constants.js';

/**
 * On a free or loaded surface. A hundredth on a thick part keeps a sliver's stress from overshooting,
 * and costs the stiffness about 1% on the coarsest grids.
 */
const FREE_SHARE = 'max(t^4/100, t^2/1000)';
/** Below this the ghost penalty would not outweigh rounding. */
const LEAST_SHARE = 1e-8;
/** A cell that is less full than this cannot lend its stiffness to another. */
const SLIVER = 0.25;
/** A corner's sliver is this many faces from the cell that it leans on, at most. */
const MAX_STEPS = 3;

/** 1 on the cut cells with Nitsche's terms, and on the slivers through which those reach a fuller cell. */
function tiedCells({ domain }: BoundaryValueProblem, held: readonly number[]): Float64Array {
  const tied = new Float64Array(domain.elementCount);
  for (const element of held) tied[element] = 1;
  const fullestBeside = (element: number): number =>
    domain
      .allNeighbours(element)
      .reduce((a, b) => (domain.volumeFraction(b) > domain.volumeFraction(a) ? b : a), element);
  const isBesideFree = (element: number): boolean =>
    domain.allNeighbours(element).some((next) => domain.isCut(next) && tied[next] === 0);
  for (let element of held.filter(isBesideFree)) {
    for (let step = 0; step < MAX_STEPS && domain.volumeFraction(element) < SLIVER; step++) {
      tied[element] = 1;
      element = fullestBeside(element);
    }
  }
  return tied;
}

/** The least thickness of an element and of those beside it. */
function thinnestAt(domain: Domain, element: number): number {
  const { values } = domain.thickness;
  return Math.min(values[element], ...domain.allNeighbours(element).map((next) => values[next]));
}

/** The domain's thickness, or less on the `weak` cells, which bear Nitsche's terms with little help from the ghost penalty. */
function depthsOf(
  { domain, boundary, degree }: BoundaryValueProblem,
  weak: CellSet,
  interior: Measure,
  isVector: boolean,
): Float64Array {
  const depths = domain.thickness.values.slice();
  if (weak.elements.length === 0) return depths;
  const surfaces = domain.hasInterface
    ? [domain.sideBoundaries]
    : boundary.flatMap(({ measure, dirichlet, film }) => (dirichlet || film ? [measure] : []));
  for (const [element, constant] of traceConstants(weak, interior, surfaces, degree, isVector)) {
    const t = thinnestAt(domain, element);
    const lent = t * Math.max(t ** 4, LEAST_SHARE);
    depths[element] = Math.max(
      Math.min(depths[element], defaultPenalty(degree) / (2 * constant)),
      lent,
    );
  }
  return depths;
}

/**
 * The same measure with rules on some cut cells that are exact for the energy. A coarser rule with
 * negative weights can make a cell's energy negative, and then no penalty of its own is enough.
 */
function withFinerRules(measure: Measure, cells: CellSet, degree: number): Measure {
  const { definition } = measure;
  const { dim, simplex } = measure.domain.mesh.reference;
  const exact = Math.min(2 * degree * (simplex ? 1 : dim) - 2, MAX_ORDER);
  return measure.redefined({
    ...definition,
    fill(index, site, request) {
      const { rule } = site;
      definition.fill(index, site, request);
      if (!cells.has(definition.elements[0][index]) || request.cutOrder >= exact) return;
      if (rule.weights.subarray(0, rule.count).every((weight) => weight >= 0)) return;
      rule.clear();
      definition.fill(index, site, { ...request, cutOrder: exact });
    },
  });
}

/**
 * Weights that do not lock. On a part t cells thick, bending is t² times as stiff as stretching, and
 * flow through a slit t² times as easy, so the ghost penalty must fall faster than that. Where it is
 * then too weak to lend a neighbour's stiffness, Nitsche's penalty rises to what the cell's own inverse inequality asks.
 */
function lightWeights(
  problem: BoundaryValueProblem,
  held: readonly number[],
  depths: Float64Array,
): CutWeights {
  const { domain } = problem;
  const { thickness } = domain;
  const tied = tiedCells(problem, held);
  // A face is as weak as its thinner side. The ghost penalty itself has the mean thickness as a factor.
  const data = {
    thickness,
    t: 'min(minus(thickness), plus(thickness))',
    tied: new CellData(domain, tied),
  };
  const share = (text: string): Value =>
    bind(`max(${text}, ${LEAST_SHARE})*t/avg(thickness)`, data);
  return {
    ghost: share(`max(max(minus(tied), plus(tied))*t^4, ${FREE_SHARE})`),
    pressure: share('t^4'),
    depth: new CellData(domain, depths),
  };
}

/** The form that `build` makes of a problem with those weights. */
export function withLightWeights<Problem extends BoundaryValueProblem>(
  problem: Problem,
  isVector: boolean,
  stiffness: Value,
  build: (problem: Problem) => WeakForm,
): WeakForm {
  const { domain, degree } = problem;
  const held = heldElements(problem).filter((element) => domain.isCut(element));
  const thin = new Set(held.filter((element) => thinnestAt(domain, element) < 1));
  const weak = domain.active.filter(
    (element) => thin.has(element),
    'the thin cells with Dirichlet data',
  );
  const interior = withFinerRules(domain.interior, weak, degree);
  const depths = depthsOf(problem, weak, interior, isVector);
  const form = build({
    ...problem,
    weights: { ...lightWeights(problem, held, depths), layers: layersOf(domain, stiffness) },
  });
  if (thin.size === 0) return form;
  for (const [k, term] of form.terms.entries())
    if (term.measure === domain.interior) form.terms[k] = { ...term, measure: interior };
  return form;
}
