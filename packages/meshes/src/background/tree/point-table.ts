/** Numbers points of four whole coordinates, in the order that they are first met. Those are too many digits for one key of a `Map`. */
export class PointTable {
  count = 0;
  /** Four for each point. */
  coordinates = new Int32Array(1024);
  /** An open hash table of the points' numbers plus 1. It is at most half full. */
  private slots = new Int32Array(512);

  numberOf(a: number, b: number, c: number, d: number): number {
    const slot = this.slotOf(a, b, c, d);
    if (this.slots[slot] > 0) return this.slots[slot] - 1;
    const at = 4 * this.count;
    this.coordinates[at] = a;
    this.coordinates[at + 1] = b;
    this.coordinates[at + 2] = c;
    this.coordinates[at + 3] = d;
    this.slots[slot] = ++this.count;
    if (2 * this.count === this.slots.length) this.grow();
    return this.count - 1;
  }

  private slotOf(a: number, b: number, c: number, d: number): number {
    const { slots, coordinates } = this;
    const mask = slots.length - 1;
    for (let slot = mixed(mixed(mixed(mixed(0, a), b), c), d) & mask; ; slot = (slot + 1) & mask) {
      const at = 4 * (slots[slot] - 1);
      if (at < 0) return slot;
      if (
        coordinates[at] === a &&
        coordinates[at + 1] === b &&
        coordinates[at + 2] === c &&
        coordinates[at + 3] === d
      )
        return slot;
    }
  }

  private grow(): void {
    const old = this.coordinates;
    this.coordinates = new Int32Array(2 * old.length);
    this.coordinates.set(old);
    this.slots = new Int32Array(2 * this.slots.length);
    for (let k = 0; k < this.count; k++)
      this.slots[this.slotOf(old[4 * k], old[4 * k + 1], old[4 * k + 2], old[4 * k + 3])] = k + 1;
  }
}

/** The shift brings high bits down, since coordinates are often multiples of a large power of two. */
function mixed(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
}
