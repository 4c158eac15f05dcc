// What the build puts into the page.

interface Built {
  readonly version: string;
  /** The worker's script. */
  readonly worker: string;
  /** The name and the text of each example, and of each file that one names. */
  readonly examples: readonly (readonly [string, string])[];
  readonly studies: readonly { readonly id: string; readonly title: string }[];
  readonly maxProblemSize: number;
}

declare const BUILT_JSON: string;

export const built: Built = JSON.parse(BUILT_JSON);
