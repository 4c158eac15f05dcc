import type { SolveOptions } from '@cutfem/assembly';
import type { Crack, LevelSet, Shape } from '@cutfem/geometry';
import type { RuleOptions } from '@cutfem/quadrature';
import type { Analysis } from '../analyses/analysis.js';
import type { Entry } from '../file/entry.js';
import type { Output } from '../outputs/outputs.js';
import type { Model } from './equations/equation.js';
import type { Provenance } from './geometry/files.js';
import type { Coverage } from './materials.js';
import type { Splines } from './memory.js';
import type { Background } from './mesh.js';
import type { Parameters } from './parameters.js';
import type { Refinement } from './refinement.js';

/** A problem file, read and checked as far as is possible without cutting its mesh. */
export interface Problem {
  /** The name of its equation, such as `poisson` or `custom`. */
  readonly equation: string;
  /** The background mesh, as the file states it. */
  readonly mesh: Background;
  /** The relative error that each output may have, if the file gives one. */
  readonly tolerance?: number;
  /** The highest degree among the fields. */
  readonly degree: number;
  /** The fields that have an exact solution, whose errors are reported. */
  readonly exactFields: readonly string[];
  /**
   * @internal All else that the file defines, from which the domain, the form and the outputs are
   * built.
   */
  readonly definition: {
    readonly root: Entry;
    readonly refinements: readonly Refinement[];
    /** `mesh.adapt`, if the file gives it. */
    readonly adapt?: boolean;
    readonly hasMethod: boolean;
    /** On one of a sequence of grids: the file's own, whose pattern of refinement all of them copy. */
    readonly refinedLike?: Background;
    readonly shape?: Shape;
    readonly provenance: Provenance;
    readonly rule?: RuleOptions;
    readonly split: boolean;
    readonly splines?: Splines;
    /** The level set of an interface or a fracture, and where the file has it. */
    readonly divider?: { readonly levelSet: LevelSet; readonly entry: Entry };
    readonly coverage: readonly Coverage[];
    readonly parameters: Parameters;
    readonly model: Model;
    readonly cracks: readonly Crack[];
    readonly solver: SolveOptions;
    readonly outputs: readonly Output[];
    readonly analysis: Analysis;
    /** The values of the analysis's keys. */
    readonly settings: Readonly<Record<string, unknown>>;
  };
}
