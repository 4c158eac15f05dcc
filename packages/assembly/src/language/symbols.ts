// The variables of weak forms, beyond the coordinates and the normal.

import {
  add,
  InputError,
  mul,
  type Scalar,
  scalar,
  sum,
  type Tensor,
  tensor,
  uniqueId,
  type Variable,
  variable,
  vector,
  ZERO,
} from '@cutfem/expressions';
import type { CellData, Site } from '@cutfem/meshes';
import type { BasisPart, Derivative, Space } from '@cutfem/spaces';
import { chainRule, MapJet, type OnGrid, toSpace } from './map-symbols.js';
import type { Parameter } from './parameter.js';

/** On a face, 0 is the side that the normal leaves and 1 the side that it enters. */
export type Side = number | undefined;

/** A function of a space, as a formula refers to it. */
export interface FieldSymbol {
  /** Unique among symbols. */
  readonly id: number;
  readonly name: string;
  readonly space: Space;
  /** An unknown of a form, its test function, or a field whose coefficients are known. */
  readonly role: 'unknown' | 'test' | 'known';
  /** An unknown's or test function's first index in the system. */
  readonly offset: number;
  readonly coefficients?: Float64Array;
}

export function fieldSymbol(description: Omit<FieldSymbol, 'id'>): FieldSymbol {
  return { ...description, id: uniqueId() };
}

/** A jet: the value or one partial derivative of one component of a field, along the axes of its mesh. */
export class Jet implements OnGrid {
  readonly key: string;

  constructor(
    readonly field: FieldSymbol,
    readonly component: number,
    readonly axes: Derivative = [],
    readonly side: Side = undefined,
    /**
     * If present, the jet sums only the unenriched functions, or only the extended ones.
     * Derivatives of the extended ones are along the physical axes.
     */
    readonly part: BasisPart | undefined = undefined,
  ) {
    this.key = `field ${field.id} ${component} ${axes.join('')} ${side} ${part}`;
  }

  readonly derivative = (axis: number): Scalar => {
    const { map } = this.field.space.domain.mesh;
    if (!map || this.part === 'extension') return this.along(axis);
    return chainRule(map, this.side, axis, (j) => this.along(j));
  };

  alongGrid(axis: number): Scalar {
    const { map } = this.field.space.domain.mesh;
    if (!map || this.part !== 'extension') return this.along(axis);
    const rateOf = (i: number): Scalar => variable(new MapJet(map, i, [axis], this.side));
    return sum(map.graph.map((_, i) => mul(rateOf(i), this.along(i))));
  }

  private along(axis: number): Scalar {
    const axes = [...this.axes, axis].sort();
    const { degree, domain, basis } = this.field.space;
    const { reference, axes: turned } = domain.mesh;
    // Only along a box's own edges is the degree in each variable what counts.
    const order = reference.simplex || turned ? axes.length : axes.filter((a) => a === axis).length;
    if (order > degree * (turned ? reference.dim : 1) && !basis.enrichment) return ZERO;
    return variable(new Jet(this.field, this.component, axes, this.side, this.part));
  }

  onSide(side: Side): Jet {
    return new Jet(this.field, this.component, this.axes, side, this.part);
  }

  /** The same derivative of another field of its space. */
  of(field: FieldSymbol): Jet {
    return new Jet(field, this.component, this.axes, this.side, this.part);
  }

  unenriched(): Jet {
    if (!this.field.space.basis.enrichment) return this;
    return new Jet(this.field, this.component, this.axes, this.side, 'unenriched');
  }
}

export function fieldTensor(field: FieldSymbol): Tensor {
  const items = Array.from({ length: field.space.components }, (_, c) =>
    variable(new Jet(field, c)),
  );
  const own = toSpace(field.space, items.length === 1 ? scalar(items[0]) : vector(items));
  if (!field.space.basis.extension) return own;
  return tensor(own.shape, (c) =>
    add(own.items[c], variable(new Jet(field, c, [], undefined, 'extension'))),
  );
}

/** A number per cell: `h`, `hn` or a user's data. With no side, a face takes the mean of its two cells. */
export class CellValue implements Variable {
  readonly key: string;

  constructor(
    readonly source: 'h' | 'hn' | CellData,
    readonly side: Side = undefined,
    private readonly id = typeof source === 'string' ? source : uniqueId(),
  ) {
    this.key = `cell ${id} ${side}`;
  }

  onSide(side: number): CellValue {
    return new CellValue(this.source, side, this.id);
  }
}

/** One component of a parameter. It is the same at every point. */
export class ParameterValue implements Variable {
  readonly key: string;

  constructor(
    readonly parameter: Parameter,
    readonly component: number,
  ) {
    this.key = `parameter ${parameter.id} ${component}`;
  }
}

/** A quantity that no formula gives, and that its subclass works out at the points of each site. */
export abstract class PointValue implements Variable {
  constructor(readonly key: string = `point ${uniqueId()}`) {}

  /** Writes its values at `count` points of a site's rule, from point `first` on. */
  abstract load(site: Site, first: number, count: number, out: Float64Array): void;
}

/** A component of the normal that differentiation holds fixed, so that it brings in no curvature. */
export class HeldNormal extends PointValue {
  constructor(private readonly axis: number) {
    super(`held normal ${axis}`);
  }

  load({ rule }: Site, first: number, count: number, out: Float64Array): void {
    for (let q = 0; q < count; q++) out[q] = rule.normals[3 * (first + q) + this.axis];
  }
}

/**
 * Scalar data from your own code, at a physical point. Unlike a formula, it cannot be
 * differentiated, except by `errorNorms`, which takes finite differences.
 */
export type Callback = (point: readonly number[]) => number;

export class CallbackValue implements Variable {
  readonly key: string = `callback ${uniqueId()}`;

  constructor(
    readonly name: string,
    readonly callback: Callback,
    readonly derivative: (axis: number) => Scalar = () => {
      throw new InputError(
        `"${name}" is a callback, which cannot be differentiated. Give it as a formula or a field.`,
      );
    },
  ) {}
}
