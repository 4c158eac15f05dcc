// Reads an STL file, integrates over it or solves on it, and prints the cost as JSON.

import { readFileSync } from 'node:fs';
import { readShape } from '@cutfem/cutfem';
import { integrateGeometry, parseProblem, solveProblem } from '@cutfem/cutfem/problems';

const [task, file] = process.argv.slice(2);

const PROBLEM = `
geometry: { file: shape.stl }
mesh: { cells: 16 }
space: { degree: 1 }
equation: poisson
exact: sin(x + 2*y) * exp(z)
boundary:
  - dirichlet: exact
`;

const start = performance.now();
const bytes = readFileSync(file);
const result =
  task === 'integrate'
    ? integrateGeometry((await readShape(bytes, file)).shape)
    : (await solveProblem(await parseProblem(PROBLEM, { readFile: () => bytes }))).result;
console.log(
  JSON.stringify({
    seconds: (performance.now() - start) / 1000,
    megabytes: process.resourceUsage().maxRSS / 1024,
    volume: result.volume,
  }),
);
