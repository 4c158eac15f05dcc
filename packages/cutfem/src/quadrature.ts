export { type Cell, gauss, type LineRule, type Rule } from '@cutfem/quadrature';
