// What is smaller than a cell: holes, patches of a condition, short cracks and narrow peaks of the
// data. They are found from the geometry and the formulas, with no solution.

import { not, ONE, or, type Scalar, ZERO } from '@cutfem/expressions';
import type { CellSet, Domain, Measure } from '@cutfem/meshes';
import { Cell } from '@cutfem/quadrature';
import type { WeakForm } from '../language/form.js';
import { resolvingData } from '../language/partition.js';
import { isFluxLike } from './flux-residuals.js';

/** A patch is small if it has less than this share of a cell's cross-section in that cell and all round it. */
const LEAST_SHARE = 0.2;

/** The elements that hold a patch of a surface, or a whole hole, that is far smaller than they are. */
function smallPatchesOf(surface: Measure, among: CellSet): number[] {
  const { domain, definition, condition } = surface;
  const [elements] = definition.elements;
  const sitesByCell = new Map<number, number[]>();
  for (const [index, element] of elements.entries())
    sitesByCell.set(domain.cellOf(element), [
      ...(sitesByCell.get(domain.cellOf(element)) ?? []),
      index,
    ]);
  const read = surface.reader(1);
  const sizes = new Float64Array(elements.length).fill(Number.NaN);
  const sizeOf = (index: number): number => {
    if (Number.isNaN(sizes[index])) sizes[index] = Math.abs(read(index).rule.total);
    return sizes[index];
  };
  const cell = new Cell(domain.mesh.reference);
  const isSmall = (element: number, index: number): boolean => {
    if (!among.has(element) || (!condition && domain.isFlatCut(element)) || sizeOf(index) === 0)
      return false;
    // On a thin part, a whole edge is narrower than a cell and yet no detail.
    let lack =
      LEAST_SHARE * domain.thickness.values[element] * domain.sizeOf(element) ** (domain.dim - 1);
    if (sizeOf(index) >= lack) return false;
    domain.load(element, cell);
    const reach =
      0.75 *
      Math.hypot(
        ...cell.vertex(0).map((x, i) => x - cell.vertex(cell.reference.vertices.length - 1)[i]),
      );
    const near = domain.mesh.isoparametric
      ? [element, ...domain.allNeighbours(element)].map((own) => domain.cellOf(own))
      : domain.mesh.cellsNear(cell.centre, reach);
    for (const other of near.flatMap((own) => sitesByCell.get(own) ?? []))
      if (lack > 0) lack -= sizeOf(other);
    return lack > 0;
  };
  return [...elements.filter(isSmall)];
}

/** @internal A form's small features, on its own domain or on a refinement of it. */
export class SmallFeatures {
  /** The conditions of the parts of the boundary that hold the solution, and of those that only load it. */
  private readonly held = new Set<Scalar>();
  private readonly loaded = new Set<Scalar>();
  private readonly data: Scalar[];

  constructor(form: WeakForm) {
    const { blocks } = form.unknowns;
    for (const { measure, jacobian } of form.terms) {
      if (measure.definition.role === 'boundary')
        (jacobian.length > 0 ? this.held : this.loaded).add(measure.condition ?? ONE);
    }
    // For a flux, it is the boundary with no such term that holds the pressure.
    if (blocks.some(isFluxLike))
      this.held.add(not([...this.held].reduce((any, own) => or(own, any), ZERO)));
    this.held.delete(ZERO);
    this.data = form.terms.flatMap(({ residual }) =>
      residual.map(({ coefficient }) => coefficient),
    );
  }

  /**
   * The cells with a small patch that holds the solution. A coarse cell lets go of it, and the
   * residual that is left says little of the error.
   */
  holding(domain: Domain): CellSet {
    return this.setOf(
      domain,
      [...this.held].flatMap((own) => smallPatchesOf(partOf(domain, own), domain.active)),
    );
  }

  /** Those of some cells that have a small feature of any kind. */
  all(domain: Domain, among: CellSet = domain.active): CellSet {
    const parts = [...new Set([ONE, ...this.held, ...this.loaded])].map((own) =>
      partOf(domain, own),
    );
    const cracks = domain.cracks?.shapes.map((_, k) => domain.cracks?.facesOf(k) as Measure) ?? [];
    const surfaces = [...parts, ...cracks, ...(domain.hasInterface ? [domain.interface] : [])];
    const narrow = resolvingData(domain.interior, this.data).definition.features?.narrowCells ?? [];
    return this.setOf(domain, [
      ...surfaces.flatMap((surface) => smallPatchesOf(surface, among)),
      ...[...narrow].flatMap((cell) =>
        domain.elementsOf(cell).filter((element) => among.has(element)),
      ),
    ]);
  }

  private setOf(domain: Domain, elements: readonly number[]): CellSet {
    const found = new Set(elements);
    return domain.active.filter((element) => found.has(element), 'the cells with small features');
  }
}

const partOf = ({ boundary }: Domain, condition: Scalar): Measure =>
  condition.value === 1 ? boundary : boundary.where(condition);
