// A stiff piece that only soft terms hold, such as a conductor in an insulator or a body on weak springs.
// Its matrix entries are rounded by more than what holds it, so the matrix does not know the stiffness
// of its rigid motions. The form does: at a quadrature point their strain is zero to rounding, and
// enters the energy squared. So the piece is pinned by springs, each motion is made an unknown of its
// own with a load that the form gives, and those unknowns are chosen to leave the springs slack.

import {
  axpy,
  dot,
  factorise,
  gather,
  genericVector,
  indexOfLargest,
  invertLists,
  norm,
  SingularMatrixError,
  SparseMatrix,
  type SystemMatrix,
  scale,
  scatter,
} from '@cutfem/solvers';
import { isDiffusive, isPressure } from '../language/field-roles.js';
import type { WeakForm } from '../language/form.js';
import { actionOf, type Term } from '../language/term.js';
import { vectorOf } from '../system/assembler.js';
import { type Block, nodeOf } from '../system/unknowns.js';
import { MAX_IMBALANCE } from './imbalance.js';
import { type FreePiece, orthogonaliseImages, pivotsOf, rigidMotions } from './rigid-modes.js';

/**
 * A motion floats if its energy is below this share of the diagonal's. Nitsche's penalty overstates
 * what holds one piece among several, so that has the larger limit.
 */
const [FLOATING_ALONE, FLOATING_AMONG] = [1e-9, 1e-7];
/** A motion is not held at all if the springs feel less than this share of its load. */
const LEAST_HOLD = 1e-12;

/** The unknowns of a field on one connected piece of one material, and some motions of them. */
interface Piece {
  readonly unknowns: Int32Array;
  modes: Float64Array[];
}

/** The unknowns of a field, in groups that share no element. */
function groupsOf(block: Block): Int32Array[] {
  const { space } = block.field;
  const parent = new Int32Array(space.nodeCount).map((_, node) => node);
  const rootOf = (start: number): number => {
    let node = start;
    while (parent[node] !== node) node = parent[node] = parent[parent[node]];
    return node;
  };
  for (const element of space.set.elements) {
    const nodes = space.nodesOf(element);
    const root = rootOf(nodes[0]);
    for (let k = 1; k < nodes.length; k++) parent[rootOf(nodes[k])] = root;
  }
  const numbers = new Int32Array(space.nodeCount).fill(-1);
  let count = 0;
  const labels = new Int32Array(block.size).map((_, k) => {
    const root = rootOf(nodeOf(block, block.start + k));
    if (numbers[root] < 0) numbers[root] = count++;
    return numbers[root];
  });
  const singles = new Int32Array(block.size + 1).map((_, k) => k);
  const { starts, indices } = invertLists({ starts: singles, indices: labels }, Math.max(count, 1));
  return Array.from({ length: count }, (_, k) =>
    indices.subarray(starts[k], starts[k + 1]).map((own) => own + block.start),
  );
}

/** Colours the pieces so that no row of the matrix has entries in two of one colour. One product then serves a colour. */
function apart(
  matrix: SparseMatrix,
  pieces: readonly Piece[],
): { piece: Piece; rows: Int32Array }[][] {
  const { rowStart, columnIndex } = matrix;
  const colours: { isTaken: Uint8Array; members: { piece: Piece; rows: Int32Array }[] }[] = [];
  const seenBy = new Int32Array(matrix.rows).fill(-1);
  for (const [p, piece] of pieces.entries()) {
    // The pattern is symmetric, so these are the rows that have an entry in the piece.
    const rows: number[] = [];
    for (const i of piece.unknowns) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        if (seenBy[columnIndex[k]] !== p) rows.push(columnIndex[k]);
        seenBy[columnIndex[k]] = p;
      }
    }
    let colour = colours.find(({ isTaken }) => rows.every((row) => isTaken[row] === 0));
    if (!colour) {
      colour = { isTaken: new Uint8Array(matrix.rows), members: [] };
      colours.push(colour);
    }
    for (const row of rows) colour.isTaken[row] = 1;
    colour.members.push({ piece, rows: Int32Array.from(rows) });
  }
  return colours.map(({ members }) => members);
}

/** Leaves a piece with the combinations of its modes that float. `work` holds zeros, and is left so. */
function keepFloating(
  matrix: SystemMatrix,
  piece: Piece,
  sizes: Float64Array,
  work: Float64Array,
  limit: number,
): void {
  const { unknowns, modes } = piece;
  const weights = gather(sizes, unknowns);
  const inner = (a: Float64Array, b: Float64Array): number => {
    let sum = 0;
    for (let i = 0; i < a.length; i++) sum += weights[i] * a[i] * b[i];
    return sum;
  };
  const images = modes.map((mode, k) => {
    for (const earlier of modes.slice(0, k)) axpy(-inner(earlier, mode), earlier, mode);
    scale(1 / Math.sqrt(inner(mode, mode)), mode);
    scatter(mode, unknowns, work);
    return productIn(matrix, unknowns, work).map((value, i) => value / weights[i]);
  });
  for (const unknown of unknowns) work[unknown] = 0;
  orthogonaliseImages(modes, images, inner);
  piece.modes = modes.filter((mode, k) => Math.abs(inner(mode, images[k])) < limit);
}

/** Some rows of a matrix times a vector. */
function productIn(matrix: SystemMatrix, rows: Int32Array, x: Float64Array): Float64Array {
  if (!(matrix instanceof SparseMatrix) || 4 * rows.length > matrix.rows) {
    const image = new Float64Array(matrix.rows);
    matrix.apply(x, image);
    return gather(image, rows);
  }
  const { rowStart, columnIndex, values } = matrix;
  return Float64Array.from(rows, (row) => {
    let sum = 0;
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) sum += values[k] * x[columnIndex[k]];
    return sum;
  });
}

/** The boundary's terms that tie a field's value to the ground, as a Robin condition does. */
function springsOn(form: WeakForm, field: Block['field']): Term[] {
  return form.terms.filter(
    ({ measure, jacobian }) =>
      measure.definition.role === 'boundary' &&
      jacobian.length > 0 &&
      jacobian.every(({ test, trial }) =>
        [test, trial].every((jet) => jet.field.offset === field.offset && jet.axes.length === 0),
      ),
  );
}

/** The pieces of a linear form's fields that have floating motions. */
export function floatingPieces(form: WeakForm, matrix: SystemMatrix): Piece[] {
  // A multiplier holds a piece in a way that the piece's own rows do not show.
  if (!Object.keys(form.fields).every((name) => isDiffusive(form, name) || isPressure(form, name)))
    return [];
  const blocks = form.unknowns.blocks.filter(({ field }) => {
    const { continuity, basis, domain } = field.space;
    const mayFloat = domain.hasInterface || springsOn(form, field).length > 0;
    return (
      mayFloat && continuity === 'continuous' && !basis.components && isDiffusive(form, field.name)
    );
  });
  if (blocks.length === 0) return [];
  const sizes = matrix.diagonal().map(Math.abs);
  const work = new Float64Array(matrix.rows);
  return blocks
    .flatMap((block) =>
      groupsOf(block).map((unknowns) => {
        const piece = { unknowns, modes: rigidMotions(block, unknowns).modes };
        keepFloating(
          matrix,
          piece,
          sizes,
          work,
          unknowns.length < block.size ? FLOATING_AMONG : FLOATING_ALONE,
        );
        return piece;
      }),
    )
    .filter(({ modes }) => modes.length > 0);
}

/**
 * Whether a piece that the matrix leaves free bears a net load, and has springs on its boundary that
 * rounding has lost. It then floats. Under a balanced load their stretch would be noise, so it stays free.
 */
export function hangsOnSprings(
  form: WeakForm,
  { blocks, unknowns, modes }: FreePiece,
  rhs: Float64Array,
): boolean {
  const { field } = blocks[0];
  const springs = springsOn(form, field);
  if (springs.length === 0 || blocks.length > 1 || !isDiffusive(form, field.name)) return false;
  const load = gather(rhs, unknowns);
  const total = load.reduce((sum, value) => sum + Math.abs(value), 0);
  const isLoaded = (mode: Float64Array): boolean =>
    Math.abs(dot(mode, load)) > MAX_IMBALANCE * total * Math.abs(mode[indexOfLargest(mode)]);
  const loaded = modes.find(isLoaded);
  if (!loaded) return false;
  const x = new Float64Array(rhs.length);
  scatter(loaded, unknowns, x);
  return vectorOf(
    springs.map(actionOf),
    form.unknowns.coefficientCount,
    form.unknowns.prolong(x),
  ).some(Boolean);
}

/** A floating motion, and the true product of the matrix with it. */
interface Motion {
  readonly unknowns: Int32Array;
  readonly mode: Float64Array;
  readonly rows: Int32Array;
  readonly load: Float64Array;
}

type Solve = (rhs: Float64Array) => Float64Array;

/** Solves a system in which some pieces float. */
export class FloatingMotions {
  private readonly motions: Motion[] = [];
  /** One for each motion. */
  private readonly springs: { row: number; stiffness: number }[] = [];
  /** Takes the springs' forces to the amounts of the motions that cause them. */
  private balance: Solve | undefined;

  /** It adds its springs to the matrix. `added` has what the matrix's diagonal already holds beyond the form's terms. */
  constructor(
    form: WeakForm,
    matrix: SparseMatrix,
    pieces: readonly Piece[],
    added: ReadonlyMap<number, number> = new Map(),
  ) {
    const { unknowns: numbering } = form;
    const terms = form.terms.filter(({ jacobian }) => jacobian.length > 0).map(actionOf);
    for (const members of apart(matrix, pieces)) {
      const most = Math.max(...members.map(({ piece }) => piece.modes.length));
      for (let k = 0; k < most; k++) {
        const moving = members.filter(({ piece }) => k < piece.modes.length);
        const x = new Float64Array(matrix.rows);
        for (const { piece } of moving) scatter(piece.modes[k], piece.unknowns, x);
        const image = numbering.reduceVector(
          vectorOf(terms, numbering.coefficientCount, numbering.prolong(x)),
        );
        scale(-1, image);
        for (const [row, stiffness] of added) image[row] += stiffness * x[row];
        for (const {
          piece: { unknowns, modes },
          rows,
        } of moving) {
          const [mode, load] = [modes[k].slice(), gather(image, rows)];
          const size = load.reduce((sum, value) => sum + Math.abs(value), 0) || 1;
          for (const own of [mode, load]) scale(1 / size, own);
          this.motions.push({ unknowns, mode, rows, load });
        }
      }
    }
    const diagonal = matrix.diagonal();
    for (const { unknowns, modes } of pieces) {
      for (const pivot of pivotsOf(modes, (i) => diagonal[unknowns[i]]))
        this.springs.push({ row: unknowns[pivot], stiffness: diagonal[unknowns[pivot]] });
    }
    matrix.addToDiagonal(new Map(this.springs.map(({ row, stiffness }) => [row, stiffness])));
  }

  /** The number of motions. The first load costs one more solve for each. */
  get count(): number {
    return this.motions.length;
  }

  private forcesAt(x: Float64Array): Float64Array {
    return Float64Array.from(this.springs, ({ row, stiffness }) => stiffness * x[row]);
  }

  private balanceFor(size: number, run: Solve): Solve {
    const { motions, count } = this;
    const columns = motions.map(({ rows, load }) => {
      const rhs = new Float64Array(size);
      scatter(load, rows, rhs);
      return this.forcesAt(run(rhs));
    });
    const forces = SparseMatrix.fromRows(count, count, (i, row) => {
      for (let j = 0; j < count; j++) row.add(j, columns[j][i]);
    });
    const amounts = new Float64Array(count);
    try {
      const inverse = factorise(forces, { kind: 'lu' });
      inverse.apply(genericVector(count), amounts);
      if (!(norm(amounts) * LEAST_HOLD < 1)) throw new SingularMatrixError(indexOfLargest(amounts));
      return (rhs) => {
        inverse.apply(rhs, amounts);
        return amounts;
      };
    } catch (error) {
      if (!(error instanceof SingularMatrixError)) throw error;
      throw new SingularMatrixError(motions[error.unknown].unknowns[0]);
    }
  }

  /** `run` solves with the matrix that has the springs. */
  solve(rhs: Float64Array, run: Solve): Float64Array {
    this.balance ??= this.balanceFor(rhs.length, run);
    const amounts = this.balance(this.forcesAt(run(rhs)));
    const rest = rhs.slice();
    for (const [k, { rows, load }] of this.motions.entries())
      for (const [i, row] of rows.entries()) rest[row] -= amounts[k] * load[i];
    const x = run(rest);
    for (const [k, { unknowns, mode }] of this.motions.entries())
      for (const [i, unknown] of unknowns.entries()) x[unknown] += amounts[k] * mode[i];
    return x;
  }
}
