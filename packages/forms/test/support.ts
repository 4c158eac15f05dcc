import { errorNorms, solve } from '@cutfem/assembly';
import { poisson } from '@cutfem/forms';
import { grid } from '@cutfem/meshes';

export const TYPES = ['cartesian', 'simplicial'];

/** A grid on (−1, 1)^dim. */
export const mesh = (cells, type = 'cartesian', dim = 2) =>
  grid({ box: Array(dim).fill([-1, 1]), cells, type });

/** The errors of a built-in equation with a manufactured solution. */
export async function errors(domain, options, equation = poisson) {
  const { u } = await solve(equation(domain, options));
  return errorNorms(u, options.exact);
}

/** The orders between two cell counts, of whatever `measure` returns. */
export async function orders(measure, coarseCells, fineCells) {
  const [coarse, fine] = [await measure(coarseCells), await measure(fineCells)];
  const order = (name) => Math.log(coarse[name] / fine[name]) / Math.log(fineCells / coarseCells);
  return Object.fromEntries(Object.keys(coarse).map((name) => [name, order(name)]));
}

export const spread = (values) => Math.max(...values) / Math.min(...values);
