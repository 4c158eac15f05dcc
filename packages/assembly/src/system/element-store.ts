// Keeps the element matrices and loads of the cells that no crack touches, from one form to the next.

import type { Domain } from '@cutfem/meshes';
import type { LocalSystem } from './local-system.js';

/** Past this many bytes, further cells are integrated each time. */
const BUDGET = 2 ** 30;

interface Entry {
  readonly matrix: Float64Array;
  readonly vector: Float64Array;
}

/** @internal For one linear integrand, over the interiors of domains that differ only in their cracks. */
export class ElementStore {
  /** How many elements the last assembly found here. */
  reused = 0;
  private readonly entries = new Map<number, Entry>();
  private bytes = 0;
  /** The stored matrix that the local system holds a copy of. */
  private loaded: Float64Array | undefined;

  start(): void {
    this.reused = 0;
    this.loaded = undefined;
  }

  /** An element's cell, or −1 if its integrals depend on the cracks. */
  static keyOf(domain: Domain, element: number): number {
    const cell = domain.cellOf(element);
    return domain.isCracked(element) || domain.elementsOf(cell).length > 1 ? -1 : cell;
  }

  has(key: number): boolean {
    return this.entries.has(key);
  }

  /** Loads a stored cell, and says whether that changed the local matrix. */
  load(key: number, local: LocalSystem): boolean {
    const { matrix, vector } = this.entries.get(key) as Entry;
    this.reused++;
    local.vector.set(vector);
    if (matrix === this.loaded) return false;
    local.setMatrix(matrix);
    this.loaded = matrix;
    return true;
  }

  /** Takes what has just been integrated. Like cells share one matrix. */
  keep(key: number, local: LocalSystem, isNewMatrix: boolean): void {
    if (isNewMatrix) this.loaded = undefined;
    if (key < 0 || this.bytes > BUDGET) return;
    this.bytes += local.vector.byteLength + (this.loaded ? 0 : local.matrix.byteLength);
    this.loaded ??= local.matrix.slice();
    this.entries.set(key, { matrix: this.loaded, vector: local.vector.slice() });
  }
}
