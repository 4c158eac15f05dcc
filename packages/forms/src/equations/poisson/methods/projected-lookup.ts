// Antolin and Hirschler, "Quadrature-free immersed isogeometric analysis", sections 2.2 and 2.3.
// With the data projected, every integrand is a polynomial, and so a combination of its cell's
// moments. The rule `divergence-moments` holds those in the Lagrange basis of a Gauss grid.

import {
  bind,
  cellProjection,
  type Data,
  integrate,
  MapJacobian,
  NotFiniteError,
  type Value,
} from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import { MAX_MOMENT_DEGREE } from '@cutfem/geometry';
import { cut, type Domain, type Measure } from '@cutfem/meshes';
import { MAX_ORDER, rulesFor } from '@cutfem/quadrature';
import { strongForm } from '../../../conditions/dirichlet.js';
import { requireFiniteData, requireWalls } from '../../../conditions/requirements.js';
import { type Method, Refusal } from '../../method.js';
import type { PoissonProblem } from '../problem.js';

const RULE = 'divergence-moments';
const MAX_DEGREE = 10;
const REACH = 'projects its data on whole cells, outside the domain too';

/** The degree q of the polynomials on which the data are projected. */
type LookupParameters = { readonly projectionDegree: number };

/**
 * The domain cut again with the rule of moments, whose boundary is fitted by Bézier curves or
 * patches of the solution's degree. Its elements are the same. A domain that has a rule already is
 * kept.
 */
function withMoments(domain: Domain, degree: number): Domain {
  const { mesh, shape, isSplit, rule } = domain;
  return rule ? domain : cut(mesh, shape, { split: isSplit, rule: { name: RULE, degree } });
}

/**
 * The zero vector and the unit vectors. The values of a flux g₀ + G·n at these normals determine g₀
 * and G.
 */
function trialNormals(dim: number): number[][] {
  const zero = new Array<number>(dim).fill(0);
  return [zero, ...zero.map((_, axis) => zero.with(axis, 1))];
}

/** The normal has no values off the boundary, so g₀ and G are projected in place of g₀ + G·n. */
function projectedFlux(measure: Measure, flux: Value, degree: number): Value {
  const cells = measure.support();
  const [g0, ...ends] = trialNormals(measure.domain.spaceDim).map((normal) =>
    cellProjection(cells, flux, degree, { normal }),
  );
  const slopes = ends.map((end) => bind('end - g0', { end, g0 }));
  return bind('g0 + dot(slopes, n)', { g0, slopes });
}

/** Whether the flux is affine in the normal, tested at three oblique normals. */
function isAffineInNormal(measure: Measure, flux: Value): boolean {
  const dim = measure.domain.spaceDim;
  const at = (normal: number[], integrand = 'flux'): number =>
    integrate(measure, integrand, { flux }, { normal, order: 2 });
  // An irregular weight keeps the differences from cancelling in the integral when the data are
  // symmetric.
  const weighted = 'flux*(2 + sin(12.3*x/h + 4.5*y/h))';
  const normals = trialNormals(dim);
  const [g0, ...ends] = normals.map((normal) => at(normal, weighted));
  const scale = normals.reduce((sum, normal) => sum + at(normal, 'abs(flux)'), 0);
  return [
    [0.48, -0.64, 0.6],
    [-0.8, 0.36, -0.48],
    [-0.28, -0.96, 0],
  ].every((oblique) => {
    const affine = ends.reduce((sum, end, axis) => sum + (end - g0) * oblique[axis], g0);
    return Math.abs(at(oblique.slice(0, dim), weighted) - affine) <= 1e-10 * scale;
  });
}

function checkFlux(measure: Measure, flux: Value, label: string): void {
  const { cells } = measure.support();
  try {
    for (const normal of trialNormals(measure.domain.spaceDim))
      integrate(cells, flux, {}, { normal });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const fault = error instanceof NotFiniteError ? 'is not finite' : 'has no meaning';
    throw new Refusal(`${REACH}, but ${label} ${fault} there`);
  }
  if (!isAffineInNormal(cells, flux))
    throw new Refusal(`${REACH}, so ${label} must be of the form g + dot(G, n)`);
}

function checkGeometry({ domain, degree }: PoissonProblem, q: number): void {
  const { shape, mesh, rule, dim } = domain;
  if (!rulesFor(shape).includes(RULE))
    throw new Refusal('needs a shape that is given by its boundary curves or surfaces');
  if (mesh.reference.simplex) throw new Refusal('needs a Cartesian grid');
  if (mesh.map?.corners.length)
    throw new Refusal('cannot project the singular map of a graded grid');
  if (rule && rule.rule.name !== RULE)
    throw new Refusal(`integrates by the rule "${RULE}", not "${rule.rule.name}"`);
  if (!Number.isInteger(q) || q > MAX_DEGREE)
    throw new Refusal(`needs a whole projectionDegree up to ${MAX_DEGREE}, not ${q}`);
  if (2 * degree + q > MAX_MOMENT_DEGREE[dim]) {
    throw new Refusal(
      `has moments up to degree ${MAX_MOMENT_DEGREE[dim]} in ${dim}D, but twice the degree and the projectionDegree make ${2 * degree + q}`,
    );
  }
}

/** The volume term, with its data projected in the grid's coordinates. */
interface Projected {
  readonly integrand: string;
  readonly data: Data;
  /** A condition that holds where the projected conductivity is not positive definite. */
  readonly indefinite: string;
  readonly hasConstantMatrix: boolean;
}

function projectedInterior(problem: PoissonProblem, q: number): Projected {
  const { domain, conductivity, reaction, source } = problem;
  const { map } = domain.mesh;
  const project = (value: Value): Value => cellProjection(domain.active, value, q);
  if (!map) {
    const [k, c, f] = [conductivity, reaction, source].map(project);
    return {
      integrand: 'k*dot(grad(u), grad(v)) + c*u*v - f*v',
      data: { k, c, f },
      indefinite: 'k <= 0',
      hasConstantMatrix: typeof k === 'number' && typeof c === 'number',
    };
  }
  // By Remark 1, the map's metric and Jacobian are projected with the data. The measure already
  // includes the Jacobian, so the integrand divides by it.
  const J = new MapJacobian(map);
  const metric = bind('dot(transpose(J), J)', { J });
  const volume = bind('sqrt(det(metric))', { metric });
  const pulled = (value: Value, factor = '1'): Value =>
    project(bind(`value*volume*${factor}`, { value, volume, metric }));
  const axes = [0, 1, 2].slice(0, domain.dim);
  const lower = axes.map((i) =>
    axes.slice(0, i + 1).map((j) => pulled(conductivity, `inverse(metric)[${i}][${j}]`)),
  );
  const K = axes.map((i) => axes.map((j) => lower[Math.max(i, j)][Math.min(i, j)]));
  return {
    integrand: '(dot(dot(grad(u), J), dot(K, dot(grad(v), J))) + c*u*v - f*v)/volume',
    data: { J, volume, K, c: pulled(reaction), f: pulled(source) },
    indefinite: 'K[0][0] <= 0 or K[0][0]*K[1][1] <= K[0][1]^2 or det(K) <= 0',
    hasConstantMatrix: false,
  };
}

export const projectedLookup: Method<PoissonProblem, LookupParameters> = {
  name: 'projected-lookup',
  summary: 'Projected data and exact moments of cut cells; Dirichlet data on walls only',
  conditions: ['Dirichlet', 'Neumann'],
  defaults: (degree) => ({ projectionDegree: degree }),

  check(given, { projectionDegree }) {
    const problem = given as PoissonProblem;
    checkGeometry(problem, projectionDegree);
    requireWalls(problem);
    requireFiniteData(problem, REACH);
    const { domain, boundary } = problem;
    const { data, indefinite } = projectedInterior(
      { ...problem, reaction: 0, source: 0 },
      projectionDegree,
    );
    if (integrate(domain.active.cells, indefinite, data) > 0)
      throw new Refusal(
        `${REACH}, but the conductivity's projection is not positive on all of them`,
      );
    for (const [index, { measure, neumann }] of boundary.entries())
      if (neumann !== undefined) checkFlux(measure, neumann, `boundary[${index}].neumann`);
  },

  form(problem, { projectionDegree: q }) {
    const { domain, degree: p, boundary } = problem;
    const fitted = withMoments(domain, p);
    const { integrand, data, hasConstantMatrix } = projectedInterior(problem, q);
    const form = strongForm(problem).add(fitted.interior, integrand, {
      data,
      order: hasConstantMatrix ? p + Math.max(p, q) : 2 * p + q,
    });
    // The surface Jacobian is a square root and not a polynomial, so the boundary's moments come
    // from a Gauss rule on each face.
    const order = Math.min(domain.dim * p + q, MAX_ORDER);
    for (const { measure, neumann } of boundary) {
      if (neumann === undefined) continue;
      const part = measure.redefined(fitted.boundary.definition);
      form.add(part, '-g*v', { data: { g: projectedFlux(measure, neumann, q) }, order });
    }
    return form;
  },
};
