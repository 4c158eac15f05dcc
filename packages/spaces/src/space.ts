import { InputError } from '@cutfem/expressions';
import type { CellSet, Domain } from '@cutfem/meshes';
import { Cell } from '@cutfem/quadrature';
import type { Basis } from './basis.js';
import type { Numbering } from './numbering.js';

/**
 * How a space's functions join across faces. `normal` vectors keep only their flux, and `global`
 * functions are one number on all of the cells.
 */
export type Continuity = 'continuous' | 'normal' | 'discontinuous' | 'global';

/** A node's value as a weighted sum of those at free nodes. With none, it is zero. */
export interface Combination {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

/** What a node that is no unknown has in place of a combination. */
export const DROPPED: Combination = { nodes: [], weights: [] };

/**
 * A finite element space on a set of cells, from a function such as `lagrange` or `bspline`. A
 * field's coefficient `perNode*node + c` is component c at a node.
 */
export class Space {
  /** The number of nodes. A spline or an enrichment counts as one. */
  readonly nodeCount: number;
  /** @internal */
  readonly elementToNodes: Int32Array;
  /** How many derivatives are continuous across every face: −1 if even the values jump. */
  readonly regularity: number;
  /** @internal The nodes that are not free. */
  readonly constraints: ReadonlyMap<number, Combination>;
  /** @internal Whether its functions are told apart by their values on a surface alone. */
  readonly isTrace: boolean;
  /** @internal The space that an enriched one was made from. */
  readonly unenriched: Space | undefined;
  private knownCoordinates: Float64Array[] | undefined;

  /** @internal Spaces come from functions such as `lagrange`. */
  constructor(
    /** The cells on which its functions live. They are whole cells, even where they are cut. */
    readonly set: CellSet,
    /** @internal */
    readonly basis: Basis,
    /** How its functions join across faces. */
    readonly continuity: Continuity,
    /** 1 for a scalar, or the length of a vector. */
    readonly components: number,
    numbering: Numbering,
    {
      constraints = new Map(),
      isTrace = false,
      regularity = 0,
      unenriched,
    }: Partial<Pick<Space, 'constraints' | 'isTrace' | 'regularity' | 'unenriched'>> = {},
  ) {
    this.constraints = constraints;
    this.isTrace = isTrace;
    this.unenriched = unenriched;
    this.regularity = continuity === 'discontinuous' ? -1 : regularity;
    this.nodeCount = numbering.nodeCount;
    this.elementToNodes = numbering.elementToNodes;
  }

  /** The domain that its cells belong to. */
  get domain(): Domain {
    return this.set.domain;
  }

  /** The highest degree of its polynomials: in each variable on a box, and in all on a simplex. */
  get degree(): number {
    return this.basis.degree;
  }

  /** The coefficients at a node: one for each component, or just one if the basis is of vectors. */
  get perNode(): number {
    return this.basis.components ? 1 : this.components;
  }

  /** @internal Itself without any enrichment. That has the same first coefficients. */
  get plain(): Space {
    return this.unenriched ?? this;
  }

  /** The number of a field's coefficients. A constrained space has fewer unknowns. */
  get size(): number {
    return this.nodeCount * this.perNode;
  }

  /** @internal The subspace in which some nodes follow the others. */
  constrained(constraints: ReadonlyMap<number, Combination>, isTrace = false): Space {
    if (this.constraints.size > 0) throw new InputError('The space is constrained already.');
    const { set, basis, continuity, components, regularity, unenriched } = this;
    return new Space(set, basis, continuity, components, this, {
      constraints,
      isTrace,
      regularity,
      unenriched,
    });
  }

  /** @internal Sets the coefficients that are not free from those that are. */
  complete(coefficients: Float64Array): void {
    const { perNode } = this;
    for (const [node, { nodes, weights }] of this.constraints) {
      for (let c = 0; c < perNode; c++) {
        coefficients[perNode * node + c] = nodes.reduce(
          (sum, other, k) => sum + weights[k] * coefficients[perNode * other + c],
          0,
        );
      }
    }
  }

  /** The nodes of an element's basis functions. */
  nodesOf(element: number): Int32Array {
    return this.elementToNodes.subarray(element * this.basis.size, (element + 1) * this.basis.size);
  }

  /**
   * The nodes' positions, one array per axis: Greville points for splines, and NaN for a global
   * unknown. On a mapped grid they are in the grid's coordinates.
   */
  get coordinates(): readonly Float64Array[] {
    if (this.knownCoordinates) return this.knownCoordinates;
    const { domain, basis, elementToNodes } = this;
    if (basis.enrichment) {
      const { places } = basis.enrichment;
      this.knownCoordinates = this.plain.coordinates.map((axis, i) =>
        Float64Array.from([...axis, ...places.map((place) => place[i])]),
      );
      return this.knownCoordinates;
    }
    const axes = Array.from({ length: domain.dim }, () =>
      new Float64Array(this.nodeCount).fill(Number.NaN),
    );
    const cell = new Cell(domain.mesh.reference);
    const { frame } = cell;
    const variants = new Map<number | undefined, Float64Array>();
    for (const element of this.continuity === 'global' ? [] : this.set.elements) {
      if (basis.extension?.covers(element)) continue;
      domain.load(element, cell);
      const variant = basis.variantOf?.(element);
      // Nodes that differ from element to element, and have no variants, are costly to find.
      const isOwn = basis.nodesIn && variant === undefined;
      if (isOwn && this.nodesOf(element).every((node) => !Number.isNaN(axes[0][node]))) continue;
      const reference =
        (isOwn ? undefined : variants.get(variant)) ??
        Float64Array.from(
          (basis.nodesIn?.(element) ?? basis.anchorsOf?.(element) ?? basis.nodes).flat(),
        );
      variants.set(variant, reference);
      for (let k = 0; k < basis.size; k++) {
        const node = elementToNodes[element * basis.size + k];
        if (!Number.isNaN(axes[0][node])) continue;
        for (let i = 0; i < axes.length; i++) {
          axes[i][node] =
            frame[i] +
            frame[3 + i] * reference[3 * k] +
            frame[6 + i] * reference[3 * k + 1] +
            frame[9 + i] * reference[3 * k + 2];
        }
        // Isoparametric cells lie apart in their mesh's own coordinates, so theirs are physical.
        const position = domain.mesh.isoparametric?.map.at(axes.map((axis) => axis[node]));
        for (let i = 0; position && i < axes.length; i++) axes[i][node] = position[i];
      }
    }
    this.knownCoordinates = axes;
    return axes;
  }
}

/** The options that most spaces share. */
export interface SpaceOptions {
  /** 1 for a scalar, which is the default, or up to 64 for a vector. */
  readonly components?: number;
}

export const MAX_DEGREE = 10;
const MAX_COMPONENTS = 64;
const MAX_TABLE = 2 ** 29;

export function checkDegree(degree: number, least: number, most = MAX_DEGREE): void {
  if (Number.isInteger(degree) && degree >= least && degree <= most) return;
  throw new InputError(
    `The degree must be a whole number from ${least} to ${most}, not ${degree}.`,
  );
}

export function checkRegularity(regularity: number, degree: number): void {
  if (Number.isInteger(regularity) && regularity >= 0 && regularity < degree) return;
  throw new InputError(
    `At degree ${degree} the regularity is a whole number from 0 to ${degree - 1}, not ${regularity}.`,
    { subject: 'space' },
  );
}

/** Refuses a table with this many entries for each element, if it is too large. */
export function checkTableSize({ elementCount }: Domain, size: number, degree: number): void {
  if (elementCount * size <= MAX_TABLE) return;
  throw new InputError(
    `The mesh is too large for memory: it has ${elementCount} active cells of degree ${degree}. Use fewer cells or a lower degree.`,
    { subject: 'mesh.cells' },
  );
}

export function setAndComponents(
  where: Domain | CellSet,
  { components = 1 }: SpaceOptions,
): [CellSet, number] {
  const set = where instanceof Object && 'active' in where ? where.active : where;
  if (!(set?.elements instanceof Int32Array))
    throw new InputError(
      'A space lives on a domain or a set of its cells. Make a domain with cut(mesh, shape).',
    );
  // One rank may have none of them.
  if (set.domain.total(Float64Array.of(set.elements.length))[0] === 0)
    throw new InputError(`A space needs cells, and there are none among ${set.name}.`);
  if (!Number.isInteger(components) || components < 1 || components > MAX_COMPONENTS) {
    throw new InputError(`A field has 1 to ${MAX_COMPONENTS} components, not ${components}.`);
  }
  return [set, components];
}
