import { InputError } from './errors.js';
import { mul, type Scalar, sum } from './graph.js';

/** A scalar, vector or matrix of graph nodes, stored with the last index fastest. */
export interface Tensor {
  readonly shape: readonly number[];
  readonly items: readonly Scalar[];
}

const MAX_ITEMS = 10_000;

export function scalar(item: Scalar): Tensor {
  return { shape: [], items: [item] };
}

export function vector(items: readonly Scalar[]): Tensor {
  return { shape: [items.length], items };
}

export function tensor(shape: readonly number[], item: (index: number) => Scalar): Tensor {
  const length = shape.reduce((a, b) => a * b, 1);
  if (length > MAX_ITEMS) throw new InputError(`A tensor has at most ${MAX_ITEMS} components.`);
  return { shape, items: Array.from({ length }, (_, index) => item(index)) };
}

export function mapTensor(a: Tensor, change: (item: Scalar) => Scalar): Tensor {
  return { shape: a.shape, items: a.items.map((item) => change(item)) };
}

export function describeShape(shape: readonly number[]): string {
  if (shape.length === 0) return 'a scalar';
  if (shape.length === 1) return `a vector of ${shape[0]}`;
  return `a ${shape.join('×')} ${shape.length === 2 ? 'matrix' : 'tensor'}`;
}

export function sameShape(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((size, i) => size === b[i]);
}

export function mismatch(what: string, a: Tensor, b: Tensor, hint = ''): InputError {
  const shapes = `${describeShape(a.shape)} and ${describeShape(b.shape)}`;
  return new InputError(`Shape mismatch: ${what} cannot combine ${shapes}.${hint}`);
}

export function expectScalar(a: Tensor, what: string): Scalar {
  if (a.shape.length === 0) return a.items[0];
  throw new InputError(`Shape mismatch: ${what} needs a scalar, not ${describeShape(a.shape)}.`);
}

/** The size of a square matrix. */
export function expectSquare(a: Tensor, what: string): number {
  if (a.shape.length === 2 && a.shape[0] === a.shape[1]) return a.shape[0];
  const found = describeShape(a.shape);
  throw new InputError(`Shape mismatch: ${what} needs a square matrix, not ${found}.`);
}

export function zip(
  what: string,
  a: Tensor,
  b: Tensor,
  combine: (a: Scalar, b: Scalar) => Scalar,
): Tensor {
  if (!sameShape(a.shape, b.shape)) throw mismatch(what, a, b);
  return tensor(a.shape, (i) => combine(a.items[i], b.items[i]));
}

/** Makes the parts the slices of a new first index. */
export function stack(parts: readonly Tensor[]): Tensor {
  const [first] = parts;
  const odd = parts.find((part) => !sameShape(part.shape, first.shape));
  if (odd) throw mismatch('a list', first, odd);
  const size = first.items.length;
  return tensor([parts.length, ...first.shape], (i) => parts[Math.floor(i / size)].items[i % size]);
}

/** Contracts the last index of `a` with the first of `b`. Two scalars are multiplied. */
export function dot(a: Tensor, b: Tensor): Tensor {
  if (a.shape.at(-1) !== b.shape[0]) throw mismatch('dot', a, b);
  const inner = b.shape[0] ?? 1;
  const columns = b.items.length / inner;
  return tensor([...a.shape.slice(0, -1), ...b.shape.slice(1)], (index) => {
    const row = a.items.slice(Math.floor(index / columns) * inner).slice(0, inner);
    return sum(row.map((item, k) => mul(item, b.items[k * columns + (index % columns)])));
  });
}

export function outer(a: Tensor, b: Tensor): Tensor {
  const size = b.items.length;
  return tensor([...a.shape, ...b.shape], (i) =>
    mul(a.items[Math.floor(i / size)], b.items[i % size]),
  );
}
