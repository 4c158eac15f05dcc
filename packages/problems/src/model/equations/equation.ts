import type { Data, Field, Value, WeakForm } from '@cutfem/assembly';
import type { Domain } from '@cutfem/meshes';
import type { Family, SplineOptions } from '@cutfem/spaces';
import type { Entry } from '../../file/entry.js';
import type { CrackResult } from '../cracks.js';
import type { Formulas } from '../formulas.js';
import type { SpaceSize } from '../memory.js';

/** What an equation is read from. */
export interface Reading {
  /** The file's top-level entries. */
  readonly file: Readonly<Partial<Record<string, Entry>>>;
  readonly formulas: Formulas;
  readonly dim: number;
  readonly family: Family;
  readonly regularity?: SplineOptions['regularity'];
  /** `space.degree`, or its default. */
  readonly degree: number;
  /** The same before any override. */
  readonly writtenDegree: number;
  readonly isDegreeOverridden: boolean;
}

/** An equation with its data, ready for any domain. */
export interface Model {
  /** The names that it adds to the formulas: fields, test functions and quantities. */
  readonly names: readonly string[];
  /** Further ones that the user chose, whose letter case counts. */
  readonly ownNames?: readonly string[];
  /** The fields that cover the domain, for the estimate of memory. */
  readonly spaces: readonly SpaceSize[];
  /** By field. */
  readonly exact: Readonly<Record<string, Value>>;
  /** The fields that live on the interface, where their errors are measured. */
  readonly onInterface?: readonly string[];
  readonly initial?: Readonly<Record<string, Value>>;
  /** The quantities that go into a VTU file with the fields, and those that get a picture too. */
  readonly drawn?: readonly string[];
  readonly pictured?: readonly string[];
  /** The field that is a flow's velocity, and is pictured by its speed and streamlines. */
  readonly velocity?: string;
  form(domain: Domain): WeakForm;
  /** The names, besides the fields, that outputs may use. */
  quantities?(domain: Domain, fields: Readonly<Record<string, Field>>): Data;
  /** Further names on the faces of each crack. */
  crackQuantities?(fields: Readonly<Record<string, Field>>): Data[];
  crackResults?(
    domain: Domain,
    fields: Readonly<Record<string, Field>>,
  ): { cracks: CrackResult[]; warnings: string[] };
}

/** One value of a file's `equation`. */
export interface Equation {
  readonly name: string;
  /** The top-level keys that it adds. */
  readonly keys: readonly string[];
  /** The `parameters` that it reads itself. */
  readonly parameters: readonly string[];
  read(reading: Reading): Model;
}
