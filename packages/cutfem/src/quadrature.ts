export {
  type Cell,
  gauss,
  type LineRule,
  type Rule,
  type RuleOptions,
  rulesFor,
} from '@cutfem/quadrature';
