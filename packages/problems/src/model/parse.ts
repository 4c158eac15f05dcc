import { checkOptions } from '@cutfem/expressions';
import type { Shape } from '@cutfem/geometry';
import { type Box, partsOf } from '@cutfem/meshes';
import type { RuleOptions } from '@cutfem/quadrature';
import { decode } from '../file/decode.js';
import { Entry } from '../file/entry.js';
import type { ReadFile } from '../file/named-file.js';
import { applyOverrides, type IsBuiltIn, type Overrides } from '../file/overrides.js';
import { parseYaml } from '../file/yaml.js';
import { readOutputs } from '../outputs/outputs.js';
import { Catalogue, type Plugin } from './catalogue.js';
import { readCracks } from './cracks.js';
import { readDivider } from './divider.js';
import type { EquationReader, Reading } from './equations/equation.js';
import { equationKeys, fileKeys } from './file-keys.js';
import { Formulas } from './formulas.js';
import { loadShapeFiles, type Provenance, provenanceOf } from './geometry/files.js';
import { readGeometry, readRule } from './geometry/shape.js';
import { readMaterials } from './materials.js';
import { readBackground } from './mesh.js';
import { Parameters } from './parameters.js';
import type { Problem } from './problem.js';
import { readRefinements } from './refinement.js';
import { readSolver, readSpace, readTolerance } from './settings.js';
import { readValues } from './values.js';

/** How a problem file is read. */
export interface ParseOptions {
  /** What messages call the file. Default `problem`. */
  readonly name?: string;
  /**
   * Changes to the file, applied in order. Each replaces a value, or supplies one that the file
   * leaves out.
   */
  readonly overrides?: Overrides;
  /** Supplies the files that the problem names, such as its geometry or its mesh. */
  readonly readFile?: ReadFile;
  /** Further equations, methods, families, shapes and analyses that the file may name. */
  readonly plugins?: readonly Plugin[];
}

/**
 * The equation's reader and the file's top-level entries. Throws for a key that belongs to another
 * equation.
 */
function readEquation(root: Entry, catalogue: Catalogue): [EquationReader, Reading['file']] {
  const file = root.read(fileKeys(catalogue));
  const names = catalogue.equations.map(({ name }) => name);
  const entry = file.equation ?? root.missing('equation', 'poisson');
  const equation = catalogue.equations[names.indexOf(entry.choice(names))];
  const own = [...Object.keys(equation.keys), ...(equation.crackKeys ? ['cracks'] : [])];
  for (const name of Object.keys(equationKeys(catalogue))) {
    if (!file[name] || own.includes(name)) continue;
    throw file[name].error(
      `"${name}" does not apply to the equation "${equation.name}", which takes ${own.join(', ')}.`,
    );
  }
  return [equation, file];
}

/** The analysis whose keys the file has, with their values. The one with no keys is the default. */
function readAnalysis(
  { file, formulas }: Reading,
  { analyses }: Catalogue,
): Pick<Problem['definition'], 'analysis' | 'settings'> {
  const entriesOf = ({ keys }: Problem['definition']['analysis']): Entry[] =>
    Object.keys(keys).flatMap((name) => file[name] ?? []);
  const [chosen, second] = analyses.filter((own) => entriesOf(own).length > 0);
  if (second)
    throw entriesOf(second)[0].error(
      `Give this or "${entriesOf(chosen)[0].key}", not both: a file has one analysis.`,
    );
  const analysis = chosen ?? analyses.find(({ keys }) => Object.keys(keys).length === 0);
  for (const [name, { example }] of Object.entries(analysis.keys))
    if (example !== undefined && !file[name]) formulas.root.missing(name, example);
  return { analysis, settings: readValues(file, analysis.keys, formulas) };
}

function readRoot(source: string | Uint8Array, options: ParseOptions): [Entry, Catalogue] {
  checkOptions('a problem', options, ['name', 'overrides', 'readFile', 'plugins']);
  const { name = 'problem', overrides = {} } = options;
  const catalogue = new Catalogue(options.plugins);
  const coefficients = catalogue.equations.flatMap(({ parameters }) =>
    Object.keys(parameters).map((own) => own.toLowerCase()),
  );
  const { content } = parseYaml(decode(source, name), (line) => `${name}:${line}`);
  const written = new Entry({ content, origin: name });
  if (content === null) throw written.error('The file is empty. It needs "mesh" and "equation".');
  written.named('a problem, with keys such as "mesh" and "equation"');
  const isBuiltIn: IsBuiltIn = ([section, key], place) => {
    const name = place === 1 && section.toLowerCase();
    if (name === 'parameters') return coefficients.includes(key.toLowerCase());
    if (name === 'exact') return !written.get('fields');
    return name !== 'outputs' && name !== 'fields';
  };
  return [new Entry(applyOverrides(written.item, overrides, isBuiltIn)), catalogue];
}

/** Reads only the shape of a problem file, and its box and rule if it gives them. The file needs no equation. */
export async function parseGeometry(
  source: string | Uint8Array,
  options: ParseOptions = {},
): Promise<{ shape: Shape; box?: Box; rule?: RuleOptions } & Provenance> {
  const [root, catalogue] = readRoot(source, options);
  const [section, parameters, mesh] = ['geometry', 'parameters', 'mesh'].map((key) =>
    root.get(key),
  );
  const formulas = new Formulas(root, new Parameters(root, parameters));
  const files = await loadShapeFiles(section, options.readFile);
  const geometry = readGeometry(
    section ?? root.missing('geometry', '{ region: [{ circle: { radius: 1 } }] }'),
    { formulas, files },
    catalogue.shapes,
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
  const [root, catalogue] = readRoot(source, options);
  const [equation, file] = readEquation(root, catalogue);
  const parameters = new Parameters(root, file.parameters, Object.keys(equation.parameters));
  const formulas = new Formulas(root, parameters);
  const files = await loadShapeFiles(file.geometry, options.readFile);
  const geometry =
    file.geometry && readGeometry(file.geometry, { formulas, files }, catalogue.shapes);
  const { split, ...space } = readSpace(file.space, formulas, catalogue.families);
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
  const coverage = readMaterials(file.materials, formulas, equation.parameters, dim);
  const reading = { file, formulas, dim, ...space };
  const divider = readDivider(reading, equation);
  const cracks = readCracks(reading, equation, catalogue.equations);
  const refinements = readRefinements(file.mesh?.get('refine'), formulas, dim);
  const model = equation.read(reading);
  const solver = file.solver ? readSolver(file.solver, formulas) : {};
  const tolerance = file.tolerance && readTolerance(file.tolerance, formulas);
  const outputs = file.outputs ? readOutputs(file.outputs, dim, formulas) : [];
  const analysis = readAnalysis(reading, catalogue);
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
    tolerance,
    degree: Math.max(0, ...model.spaces.map(({ degree }) => degree)),
    exactFields: Object.keys(model.exact),
    definition: {
      root,
      refinements,
      adapt: file.mesh?.get('adapt')?.flag(),
      hasMethod: file.method !== undefined,
      shape,
      provenance: provenanceOf(files),
      rule,
      split,
      splines:
        space.family === 'bspline'
          ? { regularity: typeof space.regularity === 'number' ? space.regularity : undefined }
          : undefined,
      divider,
      coverage,
      cracks,
      parameters,
      model,
      solver,
      outputs,
      ...analysis,
    },
  };
}
