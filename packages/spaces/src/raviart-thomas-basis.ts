// RT_k: P_k^d + x·P_k on a simplex, and Q_{k+1,k} × Q_{k,k+1} on a box. Its coefficients are point
// values, of the normal component on the faces and of the others inside, so they are of the size of u.

import type { Domain } from '@cutfem/meshes';
import {
  AXES,
  Cell,
  difference,
  dot,
  gauss,
  invert,
  mapPoint,
  type ReferenceCell,
  simplexFrame,
  type Vector,
} from '@cutfem/quadrature';
import { factorise, SparseMatrix } from '@cutfem/solvers';
import type { Component, VectorBasis } from './basis.js';
import { Combinations } from './combination.js';
import { LagrangeBasis } from './lagrange-basis.js';

/** The value at a node along a direction, on the reference cell. `face` is −1 inside. */
interface Functional {
  readonly node: Vector;
  readonly direction: Vector;
  readonly face: number;
}

/** Points strictly inside, that determine a polynomial of a degree in each variable, or of a total degree. */
function innerPoints(reference: ReferenceCell, degrees: readonly number[]): Vector[] {
  const { dim, simplex } = reference;
  const highest = Math.max(...degrees);
  const place = (i: number, axis: number): number => {
    if (axis >= dim) return 0;
    return simplex ? (i + 1) / (highest + dim + 1) : gauss(degrees[axis] + 1).points[i];
  };
  return reference
    .lattice(highest)
    .filter((index) => degrees.every((degree, axis) => index[axis] <= degree))
    .map((index) => index.map(place));
}

function functionalsOf(reference: ReferenceCell, k: number): Functional[] {
  const { dim, simplex, faces, base } = reference;
  const axes = AXES.slice(0, dim);
  const onFace = innerPoints(base, new Array<number>(dim - 1).fill(k));
  const outer = faces.flatMap(({ frame, normal }, face) =>
    onFace.map((point) => ({ node: mapPoint(frame, point), direction: normal, face })),
  );
  const inner = axes.flatMap((direction, c) => {
    const degrees = axes.map((_, axis) => (simplex || axis === c ? k - 1 : k));
    return innerPoints(reference, degrees).map((node) => ({ node, direction, face: -1 }));
  });
  return [...outer, ...inner];
}

/** Monomials about the cell's centre that span the space. */
function monomialsOf(reference: ReferenceCell, k: number): ((point: Vector) => Vector)[] {
  const { dim, simplex, centre } = reference;
  const power = (exponents: Vector, point: Vector): number =>
    difference(point, centre).reduce((product, t, axis) => product * t ** exponents[axis], 1);
  const times = (exponents: Vector, vector: (point: Vector) => Vector) => (point: Vector) =>
    vector(point).map((entry) => entry * power(exponents, point));
  const plain = AXES.slice(0, dim).flatMap((axis) =>
    reference
      .lattice(simplex ? k : k + 1)
      .filter((exponents) => exponents.every((exponent, i) => exponent <= k + axis[i]))
      .map((exponents) => times(exponents, () => axis)),
  );
  const highest = reference.lattice(k).filter(([a, b, c]) => simplex && a + b + c === k);
  return [...plain, ...highest.map((own) => times(own, (point) => difference(point, centre)))];
}

export class RaviartThomasBasis implements VectorBasis {
  readonly size: number;
  readonly degree: number;
  readonly nodes: readonly Vector[];
  readonly components: readonly Component[];
  readonly transform = 'piola';
  private readonly functionals: readonly Functional[];
  /** On the reference cell: each function's value at each node of the Lagrange basis that holds it. */
  private readonly values: Vector[][];

  constructor(
    private readonly domain: Domain,
    k: number,
  ) {
    const { reference } = domain.mesh;
    const functionals = functionalsOf(reference, k);
    const monomials = monomialsOf(reference, k);
    const base = new LagrangeBasis(reference, k + 1);
    const size = functionals.length;
    this.size = size;
    this.degree = k + 1;
    this.functionals = functionals;
    this.nodes = functionals.map(({ node }) => node);

    const inverse = factorise(
      SparseMatrix.fromRows(size, size, (i, row) => {
        const { node, direction } = functionals[i];
        for (const [j, monomial] of monomials.entries()) row.add(j, dot(monomial(node), direction));
      }),
    );
    const samples = base.nodes.map((node) => monomials.map((monomial) => monomial(node)));
    this.values = functionals.map((_, i) => {
      const weights = Float64Array.from(functionals, (__, j) => Number(i === j));
      inverse.apply(weights.slice(), weights);
      return samples.map((own) =>
        [0, 1, 2].map((c) => own.reduce((sum, value, j) => sum + weights[j] * value[c], 0)),
      );
    });
    this.components = AXES.slice(0, reference.dim).map((_, c) => ({
      start: 0,
      functions: new Combinations(size, base, (element, cell) => this.weights(element, cell, c)),
    }));
  }

  /** Piola's map from the reference cell keeps fluxes: u = J û / |det J|. */
  private weights(element: number, cell: Cell, c: number): number[] {
    const row = [0, 1, 2].map((j) => cell.frame[3 + 3 * j + c] / cell.jacobian);
    const scales = this.scalesOf(element, cell);
    return this.values.flatMap((own, i) => own.map((value) => scales[i] * dot(row, value)));
  }

  /** What turns each function from a unit flux out of the cell into a unit value along its face's normal. */
  private scalesOf(element: number, cell: Cell): number[] {
    const { mesh } = this.domain;
    const { faces, dim, vertices } = mesh.reference;
    const numbers = new Int32Array(vertices.length);
    mesh.verticesOf(this.domain.cellOf(element), numbers);
    const scales = faces.map((face, k) => {
      // A refined grid's cells need not share a face's vertices, so there the normal is that of the axis.
      if (mesh.tree) return face.normal[k >> 1] * cell.faceGeometry(k).scale;
      // Both cells order a face's vertices alike, and their centres lie on opposite sides of it.
      const sorted = face.vertices.toSorted((a, b) => numbers[a] - numbers[b]).slice(0, dim);
      const frame = simplexFrame([...sorted.map((v) => cell.vertex(v)), cell.centre]);
      return Math.sign(invert(frame, dim, new Float64Array(9))) * cell.faceGeometry(k).scale;
    });
    return this.functionals.map(({ face }) => scales[face] ?? cell.size ** (dim - 1));
  }

  directionsOf(element: number): Vector[] {
    const cell = new Cell(this.domain.mesh.reference);
    this.domain.load(element, cell);
    const { inverse, jacobian } = cell;
    const scales = this.scalesOf(element, cell);
    return this.functionals.map(({ direction }, i) =>
      [0, 1, 2].map(
        (c) =>
          (jacobian / scales[i]) * dot(direction, [inverse[c], inverse[3 + c], inverse[6 + c]]),
      ),
    );
  }

  functionsOn(face: number): number[] {
    return [...this.functionals.keys()].filter((i) => this.functionals[i].face === face);
  }
}
