import type { Domain } from './domain.js';

/** One number for each element of a domain. In a form it is constant on a cell, and the mean on a face. */
export class CellData {
  /** It keeps the array, and does not copy it. */
  constructor(
    /** The domain whose elements it describes. */
    readonly domain: Domain,
    /** By element: `domain.elementCount` numbers. */
    readonly values: Float64Array,
  ) {}
}
