/** Element matrices or vectors by key. What it returns must not be changed. */
export class ElementCache {
  /** How often `get` has found its key. */
  hits = 0;
  private readonly entries = new Map<number | string, Float64Array>();
  /**
   * The distinct arrays that it holds, each counted once in `bytes`. Several keys may share one.
   */
  private readonly owned = new Set<Float64Array>();
  private bytes = 0;

  /** Past `budget` bytes it takes no more. */
  constructor(private readonly budget: number) {}

  get(key: number | string): Float64Array | undefined {
    const found = this.entries.get(key);
    if (found) this.hits++;
    return found;
  }

  /**
   * Keeps some values if there is room, and returns the array to use for them. A `buffer` that its
   * owner will overwrite is copied.
   */
  keep(key: number | string, values: Float64Array, isBuffer: boolean): Float64Array {
    if (this.bytes > this.budget) return values;
    const own = isBuffer ? values.slice() : values;
    if (!this.owned.has(own)) this.bytes += own.byteLength;
    this.owned.add(own);
    this.entries.set(key, own);
    return own;
  }

  clear(): void {
    this.entries.clear();
    this.owned.clear();
    this.bytes = 0;
  }
}
