export {
  type ProblemResult,
  type RunOptions,
  type SolvedProblem,
  solveProblem,
} from './analyses/static/solve.js';
export {
  type Convergence,
  type ConvergenceRow,
  type ConvergeOptions,
  checkedLevels,
  checkMethod,
  converge,
  convergenceOf,
  figuresOf,
  type Level,
  solveLevel,
} from './convergence/converge.js';
export {
  type OutputEstimate,
  type RefinedResult,
  solveToTolerance,
  type ToleranceOptions,
} from './convergence/tolerance.js';
export { MAX_FILE_SIZE } from './file/decode.js';
export type { ReadFile } from './file/named-file.js';
export type { Overrides } from './file/overrides.js';
export { type ParseOptions, type Problem, parseGeometry, parseProblem } from './model/parse.js';
export type { SolutionDrawings } from './outputs/drawings.js';
export { problemSchema } from './schema/index.js';
export {
  type InspectedGeometry,
  type Inspection,
  type InspectOptions,
  inspectGeometry,
} from './shapes/inspect.js';
export { type Integrals, type IntegrateOptions, integrateGeometry } from './shapes/integrate.js';
export {
  type Finding,
  type RefinementRow,
  type ShiftRow,
  type Verification,
  type VerifyOptions,
  verifyProblem,
} from './verify/index.js';
