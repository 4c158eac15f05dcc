export {
  type Background,
  type Cell,
  type CellCut,
  type Cutter,
  type CutterShape,
  gauss,
  type IntegrationCell,
  type LineRule,
  type Rule,
  type RuleOptions,
  rulesFor,
  type TiledShape,
} from '@cutfem/quadrature';
