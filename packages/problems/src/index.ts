export type {
  AdaptiveOptions,
  GridResult,
  OutputEstimate,
  RefinedProblem,
  RefinedResult,
} from './adaptivity/result.js';
export * from './adaptivity/solve.js';
export type * from './analyses/analysis.js';
export type {
  ProblemResult,
  RunOptions,
  SolvedProblem,
} from './analyses/run.js';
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
export { MAX_FILE_SIZE } from './file/decode.js';
export { LocatedError, type Place } from './file/entry.js';
export type { ReadFile } from './file/named-file.js';
export type { Overrides } from './file/overrides.js';
export type { Plugin } from './model/catalogue.js';
export type { ShapeKind } from './model/geometry/shape.js';
export { type ParseOptions, parseGeometry, parseProblem } from './model/parse.js';
export type { Problem } from './model/problem.js';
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
