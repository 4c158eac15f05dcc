import {
  InputError,
  namesIn,
  RESERVED_NAMES,
  suggestion,
  type Tensor,
  type Variable,
  variablesOf,
} from '@cutfem/expressions';
import { Measure } from '@cutfem/meshes';
import { Space } from '@cutfem/spaces';
import type { Field } from '../fields/field.js';
import type { ElementStore } from '../system/element-store.js';
import { type FixedPart, fixedValues } from '../system/fixed.js';
import { Unknowns } from '../system/unknowns.js';
import { type Linearisation, linearise } from './linearisation.js';
import { defaultOrders, type Orders } from './order.js';
import { CELL_SIZES, type Data, Lowering, type Named, placeOf, type Value } from './scope.js';
import { type FieldSymbol, fieldSymbol, fieldTensor, Jet } from './symbols.js';

/** An unknown of a weak form. */
export interface FieldDeclaration {
  /** The space of the field and of its test function. */
  readonly space: Space;
  /** The name of its test function in the integrands. */
  readonly test: string;
  /** Strong Dirichlet data, where the boundary runs along faces of the mesh. */
  readonly fixed?: readonly FixedPart[];
  /**
   * Names for the field and its test function as `extended(space)` has them, or as the same space
   * does on another domain of the mesh. They add no unknowns.
   */
  readonly image?: { readonly space: Space; readonly name: string; readonly test: string };
  /**
   * Says that nothing controls the field outside the domain. If a linear system then proves
   * singular, it is solved again with a shift of 1e-13 on the functions that lie in cut cells alone.
   */
  readonly unstabilised?: boolean;
  /**
   * Limits on its values at the nodes, which make a linear form a variational inequality. Its
   * equation must rise with the field: it is at least zero at a lower bound, and at most zero at an upper one.
   */
  readonly bounds?: { readonly lower?: Value; readonly upper?: Value };
  /** Says that it is a multiplier on this boundary or interface. The solver `dual-cg` needs those declared last. */
  readonly multiplierOn?: Measure;
  /** @internal What integrating by parts has taken out of the boundary's terms, for `boundaryForce`. */
  readonly omittedFlux?: string;
  /**
   * @internal For a form that fixes by its own multipliers what the problem leaves free: those
   * modes, and the share of the load that the multipliers cancel. `solve` reports both.
   */
  readonly gauge?: { readonly modes: readonly Field[]; readonly imbalance: number };
}

/** From the fields that solve a form, those that its user should get. */
export type Recovery = (fields: Readonly<Record<string, Field>>) => Readonly<Record<string, Field>>;

/** What {@link weakForm} starts a form from. */
export interface FormOptions<Name extends string> {
  /** The unknowns, by their names in the integrands and in the solution. */
  readonly fields: Readonly<Record<Name, FieldDeclaration>>;
  /** The other names that the integrands use. */
  readonly data?: Data;
  /** @internal A method's post-processing, which `solve` applies. */
  readonly recover?: Recovery;
}

/** The options of one integral in a {@link WeakForm}. */
export interface TermOptions {
  /** Names for this integrand alone. */
  readonly data?: Data;
  /** The polynomial degree that the rule integrates exactly. The default is 2p + 1, or more if nonlinear. */
  readonly order?: number;
  /** The vector that `n` and `dn` stand for, as to extend boundary data into cells. */
  readonly normal?: Value;
}

/** A function that adds terms to a form, as `ghostPenalty` returns. Pass it to `form.add`. */
export type Contribution = (form: WeakForm) => void;

/** One integral of a form, checked and differentiated. */
export interface Term extends Linearisation {
  readonly measure: Measure;
  readonly orders: Orders;
  readonly used: readonly Named[];
}

/** A residual, as a sum of integrals. Its solution makes the sum zero for every test function. */
export class WeakForm<Name extends string = string> {
  /** The unknowns, as they were declared. */
  readonly fields: Readonly<Record<Name, FieldDeclaration>>;
  /** The names that every integrand may use. */
  readonly data: Data;
  /** @internal */
  readonly unknowns: Unknowns;
  /** @internal */
  readonly terms: Term[] = [];
  /** @internal */
  readonly recover: Recovery | undefined;
  /** @internal Where terms on the interior keep their element matrices for later forms. */
  readonly stores = new Map<Term, ElementStore>();
  /** The names that the contribution in hand was given. */
  private ambient: readonly Data[] = [];
  private readonly symbols = new Map<string, Tensor>();

  /** @internal Use {@link weakForm}. */
  constructor({ fields, data = {}, recover }: FormOptions<Name>) {
    this.recover = recover;
    this.fields = fields;
    this.data = data;
    const symbols: FieldSymbol[] = [];
    let offset = 0;
    for (const [name, { space, test, image }] of Object.entries<FieldDeclaration>(fields)) {
      if (!(space instanceof Space) || typeof test !== 'string') {
        throw new InputError(
          `The field "${name}" needs a space and the name of its test function: { space, test }.`,
        );
      }
      const unknown = fieldSymbol({ name, space, role: 'unknown', offset });
      this.declare(unknown);
      this.declare(fieldSymbol({ name: test, space, role: 'test', offset }));
      if (image) this.declareImage(unknown, image);
      symbols.push(unknown);
      offset += space.size;
    }
    if (symbols.length === 0) throw new InputError('A form needs at least one field.');
    this.unknowns = new Unknowns(
      symbols,
      symbols.map(({ name, space }) =>
        fixedValues(name, space.plain, this.field(name).fixed ?? [], data),
      ),
    );
  }

  /** The number of unknowns: the free coefficients, field after field in the order of declaration. */
  get size(): number {
    return this.unknowns.size;
  }

  private declare(symbol: FieldSymbol): void {
    const { name } = symbol;
    if ([...RESERVED_NAMES, ...CELL_SIZES, 'report'].includes(name)) {
      throw new InputError(
        `The name "${name}" is built in. Choose another for the field or test function.`,
      );
    }
    if (this.symbols.has(name) || Object.hasOwn(this.data, name))
      throw new InputError(`The name "${name}" is given twice.`);
    if (!namesIn(name).has(name))
      throw new InputError(`"${name}" is not a name: use letters, digits and "_".`);
    this.symbols.set(name, fieldTensor(symbol));
  }

  private declareImage(
    { space: own, offset, name: owner }: FieldSymbol,
    { space, name, test }: NonNullable<FieldDeclaration['image']>,
  ): void {
    const isElsewhere =
      space?.domain !== own.domain &&
      space?.domain?.mesh === own.domain.mesh &&
      space.basis.constructor === own.basis.constructor &&
      space.size === own.size;
    if (space !== own && !isElsewhere && space?.basis?.extension?.of !== own.basis)
      throw new InputError(
        `The image of "${owner}" must lie in extended(space), of its own space.`,
      );
    this.declare(fieldSymbol({ name, space, role: 'unknown', offset }));
    this.declare(fieldSymbol({ name: test, space, role: 'test', offset }));
  }

  /** Adds the integral of a formula over a measure. It must be linear in the test functions. */
  add(measure: Measure, integrand: string, options?: TermOptions): this;
  /** Adds a contribution's terms. Its `data` are names for all of them, such as `u` for one of the fields. */
  add(contribution: Contribution, options?: Pick<TermOptions, 'data'>): this;
  add(
    what: Measure | Contribution,
    integrand: string | TermOptions = '',
    options: TermOptions = {},
  ): this {
    if (typeof what === 'function') {
      const { ambient } = this;
      if (typeof integrand === 'object') this.ambient = [integrand.data ?? {}, ...ambient];
      try {
        what(this);
      } finally {
        this.ambient = ambient;
      }
      return this;
    }
    if (!(what instanceof Measure))
      throw new InputError('A term needs a measure, such as domain.interior.');
    const { data = {}, order, normal } = options;
    const layers = [data, ...this.ambient, this.data];
    const lowering = new Lowering(placeOf(what), this.symbols);
    if (normal !== undefined) lowering.setNormal(normal, layers);
    const tensor = lowering.lower(integrand as string, layers);
    const orders: Orders = order === undefined ? defaultOrders(what, tensor.items) : [order, order];
    // A field on some of the cells need not reach the sites that a part leaves empty.
    const isLocal = (input: Variable): boolean =>
      input instanceof Jet && input.field.space.set !== input.field.space.domain.active;
    const measure = what.isPart && variablesOf(tensor.items).some(isLocal) ? what.trimmed() : what;
    this.terms.push({ ...linearise(tensor, measure), measure, orders, used: lowering.used });
    return this;
  }

  /** The declaration of a field. An unknown name is an error. */
  field(name: string): FieldDeclaration {
    if (Object.hasOwn(this.fields, name)) return this.fields[name as Name];
    throw new InputError(
      `The form has no field "${name}".${suggestion(name, Object.keys(this.fields))}`,
    );
  }

  /** Whether every term is affine in the unknowns, so that `solve` needs no Newton steps. */
  get isLinear(): boolean {
    return this.terms.every((term) => term.isLinear);
  }
}

/** Starts a weak form with no terms. Write its residual with `add`, and pass it to `solve`. */
export function weakForm<Name extends string>(options: FormOptions<Name>): WeakForm<Name> {
  return new WeakForm(options);
}
