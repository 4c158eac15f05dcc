/** Disjoint sets of numbers. Each is known by its least member. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count).map((_, item) => item);
  }

  rootOf(item: number): number {
    const { parents } = this;
    let root = item;
    while (parents[root] !== root) {
      parents[root] = parents[parents[root]];
      root = parents[root];
    }
    return root;
  }

  join(first: number, second: number): void {
    const a = this.rootOf(first);
    const b = this.rootOf(second);
    this.parents[Math.max(a, b)] = Math.min(a, b);
  }

  /** For each item, the number of its set, counted from 0. */
  numbered(): { numbers: Int32Array; count: number } {
    const numbers = new Int32Array(this.parents.length);
    let count = 0;
    for (let item = 0; item < numbers.length; item++) {
      const root = this.rootOf(item);
      numbers[item] = root === item ? count++ : numbers[root];
    }
    return { numbers, count };
  }
}
