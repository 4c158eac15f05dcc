// What stands for the Schur complement D A⁻¹ G − C of a flow's matrix [A G; D C]. No coefficient of
// the equation is needed: every weight is measured on the matrix.
//
// Short waves of pressure see the mass matrix over the viscosity. Waves longer than a channel is
// wide see Darcy's law, Gᵀ K G, where K = A⁻¹1 is the speed that a unit force gives. The inverses of
// the two are added, as Cahouet and Chabard do for unsteady flow in "Some fast 3D finite element
// solvers for the generalized Stokes problem". In Darcy flow itself all waves are long.

import { SolveError } from '@cutfem/expressions';
import { SparseMatrix } from '../matrix.js';
import { dot, gather, genericVector, type Operator } from '../vectors.js';

export class SchurComplement {
  /** G, with a row for each of the matrix's, but entries in the velocity's alone. */
  readonly gradient: SparseMatrix;
  /** 1 if the continuity equation is written as D = Gᵀ, and −1 if as its negative. */
  readonly sign: number;
  private readonly transposed: SparseMatrix;
  private readonly stabilisation: SparseMatrix;
  private readonly diagonal: Float64Array;

  /** `cycle` stands for A⁻¹, and writes the velocity's rows alone. */
  constructor(
    private readonly matrix: SparseMatrix,
    private readonly cycle: Operator,
    pressure: Int32Array,
    border: Int32Array,
  ) {
    const all = new Int32Array(matrix.rows).map((_, i) => i);
    const gradient = matrix.submatrix(all, pressure);
    for (const row of [...pressure, ...border])
      gradient.values.fill(0, gradient.rowStart[row], gradient.rowStart[row + 1]);
    this.gradient = gradient;
    this.transposed = gradient.transpose();
    this.stabilisation = matrix.submatrix(pressure, pressure);
    this.diagonal = matrix.diagonal();

    const probe = genericVector(pressure.length);
    const { force, speed } = this.responseTo(probe);
    matrix.apply(speed, force);
    this.sign = Math.sign(dot(probe, gather(force, pressure)));
    if (!this.sign) throw new SolveError('The form does not couple its fields as a flow does.');
  }

  private responseTo(pressure: Float64Array): { force: Float64Array; speed: Float64Array } {
    const [force, speed] = [0, 1].map(() => new Float64Array(this.matrix.rows));
    this.gradient.apply(pressure, force);
    this.cycle.apply(force, speed);
    return { force, speed };
  }

  /** The mass matrix, weighted to follow the diagonal of Gᵀ diag(A)⁻¹ G, and to match on one rough pressure. */
  shortWaves(mass: SparseMatrix): SparseMatrix {
    const { rowStart, columnIndex, values, rows } = this.transposed;
    const masses = mass.diagonal();
    const roots = masses.map((own, i) => {
      let sum = 0;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
        if (values[k] !== 0) sum += values[k] ** 2 / this.diagonal[columnIndex[k]];
      return own > 0 ? Math.sqrt(sum / own) : 0;
    });
    const rough = genericVector(rows).map((value, i) =>
      roots[i] > 0 ? value / Math.sqrt(masses[i]) : 0,
    );
    const { force, speed } = this.responseTo(rough.map((value, i) => value / (roots[i] || 1)));
    const weighed = new Float64Array(rows);
    mass.apply(rough, weighed);
    const factor = dot(force, speed) / dot(rough, weighed);
    return SparseMatrix.fromRows(
      rows,
      rows,
      (i, row) => {
        for (let k = mass.rowStart[i]; k < mass.rowStart[i + 1]; k++) {
          const j = mass.columnIndex[k];
          row.add(j, factor * roots[i] * mass.values[k] * roots[j]);
        }
        row.addRow(this.stabilisation, i, -this.sign);
      },
      this.matrix.pool,
    );
  }

  /** With no viscosity, K is the inverse of A's diagonal. */
  longWaves(isViscous: boolean): SparseMatrix {
    const { rowStart, columnIndex, values, rows } = this.transposed;
    const speed = new Float64Array(this.matrix.rows);
    if (isViscous) this.cycle.apply(new Float64Array(speed.length).fill(1), speed);
    return SparseMatrix.fromRows(
      rows,
      rows,
      (i, row) => {
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
          if (values[k] === 0) continue;
          const j = columnIndex[k];
          row.addRow(this.gradient, j, values[k] * Math.max(speed[j], 1 / this.diagonal[j]));
        }
        row.addRow(this.stabilisation, i, -this.sign);
      },
      this.matrix.pool,
    );
  }
}
