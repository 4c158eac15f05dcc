export type SettingValue = number | string | readonly number[];

/** A way to integrate over cut cells, with any of its settings. */
export interface RuleOptions {
  /** One of those that `rulesFor(shape)` lists. */
  readonly name: string;
  /** Gauss points along each direction of each of its cells, in place of what the order needs. */
  readonly points?: number;
  /** Replaces the boundary in each cell by polynomials of this degree. By default it is exact. */
  readonly degree?: number;
  /** With a `degree`: how many polynomials stand for each curve, or each side of a patch. Default 1. */
  readonly parts?: number;
  /** A rule's own settings, which its page in the manual describes. */
  readonly [setting: string]: SettingValue | undefined;
}
