import { compilePoint, formula } from '../dist/index.js';

/** The value of a formula at a point, whose length gives the dimension. Tensors come as nested lists. */
export function valueAt(text, point = [0, 0, 0], scope = {}) {
  const { shape, items } = formula(text, { dim: point.length, ...scope });
  const out = new Float64Array(items.length);
  compilePoint(items)(point[0], point[1], point[2] ?? 0, out);
  let next = 0;
  const nest = ([size, ...rest]) =>
    size === undefined ? out[next++] + 0 : Array.from({ length: size }, () => nest(rest));
  return nest(shape);
}

export const graphOf = (text) => formula(text, { dim: 3 }).items[0];
