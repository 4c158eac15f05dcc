import type { Data, Value, WeakForm } from '@cutfem/assembly';
import type { Scalar } from '@cutfem/expressions';
import type { CrackResult, Fields, Keys, SpaceSize } from '@cutfem/forms';
import type { Domain } from '@cutfem/meshes';
import type { Family, SplineOptions } from '@cutfem/spaces';
import type { Entry } from '../../file/entry.js';
import type { Formulas } from '../formulas.js';

/** The file, and what has been read from it before the equation. */
export interface Reading {
  /** The file's top-level entries. */
  readonly file: Readonly<Partial<Record<string, Entry>>>;
  readonly formulas: Formulas;
  readonly dim: number;
  readonly family: Family;
  readonly regularity?: SplineOptions['regularity'];
  /** `space.degree`, or its default. */
  readonly degree: number;
  /** The degree that the file itself gives, before any override. */
  readonly writtenDegree: number;
  readonly isDegreeOverridden: boolean;
}

/** An equation with its data, ready for any domain. */
export interface Model {
  /** The names that it adds to the formulas: fields, test functions and quantities. */
  readonly names: readonly string[];
  /** Further names that the user chose. Their letter case matters. */
  readonly ownNames?: readonly string[];
  /** The fields that cover the domain, for the estimate of memory. */
  readonly spaces: readonly SpaceSize[];
  /** The exact solution of each field that has one. */
  readonly exact: Readonly<Record<string, Value>>;
  /** The fields that live on the interface, where their errors are measured. */
  readonly onInterface?: readonly string[];
  /** The coefficients at whose jumps the domain may be divided, since the method couples an interface. */
  readonly materials?: readonly Scalar[];
  readonly initial?: Readonly<Record<string, Value>>;
  /** The quantities that go into a VTU file with the fields, and those that get a picture too. */
  readonly drawn?: readonly string[];
  readonly pictured?: readonly string[];
  /** The field that is a flow's velocity, and is pictured by its speed and streamlines. */
  readonly velocity?: string;
  /** The field that is a solid's displacement. */
  readonly displacement?: string;
  form(domain: Domain): WeakForm;
  /** The names, besides the fields, that outputs may use. */
  quantities?(domain: Domain, fields: Fields): Data;
  /** Further names on the faces of each crack. */
  crackQuantities?(fields: Fields): Data[];
  crackResults?(domain: Domain, fields: Fields): { cracks: CrackResult[]; warnings: string[] };
}

/** One value of a file's `equation`, as the file's reader sees it. */
export interface EquationReader {
  readonly name: string;
  /** The top-level keys that it takes beyond those of every problem, with their descriptions. */
  readonly keys: Keys;
  /** The `parameters` that it reads itself. */
  readonly parameters: Keys;
  /** The keys that it adds to a crack's geometry. Absent if it takes no cracks. */
  readonly crackKeys?: Keys;
  /** Its top-level keys that divide the domain by a level set, as `fracture` does. */
  readonly dividers: readonly string[];
  read(reading: Reading): Model;
}
