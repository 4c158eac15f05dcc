// One rank's rows as PETSc objects, and the solver's options where the user gives none.

import type { ClusterSolver, Communicator, FieldPart, SystemPart } from '@cutfem/solvers';
import type { Handle, Libraries } from './library.js';

const POINTER = 'void *';
const DETERMINE = -1;
const [INSERT_VALUES, FINAL_ASSEMBLY] = [1, 0];
/** CG's reasons for stopping at a preconditioner, or a matrix, that is not definite. */
const INDEFINITE = [-8, -10];

/** Smoothed aggregation. Rows near the boundary are far from diagonally dominant, so Gauss–Seidel smooths. */
function multigridOptions(prefix: string): string[] {
  return [
    'pc_type gamg',
    'mg_levels_pc_type sor',
    'pc_gamg_threshold 0.01',
    'pc_gamg_coarse_eq_limit 500',
    'mg_coarse_pc_type svd',
  ].map((own) => prefix + own);
}

function defaultOptions({ fields, isSymmetric, tolerance }: SystemPart): string[] {
  const common = [
    `ksp_rtol ${tolerance}`,
    'ksp_max_it 3000',
    'ksp_norm_type unpreconditioned',
    'ksp_gmres_restart 200',
  ];
  if (fields.length === 1)
    return [...common, `ksp_type ${isSymmetric ? 'cg' : 'fgmres'}`, ...multigridOptions('')];
  const isFlow = fields.length === 2 && fields[1].isPressure;
  const split = isFlow
    ? [
        'pc_fieldsplit_type schur',
        'pc_fieldsplit_schur_fact_type upper',
        'pc_fieldsplit_schur_precondition selfp',
        'fieldsplit_1_pc_type sor',
      ]
    : [];
  const blocks = fields.flatMap(({ isPressure }, k) => [
    `fieldsplit_${k}_ksp_type preonly`,
    ...(isPressure ? [] : multigridOptions(`fieldsplit_${k}_`)),
  ]);
  return [...common, 'ksp_type fgmres', 'pc_type fieldsplit', ...split, ...blocks];
}

/** Makes PETSc's objects, and destroys them again. */
class Objects {
  /** Each with its class, as `Mat` or `KSP`. */
  private readonly made: [kind: string, handle: Handle][] = [];

  constructor(
    private readonly libraries: Libraries,
    private readonly world: Handle,
  ) {}

  call(name: string, ...args: [type: string, value: unknown][]): void {
    this.libraries.petsc(name, ...args.map(([type]) => type))(...args.map(([, value]) => value));
  }

  /** For a function whose parameters are all pointers. */
  link(name: string, ...handles: Handle[]): void {
    this.call(name, ...handles.map((handle): [string, unknown] => [POINTER, handle]));
  }

  /** Calls a function that returns an object in its last parameter. */
  make(name: string, ...args: [type: string, value: unknown][]): Handle {
    const out = [null];
    this.call(name, ...args, [`${POINTER}&`, out]);
    return out[0];
  }

  create(name: string, ...args: [type: string, value: unknown][]): Handle {
    const handle = this.make(name, [POINTER, this.world], ...args);
    this.made.push([name.slice(0, name.indexOf('Create')), handle]);
    return handle;
  }

  /** PETSc counts references, so the order does not matter. */
  destroyAll(): void {
    for (const [kind, handle] of this.made.splice(0))
      this.call(`${kind}Destroy`, [`${POINTER}*`, [handle]]);
  }

  /** `rows` are this rank's numbers in the vector. */
  vector(values: Float64Array, rows: Int32Array): Handle {
    const vector = this.create('VecCreateMPI', ['int', values.length], ['int', DETERMINE]);
    this.call(
      'VecSetValues',
      [POINTER, vector],
      ['int', values.length],
      [POINTER, rows],
      [POINTER, values],
      ['int', INSERT_VALUES],
    );
    this.link('VecAssemblyBegin', vector);
    this.link('VecAssemblyEnd', vector);
    return vector;
  }

  span(vectors: readonly Float64Array[], rows: Int32Array): Handle {
    const handles = vectors.map((own) => this.vector(own, rows));
    return this.create(
      'MatNullSpaceCreate',
      ['int', 0],
      ['int', handles.length],
      [`${POINTER}*`, handles],
    );
  }
}

function matrixOf(
  objects: Objects,
  { petsc }: Libraries,
  { matrix, owned, numbers, fields }: SystemPart,
): Handle {
  const { rowStart, columnIndex, values } = matrix;
  const first = numbers[owned[0]];
  const [within, beyond] = [new Int32Array(owned.length), new Int32Array(owned.length)];
  for (const [i, row] of owned.entries()) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      const column = numbers[columnIndex[k]];
      if (column < 0) throw new Error('A row reaches past the halo of its rank.');
      (column >= first && column < first + owned.length ? within : beyond)[i]++;
    }
  }
  const own = objects.create('MatCreate');
  objects.call(
    'MatSetSizes',
    [POINTER, own],
    ['int', owned.length],
    ['int', owned.length],
    ['int', DETERMINE],
    ['int', DETERMINE],
  );
  objects.call(
    'MatSetBlockSize',
    [POINTER, own],
    ['int', fields.length === 1 ? fields[0].blockSize : 1],
  );
  objects.call('MatSetType', [POINTER, own], ['str', 'aij']);
  objects.call('MatSeqAIJSetPreallocation', [POINTER, own], ['int', 0], [POINTER, within]);
  objects.call(
    'MatMPIAIJSetPreallocation',
    [POINTER, own],
    ['int', 0],
    [POINTER, within],
    ['int', 0],
    [POINTER, beyond],
  );
  const setValues = petsc('MatSetValues', POINTER, 'int', POINTER, 'int', POINTER, POINTER, 'int');
  for (const row of owned) {
    const [from, to] = [rowStart[row], rowStart[row + 1]];
    const columns = columnIndex.subarray(from, to).map((column) => numbers[column]);
    setValues(
      own,
      1,
      numbers.subarray(row, row + 1),
      to - from,
      columns,
      values.subarray(from, to),
      INSERT_VALUES,
    );
  }
  for (const step of ['MatAssemblyBegin', 'MatAssemblyEnd'])
    objects.call(step, [POINTER, own], ['int', FINAL_ASSEMBLY]);
  return own;
}

/** This rank's numbers in a vector that has `length` entries here. */
function rowsOf(communicator: Communicator, length: number): Int32Array {
  const { rank, size } = communicator;
  const lengths = communicator.sum(new Float64Array(size).fill(length, rank, rank + 1));
  const first = lengths.subarray(0, rank).reduce((a, b) => a + b, 0);
  return new Int32Array(length).map((_, k) => first + k);
}

function addField(
  objects: Objects,
  communicator: Communicator,
  preconditioner: Handle,
  rows: Int32Array,
  field: FieldPart,
  name: string,
): void {
  const set = objects.create(
    'ISCreateStride',
    ['int', field.size],
    ['int', rows[0] + field.start],
    ['int', 1],
  );
  objects.call('ISSetBlockSize', [POINTER, set], ['int', field.blockSize]);
  const modes = objects.span(field.rigidModes, rowsOf(communicator, field.size));
  objects.call('PetscObjectCompose', [POINTER, set], ['str', 'nearnullspace'], [POINTER, modes]);
  objects.call('PCFieldSplitSetIS', [POINTER, preconditioner], ['str', name], [POINTER, set]);
}

export function petscSolver(
  libraries: Libraries,
  world: Handle,
  communicator: Communicator,
  part: SystemPart,
): ClusterSolver {
  const objects = new Objects(libraries, world);
  const { fields, nullSpace, owned } = part;
  const setOption = (name: string, value: string): void =>
    objects.call('PetscOptionsSetValue', [POINTER, null], ['str', name], ['str', value]);
  const defaults: string[] = [];
  for (const [name, value] of defaultOptions(part).map((option) => `-${option}`.split(' '))) {
    const isGiven = [0];
    objects.call(
      'PetscOptionsHasName',
      [POINTER, null],
      ['str', null],
      ['str', name],
      ['int&', isGiven],
    );
    if (isGiven[0]) continue;
    setOption(name, value);
    defaults.push(name);
  }
  const rows = rowsOf(communicator, owned.length);
  const matrix = matrixOf(objects, libraries, part);
  if (nullSpace.length > 0) {
    const free = objects.span(nullSpace, rows);
    objects.link('MatSetNullSpace', matrix, free);
    if (part.isSymmetric) objects.link('MatSetTransposeNullSpace', matrix, free);
  }
  if (fields.length === 1)
    objects.link('MatSetNearNullSpace', matrix, objects.span(fields[0].rigidModes, rows));

  const solver = objects.create('KSPCreate');
  objects.link('KSPSetOperators', solver, matrix, matrix);
  objects.link('KSPSetFromOptions', solver);
  const preconditioner = objects.make('KSPGetPC', [POINTER, solver]);
  for (const [k, field] of fields.length > 1 ? fields.entries() : [])
    addField(objects, communicator, preconditioner, rows, field, `${k}`);

  const solve: ClusterSolver['solve'] = (rhs) => {
    const vectors = new Objects(libraries, world);
    const x = new Float64Array(rhs.length);
    const [solution, load] = [x, rhs].map((values) => vectors.vector(values, rows));
    objects.link('KSPSolve', solver, load, solution);
    const reason = [0];
    objects.call('KSPGetConvergedReason', [POINTER, solver], ['int&', reason]);
    if (INDEFINITE.includes(reason[0]) && defaults.includes('-ksp_type')) {
      setOption('-ksp_type', 'fgmres');
      objects.link('KSPSetFromOptions', solver);
      objects.link('KSPSolve', solver, load, solution);
    }
    objects.call(
      'VecGetValues',
      [POINTER, solution],
      ['int', x.length],
      [POINTER, rows],
      [POINTER, x],
    );
    vectors.destroyAll();

    const [iterations, method, kind] = [[0], [''], ['']];
    objects.call('KSPGetIterationNumber', [POINTER, solver], ['int&', iterations]);
    objects.call('KSPGetType', [POINTER, solver], ['str&', method]);
    objects.call('PCGetType', [POINTER, preconditioner], ['str&', kind]);
    return { x, iterations: iterations[0], name: `petsc ${method[0]} + ${kind[0]}` };
  };
  const release = (): void => {
    objects.destroyAll();
    // The next matrix may need other defaults, and must not take these for the user's.
    for (const name of defaults)
      objects.call('PetscOptionsClearValue', [POINTER, null], ['str', name]);
  };
  return { solve, release };
}
