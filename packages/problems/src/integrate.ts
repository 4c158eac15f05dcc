import { bind, integrateTensor, type Numbers } from '@cutfem/assembly';
import { InputError, namesIn, suggestion } from '@cutfem/expressions';
import { type LevelSet, levelSet } from '@cutfem/geometry';
import { type Box, cut, type Domain, grid } from '@cutfem/meshes';
import { checkOrder } from '@cutfem/quadrature';
import { domainWarnings } from './warnings.js';

export interface IntegrateOptions {
  readonly box: Box;
  /** The integrand. Default 1. With the normal `n` in it, only the boundary is integrated. */
  readonly of?: string;
  /** By default a coarse grid, which is refined if no order reaches the accuracy. */
  readonly cells?: number | readonly number[];
  /** The degree that is exact on an uncut cell. By default it rises until the result holds to 1e-9. */
  readonly order?: number;
  /** `height-function`, the default, or `polygonal`. */
  readonly rule?: string;
  readonly onProgress?: (message: string) => void;
}

/** Plain data: what `cutfem integrate --json` prints. */
export interface Integrals {
  /** `null` if the integrand needs a normal. */
  readonly volume: Numbers | null;
  readonly boundary: Numbers;
  /** The sizes of the two rules. */
  readonly points: number;
  readonly boundaryPoints: number;
  readonly cells: number | readonly number[];
  readonly order: number;
  /** Without a given order: the last change, relative to the integral of the integrand's size. */
  readonly errorEstimate?: number;
  readonly warnings: readonly string[];
}

const RULES = ['height-function', 'polygonal'];
const TARGET = 1e-9;
const ORDERS = [5, 9, 13, 19, 27];
/** The grids that are tried, in 2D and in 3D. */
const DEFAULT_CELLS = [
  [8, 32, 128],
  [6, 16],
];

function domainOf(shape: LevelSet, cells: Integrals['cells'], options: IntegrateOptions): Domain {
  const { box, rule } = options;
  if (rule !== 'polygonal') return cut(grid({ box, cells }), shape);
  return cut(grid({ box, cells, type: 'simplicial' }), shape.interpolated(1));
}

type Sums = Omit<Integrals, 'cells' | 'errorEstimate' | 'warnings'>;

function sumRules(domain: Domain, integrand: string, order: number): Sums {
  const f = bind(integrand, {}, 'the integrand');
  const needsNormal = namesIn(integrand).has('n') || /\b(dn|tangential\w+)\s*\(/.test(integrand);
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

/** Raises the order until two in a row agree. Changes are measured against ∫|f|, since ∫f may vanish. */
function sumAdaptively(
  domain: Domain,
  integrand: string,
  onOrder: (order: number) => void,
): Sums & { errorEstimate: number } {
  let sums = sumRules(domain, integrand, ORDERS[0]);
  const sizes = sumRules(domain, `norm(${integrand})`, ORDERS[0]);
  let errorEstimate = Infinity;
  for (const order of ORDERS.slice(1)) {
    onOrder(order);
    const before = sums;
    sums = sumRules(domain, integrand, order);
    const change = (key: 'volume' | 'boundary'): number =>
      largestGap(sums[key] ?? 0, before[key] ?? 0) / Number(sizes[key]) || 0;
    errorEstimate = Math.max(change('volume'), change('boundary'));
    if (errorEstimate <= TARGET) break;
  }
  return { ...sums, errorEstimate };
}

/** Integrates over the region where a formula is negative, and over its boundary, by the rules that `solve` uses. */
export function integrateGeometry(geometry: string, options: IntegrateOptions): Integrals {
  const { box, of: integrand = '1', order, rule = RULES[0], onProgress } = options;
  if (!RULES.includes(rule)) {
    throw new InputError(
      `Unknown rule "${rule}".${suggestion(rule, RULES)} The rules are ${RULES.join(', ')}.`,
    );
  }
  if (order !== undefined) checkOrder(order);
  const shape = levelSet(geometry);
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
  if (!fallsShort(result)) return result;
  const warning =
    `The accuracy of ${TARGET} was not reached: the last two orders differ by ` +
    `${result.errorEstimate?.toExponential(1)}, and the error may be larger. The integrand or the shape may not be smooth; try more cells.`;
  return { ...result, warnings: [...result.warnings, warning] };
}
