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
} from './converge.js';
export type { SolutionDrawings } from './drawings.js';
export { MAX_FILE_SIZE } from './file/decode.js';
export type { ReadFile } from './file/named-file.js';
export type { Overrides } from './file/overrides.js';
export {
  type InspectedGeometry,
  type Inspection,
  type InspectOptions,
  inspectGeometry,
} from './inspect.js';
export { type Integrals, type IntegrateOptions, integrateGeometry } from './integrate.js';
export { type ParseOptions, type Problem, parseGeometry, parseProblem } from './parse.js';
export { problemSchema } from './schema/index.js';
export { type ProblemResult, type RunOptions, type SolvedProblem, solveProblem } from './solve.js';
export {
  type OutputEstimate,
  type RefinedResult,
  solveToTolerance,
  type ToleranceOptions,
} from './tolerance.js';
export {
  type Finding,
  type RefinementRow,
  type ShiftRow,
  type Verification,
  type VerifyOptions,
  verifyProblem,
} from './verify/index.js';
