// The files that the page holds: the examples, and those that the user opens.

import { decodeText } from '@cutfem/expressions';
import { baseName } from '../names.js';
import type { Project } from '../protocol.js';
import { built } from './built.js';

export type ProblemFile = Pick<Project, 'name' | 'text'>;

const PROBLEM = /\.(ya?ml|json)$/i;
const DRAWING = /\.(svgz?|dxf)$/i;
const SOLID = /\.(stl[ab]?|ast|ste?p|p21)$/i;
const MESH = /\.msh$/i;

export const examples: readonly ProblemFile[] = built.examples
  .filter(([name]) => PROBLEM.test(name))
  .map(([name, text]) => ({ name, text }));

/** A problem that has an answer on any shape. */
function starterFor(file: string): ProblemFile {
  const path = JSON.stringify(file);
  const shape = MESH.test(file)
    ? `mesh: { file: ${path} }`
    : `geometry: { file: ${path} }\nmesh: { cells: ${DRAWING.test(file) ? 48 : 10} } # along the longest side`;
  const text = `# A body that is heated evenly, with its boundary held at zero.
# For a condition on one part, add "where": a part's name, or a test such as x < 0.
${shape}
equation: poisson
parameters: { conductivity: 1, heating: 1 }
source: heating
boundary:
  - { dirichlet: 0 }
outputs:
  heat: { integral: u }
`;
  return { name: file.replace(/\.\w+$/, '.yaml'), text };
}

/** Whether a problem's text has a file's name, on its own or at the end of a path. */
function names(text: string, file: string): boolean {
  const before = text.normalize().split(file).slice(0, -1);
  return before.some((part) => /[\s"'/\\:]$/.test(part));
}

export class Workspace {
  private readonly ofExamples = new Map(
    built.examples
      .filter(([name]) => !PROBLEM.test(name))
      .map(([name, text]) => [name, new Blob([text])]),
  );
  private readonly opened = new Map<string, Blob>();

  add(files: Project['files']): void {
    for (const [name, blob] of files) this.opened.set(name, blob);
  }

  /** The problem with every file that it might name. The user's files hide the examples'. */
  project(problem: ProblemFile): Project {
    return { ...problem, files: new Map([...this.ofExamples, ...this.opened]) };
  }

  /** The problem with those of its files that another's page would lack. */
  portable(problem: ProblemFile): Project {
    const own = [...this.opened].filter(([name]) => names(problem.text, name));
    return { ...problem, files: new Map(own) };
  }

  /**
   * Takes the user's files, and gives the problem to go on with: one among them, or the `current` one
   * if it names them, or else a new one. A string says why they are refused.
   */
  async open(files: readonly File[], current: ProblemFile): Promise<ProblemFile | string> {
    const unknown = files.find(
      ({ name }) => ![PROBLEM, DRAWING, SOLID, MESH].some((kind) => kind.test(name)),
    );
    if (unknown)
      return `${unknown.name} is neither a problem in YAML or JSON, nor an SVG, DXF, STL, STEP or Gmsh file.`;
    const problem = files.find(({ name }) => PROBLEM.test(name));
    if (problem && problem.size > built.maxProblemSize)
      return `${problem.name} is larger than ${built.maxProblemSize / 2 ** 20} MiB, the limit for a problem file.`;
    const shapes = new Map(
      files.filter(({ name }) => !PROBLEM.test(name)).map((file) => [baseName(file.name), file]),
    );
    this.add(shapes);
    if (problem) {
      const text = decodeText(new Uint8Array(await problem.arrayBuffer()));
      return { name: baseName(problem.name), text };
    }
    const [first] = shapes.keys();
    return names(current.text, first) ? current : starterFor(first);
  }
}
