// Many terms leave some components uncoupled: a ghost penalty acts on each alone. Storing those
// zeros would triple a matrix in 3D, so an element matrix is added as a few dense submatrices.

/** Local unknowns that a term treats alike: one component of one field, on all sides. */
export type Group = readonly number[];

/** Sets of groups that are all coupled to each other, and that between them hold every coupled pair. */
function cliquesOf(count: number, pairs: readonly (readonly [number, number])[]): number[][] {
  const coupled = new Set(pairs.flatMap(([a, b]) => [a * count + b, b * count + a]));
  const cliques: number[][] = [];
  for (const [a, b] of pairs) {
    if (cliques.some((clique) => clique.includes(a) && clique.includes(b))) continue;
    const clique = [...new Set([a, b])];
    for (let next = 0; next < count; next++) {
      if (!clique.includes(next) && clique.every((own) => coupled.has(own * count + next)))
        clique.push(next);
    }
    cliques.push(clique);
  }
  return cliques;
}

/** Some rows of an element matrix, with the same columns. */
export class DenseSubmatrix {
  private readonly coefficients: Int32Array;
  private readonly matrix: Float64Array;

  /**
   * `sources` gives each entry's place in the element matrix, or −1 if another submatrix adds that
   * entry. It is absent if this is the whole element matrix.
   */
  constructor(
    private readonly rows: readonly number[],
    private readonly sources: Int32Array | undefined,
  ) {
    this.coefficients = new Int32Array(rows.length);
    this.matrix = new Float64Array(sources?.length ?? 0);
  }

  /** Its coefficients, from those of the whole element. */
  pick(all: Int32Array): Int32Array {
    const { rows, coefficients } = this;
    if (!this.sources) return all;
    for (let i = 0; i < rows.length; i++) coefficients[i] = all[rows[i]];
    return coefficients;
  }

  /**
   * Its entries, copied from the whole element matrix. `isUnchanged` says that the matrix is the
   * same as at the last call.
   */
  blockOf(whole: Float64Array, isUnchanged: boolean): Float64Array {
    const { sources, matrix } = this;
    if (!sources) return whole;
    if (!isUnchanged)
      for (let k = 0; k < sources.length; k++) matrix[k] = sources[k] < 0 ? 0 : whole[sources[k]];
    return matrix;
  }
}

/**
 * The dense submatrices of an element matrix of this size, in which only these pairs of groups are
 * coupled.
 */
export function denseSubmatrices(
  size: number,
  groups: readonly Group[],
  pairs: readonly (readonly [number, number])[],
): DenseSubmatrix[] {
  const taken = new Uint8Array(size * size);
  return cliquesOf(groups.length, pairs).map((clique) => {
    const rows = clique.flatMap((group) => groups[group]).sort((a, b) => a - b);
    if (rows.length === size) return new DenseSubmatrix(rows, undefined);
    const sources = new Int32Array(rows.length ** 2).map((_, k) => {
      const place = rows[Math.floor(k / rows.length)] * size + rows[k % rows.length];
      if (taken[place]) return -1;
      taken[place] = 1;
      return place;
    });
    return new DenseSubmatrix(rows, sources);
  });
}
