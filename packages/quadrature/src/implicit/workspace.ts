import type { Rule } from '../rule.js';
import { Batch } from './batch.js';

/** The buffers that a cutter lends to the cuts of its cells, since they are too large to make for each. */
export class Workspace {
  /** For `Reduction`. */
  readonly baseRules: Rule[] = [];
  /** The corners of the box in hand. */
  readonly low = new Float64Array(3);
  readonly high = new Float64Array(3);
  private knownBatches: readonly [Batch, Batch] | undefined;

  get batches(): readonly [Batch, Batch] {
    this.knownBatches ??= [new Batch(), new Batch()];
    return this.knownBatches;
  }
}
