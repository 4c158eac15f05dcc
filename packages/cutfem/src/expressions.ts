export {
  FormulaError,
  InputError,
  type InputErrorOptions,
  SolveError,
  type SolveFailure,
} from '@cutfem/expressions';
