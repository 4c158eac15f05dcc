export type { Drawing, Plot, PointField, Row, Series } from './data.js';
export { deformed } from './deformed.js';
export {
  fieldPicture,
  type PictureOptions,
  partsPictures,
} from './picture/index.js';
export type { PartsOptions, PartsPicture } from './picture/parts-options.js';
export { plotSvg } from './plot.js';
export { fieldFiles, type ResultFile, reportFiles } from './report/files.js';
export type { Report } from './report/model.js';
export { CHECK_DIGITS, type CheckResult, tally } from './results/checks.js';
export {
  type ConvergenceRun,
  convergenceReport,
  convergenceRows,
  convergenceWarnings,
  labelFor,
  limitRows,
} from './results/convergence.js';
export { solutionReport } from './results/solution.js';
export { studiesReport, studyText } from './results/studies.js';
export { findingTitle, verificationReport } from './results/verification.js';
export type { TableOptions } from './tables/columns.js';
export { csvTable } from './tables/csv.js';
export { latexTable } from './tables/latex.js';
export { markdownTable, textTable } from './tables/text.js';
export { pvtu, vtu } from './vtu.js';
