// Each unknown belongs to the rank that has the lowest layer of its support. Two neighbouring ranks
// list the unknowns of the elements near their border in the same order, and exchange values by
// their places in that list.

import type { Slab } from '@cutfem/meshes';
import type { Communicator } from '@cutfem/solvers';
import type { WeakForm } from '../language/form.js';

export class Ownership {
  readonly communicator: Communicator;
  /** This rank's unknowns, ascending. */
  readonly owned: Int32Array;
  /** Each unknown's number among all ranks', or −1 far out in the halo. */
  readonly numbers: Int32Array;
  /** The number of unknowns of all ranks together. */
  readonly count: number;
  private readonly isOwned: Uint8Array;
  private readonly borders: { peer: number; unknowns: number[] }[];

  constructor(form: WeakForm, slab: Slab) {
    const { communicator, starts, overlap } = slab;
    const { rank, size } = communicator;
    this.communicator = communicator;
    const lowest = new Int32Array(form.size).fill(2 ** 30);
    // All ranks exchange across the even borders first, so that they do not wait for each other in
    // a chain.
    const peers = (rank % 2 ? [rank - 1, rank + 1] : [rank + 1, rank - 1]).filter(
      (peer) => peer >= 0 && peer < size,
    );
    this.borders = peers.map((peer) => ({ peer, unknowns: [] }));
    for (const { field, start, coefficients } of form.unknowns.blocks) {
      const { space } = field;
      const places = coefficients && new Map(Array.from(coefficients, (own, k) => [own, k]));
      for (const element of space.set.elements) {
        const layer = slab.layerOf(space.domain.cellOf(element));
        const near = this.borders.filter(
          ({ peer }) => Math.abs(layer + 0.5 - starts[Math.max(rank, peer)]) < overlap,
        );
        for (const node of space.nodesOf(element)) {
          for (let own = node * space.perNode; own < (node + 1) * space.perNode; own++) {
            // A value that is imposed strongly has a place in the list, but no unknown.
            const place = places ? places.get(own) : own;
            if (place !== undefined) lowest[start + place] = Math.min(lowest[start + place], layer);
            for (const { unknowns } of near)
              unknowns.push(place === undefined ? -1 : start + place);
          }
        }
      }
    }
    this.isOwned = new Uint8Array(form.size).map((_, i) =>
      Number(lowest[i] >= starts[rank] && lowest[i] < starts[rank + 1]),
    );
    this.owned = new Int32Array(form.size).map((_, i) => i).filter((i) => this.isOwned[i]);
    const counts = communicator.sum(new Float64Array(size).fill(this.owned.length, rank, rank + 1));
    const first = counts.subarray(0, rank).reduce((a, b) => a + b, 0);
    this.count = counts.reduce((a, b) => a + b);
    this.numbers = Int32Array.from(
      this.spread(
        Float64Array.from(this.owned, (_, k) => first + k),
        -1,
      ),
    );
  }

  owns(unknown: number): boolean {
    return this.isOwned[unknown] === 1;
  }

  /**
   * Extends values at the owned unknowns to those in the halo that this rank's rows and elements
   * use, by asking its neighbours. The other unknowns get `otherwise`.
   */
  spread(values: Float64Array, otherwise = 0): Float64Array {
    const { owned, isOwned, communicator } = this;
    const all = new Float64Array(isOwned.length).fill(otherwise);
    for (let k = 0; k < owned.length; k++) all[owned[k]] = values[k];
    for (const { peer, unknowns } of this.borders) {
      const theirs = communicator.exchange(
        peer,
        Float64Array.from(unknowns, (i) => (isOwned[i] ? all[i] : Number.NaN)),
      );
      for (const [k, i] of unknowns.entries()) if (!Number.isNaN(theirs[k])) all[i] = theirs[k];
    }
    return all;
  }

  /** The inner product, over all ranks, of two vectors with an entry for each owned unknown. */
  readonly dot = (a: Float64Array, b: Float64Array): number => {
    let sum = 0;
    for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
    return this.communicator.sum(Float64Array.of(sum))[0];
  };
}
