import type { Cluster, ClusterSolver, SystemPart } from '@cutfem/solvers';
import { type Handle, type Libraries, loadLibraries, type Routine } from './library.js';
import { petscSolver } from './solve.js';

const POINTER = 'void *';

/** All the ranks that mpirun started, or this process alone. */
export class PetscCluster implements Cluster {
  readonly rank: number;
  readonly size: number;
  private readonly world: Handle;
  private readonly double: Handle;
  private readonly addition: Handle;
  private readonly allReduce: Routine;
  private readonly sendReceive: Routine;

  private constructor(private readonly libraries: Libraries) {
    const { mpi, object } = libraries;
    [this.world, this.double, this.addition] = ['comm_world', 'double', 'op_sum'].map((name) =>
      object(`ompi_mpi_${name}`),
    );
    [this.rank, this.size] = ['rank', 'size'].map((what) => {
      const out = [0];
      mpi(`MPI_Comm_${what}`, POINTER, 'int&')(this.world, out);
      return out[0];
    });
    this.allReduce = mpi('MPI_Allreduce', POINTER, POINTER, 'int', POINTER, POINTER, POINTER);
    const message = [POINTER, 'int', POINTER, 'int', 'int'];
    this.sendReceive = mpi('MPI_Sendrecv', ...message, ...message, POINTER, POINTER);
  }

  /** `options` are PETSc's own, and add to those in PETSC_OPTIONS. */
  static async start(options = ''): Promise<PetscCluster> {
    const libraries = await loadLibraries();
    const { petsc } = libraries;
    // Node and WebAssembly have signal handlers of their own.
    petsc('PetscOptionsSetValue', POINTER, 'str', 'str')(null, '-no_signal_handler', null);
    petsc('PetscInitializeNoArguments')();
    petsc('PetscOptionsInsertString', POINTER, 'str')(null, options);
    return new PetscCluster(libraries);
  }

  sum(values: Float64Array): Float64Array {
    const sums = new Float64Array(values.length);
    if (values.length > 0)
      this.allReduce(values, sums, values.length, this.double, this.addition, this.world);
    return sums;
  }

  exchange(peer: number, values: Float64Array): Float64Array {
    const [length] = this.swap(peer, Float64Array.of(values.length));
    if (length !== values.length)
      throw new Error(`Ranks ${this.rank} and ${peer} cut their common cells differently.`);
    return length > 0 ? this.swap(peer, values) : values;
  }

  setUp(part: SystemPart): ClusterSolver {
    return petscSolver(this.libraries, this.world, this, part);
  }

  finish(): void {
    this.libraries.petsc('PetscFinalize')();
  }

  private swap(peer: number, values: Float64Array): Float64Array {
    const { double, world } = this;
    const theirs = new Float64Array(values.length);
    this.sendReceive(
      values,
      values.length,
      double,
      peer,
      0,
      theirs,
      theirs.length,
      double,
      peer,
      0,
      world,
      null,
    );
    return theirs;
  }
}
