export { atLeast, atMost, between, type Check, holds, within } from './checks.js';
export { studies } from './registry.js';
export { column, groupBy, rowsWhere, seriesBy } from './rows.js';
export {
  type Deviation,
  defineStudy,
  type RunStudyOptions,
  runStudy,
  type Study,
  type StudyProgress,
  type StudyResult,
  type StudySize,
} from './runner.js';
export { selectStudies } from './select.js';
export { fittedSlope, median, observedOrders, spread } from './statistics.js';
