// All that cutfem knows of an equation. The library's function, the problem file's reader, its schema
// and the manual's table are each derived from one such definition.

import type { Data, Field, Value } from '@cutfem/assembly';
import type { Domain } from '@cutfem/meshes';
import type { Keys } from './keys.js';
import type { Method } from './method.js';
import type { BoundaryValueProblem, CommonOptions } from './problem.js';

/** The fields of a solution, by name. */
export type Fields = Readonly<Record<string, Field>>;

/** One field of an equation. */
export interface FieldDefinition {
  /** One line on what it is. */
  readonly summary: string;
  /** A vector's role, which chooses how it is drawn. Without one, the field is a scalar. */
  readonly vector?: 'displacement' | 'velocity' | 'other';
  /** Whether only some methods have it. */
  readonly isOptional?: boolean;
  /** Whether it lives on the domain's interface, where its error is then measured. */
  readonly isOnInterface?: boolean;
  /**
   * If present, an exact solution must give this field, and the error that asks for it shows this
   * example.
   */
  readonly exactExample?: string;
}

/** What follows from a solution, such as a stress. Outputs may use it, and pictures show it. */
export interface Quantities<Options> {
  /** Their names. Each is written to VTU files. */
  readonly names: readonly string[];
  /** Those that get a picture too. */
  readonly pictured?: readonly string[];
  /** Their formulas, by name. */
  on(domain: Domain, fields: Fields, options: Options): Data;
}

/** What a solution says of one crack. */
export interface CrackResult {
  /** In 2D, its ends inside the body, with their stress intensity factors. */
  readonly tips: readonly {
    readonly at: readonly number[];
    readonly kI: number;
    readonly kII: number;
  }[];
  /** The area or the volume between its faces. */
  readonly opening: number;
}

/** How an equation treats cracks. */
export interface CrackDefinition<Options> {
  /**
   * The keys that a crack may have besides its geometry. The option `cracks` gets their values, as
   * a list with one item for each crack.
   */
  readonly conditions?: Keys;
  /** The further names that an integral over a crack may use, and their formulas on each crack. */
  readonly quantities?: {
    readonly names: readonly string[];
    on(fields: Fields, options: Options): Data[];
  };
  /** What is reported of each crack. */
  results?(
    domain: Domain,
    fields: Fields,
    options: Options,
  ): { cracks: CrackResult[]; warnings: string[] };
}

/** The facts about a space that are needed to estimate its matrix's memory. */
export interface SpaceSize {
  /** The polynomial degree. */
  readonly degree: number;
  /** The number of components, which is 1 for a scalar. */
  readonly components: number;
  /** Whether its functions jump between cells. */
  readonly discontinuous?: boolean;
  /** Whether no term joins two of its components. */
  readonly isUncoupled?: boolean;
  /** Whether rows away from the boundary may repeat, and so not be stored. */
  readonly mayRepeat?: boolean;
  /**
   * Whether it is a Raviart–Thomas space. Then `degree` is its order in L², and `regularity` is
   * that of its divergence.
   */
  readonly isRaviartThomas?: boolean;
  /**
   * The number of continuous derivatives if the family is `bspline` and the file gives none.
   * Default: the degree less 1.
   */
  readonly regularity?: number;
}

/** An equation: its data, its fields, and the methods that solve it. */
export interface Equation<
  Options extends CommonOptions = CommonOptions,
  Problem extends BoundaryValueProblem = BoundaryValueProblem,
> {
  /** The value of a problem file's `equation`. */
  readonly name: string;
  /** The equation itself, in one line. */
  readonly statement: string;
  /**
   * Its fields. With one field, the option `exact` is that field's value; with several, it has a
   * value for each.
   */
  readonly fields: Readonly<Record<string, FieldDefinition>>;
  /** The names of further fields that some methods have, such as `multiplier`. */
  readonly methodFields?: readonly string[];
  /** What a problem file gives under `parameters`. Each is an option of the same name. */
  readonly coefficients: Keys;
  /** Further keys at the top of a problem file. Each is an option of the same name too. */
  readonly keys?: Keys;
  /** What `dirichlet` and `neumann` prescribe. */
  readonly conditions: { readonly dirichlet: string; readonly neumann: string };
  /** What follows from a solution. */
  readonly quantities?: Quantities<Options>;
  /** Present if its domain may have cracks. */
  readonly cracks?: CrackDefinition<Options>;
  /** The methods that solve it. The first is the default. */
  readonly methods: readonly Method<Problem>[];
  /** By key: the equation that takes this one's place when that key is given, as with `fracture`. */
  readonly variants?: Readonly<Record<string, Equation>>;
  /** Checks the options on a domain, and returns the problem that a method gets. */
  pose(domain: Domain, options: Options): Problem;
  /**
   * The special features of a problem, besides an interface and cracks. Each name maps to the
   * message of the {@link Refusal} for a method that does not handle it.
   */
  featuresOf?(problem: Problem): Readonly<Record<string, string>>;
  /** The default method's spaces. Default: one of the problem's degree for each field that all methods have. */
  spaces?(options: Options & { readonly degree: number }, dim: number): SpaceSize[];
  /**
   * The exact values of further fields, where they follow from those that are given. `isScalar`
   * tells whether a coefficient is a scalar.
   */
  derivedExact?(
    options: Options,
    isScalar: (coefficient: string) => boolean,
  ): Record<string, Value>;
}

/** The fields that every method of an equation has. */
export function requiredFields({ fields }: Equation): string[] {
  return Object.keys(fields).filter((name) => !fields[name].isOptional);
}

/** The defaults of an equation's coefficients, where they are numbers. */
export function defaultsOf({ coefficients }: Equation): Record<string, number> {
  const all = Object.entries(coefficients).map(([name, own]) => [name, Number(own.default)]);
  return Object.fromEntries(all.filter(([, value]) => Number.isFinite(value)));
}

/** An equation and its variants. */
export function withVariants(equation: Equation): Equation[] {
  return [equation, ...Object.values(equation.variants ?? {})];
}
