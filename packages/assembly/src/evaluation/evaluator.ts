import {
  COORDINATES,
  compileKernel,
  formatPoint,
  type Input,
  InputError,
  type Kernel,
  NORMAL,
  PART,
  type Scalar,
  type Variable,
  variablesOf,
} from '@cutfem/expressions';
import { type CellData, type Measure, type Site, toGrid } from '@cutfem/meshes';
import { Arena } from '@cutfem/solvers';
import { componentOf } from '@cutfem/spaces';
import { MapJet } from '../language/map-symbols.js';
import type { Named } from '../language/scope.js';
import { CallbackValue, CellValue, Jet, ParameterValue, PointValue } from '../language/symbols.js';
import { curvatureValue } from './curvature.js';
import { type FieldSide, FieldTables } from './field-tables.js';
import { MapTables } from './map-tables.js';

/** Rules are worked through in chunks of at most this many points, which stay in cache. */
export const CHUNK = 128;

/** Data that are not finite inside the domain. Newton's method catches this to shorten its step. */
export class NotFiniteError extends InputError {}

/** Formulas with their generated code. Formula k at point q is `values[k * CHUNK + q]`. */
export interface Program {
  readonly kernel: Kernel;
  readonly size: number;
  readonly values: Float64Array;
}

/** Supplies the variables of some formulas at the points of a measure's sites, and runs them. */
export class Evaluator {
  readonly arena: Arena = new Arena(2 ** 18, 'an element');
  readonly tables: FieldTables;
  /**
   * The chunk in hand: its first point, its number of points, and `ld`, which is that number
   * rounded up to an even one for the SIMD kernels.
   */
  first = 0;
  count = 0;
  ld = 0;
  /** The coefficients of a form's unknowns. */
  state: Float64Array | undefined;
  private site!: Site;
  private readonly inputs: Input[];
  private data: Float64Array[] = [];
  private readonly addresses: number[];
  /** The inputs of each kind, by their index. The first seven are the position, the normal and the part. */
  private readonly jets: { jet: Jet; index: number; side: FieldSide; table: number }[] = [];
  private readonly cellValues: { value: CellValue; index: number }[] = [];
  private readonly callbacks: { value: CallbackValue; index: number }[] = [];
  private readonly parameters: { value: ParameterValue; index: number }[] = [];
  private readonly pointValues: { value: PointValue; index: number }[] = [];
  /**
   * On a mapped grid, the map's tables on each side. `mapRows` lists the inputs that are read
   * straight from those.
   */
  private readonly maps: (MapTables | undefined)[];
  private readonly mapRows: { row: Float64Array; index: number }[] = [];
  private readonly usesPosition: boolean;
  private readonly usesNormal: boolean;
  private readonly usesPart: boolean;
  private readonly coefficients: number;

  /**
   * `tabulated` are jets whose basis tables the caller needs, beyond those in the formulas. `used`
   * names the data, for messages.
   */
  constructor(
    private readonly measure: Measure,
    formulas: readonly Scalar[],
    tabulated: readonly Jet[],
    private readonly used: readonly Named[],
  ) {
    const found = variablesOf(formulas);
    const geometric: Variable[] = [...COORDINATES, ...NORMAL, PART];
    const own = found.filter((input) => !geometric.includes(input));
    const { domains } = measure.definition;
    const mapJets = own.filter((input) => input instanceof MapJet);
    const sideOf = ({ map, side }: MapJet): number =>
      domains[0].mesh === domains.at(-1)?.mesh ? (side ?? 0) : Number(map !== domains[0].mesh.map);
    this.maps = domains.map(
      ({ mesh: { map } }, side) =>
        map &&
        new MapTables(
          map,
          side,
          mapJets.filter((jet) => sideOf(jet) === side),
          CHUNK,
        ),
    );
    const varying = this.maps.some(Boolean) ? ['h', 'hn'] : ['hn'];
    this.inputs = [...geometric, ...own].map((variable) => ({
      variable,
      uniform:
        variable instanceof ParameterValue ||
        (variable instanceof CellValue && !varying.includes(variable.source as string)),
    }));
    const jets = own.filter((input) => input instanceof Jet);
    this.tables = new FieldTables(measure, [...jets, ...tabulated], this.arena, CHUNK);
    for (const [index, { variable }] of this.inputs.entries()) {
      if (variable instanceof CellValue) this.cellValues.push({ value: variable, index });
      if (variable instanceof CallbackValue) this.callbacks.push({ value: variable, index });
      if (variable instanceof ParameterValue) this.parameters.push({ value: variable, index });
      const value = variable instanceof PointValue ? variable : curvatureValue(variable, measure);
      if (value) this.pointValues.push({ value, index });
      const row =
        variable instanceof MapJet &&
        this.maps[sideOf(variable)]?.rowOf(variable.coordinate, variable.axes);
      if (row) this.mapRows.push({ row, index });
      if (variable instanceof Jet) {
        this.jets.push({
          jet: variable,
          index,
          side: this.tables.sideOf(variable),
          table: this.tables.addressOf(variable),
        });
      }
    }
    this.usesPosition =
      this.callbacks.length > 0 || found.some((input) => COORDINATES.includes(input));
    this.usesNormal = found.some((input) => NORMAL.includes(input));
    this.usesPart = found.includes(PART);
    this.addresses = this.inputs.map(() => this.arena.allocate(8 * CHUNK));
    this.coefficients = this.arena.allocate(
      8 * Math.max(0, ...jets.map(({ field }) => field.space.basis.size)),
    );
  }

  /** Compiles some of the formulas that the constructor was given. */
  compile(formulas: readonly Scalar[]): Program {
    const values = new Float64Array(CHUNK * formulas.length);
    return { kernel: compileKernel(formulas, this.inputs), size: formulas.length, values };
  }

  /** Moves to the chunk of a site's rule that starts at point `first`. */
  load(site: Site, first: number): void {
    const { doubles } = this.arena;
    if (this.data[0]?.length !== CHUNK) {
      this.data = this.addresses.map((address) =>
        doubles.subarray(address / 8, address / 8 + CHUNK),
      );
      for (const { row, index } of this.mapRows) this.data[index] = row;
    }
    this.site = site;
    this.first = first;
    this.count = Math.min(CHUNK, site.rule.count - first);
    this.ld = this.count + (this.count & 1);
    this.tables.load(site, first, this.count, this.ld);
    for (const map of this.maps) map?.load(site, first, this.count);
    if (this.usesPosition) this.loadPositions(0);
    if (this.usesNormal) {
      for (let i = 0; i < 3; i++) {
        for (let q = 0; q < this.count; q++)
          this.data[3 + i][q] = site.rule.normals[3 * (first + q) + i];
      }
    }
    if (this.usesPart) this.data[6].set(site.rule.parts.subarray(first, first + this.count));
    for (const { value, index } of this.cellValues) this.loadCellValue(value, this.data[index]);
    for (const { value, index } of this.parameters)
      this.data[index][0] = value.parameter.values[value.component];
    for (const { value, index } of this.pointValues)
      value.load(site, first, this.count, this.data[index]);
    for (const entry of this.jets) this.loadJet(entry.jet, entry.side, entry.table, entry.index);
  }

  /** Takes up other coefficients of the unknowns, and new values of the parameters, on the chunk in hand. */
  restate(state: Float64Array): void {
    this.state = state;
    for (const { value, index } of this.parameters)
      this.data[index][0] = value.parameter.values[value.component];
    for (const { jet, side, table, index } of this.jets)
      if (jet.field.role === 'unknown') this.loadJet(jet, side, table, index);
  }

  /**
   * Loads the positions and the callbacks' values there. Each point is moved against the normal by
   * `inset` times the largest coordinate.
   */
  private loadPositions(inset: number): void {
    const { first, count, data } = this;
    const { points, normals } = this.site.rule;
    const { frame } = this.site.cells[0];
    const { domain } = this.measure;
    const dim = domain.spaceDim;
    const [map] = this.maps;
    if (!map) toGrid(frame, points, first, count, data);
    for (let i = 0; i < dim; i++) {
      const out = data[i];
      if (map) out.set(map.rowOf(i, []));
      if (inset === 0) continue;
      const distance = inset * Math.max(...domain.extent);
      for (let q = 0; q < count; q++) out[q] -= distance * normals[3 * (first + q) + i];
    }
    for (const { value, index } of this.callbacks) {
      for (let q = 0; q < count; q++)
        data[index][q] = value.callback(data.slice(0, dim).map((axis) => axis[q]));
    }
  }

  private loadCellValue({ source, side }: CellValue, out: Float64Array): void {
    const { cells, elements, rule } = this.site;
    const [from, to] = [side ?? 0, side ?? cells.length - 1];
    const { maps, site } = this;
    if (source !== 'h' && source !== 'hn')
      out[0] = cellDataOn(this.measure, source, elements[from], elements[to], from, to);
    else if (source === 'h') {
      const size = (own: number, q: number): number =>
        maps[own]?.sizeAt(site, q) ?? cells[own].size;
      const count = maps[0] || maps[1] ? this.count : 1;
      for (let q = 0; q < count; q++) out[q] = (size(from, q) + size(to, q)) / 2;
    } else {
      for (let q = 0, at = 3 * this.first; q < this.count; q++, at += 3) {
        const [x, y, z] = [rule.normals[at], rule.normals[at + 1], rule.normals[at + 2]];
        const size = maps[from]?.sizeAlong(site, q, x, y, z) ?? cells[from].sizeAlong(x, y, z);
        out[q] =
          from === to
            ? size
            : (size + (maps[to]?.sizeAlong(site, q, x, y, z) ?? cells[to].sizeAlong(x, y, z))) / 2;
      }
    }
  }

  private loadJet(jet: Jet, side: FieldSide, table: number, index: number): void {
    const { field, component, part } = jet;
    const { doubles, kernels } = this.arena;
    const { basis, perNode, elementToNodes } = field.space;
    const { size } = side.functions;
    const values = field.coefficients ?? (this.state as Float64Array);
    const local = this.coefficients / 8;
    const within = basis.components ? componentOf(basis, component, part).start : 0;
    const start = side.element * basis.size + within;
    const offset = field.offset + (component % perNode);
    for (let i = 0; i < size; i++)
      doubles[local + i] = values[offset + perNode * elementToNodes[start + i]];
    const out = this.data[index];
    for (let q = 0; q < this.ld; q++) out[q] = 0;
    kernels.addProduct(
      this.ld,
      size,
      1,
      table,
      this.ld,
      this.coefficients,
      1,
      this.addresses[index],
    );
  }

  /** Runs a program on the chunk, without checking that its values are finite. */
  runUnchecked({ kernel, values }: Program): Float64Array {
    kernel(this.count, this.data, values, CHUNK);
    return values;
  }

  /** Runs a program on the chunk. A value that is not finite is an error that names its source. */
  run(program: Program): Float64Array {
    const values = this.runUnchecked(program);
    if (this.firstBadPoint(program) < 0) return values;
    // Rounding can put a boundary point just outside, where data need not be defined.
    if (this.measure.definition.hasNormal && this.usesPosition) {
      this.loadPositions(64 * Number.EPSILON);
      this.runUnchecked(program);
    }
    for (let q = this.firstBadPoint(program); q >= 0; q = this.firstBadPoint(program)) {
      // Rounding can also put a point of a sliver outside. If its weight is negligible, it is left
      // out.
      const { cells, rule } = this.site;
      const cellMeasure = cells[0].volume / (this.measure.definition.hasNormal ? cells[0].size : 1);
      if (Math.abs(rule.weights[this.first + q]) > 1e-14 * cellMeasure) throw this.explain(q);
      for (let k = 0; k < program.size; k++) values[k * CHUNK + q] = 0;
    }
    return values;
  }

  private firstBadPoint({ values, size }: Program): number {
    for (let k = 0; k < size; k++) {
      for (let q = 0; q < this.count; q++) if (!Number.isFinite(values[k * CHUNK + q])) return q;
    }
    return -1;
  }

  private explain(q: number): NotFiniteError {
    const known = new Set(this.inputs.map(({ variable }) => variable.key));
    const place = `at ${formatPoint(this.site.position(this.first + q), this.measure.domain.spaceDim)}, on ${this.measure.name}`;
    for (const { name, subject, tensor } of this.used) {
      if (!variablesOf(tensor.items).every(({ key }) => known.has(key))) continue;
      const values = this.runUnchecked(this.compile(tensor.items));
      const bad = tensor.items
        .map((_, k) => values[k * CHUNK + q])
        .find((value) => !Number.isFinite(value));
      if (bad === undefined) continue;
      const fault = `is ${bad} ${place}.`;
      return new NotFiniteError(`The value of ${name} ${fault}`, {
        subject,
        brief: `The value ${fault}`,
      });
    }
    const suspects = [...new Set(this.used.map(({ name }) => name))].join(', ');
    const hint = suspects ? ` It is built from ${suspects}: check their derivatives too.` : '';
    return new NotFiniteError(`The integrand is NaN or infinite ${place}.${hint}`, {
      subject: 'form',
    });
  }
}

/** The mean of a number per cell over two elements, which lie on sides `from` and `to` of a measure. */
export function cellDataOn(
  { definition: { domains } }: Measure,
  { domain, values }: CellData,
  first: number,
  second: number,
  from: number,
  to: number,
): number {
  const a = domain === domains[from] ? first : domain.overlap(domains[from]).counterpart(first);
  const b = domain === domains[to] ? second : domain.overlap(domains[to]).counterpart(second);
  return (values[a < 0 ? b : a] + values[b < 0 ? a : b]) / 2;
}
