import type { SolveOptions } from '@cutfem/assembly';
import type { Crack, LevelSet, Shape } from '@cutfem/geometry';
import { type Box, partsOf } from '@cutfem/meshes';
import type { RuleOptions } from '@cutfem/quadrature';
import { SOLVER_NAMES } from '@cutfem/solvers';
import { FAMILY_NAMES, MAX_DEGREE } from '@cutfem/spaces';
import { decode } from '../file/decode.js';
import { Entry } from '../file/entry.js';
import type { ReadFile } from '../file/named-file.js';
import { applyOverrides, type IsBuiltIn, type Overrides } from '../file/overrides.js';
import { parseYaml } from '../file/yaml.js';
import { type Output, readOutputs } from '../outputs/outputs.js';
import { readCracks } from './cracks.js';
import { readDivider } from './divider.js';
import type { Equation, Model, Reading } from './equations/equation.js';
import { equations } from './equations/registry.js';
import { Formulas } from './formulas.js';
import { loadShapeFiles, type Provenance, provenanceOf } from './geometry/files.js';
import { readGeometry, readRule } from './geometry/shape.js';
import type { Splines } from './memory.js';
import { type Background, readBackground } from './mesh.js';
import { Parameters } from './parameters.js';

/** How a problem file is read. */
export interface ParseOptions {
  /** What messages call the file. Default `problem`. */
  readonly name?: string;
  /** Applied in order. Each replaces what the file has, or supplies what it leaves out. */
  readonly overrides?: Overrides;
  /** Supplies the files that the problem names, such as its geometry or its mesh. */
  readonly readFile?: ReadFile;
}

/** A problem file, read and checked as far as is possible without cutting its mesh. */
export interface Problem {
  /** `poisson`, `elasticity`, `stokes`, `darcy` or `custom`. */
  readonly equation: string;
  /** The background mesh, as the file states it. */
  readonly mesh: Background;
  /** The highest degree among the fields. */
  readonly degree: number;
  /** The fields that have an exact solution, whose errors are reported. */
  readonly exactFields: readonly string[];
  /** @internal */
  readonly parts: {
    readonly root: Entry;
    readonly shape?: Shape;
    readonly provenance: Provenance;
    readonly rule?: RuleOptions;
    readonly split: boolean;
    readonly splines?: Splines;
    readonly divider?: LevelSet;
    readonly parameters: Parameters;
    readonly model: Model;
    readonly cracks: readonly Crack[];
    readonly solver: SolveOptions;
    readonly outputs: readonly Output[];
  };
}

const COMMON_KEYS = [
  'geometry',
  'interface',
  'mesh',
  'space',
  'equation',
  'parameters',
  'exact',
  'solver',
  'outputs',
  '$schema',
];
const DEFAULT_DEGREE = 2;
const COEFFICIENTS = equations.flatMap(({ parameters }) => parameters);

/** The equation, and the top-level entries once they are known to suit it. */
function readEquation(root: Entry): [Equation, Reading['file']] {
  const ofEquations = new Set(equations.flatMap(({ keys }) => keys));
  const file = root.keys([...COMMON_KEYS, ...ofEquations]);
  const names = equations.map(({ name }) => name);
  const entry = file.equation ?? root.missing('equation', 'poisson');
  const equation = equations[names.indexOf(entry.choice(names))];
  for (const key of ofEquations) {
    if (!file[key] || equation.keys.includes(key)) continue;
    throw file[key].error(
      `"${key}" does not apply to the equation "${equation.name}", which takes ${equation.keys.join(', ')}.`,
    );
  }
  return [equation, file];
}

function readRegularity(entry: Entry, formulas: Formulas): Reading['regularity'] {
  const read = (item: Entry): number => formulas.number(item);
  return entry.isList
    ? entry.list().map((axis) => (axis.isList ? axis.list().map(read) : read(axis)))
    : read(entry);
}

function readSpace(
  space: Entry | undefined,
  formulas: Formulas,
): Omit<Reading, 'file' | 'formulas' | 'dim'> & { split: boolean } {
  const { degree, ...keys } = space?.keys(['family', 'degree', 'regularity', 'split']) ?? {};
  const family = keys.family?.choice(FAMILY_NAMES) ?? 'lagrange';
  if (keys.regularity && family !== 'bspline')
    throw keys.regularity.error('Only the family "bspline" has a regularity.');
  const read = (entry?: Entry): number =>
    entry ? formulas.wholeNumber(entry, 1, MAX_DEGREE) : DEFAULT_DEGREE;
  const override = degree?.item.override;
  const written = override
    ? override.replaced && new Entry(override.replaced, degree.path)
    : degree;
  return {
    family,
    regularity: keys.regularity && readRegularity(keys.regularity, formulas),
    split: keys.split?.flag() ?? true,
    degree: read(degree),
    writtenDegree: read(written),
    isDegreeOverridden: !!override,
  };
}

function readSolver(entry: Entry, formulas: Formulas): SolveOptions {
  if (!entry.isMap) return { solver: entry.choice(SOLVER_NAMES) };
  const keys = entry.keys(['name', 'tolerance', 'maxNewtonSteps']);
  const tolerance = keys.tolerance && formulas.number(keys.tolerance);
  if (keys.tolerance && !(Number(tolerance) > 0 && Number(tolerance) < 1))
    throw keys.tolerance.error(`A tolerance lies between 0 and 1, not at ${tolerance}.`);
  return {
    solver: keys.name?.choice(SOLVER_NAMES),
    tolerance,
    maxNewtonSteps: keys.maxNewtonSteps && formulas.wholeNumber(keys.maxNewtonSteps, 1, 10_000),
  };
}

function readRoot(
  source: string | Uint8Array,
  { name = 'problem', overrides = {} }: ParseOptions,
): Entry {
  const { content } = parseYaml(decode(source, name), (line) => `${name}:${line}`);
  const written = new Entry({ content, origin: name });
  if (content === null) throw written.error('The file is empty. It needs "mesh" and "equation".');
  written.named('a problem, with keys such as "mesh" and "equation"');
  const isBuiltIn: IsBuiltIn = ([section, key], place) => {
    const name = place === 1 && section.toLowerCase();
    if (name === 'parameters') return COEFFICIENTS.includes(key.toLowerCase());
    if (name === 'exact') return !written.get('fields');
    return name !== 'outputs' && name !== 'fields';
  };
  return new Entry(applyOverrides(written.item, overrides, isBuiltIn));
}

/** Reads only the shape of a problem file, and its box and rule if it gives them. The file needs no equation. */
export async function parseGeometry(
  source: string | Uint8Array,
  options: ParseOptions = {},
): Promise<{ shape: Shape; box?: Box; rule?: RuleOptions } & Provenance> {
  const root = readRoot(source, options);
  const [section, parameters, mesh] = ['geometry', 'parameters', 'mesh'].map((key) =>
    root.get(key),
  );
  const formulas = new Formulas(root, new Parameters(root, parameters));
  const files = await loadShapeFiles(section, options.readFile);
  const geometry = readGeometry(
    section ?? root.missing('geometry', '{ region: [{ circle: { radius: 1 } }] }'),
    { formulas, files },
  );
  const map = mesh?.get('map');
  if (map) throw map.error('Only "solve" takes a mapped grid. Integrate with its "outputs".');
  const file = mesh?.get('file');
  if (file) throw file.error('Only "solve" takes a mesh file. Integrate with its "outputs".');
  const box = mesh?.get('box')
    ? readBackground(mesh, formulas, { bounds: geometry.box }).box
    : undefined;
  const { length: dim } = box ?? geometry.box ?? root.missing('mesh', '{ box: [[0, 1], [0, 1]] }');
  const shape = geometry.shapeIn(dim);
  return {
    shape,
    box,
    rule: geometry.rule && readRule(geometry.rule, shape, formulas),
    ...provenanceOf(files),
  };
}

/** Reads a problem from YAML or JSON, given as text or as the bytes of a file. */
export async function parseProblem(
  source: string | Uint8Array,
  options: ParseOptions = {},
): Promise<Problem> {
  const root = readRoot(source, options);
  const [equation, file] = readEquation(root);
  const parameters = new Parameters(root, file.parameters, equation.parameters);
  const formulas = new Formulas(root, parameters);
  const files = await loadShapeFiles(file.geometry, options.readFile);
  const geometry = file.geometry && readGeometry(file.geometry, { formulas, files });
  const { split, ...space } = readSpace(file.space, formulas);
  const background =
    file.mesh ?? (geometry?.box && new Entry({ content: null, origin: root.item.origin }, 'mesh'));
  const mesh = readBackground(
    background ?? root.missing('mesh', '{ box: [[0, 1], [0, 1]], cells: 32 }'),
    formulas,
    { bounds: geometry?.box, degree: space.degree, readFile: options.readFile },
  );
  const dim = mesh.box.length;
  const shape = geometry?.shapeIn(dim);
  const rule = shape && geometry?.rule && readRule(geometry.rule, shape, formulas, space.degree);
  const parts = partsOf(mesh.fixed, shape);
  formulas.nameParts(parts);
  const reading = { file, formulas, dim, ...space };
  const divider = readDivider(reading);
  const cracks = readCracks(reading, equation.name);
  const model = equation.read(reading);
  const solver = file.solver ? readSolver(file.solver, formulas) : {};
  const outputs = file.outputs ? readOutputs(file.outputs, dim, formulas) : [];
  parameters.check(
    [...model.names, ...(divider ? ['side'] : [])],
    [
      ...(model.ownNames ?? []),
      ...(outputs.some(({ derive }) => derive) ? outputs.map(({ name }) => name) : []),
      ...parts.flat(),
    ],
  );
  formulas.checkFinite(dim);
  return {
    equation: equation.name,
    mesh,
    degree: Math.max(0, ...model.spaces.map(({ degree }) => degree)),
    exactFields: Object.keys(model.exact),
    parts: {
      root,
      shape,
      provenance: provenanceOf(files),
      rule,
      split,
      splines:
        space.family === 'bspline'
          ? { regularity: typeof space.regularity === 'number' ? space.regularity : undefined }
          : undefined,
      divider,
      cracks,
      parameters,
      model,
      solver,
      outputs,
    },
  };
}
