// A finite element of the user's own, in Ciarlet's sense: a space of polynomials on the reference
// cell, and the points at which its values are the unknowns.

import {
  checkOptions,
  compilePoint,
  expectScalar,
  formula,
  InputError,
  SolveError,
} from '@cutfem/expressions';
import type { CellSet, Domain } from '@cutfem/meshes';
import type { Vector } from '@cutfem/quadrature';
import { factorise, SparseMatrix } from '@cutfem/solvers';
import type { ScalarBasis } from './basis.js';
import { Combinations } from './combination.js';
import { LagrangeBasis } from './lagrange-basis.js';
import { numberByPieces, numberByVertices, supportsOf } from './numbering.js';
import {
  checkDegree,
  checkTableSize,
  Space,
  type SpaceOptions,
  setAndComponents,
} from './space.js';

/** A finite element, on the unit box or the unit simplex of the mesh that it is used with. */
export interface NodalElement {
  /** Formulas of the reference coordinates `x`, `y` and `z`, which span its functions. */
  readonly polynomials: readonly string[];
  /** Their highest degree: in each variable on a box, and in all on a simplex. */
  readonly degree: number;
  /** One reference point for each polynomial. Cells share those that lie on their common faces. */
  readonly nodes: readonly (readonly number[])[];
  /** Whether the shared nodes make its functions continuous. False for a nonconforming element. Default true. */
  readonly isContinuous?: boolean;
}

/** Nodes that agree to this many digits are the same. */
const DIGITS = 9;
/** A point at which no two of the polynomials that people write agree by chance. */
const GENERIC_POINT = [0.2113, 0.3371, 0.1493];

/** The value of each of a Lagrange basis's functions at a point. */
function lagrangeAt({ factors, choices, reference }: LagrangeBasis, [a, b, c]: Vector): number[] {
  const variables = [...[a, b, c].slice(0, reference.dim), 1 - a - b - c];
  return choices.map((choice) =>
    choice.reduce((product, index, k) => {
      const { roots, scale } = factors[k][index];
      return roots.reduce((own, root) => own * (variables[k] - root), product * scale);
    }, 1),
  );
}

/** In a continuous element, each function is zero on the faces that do not hold its node. */
function checkContinuous(
  base: LagrangeBasis,
  nodes: readonly Vector[],
  weights: Float64Array,
): void {
  for (const { normal, frame } of base.reference.faces) {
    const isOnFace = (point: Vector): boolean =>
      Math.abs(normal.reduce((sum, n, i) => sum + n * (point[i] - frame[i]), 0)) < 10 ** -DIGITS;
    const reachesFace = (i: number): boolean =>
      base.nodes.some((point, m) => isOnFace(point) && Math.abs(weights[i * base.size + m]) > 1e-6);
    if (nodes.some((node, i) => !isOnFace(node) && reachesFace(i))) {
      throw new InputError(
        'The element is not continuous: the nodes on a face do not determine its values there. If that is meant, give it "isContinuous: false".',
      );
    }
  }
}

/** The functions that are 1 at one node and 0 at the others, as sums of those of a Lagrange basis. */
function nodalBasis(
  element: NodalElement,
  base: LagrangeBasis,
  nodes: readonly Vector[],
): ScalarBasis {
  const { dim } = base.reference;
  const { polynomials, degree } = element;
  const size = nodes.length;
  const evaluate = compilePoint(
    polynomials.map((text) => expectScalar(formula(text, { dim }), 'a polynomial')),
  );
  const valuesAt = ([x, y, z]: Vector): Float64Array => {
    const values = new Float64Array(size);
    evaluate(x, y, z, values);
    return values;
  };
  const atBase = base.nodes.map(valuesAt);
  const probe = GENERIC_POINT.map((t, i) => (i < dim ? t : 0));
  const hats = lagrangeAt(base, probe);
  const stray = valuesAt(probe).findIndex((value, j) => {
    const scale = Math.max(...atBase.map((own) => Math.abs(own[j])), Math.abs(value));
    return !(
      Math.abs(hats.reduce((sum, hat, m) => sum + hat * atBase[m][j], -value)) <=
      1e-9 * scale
    );
  });
  if (stray >= 0)
    throw new InputError(
      `"${polynomials[stray]}" is not a polynomial of degree ${degree} on this cell.`,
    );

  // With V[j][i] the value of polynomial j at node i, the nodal functions at any point are V⁻¹ times the polynomials.
  const atNodes = nodes.map(valuesAt);
  const vandermonde = SparseMatrix.fromRows(size, size, (j, row) => {
    for (let i = 0; i < size; i++) row.add(i, atNodes[i][j]);
  });
  const weights = new Float64Array(size * base.size);
  try {
    const inverse = factorise(vandermonde, { kind: 'lu' });
    const column = new Float64Array(size);
    for (const [m, values] of atBase.entries()) {
      inverse.apply(values, column);
      for (let i = 0; i < size; i++) weights[i * base.size + m] = column[i];
    }
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
    throw new InputError(
      "The element's nodes do not determine its polynomials: a sum of those is zero at all of them.",
    );
  }
  if (element.isContinuous !== false) checkContinuous(base, nodes, weights);
  const functions = new Combinations(size, base, () => weights);
  return {
    size,
    degree,
    polynomialDegree: degree,
    nodes,
    tabulator: (...args) => functions.tabulator(...args),
  };
}

/**
 * The space of an element of your own. Its functions get derivatives, norms and pictures, and are
 * split at slots, cracks and interfaces, as the built-in ones are.
 */
export function nodalSpace(
  where: Domain | CellSet,
  element: NodalElement,
  options: SpaceOptions = {},
): Space {
  checkOptions('an element', element, ['polynomials', 'degree', 'nodes', 'isContinuous']);
  checkOptions('nodalSpace', options, ['components']);
  const [set, components] = setAndComponents(where, options);
  const { domain } = set;
  const { reference } = domain.mesh;
  checkDegree(element.degree, 1);
  const nodes = (element.nodes ?? []).map(([a, b, c = 0]) => [a, b, c]);
  const fits = (node: Vector, i: number): boolean =>
    element.nodes[i].length === reference.dim && reference.distanceOutside(node) <= 1e-12;
  if (nodes.length === 0 || nodes.length !== element.polynomials?.length || !nodes.every(fits)) {
    throw new InputError(
      `An element needs one node for each polynomial, each ${reference.dim} coordinates within the unit ${reference.simplex ? 'simplex' : 'box'}.`,
    );
  }
  checkTableSize(domain, nodes.length, element.degree);
  const basis = nodalBasis(element, new LagrangeBasis(reference, element.degree), nodes);
  const linear = new LagrangeBasis(reference, 1);
  const order = reference.vertices.map((vertex) =>
    linear.nodes.findIndex((own) => own.join() === vertex.join()),
  );
  const weights = nodes.map((node) => {
    const hats = lagrangeAt(linear, node);
    return order.map((k) => Math.round(hats[k] * 10 ** DIGITS));
  });
  const numbering = numberByPieces(set, supportsOf(set), nodes.length, (cells) =>
    numberByVertices(cells, weights),
  );
  return new Space(
    set,
    basis,
    element.isContinuous === false ? 'discontinuous' : 'continuous',
    components,
    numbering,
  );
}
