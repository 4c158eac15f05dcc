import {
  checkOptions,
  InputError,
  namesIn,
  RESERVED_NAMES,
  scalar,
  suggestion,
  type Tensor,
  type Variable,
  variablesOf,
} from '@cutfem/expressions';
import { isMeasure, type Measure } from '@cutfem/meshes';
import { Space } from '@cutfem/spaces';
import { Field } from '../fields/field.js';
import { FixedData, type FixedPart } from '../system/fixed.js';
import { atUnknowns, Unknowns } from '../system/unknowns.js';
import { variationOf } from './energy.js';
import { linearise } from './linearisation.js';
import { defaultOrders, type Orders } from './order.js';
import { CELL_SIZES, type Data, Lowering, placeOf, type Value } from './scope.js';
import { snapshot } from './snapshot.js';
import { type Source, Watch } from './sources.js';
import { type FieldSymbol, fieldSymbol, fieldTensor, Jet } from './symbols.js';
import type { Term } from './term.js';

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
   * Limits on its values at the nodes, which make the form a variational inequality. Its
   * equation must rise with the field: it is at least zero at a lower bound, and at most zero at an upper one.
   */
  readonly bounds?: { readonly lower?: Value; readonly upper?: Value };
  /** Says that it is a multiplier on this boundary or interface. The solver `dual-cg` needs those declared last. */
  readonly multiplierOn?: Measure;
  /** @internal What the boundary's terms lack of the flux, on parts of the boundary, for `boundaryForce`. */
  readonly omittedFlux?: readonly {
    readonly on: Measure;
    readonly flux: string;
    readonly data?: Data;
  }[];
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

/** How a form that has used the present values of some data is built again when those change. */
interface Recipe {
  readonly watch: Watch;
  /** Whether it has read a callback, whose changes cannot be seen. */
  readonly hasCallback: boolean;
  readonly build: () => WeakForm;
  /** The version of the data that the form was built with. */
  version: number;
  /** The terms that were added after it was built. */
  readonly additions: ((form: WeakForm) => void)[];
}

function checkDeclaration(name: string, declaration: FieldDeclaration): void {
  if (!(declaration?.space instanceof Space) || typeof declaration.test !== 'string') {
    throw new InputError(
      `The field "${name}" needs a space and the name of its test function: { space, test }.`,
    );
  }
  // biome-ignore format: a list of names
  checkOptions(`the field "${name}"`, declaration, [
    'space', 'test', 'fixed', 'image', 'unstabilised', 'bounds', 'multiplierOn', 'omittedFlux', 'gauge',
  ]);
  const { bounds, image } = declaration;
  if (bounds) checkOptions(`the bounds of "${name}"`, bounds, ['lower', 'upper']);
  if (image) checkOptions(`the image of "${name}"`, image, ['space', 'name', 'test']);
}

/** A residual, as a sum of integrals. Its solution makes the sum zero for every test function. */
export class WeakForm<Name extends string = string> {
  /** The unknowns, as they were declared. */
  readonly fields: Readonly<Record<Name, FieldDeclaration>>;
  /** The names that every integrand may use. It is a frozen copy: a datum that must change is a `parameter` or a field. */
  readonly data: Data;
  /** @internal */
  readonly unknowns: Unknowns;
  /** @internal */
  readonly terms: Term[] = [];
  /** @internal */
  readonly recover: Recovery | undefined;
  /** @internal From each unknown to its test function, and back. */
  readonly partners = new Map<FieldSymbol, FieldSymbol>();
  /** The data of the contributions that are being added, the innermost first. */
  private ambient: readonly Data[] = [];
  private readonly symbols = new Map<string, Tensor>();
  private recipe: Recipe | undefined;

  /** @internal Use {@link weakForm}. */
  constructor({ fields, data = {}, recover }: FormOptions<Name>) {
    this.recover = recover;
    this.fields = snapshot(fields);
    this.data = snapshot(data);
    const symbols: FieldSymbol[] = [];
    let offset = 0;
    for (const [name, declaration] of Object.entries<FieldDeclaration>(fields ?? {})) {
      checkDeclaration(name, declaration);
      const { space, test, image } = declaration;
      const unknown = this.declarePair(name, test, space, offset);
      if (image) this.declareImage(unknown, image);
      symbols.push(unknown);
      offset += space.size;
    }
    if (symbols.length === 0) throw new InputError('A form needs at least one field.');
    this.unknowns = new Unknowns(
      symbols,
      symbols.map(
        ({ name, space }) =>
          new FixedData(name, space.plain, this.field(name).fixed ?? [], this.data),
      ),
    );
  }

  /** The number of unknowns: the free coefficients, field after field in the order of declaration. */
  get size(): number {
    return this.unknowns.size;
  }

  /** Declares a field and its test function, and returns the field. */
  private declarePair(name: string, test: string, space: Space, offset: number): FieldSymbol {
    const unknown = fieldSymbol({ name, space, role: 'unknown', offset });
    const partner = fieldSymbol({ name: test, space, role: 'test', offset });
    this.declare(unknown);
    this.declare(partner);
    this.partners.set(unknown, partner).set(partner, unknown);
    return unknown;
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
    this.declarePair(name, test, space, offset);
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
    const isContribution = typeof what === 'function';
    const own = snapshot(isContribution ? ((integrand || {}) as TermOptions) : options);
    return this.extend((form) => {
      if (isContribution) form.addContribution(what, own);
      else form.addTerm(what, integrand as string, own, false);
    });
  }

  /**
   * Adds the first variation of an energy, whose density is a formula of the fields with no test
   * function. `solve` then finds a minimum, or a stationary point if some field is a multiplier.
   */
  addEnergy(measure: Measure, density: string, options: TermOptions = {}): this {
    const own = snapshot(options);
    return this.extend((form) => form.addTerm(measure, density, own, true));
  }

  /** Makes an addition, and notes it for a form that may be built again. */
  private extend(addition: (form: WeakForm) => void): this {
    const { recipe } = this;
    // Terms that a contribution adds are not noted one by one, since repeating the contribution
    // adds them again.
    this.recipe = undefined;
    try {
      addition(this);
    } finally {
      this.recipe = recipe;
    }
    recipe?.additions.push(addition);
    return this;
  }

  private addContribution(contribution: Contribution, options: Pick<TermOptions, 'data'>): void {
    checkOptions('a contribution', options, ['data']);
    const { ambient } = this;
    if (options.data) this.ambient = [options.data, ...ambient];
    try {
      contribution(this);
    } finally {
      this.ambient = ambient;
    }
  }

  private addTerm(given: Measure, text: string, options: TermOptions, isEnergy: boolean): void {
    if (!isMeasure(given)) throw new InputError('A term needs a measure, such as domain.interior.');
    checkOptions('a term', options, ['data', 'order', 'normal']);
    const { data = {}, order, normal } = options;
    const layers = [data, ...this.ambient, this.data];
    const lowering = new Lowering(placeOf(given), this.symbols);
    if (normal !== undefined) lowering.setNormal(normal, layers);
    const written = lowering.lower(text, layers);
    const varied = isEnergy ? variationOf(written, given, this.partners) : undefined;
    const tensor = varied ? scalar(varied.variation) : written;
    const orders: Orders =
      order === undefined ? defaultOrders(given, tensor.items) : [order, order];
    // Sites that a condition leaves empty are dropped, since a field on only some of the cells may
    // have no value there.
    const isLocal = (input: Variable): boolean =>
      input instanceof Jet && input.field.space.set !== input.field.space.domain.active;
    const measure =
      given.condition && variablesOf(tensor.items).some(isLocal) ? given.trimmed() : given;
    const { used } = lowering;
    this.terms.push({
      ...linearise(tensor, measure),
      measure,
      orders,
      used,
      energy: varied?.energy,
    });
  }

  /**
   * @internal Says that the form was built from the present values of some data, as a method does
   * when it takes the means of a coefficient. `refresh` builds it again once they have changed.
   */
  dependOn(sources: readonly Source[], build: () => WeakForm): this {
    if (sources.length === 0) return this;
    const arrays = sources.filter((source) => typeof source !== 'function');
    const hasCallback = arrays.length < sources.length;
    this.recipe = { watch: new Watch(arrays), hasCallback, build, version: 0, additions: [] };
    return this;
  }

  /**
   * @internal Recomputes the Dirichlet values if their data have changed, or builds the whole form
   * again if `dependOn` asks for that. Integrands need neither, as they read their data each time.
   * Callbacks count as changed only before an assembly, as `isAssembling` says.
   */
  refresh(isAssembling = false): void {
    const { recipe } = this;
    recipe?.watch.update();
    const isUnsure = isAssembling && recipe?.hasCallback;
    if (!recipe || (!isUnsure && recipe.watch.versionOf() === recipe.version)) {
      this.unknowns.refresh();
      return;
    }
    const fresh = recipe.build();
    for (const addition of recipe.additions) addition(fresh);
    recipe.version = recipe.watch.versionOf();
    Object.assign(this, fresh, { recipe });
  }

  /** The fields that a vector of unknowns stands for, with their Dirichlet values and constraints. */
  fieldsAt(x: ArrayLike<number>): Record<Name, Field> {
    this.refresh();
    if (x?.length !== this.size)
      throw new InputError(`The form has ${this.size} unknowns, but the vector has ${x?.length}.`);
    return this.fieldsWith(this.unknowns.coefficientsAt(Float64Array.from(x)));
  }

  /** @internal From the coefficients of all fields, and for each field the functions that may be added to it. */
  fieldsWith(
    coefficients: Float64Array,
    modes: readonly (readonly Field[])[] = [],
  ): Record<Name, Field> {
    const entries = this.unknowns.blocks.map(({ field: { name, space, offset } }, k) => [
      name,
      new Field(space, coefficients.subarray(offset, offset + space.size), modes[k]),
    ]);
    const fields = Object.fromEntries(entries);
    return this.recover?.(fields) ?? fields;
  }

  /** The vector of unknowns that stands for some values, by field. A field that is left out is zero. */
  unknownsOf(values: Readonly<Partial<Record<Name, Value>>>): Float64Array {
    const x = new Float64Array(this.size);
    // A solution may be passed whole.
    for (const name of Object.keys(values)) if (name !== 'report') this.field(name);
    for (const block of this.unknowns.blocks) {
      const value = values[block.field.name as Name];
      if (value === undefined) continue;
      const { coefficients } = new Field(block.field.space).set(value, this.data);
      x.set(atUnknowns(block, coefficients), block.start);
    }
    return x;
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
  checkOptions('weakForm', options, ['fields', 'data', 'recover']);
  return new WeakForm(options);
}

/** Refuses anything but a form. `taker` is the function that got it. */
export function checkForm(form: WeakForm, taker: string): void {
  if (form instanceof WeakForm) return;
  throw new InputError(
    `"${taker}" takes a form, from weakForm or from an equation such as poisson.`,
  );
}
