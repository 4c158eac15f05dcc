// Runs a problem: cuts the mesh, builds the form, hands it to the analysis, and computes the
// results.

import {
  type Data,
  errorNorms,
  Field,
  type Norms,
  type Numbers,
  prepare,
  refine,
  type Solution,
  type SolveReport,
  shapeOf,
  solve,
  type Value,
  type WeakForm,
} from '@cutfem/assembly';
import { checkOptions, describeShape, InputError, sameShape } from '@cutfem/expressions';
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
  readonly seconds: Readonly<Record<'cut' | 'assemble' | 'solve' | 'total', number>>;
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
    const mesh =
      problem.mesh.fixed ??
      gridOf(problem.mesh, problem.mesh.cells ?? section.missing('cells', '32'));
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

async function run(problem: Problem, options: RunOptions): Promise<SolvedProblem> {
  const { root, parameters, model, solver, analysis, settings } = problem.definition;
  const { onProgress, cluster, team } = options;
  const start = performance.now();
  const elapsed = (): number => (performance.now() - start) / 1000;

  const mesh = checkedGrid(problem, cluster?.size);
  onProgress?.(`cutting ${mesh.cellCount} cells`);
  const stated = domainOf(problem, mesh, options);
  for (const corner of problem.mesh.grading?.corners ?? [])
    about(entryAt(root, 'mesh', 'grading'), root, () => stated.locateOwn(corner));
  checkCoverage(stated, problem.definition.coverage);
  const cutSeconds = elapsed();

  onProgress?.('setting up the form');
  const form = model.form(stated);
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
  const outputsOf = prepareOutputs(problem.definition, form, domain, findingsOf(zeros));
  const setUpSeconds = elapsed() - cutSeconds;

  const solveOptions = { ...solver, initial: model.initial, onProgress, cluster, team };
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
    solve: () => timed(solve(form, solveOptions)),
    async prepare() {
      const prepared = await prepare(form, solveOptions);
      return { form, solve: (own) => timed(prepared.solve(own)) };
    },
    outputsOf: (solved) => outputsOf(findingsOf(mapValues(form.fields, (_, name) => solved[name]))),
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
    outputs: outputsOf(findings),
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
    draw: (detail) => drawSolution(problem, { domain, stated, form, fields, data }, detail),
  };
}

/**
 * Solves a problem, and computes its errors and outputs. Mistakes in `exact` and in the outputs are
 * reported before the solve where possible.
 */
export async function solveProblem(
  problem: Problem,
  options: RunOptions = {},
): Promise<SolvedProblem> {
  checkOptions('solveProblem', options, RUN_OPTIONS);
  try {
    return await run(problem, options);
  } catch (error) {
    throw located(error, problem.definition.root);
  }
}
