export {
  type Cell,
  gauss,
  type IntegrationCell,
  type LineRule,
  type Rule,
  type RuleOptions,
  rulesFor,
} from '@cutfem/quadrature';
