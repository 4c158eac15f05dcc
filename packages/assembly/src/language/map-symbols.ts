// On a mapped grid, forms stay in physical terms. The chain rule turns each physical derivative of a
// field into derivatives along the grid, times formulas of the map's own.

import {
  COORDINATES,
  differentiate,
  div,
  formula,
  InputError,
  memoised,
  memoisedWeakly,
  mul,
  NORMAL,
  type Scalar,
  square,
  sum,
  type Tensor,
  tensor,
  uniqueId,
  type Variable,
  variable,
  ZERO,
} from '@cutfem/expressions';
import type { GridMap } from '@cutfem/geometry';
import type { Space } from '@cutfem/spaces';

const idOf = memoisedWeakly<GridMap, number>(uniqueId);

/** One coordinate of a map, differentiated along some axes of the grid. */
export class MapJet implements Variable {
  readonly key: string;

  constructor(
    readonly map: GridMap,
    readonly coordinate: number,
    readonly axes: readonly number[],
    readonly side?: number,
  ) {
    this.key = `map ${idOf(map)} ${coordinate} ${axes.join('')} ${side}`;
  }

  readonly derivative = (axis: number): Scalar =>
    chainRule(this.map, this.side, axis, (j) =>
      variable(new MapJet(this.map, this.coordinate, [...this.axes, j].sort(), this.side)),
    );

  onSide(side: number): MapJet {
    return new MapJet(this.map, this.coordinate, this.axes, side);
  }
}

interface Metric {
  /** ∂xᵢ/∂ξⱼ at `i·dim + j`, and ∂ξⱼ/∂xᵢ at `j·spaceDim + i`. */
  readonly jacobian: readonly Scalar[];
  readonly inverse: readonly Scalar[];
}

const metricsOf = memoisedWeakly((map: GridMap) =>
  memoised((side: number | undefined) => newMetric(map, side)),
);

const metricOf = (map: GridMap, side: number | undefined): Metric => metricsOf(map)(side);

function newMetric(map: GridMap, side: number | undefined): Metric {
  const { dim, spaceDim } = map;
  const J = tensor([spaceDim, dim], (k) =>
    variable(new MapJet(map, Math.floor(k / dim), [k % dim], side)),
  );
  const text = dim === spaceDim ? 'inverse(J)' : 'dot(inverse(dot(transpose(J), J)), transpose(J))';
  return { jacobian: J.items, inverse: formula(text, { dim, lookup: () => J }).items };
}

/** A physical derivative, from those along the grid. On a surface it is the tangential one. */
export function chainRule(
  map: GridMap,
  side: number | undefined,
  axis: number,
  alongGrid: (j: number) => Scalar,
): Scalar {
  const { inverse } = metricOf(map, side);
  return sum(
    Array.from({ length: map.dim }, (_, j) => mul(inverse[j * map.spaceDim + axis], alongGrid(j))),
  );
}

/** A variable that has derivatives along a grid. */
export interface OnGrid extends Variable {
  alongGrid(axis: number): Scalar;
}

/** The derivative of a field along the grid's own normal, per physical distance from the face. The map is held fixed. */
export function acrossGrid(map: GridMap, item: Scalar): Scalar {
  const { jacobian } = metricOf(map, undefined);
  const normal = Array.from({ length: map.dim }, (_, j) =>
    sum(map.graph.map((__, i) => mul(jacobian[i * map.dim + j], variable(NORMAL[i])))),
  );
  const along = (axis: number): Scalar =>
    differentiate(item, (input) => {
      if (COORDINATES.includes(input))
        throw new InputError('On a mapped grid, "dnGrid" takes only fields.');
      return (input as Partial<OnGrid>).alongGrid?.(axis) ?? ZERO;
    });
  const squares = sum(normal.map(square));
  return sum(normal.map((own, j) => mul(div(own, squares), along(j))));
}

/** ∂xᵢ/∂ξⱼ of a grid's map, as a datum for a form that works in the grid's own coordinates. */
export class MapJacobian {
  constructor(readonly map: GridMap) {}

  get tensor(): Tensor {
    const { spaceDim, dim } = this.map;
    const { jacobian } = metricOf(this.map, undefined);
    return tensor([spaceDim, dim], (k) => jacobian[k]);
  }
}

const TRANSFORMS = {
  piola: { toSpace: 'dot(J, u)/det(J)', toGrid: 'det(J)*dot(inverse(J), u)' },
  density: { toSpace: 'u/det(J)', toGrid: 'det(J)*u' },
};

function transformed({ basis, domain }: Space, u: Tensor, way: 'toSpace' | 'toGrid'): Tensor {
  const { map } = domain.mesh;
  if (!map || !basis.transform) return u;
  const J = new MapJacobian(map).tensor;
  const lookup = (name: string): Tensor => (name === 'J' ? J : u);
  return formula(TRANSFORMS[basis.transform][way], { dim: map.dim, lookup });
}

/** A field's physical value, from the sum of its space's functions. */
export function toSpace(space: Space, onGrid: Tensor): Tensor {
  return transformed(space, onGrid, 'toSpace');
}

/** The inverse of `toSpace`: the value along the grid that gives a field this physical value. */
export function onGrid(space: Space, physical: Tensor): Tensor {
  return transformed(space, physical, 'toGrid');
}
