// Block preconditioners for the matrix of a velocity and a pressure.

import type { SparseMatrix } from '../matrix.js';
import { axpy, gather, type Operator, scatter } from '../vectors.js';
import { type BlockPreconditioner, bordered } from './bordered.js';
import type { LatticeLayout } from './coarsening.js';
import { multigrid, smoothing } from './multigrid.js';
import { SchurComplement } from './schur.js';

/** Some of a matrix's rows, ascending, and where their unknowns lie. */
export interface FieldLayout {
  readonly rows: Int32Array;
  readonly layout: LatticeLayout;
}

/** The unknowns of a flow. */
export interface SaddlePointLayout {
  /** Each component has its own cycle. */
  readonly velocity: readonly FieldLayout[];
  readonly pressure: FieldLayout;
  /** The few rows of global unknowns. */
  readonly border: Int32Array;
  /** For a viscous flow, the pressure's mass matrix. Without it, the velocity's block is one itself. */
  readonly mass?: SparseMatrix;
}

/** It writes the velocity's rows alone. */
function velocityCycle(matrix: SparseMatrix, { velocity, mass }: SaddlePointLayout): Operator {
  const cycles = velocity.map(({ rows, layout }) => ({
    rows,
    cycle: (mass ? multigrid : smoothing)(matrix.submatrix(rows, rows), layout),
    b: new Float64Array(rows.length),
    x: new Float64Array(rows.length),
  }));
  return {
    rows: matrix.rows,
    apply(input, output) {
      for (const { rows, cycle, b, x } of cycles) {
        cycle.apply(gather(input, rows, b), x);
        scatter(x, rows, output);
      }
    },
  };
}

/** Only the border may hold the constant. This gives it a hundredth of the longest wave's stiffness. */
function holdConstant(laplacian: SparseMatrix, { positions }: LatticeLayout): void {
  const cells = Math.max(1, ...positions.map((axis) => axis.reduce((a, b) => Math.max(a, b))));
  for (let i = 0; i < laplacian.rows; i++)
    laplacian.values[laplacian.find(i, i)] *= 1 + 0.01 / cells ** 2;
}

export function blockPreconditioner(
  matrix: SparseMatrix,
  layout: SaddlePointLayout,
): BlockPreconditioner {
  const { pressure, border, mass } = layout;
  const { rows } = matrix;
  const cycle = velocityCycle(matrix, layout);
  const schur = new SchurComplement(matrix, cycle, pressure.rows, border);
  const { gradient, sign } = schur;
  const longWaves = schur.longWaves(mass !== undefined);
  if (border.length > 0) holdConstant(longWaves, pressure.layout);
  const waves = mass ? [schur.shortWaves(mass), longWaves] : [longWaves];
  const pressureCycles = waves.map((own) => multigrid(own, pressure.layout));
  const sizes = matrix.diagonal();
  scatter(waves[0].diagonal(), pressure.rows, sizes);

  const [r, p, share] = [0, 1, 2].map(() => new Float64Array(pressure.rows.length));
  const force = new Float64Array(rows);
  const findPressure = (input: Float64Array, factor: number): void => {
    gather(input, pressure.rows, r);
    p.fill(0);
    for (const own of pressureCycles) {
      own.apply(r, share);
      axpy(factor, share, p);
    }
  };
  const diagonal: Operator = {
    rows,
    apply(input, output) {
      findPressure(input, 1);
      cycle.apply(input, output);
      scatter(p, pressure.rows, output);
    },
  };
  const triangular: Operator = {
    rows,
    apply(input, output) {
      findPressure(input, -sign);
      gradient.apply(p, force);
      for (let i = 0; i < rows; i++) force[i] = input[i] - force[i];
      cycle.apply(force, output);
      scatter(p, pressure.rows, output);
    },
  };
  const plain = { sizes, diagonal, triangular };
  return border.length > 0 ? bordered(plain, matrix, border) : plain;
}
