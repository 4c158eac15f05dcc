import {
  bind,
  bindAll,
  type Data,
  partition,
  shapeOf,
  type Value,
  type Where,
} from '@cutfem/assembly';
import { checkOptions, describeShape, faultOf, InputError, sameShape } from '@cutfem/expressions';
import type { Domain, Measure } from '@cutfem/meshes';

/** One part of the boundary and its data. A value may be `'exact'`, to derive it from the exact solution. */
export interface BoundaryCondition {
  /**
   * A condition on the position, the normal or named parts. Default: all that earlier entries left.
   */
  readonly where?: Where;
  /** The field's value. In a list, `'free'` leaves a component unconstrained. */
  readonly dirichlet?: Value;
  /** The outward flux, or the traction. Beside `dirichlet`, it loads the free components. */
  readonly neumann?: Value;
  /** The outward flux is coefficient·(value − u). The default `value` is 0. */
  readonly robin?: { readonly coefficient: Value; readonly value?: Value };
}

/**
 * A boundary condition that is ready for a form. Its values are checked, and bound to the data that
 * their formulas use.
 */
export interface BoundaryPart {
  /** Where it holds. */
  readonly measure: Measure;
  /** `fixed` is 1 for each constrained component and 0 for a free one, whose value is 0. */
  readonly dirichlet?: {
    readonly value: Value;
    readonly fixed: readonly number[];
    /** Whether the value was written as `'exact'`. */
    readonly isExact: boolean;
  };
  /** The outward flux, or the traction. */
  readonly neumann?: Value;
  /** The outward flux is coefficient·(value − u). */
  readonly robin?: { readonly coefficient: Value; readonly value: Value };
  /** @internal In place of `robin`, where the default method finds that too stiff for the natural term. */
  readonly film?: BoundaryPart['robin'];
  /** Whether it is the rest of the boundary, which no condition matched. */
  readonly isRemainder?: boolean;
}

/**
 * Binds a value to its data, and checks that it is a tensor of the given shape. A plain 0 stands
 * for a zero vector too.
 */
export function checked(
  value: Value,
  label: string,
  shape: readonly number[],
  measure: Measure,
  data: Data,
): Value {
  const closed =
    value === 0 && shape.length > 0
      ? new Array<number>(shape[0]).fill(0)
      : bindAll(value, data, label);
  const found = shapeOf(measure, closed);
  if (sameShape(found, shape)) return closed;
  const fault = `must be ${describeShape(shape)}, not ${describeShape(found)}.`;
  throw new InputError(`Shape mismatch: ${label} ${fault}`, {
    subject: label,
    brief: `Shape mismatch: this ${fault}`,
  });
}

/** An exact solution, and its flux through the boundary. */
export interface Manufactured {
  readonly value: Value;
  readonly flux: Value;
  /**
   * The quantity that a Robin condition equates to coefficient·(value − u), if that is not `flux`.
   */
  readonly inflow?: Value;
}

/**
 * Divides the boundary among the conditions, and checks their values. With an exact solution and no
 * conditions, all of the boundary is Dirichlet.
 */
export function boundaryParts(
  domain: Domain,
  given: readonly BoundaryCondition[] | undefined,
  shape: readonly number[],
  data: Data,
  exact?: Manufactured,
): BoundaryPart[] {
  const conditions: readonly BoundaryCondition[] = given ?? (exact ? [{ dirichlet: 'exact' }] : []);
  if (typeof conditions.map !== 'function')
    throw faultOf('boundary', 'must be a list of conditions.');
  for (const [index, own] of conditions.entries()) {
    checkOptions(`boundary[${index}]`, own, ['where', 'dirichlet', 'neumann', 'robin']);
    if (own.robin) checkOptions(`boundary[${index}].robin`, own.robin, ['coefficient', 'value']);
  }
  const measures = partition(
    domain.boundary,
    conditions.map(({ where }) => where),
    data,
  );
  return conditions.map(({ dirichlet, neumann, robin }, index) => {
    const measure = measures[index];
    const label = (key: string): string => `boundary[${index}].${key}`;
    const resolve = (value: Value, key: string, derive: (exact: Manufactured) => Value): Value => {
      const orExact = (item: Value, component?: number): Value => {
        if (item !== 'exact') return item;
        if (!exact) throw faultOf(label(key), 'is "exact", but there is no exact solution.');
        return component === undefined
          ? derive(exact)
          : bind(`whole[${component}]`, { whole: derive(exact) });
      };
      return checked(
        Array.isArray(value) ? value.map(orExact) : orExact(value),
        label(key),
        shape,
        measure,
        data,
      );
    };
    const isFree = (item: Value): boolean => item === 'free';
    const hasFree = Array.isArray(dirichlet) && dirichlet.some(isFree);
    const kinds = [dirichlet, neumann, robin].filter((value) => value !== undefined).length;
    if (kinds !== 1 && !(kinds === 2 && hasFree && neumann !== undefined)) {
      throw faultOf(`boundary[${index}]`, 'needs exactly one of dirichlet, neumann and robin.');
    }
    if (robin) {
      const coefficient = checked(robin.coefficient, label('robin.coefficient'), [], measure, data);
      const value = resolve(robin.value ?? 0, 'robin.value', (own) =>
        bind('value + inflow/coefficient', { inflow: own.flux, ...own, coefficient }),
      );
      return { measure, robin: { coefficient, value } };
    }
    const load =
      neumann === undefined ? undefined : resolve(neumann, 'neumann', ({ flux }) => flux);
    if (dirichlet === undefined) return { measure, neumann: load };
    const list: readonly Value[] = hasFree ? dirichlet : new Array<number>(shape[0] ?? 1).fill(0);
    const value = resolve(
      hasFree ? list.map((item) => (isFree(item) ? 0 : item)) : dirichlet,
      'dirichlet',
      (own) => own.value,
    );
    return {
      measure,
      dirichlet: {
        value,
        fixed: list.map((item) => Number(!isFree(item))),
        isExact: dirichlet === 'exact',
      },
      neumann: load,
    };
  });
}

/** Adds a part for the boundary that no condition matched, if there is any. */
export function withRemainder(
  { boundary }: Domain,
  parts: readonly BoundaryPart[],
  neumann?: Value,
): readonly BoundaryPart[] {
  if (parts.some(({ measure }) => measure === boundary)) return parts;
  const measure = boundary.without(parts.map((part) => part.measure));
  return measure.isEmpty() ? parts : [...parts, { measure, neumann, isRemainder: true }];
}

/** The matrix that projects on the components that a part constrains. */
export function projector({ dirichlet }: BoundaryPart, dim: number): number[][] {
  const fixed = dirichlet?.fixed ?? new Array<number>(dim).fill(0);
  return fixed.map((own, i) => fixed.map((_, j) => (i === j ? own : 0)));
}

/** What is given on a material interface. Each is zero by default, or what `exact` needs. */
export interface InterfaceData {
  /** The solution where the level set is negative, minus that where it is positive. */
  readonly jump?: Value;
  /** The source or force on it, per unit of its length or area: the jump of the flux. */
  readonly source?: Value;
}

export function interfaceData(
  domain: Domain,
  given: InterfaceData | undefined,
  shape: readonly number[],
  data: Data,
  exact?: Manufactured,
): Required<InterfaceData> | undefined {
  if (!domain.hasInterface && !given) return undefined;
  const resolve = (key: keyof InterfaceData, whole: Value | undefined): Value => {
    const derived = whole === undefined ? 0 : bind('jump(whole)', { whole });
    const own = given?.[key];
    const value = checked(own ?? derived, `interface.${key}`, shape, domain.interface, data);
    // What is given belongs to the level set's interface, and not to those between other materials.
    return own === undefined || !domain.side ? value : bind('value*abs(jump(side))/2', { value });
  };
  return { jump: resolve('jump', exact?.value), source: resolve('source', exact?.flux) };
}
