import { bind, type Contribution, type Value, type WeakForm } from '@cutfem/assembly';
import { checkOptions, InputError } from '@cutfem/expressions';
import type { CellSet } from '@cutfem/meshes';

/** The options of {@link ghostPenalty}. */
export interface GhostPenaltyOptions {
  /**
   * `face`, the default, penalises jumps of normal derivatives, and `patch` the difference of
   * neighbouring polynomials.
   */
  readonly kind?: 'face' | 'patch';
  /** A dimensionless factor. Default 0.2. */
  readonly strength?: number;
  /**
   * The equation's stiffness, such as the conductivity. Default 1. It is evaluated outside the
   * domain too: see `cellMeans`.
   */
  readonly weight?: Value;
  /** The cells, cut or not, whose faces are penalised. Default: the cut cells. */
  readonly around?: CellSet;
  /** @internal A further factor on the jumps, by element. */
  readonly share?: Value;
}

/** Large enough to lift a mode above rounding, and too small to show in an error. */
const THIN_STRENGTH = 1e-11;

function factorial(k: number): number {
  return k === 0 ? 1 : k * factorial(k - 1);
}

/**
 * The products of the jumps of normal derivatives. Each weight makes its term the L² norm over a cell,
 * divided by h², of the polynomial that the jump stands for.
 */
export function jumpsOf(u: string, v: string, lowest: number, degree: number): string {
  const terms: string[] = [];
  for (let k = lowest; k <= degree; k++) {
    const weight = 3 / ((2 * k + 1) * factorial(k) ** 2);
    terms.push(
      `${weight}*hn^(${2 * k - 1})*inner(jump(dnGrid(${u}, ${k})), jump(dnGrid(${v}, ${k})))`,
    );
  }
  return `(${terms.join(' + ')})`;
}

/**
 * Extends an H¹ form's control from the domain to the whole of the cut cells, so that it is stable
 * and well conditioned however small a cut is. On a part thinner than a cell it weakens in step
 * with the equation's own stiffness.
 */
export function ghostPenalty(field: string, options: GhostPenaltyOptions = {}): Contribution {
  checkOptions('ghostPenalty', options, ['kind', 'strength', 'weight', 'around', 'share']);
  const { kind = 'face', strength = 0.2, weight = 1, around, share = 1 } = options;
  if (kind !== 'face' && kind !== 'patch')
    throw new InputError(`A ghost penalty is "face" or "patch", not "${kind}".`);
  if (!(strength >= 0 && strength < Infinity))
    throw new InputError(`A ghost penalty's strength cannot be ${strength}.`);
  return (form: WeakForm): void => {
    const { space, test: v } = form.field(field);
    const { domain, degree, regularity, set } = space;
    const u = field;
    if (around !== undefined && around?.domain !== domain)
      throw new InputError(
        `A ghost penalty's "around" must be a set of cells of the domain of "${field}".`,
        { subject: 'around' },
      );
    const cells = around ?? domain.cutCells;
    // Odd names, so as not to hide the user's.
    const data = { weight_: weight, thickness_: domain.thickness, share_: share };
    const scale = `${strength}*share_*weight_*thickness_`;
    if (kind === 'face') {
      const jumps = jumpsOf(u, v, regularity + 1, degree);
      form.add(cells.ghostFaces.on(set), `${scale}*${jumps}`, { data });
    } else {
      // A kink of slope 1 has the squared norm |F|·hn³/spread over a cell: this matches it to the faces'.
      const { dim, simplex } = domain.mesh.reference;
      const spread = simplex ? (dim * (dim + 1) * (dim + 2)) / 2 : 3;
      const difference = `${spread}/hn^2*inner(jump(${u}), jump(${v}))`;
      form.add(cells.ghostPatches.on(set), `${scale}*${difference}`, { data });
    }

    form.add(
      stiffenThinCells(
        field,
        set,
        bind(`${THIN_STRENGTH}*weight_*thickness_`, { ...form.data, ...data }),
      ),
    );
  };
}

/** The cells of a set that have no well-filled neighbour. */
export function thinCells(set: CellSet): CellSet {
  const { values } = set.domain.thickness;
  return set.filter((element) => values[element] < 0.5, 'the thin cells');
}

/**
 * Jumps do not see one polynomial across a whole thin part, and the equation sees its higher terms
 * only below rounding. A trace of stiffness on second derivatives keeps the matrix regular.
 */
export function stiffenThinCells(field: string, set: CellSet, weight: Value): Contribution {
  return (form: WeakForm): void => {
    const thin = thinCells(set);
    if (thin.elements.length === 0) return;
    const integrand = `weight_*h^2*inner(hessian(${field}), hessian(${form.field(field).test}))`;
    form.add(thin.cells, integrand, { data: { weight_: weight } });
  };
}
