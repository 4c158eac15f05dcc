import { bind, integrateTensor, type Numbers } from '@cutfem/assembly';
import {
  checkOptions,
  formula,
  InputError,
  namesIn,
  normalVector,
  polynomialDegree,
  RESERVED_NAMES,
  spelling,
  suggestion,
} from '@cutfem/expressions';
import { LevelSet, levelSet, type Shape, Solid } from '@cutfem/geometry';
import { type Box, cut, type Domain, grid } from '@cutfem/meshes';
import { checkOrder, type RuleOptions, rulesFor } from '@cutfem/quadrature';
import { domainWarnings } from '../analyses/warnings.js';
import { boxAround } from '../model/mesh.js';

/** What is integrated, and by which rules. */
export interface IntegrateOptions {
  /**
   * The box of the grid. A level set needs one; for other shapes it is by default fitted round the
   * shape.
   */
  readonly box?: Box;
  /** The integrand. Default 1. With the normal `n` in it, only the boundary is integrated. */
  readonly of?: string;
  /**
   * The cell counts. By default the grid is coarse, and is refined if no order reaches the
   * accuracy.
   */
  readonly cells?: number | readonly number[];
  /**
   * The polynomial degree that the rule integrates exactly on an uncut cell. By default it is
   * raised until the result holds to 1e-9; for a polynomial on a solid with flat faces it is the
   * polynomial's degree.
   */
  readonly order?: number;
  /**
   * The rule for cut cells. A level set takes `height-function`, the default, or `polygonal`; other
   * shapes have their own.
   */
  readonly rule?: string | RuleOptions;
  /** Called with a few words on the current step. */
  readonly onProgress?: (message: string) => void;
}

/** Plain data: what `cutfem integrate --json` prints. */
export interface Integrals {
  /** The integral over the shape, or `null` if the integrand needs a normal. */
  readonly volume: Numbers | null;
  /** The integral over the boundary, with the sides of the box that the shape reaches. */
  readonly boundary: Numbers;
  /** The number of quadrature points in the interior. */
  readonly points: number;
  /** The number of quadrature points on the boundary. */
  readonly boundaryPoints: number;
  /** The grid that was used. */
  readonly cells: number | readonly number[];
  /** The degree that was exact on an uncut cell. */
  readonly order: number;
  /** If the order was raised: the last change, relative to the integral of the integrand's size. */
  readonly errorEstimate?: number;
  /** Sentences on what may make the result less accurate. */
  readonly warnings: readonly string[];
}

const TARGET = 1e-9;
const ORDERS = [5, 9, 13, 19, 27];
/** The cell counts that are tried in turn, in 2D and in 3D. */
const DEFAULT_CELLS = [
  [8, 32, 128],
  [6, 16],
];

function domainOf(
  shape: Shape,
  cells: Integrals['cells'],
  { box, rule }: IntegrateOptions,
): Domain {
  const fitted = box ? { box, cells } : boxAround(shape.box as Box, Math.max(...[cells].flat()));
  const background = typeof cells === 'number' ? fitted : { ...fitted, cells };
  if (rule === 'polygonal' && shape instanceof LevelSet)
    return cut(grid({ ...background, type: 'simplicial' }), shape.interpolated(1), {
      split: false,
    });
  return cut(grid(background), shape, { rule, split: false });
}

type Sums = Omit<Integrals, 'cells' | 'errorEstimate' | 'warnings'>;

function sumRules(domain: Domain, integrand: string, order: number): Sums {
  const f = bind(integrand, {}, 'the integrand');
  const names = namesIn(integrand);
  const needsNormal =
    ['n', ...(domain.shape?.parts ?? [])].some((name) => names.has(name)) ||
    /\b(dn|tangential\w+)\s*\(/i.test(integrand);
  const inside = needsNormal ? undefined : integrateTensor(domain.interior, f, {}, { order });
  const around = integrateTensor(domain.boundary, f, {}, { order });
  return {
    volume: inside?.value ?? null,
    boundary: around.value,
    points: inside?.points ?? 0,
    boundaryPoints: around.points,
    order,
  };
}

function largestGap(a: Numbers, b: Numbers): number {
  if (!Array.isArray(a)) return Math.abs(a - (b as number));
  return Math.max(...a.map((item, k) => largestGap(item, (b as Numbers[])[k])));
}

/**
 * The larger relative change of the two integrals. It is divided by `sizes`, which holds ∫|f|,
 * since ∫f may vanish.
 */
function changeBetween(a: Sums, b: Sums, sizes: Sums): number {
  const change = (key: 'volume' | 'boundary'): number =>
    largestGap(a[key] ?? 0, b[key] ?? 0) / Number(sizes[key]) || 0;
  return Math.max(change('volume'), change('boundary'));
}

/** The order that is exact, if the integrand is a polynomial and all faces are flat. */
function exactOrder(shape: Shape, integrand: string): number | undefined {
  if (!(shape instanceof Solid && shape.shell.isFlat)) return undefined;
  if (![...namesIn(integrand)].every((name) => RESERVED_NAMES.includes(name))) return undefined;
  const { items } = formula(integrand, { dim: 3, normal: normalVector(3) });
  const degree = Math.max(...items.map(polynomialDegree));
  return degree <= Math.max(...ORDERS) ? degree : undefined;
}

/** Raises the order until two in a row agree. */
function sumAdaptively(
  domain: Domain,
  integrand: string,
  onOrder: (order: number) => void,
): Sums & { errorEstimate: number } {
  let sums = sumRules(domain, integrand, ORDERS[0]);
  const sizes = sumRules(domain, `norm(${integrand})`, ORDERS[0]);
  let errorEstimate = Infinity;
  const highest = domain.rule?.rule.maxOrder?.[domain.dim] ?? Infinity;
  for (const order of ORDERS.slice(1).filter((own) => own <= highest)) {
    onOrder(order);
    const before = sums;
    sums = sumRules(domain, integrand, order);
    errorEstimate = changeBetween(before, sums, sizes);
    if (errorEstimate <= TARGET) break;
  }
  return { ...sums, errorEstimate };
}

/** Integrates over a shape, or where a formula is negative, and over its boundary, by the rules that `solve` uses. */
export function integrateGeometry(
  geometry: string | Shape,
  given: IntegrateOptions = {},
): Integrals {
  checkOptions('integrateGeometry', given, ['box', 'of', 'cells', 'order', 'rule', 'onProgress']);
  const shape: Shape = typeof geometry === 'string' ? levelSet(geometry) : geometry;
  const rules = [...rulesFor(shape), ...(shape instanceof LevelSet ? ['polygonal'] : [])];
  const options =
    typeof given.rule === 'string' ? { ...given, rule: spelling(given.rule, rules) } : given;
  const { box = shape.box, of: integrand = '1', onProgress } = options;
  const rule = (typeof options.rule === 'object' ? options.rule.name : options.rule) ?? rules[0];
  if (!rules.includes(rule)) {
    throw new InputError(
      `Unknown rule "${rule}".${suggestion(rule, rules)} The rules for a ${shape.kind} are ${rules.join(', ')}.`,
    );
  }
  if (!box) throw new InputError('A level set needs a box round it, as in --box -1,1,-1,1.');
  const order = options.order ?? (rule === rules[0] ? exactOrder(shape, integrand) : undefined);
  if (order !== undefined) checkOrder(order);
  const [first, ...finer] =
    options.cells === undefined ? DEFAULT_CELLS[box.length === 3 ? 1 : 0] : [options.cells];

  function onGrid(cells: Integrals['cells']): Integrals {
    onProgress?.(`${cells} cells, cutting`);
    const domain = domainOf(shape, cells, options);
    const onOrder = (tried: number): void => onProgress?.(`${cells} cells, order ${tried}`);
    if (order !== undefined) onOrder(order);
    const sums =
      order === undefined
        ? sumAdaptively(domain, integrand, onOrder)
        : sumRules(domain, integrand, order);
    return { ...sums, cells, warnings: domainWarnings(domain) };
  }

  const fallsShort = ({ errorEstimate = 0 }: Integrals): boolean => errorEstimate > TARGET;
  let result = onGrid(first);
  for (const cells of finer) if (fallsShort(result)) result = onGrid(cells);
  if (!fallsShort(result) && order === undefined && options.rule && options.rule !== rules[0]) {
    // A rule other than the default may approximate the boundary. Raising the order does not reveal
    // that error, so compare with the default rule.
    const exact = domainOf(shape, result.cells, { box: options.box });
    const sizes = sumRules(exact, `norm(${integrand})`, ORDERS[0]);
    const errorEstimate = changeBetween(result, sumRules(exact, integrand, result.order), sizes);
    const warning = `The rule "${rule}" differs from the default by ${errorEstimate.toExponential(1)}, relatively. More cells bring it nearer.`;
    if (errorEstimate > TARGET)
      return { ...result, errorEstimate, warnings: [...result.warnings, warning] };
  }
  if (!fallsShort(result)) return result;
  const warning =
    `The accuracy of ${TARGET} was not reached: the last two orders differ by ` +
    `${result.errorEstimate?.toExponential(1)}, and the error may be larger. The integrand or the shape may not be smooth; try more cells.`;
  return { ...result, warnings: [...result.warnings, warning] };
}
