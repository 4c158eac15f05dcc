// PETSc and Open MPI, through the foreign function interface koffi. Both are optional.

import { InputError, SolveError } from '@cutfem/expressions';

/** A C pointer. */
export type Handle = unknown;
export type Routine = (...args: unknown[]) => void;

export interface Libraries {
  /** A function that returns an error code. Its parameters are given as C types. */
  petsc(name: string, ...parameters: string[]): Routine;
  mpi(name: string, ...parameters: string[]): Routine;
  /** The address of one of Open MPI's objects, which is how it names them. */
  object(name: string): Handle;
}

const INSTALL = 'On Debian or Ubuntu: apt install libpetsc-real3.18 openmpi-bin';
/** In order of preference. Its integers must have 32 bits, as they have by default. */
const PETSC_NAMES = ['3.18', '3.19', '3.20', '3.21', '3.22']
  .map((version) => `libpetsc_real.so.${version}`)
  .concat('libpetsc.so');

export async function loadLibraries(): Promise<Libraries> {
  const { default: koffi } = await import('koffi').catch(() => {
    throw new InputError('The solver "petsc" needs the package koffi. Run: npm install koffi');
  });
  const open = (what: string, names: readonly string[]): ReturnType<typeof koffi.load> => {
    for (const name of names) {
      try {
        return koffi.load(name, { global: true });
      } catch {}
    }
    throw new InputError(`The solver "petsc" needs ${what}, which is not installed. ${INSTALL}`);
  };
  const chosen = process.env.CUTFEM_PETSC_LIBRARY;
  const petsc = open('PETSc', chosen ? [chosen] : PETSC_NAMES);
  const mpi = open('Open MPI', ['libmpi.so.40']);
  const routinesOf =
    (library: typeof mpi) =>
    (name: string, ...parameters: string[]): Routine => {
      // A trailing "&" marks a parameter that the function writes.
      const types = parameters.map((type) =>
        type.endsWith('&') ? koffi.out(koffi.pointer(type.slice(0, -1))) : type,
      );
      const routine = library.func(name, 'int', types);
      return (...args) => {
        const code = routine(...args);
        if (code !== 0)
          throw new SolveError(
            `${name} failed with the error code ${code}. Check the options given to PETSc.`,
          );
      };
    };
  return { petsc: routinesOf(petsc), mpi: routinesOf(mpi), object: (name) => mpi.symbol(name) };
}
