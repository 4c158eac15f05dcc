// The little that every command prints. It is apart from the index, so that a command starts quickly.

export { formatNumbers } from './numbers.js';
export type { Facts } from './report/model.js';
export { describeFailure } from './results/failure.js';
export { throttled } from './results/progress.js';
export { type Run, type RunRecord, recordOf, resultJson } from './results/record.js';
export {
  answerFacts,
  describeSolver,
  measureName,
  runFacts,
  type SolveResult,
  shortfalls,
} from './results/solution-summary.js';
export { textTable } from './tables/text.js';
