// Making a cut cell's rule costs more than most integrals over it, so a domain keeps those that are
// read again, as in Newton's method or a time loop.

import type { Site } from './site.js';

/** Past this many bytes in one domain, further rules are made anew each time. */
const BUDGET = 2 ** 29;
/**
 * A lower limit for rules that nobody has promised to read again, so that a single solve does not
 * hold much memory.
 */
const CASUAL_BUDGET = 2 ** 26;

/** The bytes that some rules take. */
interface Account {
  bytes: number;
}

/** The rules of one measure at one pair of orders. It holds copies, which no reader can change. */
export class RuleTable {
  /** By site, the sum of the weights of each rule that has been made. */
  readonly sizes = new Map<number, number>();
  /** Whether a rule is kept when it is first made. Otherwise it is kept when it is made again. */
  isEager = false;
  /** By site: weights, points, then on a surface normals and parts, and then any far points. */
  private readonly rules = new Map<number, Float64Array>();
  /** By site, for the forms that differentiate the normal. */
  private readonly curvatures = new Map<number, Float64Array>();

  constructor(
    private readonly hasNormal: boolean,
    private readonly own: Account,
    private readonly domain: Account,
  ) {}

  /** Fills a site's empty rule, if it is kept here. */
  load(index: number, site: Site): boolean {
    const stored = this.rules.get(index);
    if (!stored) return false;
    const { rule } = site;
    const count = stored[0];
    // A rule's arrays grow only when a point is pushed onto full ones.
    while (rule.weights.length < count) {
      rule.count = rule.weights.length;
      rule.push(site.cells[0].reference.identity, 0, 0, 0, 0);
    }
    let at = 1;
    for (const [array, width] of this.arraysOf(site)) {
      for (let k = 0; k < width * count; k++) array[k] = stored[at++];
    }
    rule.count = count;
    if (at < stored.length) site.farPoints = stored.slice(at);
    return true;
  }

  /**
   * Notes the size of a rule that has just been made, and keeps a copy if it is likely to be read
   * again.
   */
  record(index: number, site: Site): void {
    const { rule, farPoints } = site;
    const isWanted = this.isEager || this.sizes.has(index);
    this.sizes.set(index, rule.total);
    if (!isWanted || !this.hasRoom) return;
    const { count } = rule;
    const stored = new Float64Array(1 + count * ((this.hasNormal ? 8 : 4) + (farPoints ? 3 : 0)));
    stored[0] = count;
    let at = 1;
    for (const [array, width] of this.arraysOf(site)) {
      stored.set(array.subarray(0, width * count), at);
      at += width * count;
    }
    if (farPoints) stored.set(farPoints.subarray(0, 3 * count), at);
    this.keep(this.rules, index, stored);
  }

  /** The curvatures at a site's points, from `compute` unless they are kept here. */
  curvaturesOf(index: number, compute: () => Float64Array): Float64Array {
    const known = this.curvatures.get(index);
    if (known) return known;
    const computed = compute();
    if (this.hasRoom) this.keep(this.curvatures, index, computed);
    return computed;
  }

  private get hasRoom(): boolean {
    return this.domain.bytes <= (this.isEager ? BUDGET : CASUAL_BUDGET);
  }

  private keep(bySite: Map<number, Float64Array>, index: number, stored: Float64Array): void {
    bySite.set(index, stored);
    this.own.bytes += stored.byteLength;
    this.domain.bytes += stored.byteLength;
  }

  /** The rule's arrays, each with how many numbers it holds for a point. */
  private arraysOf({ rule }: Site): [Float64Array, number][] {
    const arrays: [Float64Array, number][] = [
      [rule.weights, 1],
      [rule.points, 3],
    ];
    if (this.hasNormal) arrays.push([rule.normals, 3], [rule.parts, 1]);
    return arrays;
  }
}

/** A domain's budget for rules. A table belongs to its measure, and returns its bytes when that is gone. */
export class RuleStore {
  private readonly account: Account = { bytes: 0 };
  private readonly collected = new FinalizationRegistry<Account>(refundTo(this.account));

  newTable(hasNormal: boolean): RuleTable {
    const own = { bytes: 0 };
    const table = new RuleTable(hasNormal, own, this.account);
    this.collected.register(table, own);
    return table;
  }
}

function refundTo(domain: Account): (table: Account) => void {
  return ({ bytes }) => {
    domain.bytes -= bytes;
  };
}
