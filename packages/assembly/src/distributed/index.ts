// Solves a form whose domain is one rank's slab. Each rank assembles its slab and halo, and hands its own rows to the host's solver.

import { InputError, SolveError } from '@cutfem/expressions';
import type { Slab } from '@cutfem/meshes';
import { axpy, type Cluster, type FieldPart, gather, roundingResidual } from '@cutfem/solvers';
import { isPressure } from '../language/field-roles.js';
import type { WeakForm } from '../language/form.js';
import type { Answer } from '../prepared/answer.js';
import type { Assembler } from '../system/assembler.js';
import { FreeModes, orthonormalised, rigidModes } from './modes.js';
import { Ownership } from './ownership.js';

/** The solver scales the system, so the residual here may be this many times its own. */
const ALLOWANCE = 1e3;
/** The share of the load that may be left along a free mode, from the error of quadrature. */
const MAX_UNMET = 1e-5;

function checkDivisible(form: WeakForm, slab: Slab): void {
  const fields = Object.values(form.fields);
  const isPlain = ({ space }: (typeof fields)[number]): boolean =>
    space.domain.slab === slab &&
    space.continuity !== 'global' &&
    !space.isTrace &&
    !space.basis.components &&
    !space.basis.extension &&
    space.constraints.size === 0;
  const unfit = [
    [!form.isLinear || fields.some(({ bounds }) => bounds), 'a linear form without bounds'],
    [
      !fields.every(isPlain) || form.recover,
      'Lagrange or spline fields, with no aggregation, multiplier or global unknown',
    ],
  ].find(([isUnfit]) => isUnfit);
  if (unfit)
    throw new InputError(
      `The solver "petsc" needs ${unfit[1]}. Use another solver, or the default method.`,
    );
}

export function distributedAnswer(
  form: WeakForm,
  assembler: Assembler,
  cluster: Cluster,
  tolerance: number,
): Answer {
  const { blocks } = form.unknowns;
  const { slab } = blocks[0].field.space.domain;
  if (!slab)
    throw new InputError(
      'The solver "petsc" does not take a method that cuts a domain of its own. Use the default method.',
    );
  checkDivisible(form, slab);
  const { matrix, rhs: whole } = assembler.system();
  const start = performance.now();
  const ownership = new Ownership(form, slab);
  const { owned, numbers, dot } = ownership;
  const rhs = gather(whole, owned);

  const rigid = blocks.map((block) => rigidModes(block, ownership));
  const free = blocks.map((block, k) => new FreeModes(form, block, rigid[k], matrix, ownership));
  const imbalance = Math.max(...free.map((own) => own.balance(rhs)));
  const placeOf = (unknown: number): number => owned.findLastIndex((own) => own < unknown) + 1;
  const fields = blocks.map(({ field, start: first, size, coefficients }, k): FieldPart => {
    const [from, to] = [placeOf(first), placeOf(first + size)];
    const isWhole = cluster.sum(Float64Array.of(coefficients ? 1 : 0))[0] === 0;
    return {
      start: from,
      size: to - from,
      blockSize: isWhole ? field.space.perNode : 1,
      isPressure: isPressure(form, field.name),
      rigidModes: rigid[k].map((mode) => mode.subarray(from, to)),
    };
  });
  const nullSpace = orthonormalised(
    free.flatMap(({ modes }) => modes.map((mode) => mode.slice())),
    dot,
  );
  const isSymmetric = cluster.sum(Float64Array.of(Number(!matrix.isSymmetric())))[0] === 0;
  const { x, ...solver } = cluster.solve({
    matrix,
    owned,
    numbers,
    rhs,
    isSymmetric,
    fields,
    nullSpace,
    tolerance,
  });
  for (const own of free) own.project(x);

  const all = ownership.spread(x);
  matrix.apply(all, whole);
  const left = gather(whole, owned);
  axpy(-1, rhs, left);
  const unmet = nullSpace.map((mode) => dot(mode, left));
  for (const [k, mode] of nullSpace.entries()) axpy(-unmet[k], mode, left);
  const [error, size] = [left, rhs].map((own) => Math.sqrt(dot(own, own)));
  if (!isSymmetric && Math.hypot(...unmet) > MAX_UNMET * size)
    throw new SolveError(
      'The conditions leave a constant or a rigid motion free, and this nonsymmetric form has a condition of balance ' +
        'that the solver "petsc" does not find. Add a Dirichlet or Robin condition, or use another solver.',
    );
  const [rounding] = cluster.sum(
    Float64Array.of(roundingResidual(gather(matrix.absoluteRowSums(), owned), x)),
  );
  if (!(error <= Math.max(ALLOWANCE * tolerance * size, Math.min(rounding, 1e-5 * size)))) {
    throw new SolveError(
      `PETSc did not converge: the relative residual is ${(error / size).toExponential(1)} after ${solver.iterations} iterations. ` +
        'A loose part may be free to move, or the problem may need other options.',
    );
  }
  return {
    dofs: ownership.count,
    coefficients: form.unknowns.coefficientsAt(all),
    modes: free.map(({ modes, block: { field } }) =>
      modes.map((mode) =>
        form.unknowns
          .prolong(ownership.spread(mode))
          .slice(field.offset, field.offset + field.space.size),
      ),
    ),
    solver: { ...solver, residual: size === 0 ? 0 : error / size },
    imbalance,
    solveSeconds: (performance.now() - start) / 1000,
    sizes: assembler.sizes,
  };
}
