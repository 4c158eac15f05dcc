// Runs a problem on one grid: cuts the mesh, builds the form, hands it to the analysis, and computes the
// results.

import {
  type Data,
  errorNorms,
  Field,
  type Goal,
  type Norms,
  type Numbers,
  PreparedForm,
  prepare,
  refine,
  type Solution,
  type SolveReport,
  shapeOf,
  solve,
  type Value,
  type WeakForm,
} from '@cutfem/assembly';
import { describeShape, InputError, sameShape } from '@cutfem/expressions';
import type { CrackResult } from '@cutfem/forms';
import { cut, type Domain, type Mesh, takesMaterials } from '@cutfem/meshes';
import type { Cluster, Team } from '@cutfem/solvers';
import type { Entry } from '../file/entry.js';
import { about, entryAt, located } from '../file/locate.js';
import { checkCoverage } from '../model/materials.js';
import { checkMemory } from '../model/memory.js';
import { gridOf } from '../model/mesh.js';
import type { Problem } from '../model/problem.js';
import { withLevelsOf } from '../model/refinement.js';
import { drawSolution, type SolutionDrawings } from '../outputs/drawings.js';
import { type Findings, prepareOutputs } from '../outputs/outputs.js';
import type { ResultTable } from './analysis.js';
import { domainWarnings, solveWarnings } from './warnings.js';

/** How a run reports on itself. */
export interface RunOptions {
  /** Called often, with a few words on the current step. */
  readonly onProgress?: (message: string) => void;
  /**
   * @internal The MPI ranks of the solver `petsc`. The result's `domain` and `fields` then cover
   * only this rank's share of the mesh.
   */
  readonly cluster?: Cluster;
  /** @internal The threads that run the same problem. */
  readonly team?: Team;
  /** Measures the host's peak memory, which a browser cannot. */
  readonly peakMemoryMb?: () => number;
}

export const RUN_OPTIONS = ['onProgress', 'peakMemoryMb', 'cluster', 'team'] as const;

/** Plain data: what `cutfem solve --json` prints. */
export interface ProblemResult {
  /** The number of unknowns. */
  readonly dofs: number;
  /** The domain's volume, or its area in 2D. */
  readonly volume: number;
  /** The area or length of its boundary. */
  readonly boundary: number;
  /** The error norms of each field, if the problem has `exact`. */
  readonly errors?: Readonly<Record<string, Norms>>;
  /** The outputs by name. Each is a number, or nested lists of numbers. */
  readonly outputs: Readonly<Record<string, Numbers>>;
  /** The tables that the analysis made, by name. */
  readonly tables?: Readonly<Record<string, ResultTable>>;
  /** The intensity factors and the opening of each crack, for elasticity with `cracks`. */
  readonly cracks?: readonly CrackResult[];
  /** How the last linear system was solved, and the residuals of any Newton steps. */
  readonly solver: SolveReport['solver'] & Pick<SolveReport, 'newtonResiduals'>;
  /** Sentences on what may make the result less accurate. */
  readonly warnings: readonly string[];
  /** The wall time of each stage. `total` includes the errors and the outputs. */
  readonly seconds: Readonly<
    Record<'cut' | 'assemble' | 'solve' | 'total', number> & { estimate?: number }
  >;
  /** The peak memory in megabytes, if the host measures it. */
  readonly peakMemoryMb?: number;
}

/** A problem's result, with the objects behind it. */
export interface SolvedProblem {
  /** The numbers. */
  readonly result: ProblemResult;
  /** The cut mesh on which the fields live. */
  readonly domain: Domain;
  /** The weak form that was solved, from which `assemble` gives the matrix. */
  readonly form: WeakForm;
  /** The solution, by field. */
  readonly fields: Readonly<Record<string, Field>>;
  /** Samples the fields that cover the domain, and the equation's quantities. `detail` scales the number of simplices; default 1. */
  draw(detail?: number): SolutionDrawings;
}

function mapValues<A, B>(
  record: Readonly<Record<string, A>>,
  change: (value: A, name: string) => B,
): Record<string, B> {
  return Object.fromEntries(
    Object.entries(record).map(([name, value]) => [name, change(value, name)]),
  );
}

/** @internal Builds the problem's mesh, and throws if its matrix would not fit in memory. */
export function checkedGrid(problem: Problem, ranks = 1): Mesh {
  const { root, shape, model, splines } = problem.definition;
  const section = entryAt(root, 'mesh');
  return about(section, root, () => {
    const mesh = problem.mesh.fixed ?? gridOf(problem.mesh, problem.mesh.cells ?? []);
    checkMemory(mesh, shape, model.spaces, splines, ranks);
    return mesh;
  });
}

/** @internal Cuts the mesh, and refines it where the file asks for that. */
export function domainOf(problem: Problem, mesh: Mesh, options: RunOptions = {}): Domain {
  const { root, refinements, refinedLike } = problem.definition;
  const refined = (own: Mesh): Domain =>
    refinements.reduce(
      (domain, { entry, where, size }) => about(entry, root, () => refine(domain, { where, size })),
      cutBy(problem, own, options),
    );
  if (!refinedLike?.cells || refinements.length === 0) return refined(mesh);
  return withLevelsOf(
    refined(gridOf(refinedLike, refinedLike.cells)).mesh,
    cutBy(problem, mesh, options),
  );
}

/** Cuts the mesh by the problem's shape, interface and cracks. */
function cutBy(
  { degree, definition: { root, shape, divider, cracks, rule, split, splines, model } }: Problem,
  mesh: Mesh,
  { cluster: communicator, team }: RunOptions = {},
): Domain {
  const distribution = communicator && { communicator, support: splines ? degree + 1 : 2 };
  // Elsewhere a coefficient's jumps only break the rules, and refinement has to resolve them.
  const isDivisible =
    takesMaterials(shape) && !mesh.isoparametric && !distribution && !rule && cracks.length === 0;
  try {
    return cut(mesh, shape, {
      interface: divider?.levelSet,
      materials: isDivisible ? model.materials : undefined,
      cracks,
      rule,
      split,
      distribution,
      team,
    });
  } catch (error) {
    const subject = (error instanceof InputError && error.subject) || '';
    if (subject === 'interface') throw located(error, root, divider?.entry);
    const isOfCracks = subject.split('[')[0] === 'cracks';
    throw located(
      error,
      root,
      isOfCracks ? entryAt(root, 'cracks') : entryAt(root, 'geometry', 'levelSet'),
    );
  }
}

function checkTensorShape(
  value: Value,
  form: WeakForm,
  name: string,
  entry: Entry,
  root: Entry,
): void {
  const { components, domain } = form.field(name).space;
  const wanted = components === 1 ? [] : [components];
  about(entry, root, () => {
    const found = shapeOf(domain.interior, value);
    if (sameShape(found, wanted)) return;
    throw new InputError(
      `Shape mismatch: the field "${name}" is ${describeShape(wanted)}, and this is ${describeShape(found)}.`,
    );
  });
}

/** @internal A problem's form on one grid, and the seconds that it took to get there. */
export interface Discretisation {
  /** The domain as the problem states it, before a method cuts it anew. */
  readonly stated: Domain;
  readonly form: WeakForm;
  readonly seconds: { readonly cut: number; readonly form: number };
}

/** @internal What a solve leaves for the estimates of its errors. */
export interface SolvedGrid extends SolvedProblem {
  readonly stated: Domain;
  /** The factors, if they were kept. It gives them only once, so that they do not outlive their use. */
  takePrepared(): PreparedForm | undefined;
  goals(): Record<string, Goal[]>;
}

/** @internal Builds the form on the domain that `cutMesh` returns. */
export function discretised(
  problem: Problem,
  cutMesh: () => Domain,
  { onProgress }: RunOptions,
): Discretisation {
  const { root, model, coverage } = problem.definition;
  const start = performance.now();
  const stated = cutMesh();
  for (const corner of problem.mesh.grading?.corners ?? [])
    about(entryAt(root, 'mesh', 'grading'), root, () => stated.locateOwn(corner));
  checkCoverage(stated, coverage);
  const middle = performance.now();
  onProgress?.('setting up the form');
  const form = model.form(stated);
  return {
    stated,
    form,
    seconds: { cut: (middle - start) / 1000, form: (performance.now() - middle) / 1000 },
  };
}

/** @internal The problem's own grid, cut. */
export function firstDomain(problem: Problem, options: RunOptions): Domain {
  const mesh = checkedGrid(problem, options.cluster?.size);
  options.onProgress?.(`cutting ${mesh.cellCount} cells`);
  return domainOf(problem, mesh, options);
}

/** What a solve that is one of several is told. */
interface Pass {
  readonly keepsFactors?: boolean;
  /** The fields of the grid before, from which Newton's method starts. */
  readonly earlier?: SolvedProblem['fields'];
  /** For an iterative solver, unless the file gives its own. */
  readonly tolerance?: number;
}

/** @internal Runs the analysis on one grid. */
export async function solveDiscretised(
  problem: Problem,
  { stated, form, seconds }: Discretisation,
  options: RunOptions,
  { keepsFactors = false, earlier, tolerance }: Pass = {},
): Promise<SolvedGrid> {
  const { root, parameters, model, solver, analysis, settings } = problem.definition;
  const { onProgress, cluster, team } = options;
  const start = performance.now();
  const cutSeconds = seconds.cut;
  const elapsed = (): number => cutSeconds + seconds.form + (performance.now() - start) / 1000;
  // The method may have cut the shape anew, so results use the domain of the form's first field.
  const { domain } = Object.values(form.fields)[0].space;
  // Parameters come after the fields, so that a field that the method adds, such as `multiplier`,
  // cannot hide a parameter of the same name.
  const namesOf = (fields: Record<string, Field>): Data => ({
    ...fields,
    ...parameters.data,
    ...model.quantities?.(domain, fields),
  });
  const findingsOf = (fields: Record<string, Field>): Findings => ({
    fields,
    data: namesOf(fields),
    onCracks: (domain.cracks && model.crackQuantities?.(fields)) ?? [],
  });
  const exact = Object.entries(model.exact).filter(([name]) => Object.hasOwn(form.fields, name));
  for (const [name, value] of exact)
    checkTensorShape(value, form, name, entryAt(root, 'exact', name), root);
  for (const [name, value] of Object.entries(model.initial ?? {}))
    checkTensorShape(value, form, name, entryAt(root, 'fields', name, 'initial'), root);
  const zeros = mapValues(form.fields, ({ space }) => new Field(space));
  const outputs = prepareOutputs(problem.definition, form, domain, findingsOf(zeros));
  const setUpSeconds = elapsed() - cutSeconds;

  const carried = Object.entries(form.isLinear ? {} : (earlier ?? {})).filter(
    ([name, { space }]) =>
      Object.hasOwn(form.fields, name) &&
      space.set === space.domain.active &&
      space.continuity !== 'global',
  );
  const initial = { ...model.initial, ...Object.fromEntries(carried) };
  const solveOptions = {
    ...solver,
    tolerance: solver.tolerance ?? tolerance,
    initial,
    onProgress,
    cluster,
    team,
  };
  let prepared = keepsFactors
    ? new PreparedForm(form, { ...solveOptions, keepsFactors }, false)
    : undefined;
  let solveSeconds = 0;
  const timed = async (solving: Promise<Solution>): Promise<Solution> => {
    const solution = await solving;
    solveSeconds += solution.report.seconds.solve;
    return solution;
  };
  const { solution, tables } = await analysis.run({
    domain,
    form,
    settings,
    solve: () => timed(prepared?.solve() ?? solve(form, solveOptions)),
    async prepare() {
      const reused = await prepare(form, solveOptions);
      return { form, solve: (own) => timed(reused.solve(own)) };
    },
    outputsOf: (solved) =>
      outputs.values(findingsOf(mapValues(form.fields, (_, name) => solved[name]))),
  });
  const analysisSeconds = elapsed() - cutSeconds - setUpSeconds;
  const badName = Object.keys(tables ?? {}).find((name) => !/^[a-z\d-]+$/i.test(name));
  if (badName !== undefined)
    throw new InputError(
      `The analysis "${analysis.name}" calls a table "${badName}". Use letters, digits and hyphens.`,
    );
  const { report } = solution;
  const fields = mapValues(form.fields, (_, name) => solution[name]);
  const findings = findingsOf(fields);
  const { data } = findings;

  onProgress?.('computing the results');
  const errors = mapValues(Object.fromEntries(exact), (value, name) => {
    const over = model.onInterface?.includes(name) ? domain.interface : undefined;
    return about(entryAt(root, 'exact', name), root, () =>
      errorNorms(fields[name], value, { over }),
    );
  });
  const ofCracks = stated.cracks && model.crackResults?.(stated, fields);
  const result: ProblemResult = {
    dofs: report.dofs,
    volume: domain.interior.size(),
    boundary: domain.boundary.size(),
    errors: problem.exactFields.length > 0 ? errors : undefined,
    outputs: outputs.values(findings),
    tables,
    cracks: ofCracks?.cracks,
    solver: { ...report.solver, newtonResiduals: report.newtonResiduals },
    warnings: [
      ...problem.definition.provenance.notes,
      ...domainWarnings(domain),
      ...solveWarnings(form, fields, report),
      ...(ofCracks?.warnings ?? []),
    ],
    seconds: {
      cut: cutSeconds,
      assemble: setUpSeconds + analysisSeconds - solveSeconds,
      solve: solveSeconds,
      total: elapsed(),
    },
    peakMemoryMb: options.peakMemoryMb?.(),
  };

  return {
    result,
    domain,
    fields,
    form,
    stated,
    takePrepared() {
      const own = prepared;
      prepared = undefined;
      return own;
    },
    goals: () => outputs.goals(findings),
    draw: (detail) => drawSolution(problem, { domain, stated, form, fields, data }, detail),
  };
}

/** @internal Solves a problem on exactly its own grid, with no estimates. */
export async function solveOnGrid(
  problem: Problem,
  options: RunOptions = {},
): Promise<SolvedProblem> {
  try {
    return await solveDiscretised(
      problem,
      discretised(problem, () => firstDomain(problem, options), options),
      options,
    );
  } catch (error) {
    throw located(error, problem.definition.root);
  }
}
