/** A Boolean combination of regions. A leaf is true where its function is negative. */
export type Csg<F> =
  | boolean
  | { readonly op: 'leaf'; readonly leaf: F }
  | { readonly op: 'not'; readonly a: Csg<F> }
  | { readonly op: 'and' | 'or' | 'xor'; readonly a: Csg<F>; readonly b: Csg<F> };

export function leaf<F>(f: F): Csg<F> {
  return { op: 'leaf', leaf: f };
}

export function negate<F>(a: Csg<F>): Csg<F> {
  if (typeof a === 'boolean') return !a;
  return a.op === 'not' ? a.a : { op: 'not', a };
}

export function join<F>(op: 'and' | 'or' | 'xor', a: Csg<F>, b: Csg<F>): Csg<F> {
  if (typeof a !== 'boolean') return typeof b === 'boolean' ? join(op, b, a) : { op, a, b };
  if (op === 'xor') return a ? negate(b) : b;
  return a === (op === 'and') ? b : a;
}

/** Replaces each leaf and simplifies. A leaf that can no longer matter is not visited. */
export function mapLeaves<F, G>(tree: Csg<F>, replace: (f: F) => Csg<G>): Csg<G> {
  if (typeof tree === 'boolean') return tree;
  if (tree.op === 'leaf') return replace(tree.leaf);
  const a = mapLeaves(tree.a, replace);
  if (tree.op === 'not') return negate(a);
  if (tree.op !== 'xor' && a === (tree.op === 'or')) return a;
  return join(tree.op, a, mapLeaves(tree.b, replace));
}

/** The distinct leaves, appended to `found`. */
export function leavesOf<F>(tree: Csg<F>, found: F[] = []): F[] {
  if (typeof tree === 'boolean') return found;
  if (tree.op === 'leaf') {
    if (!found.includes(tree.leaf)) found.push(tree.leaf);
    return found;
  }
  leavesOf(tree.a, found);
  return tree.op === 'not' ? found : leavesOf(tree.b, found);
}

/** The tree's value, given each leaf's. */
export function holds<F>(tree: Csg<F>, isNegative: (f: F) => boolean): boolean {
  if (typeof tree === 'boolean') return tree;
  if (tree.op === 'leaf') return isNegative(tree.leaf);
  const a = holds(tree.a, isNegative);
  if (tree.op === 'not') return !a;
  if (tree.op === 'xor') return a !== holds(tree.b, isNegative);
  return a === (tree.op === 'or') ? a : holds(tree.b, isNegative);
}
