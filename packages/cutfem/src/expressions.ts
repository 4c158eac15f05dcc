export { FormulaError, InputError, SolveError } from '@cutfem/expressions';
