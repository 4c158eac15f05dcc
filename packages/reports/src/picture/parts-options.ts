import type { Drawing } from '../data.js';

/** What pictures of a boundary's parts show. */
export interface PartsOptions {
  /** Written above each picture. */
  readonly title: string;
  /** By the numbers in the boundary's `parts`. */
  readonly names: readonly string[];
  /** In 2D, a drawing of the domain, which fills the outline. */
  readonly interior?: Drawing;
}

/** One picture of a boundary's parts. */
export interface PartsPicture {
  /** The bytes of the file. */
  readonly png: Uint8Array;
  /** The names that it shows. */
  readonly labelled: readonly string[];
}
