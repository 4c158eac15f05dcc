// Cuts the unit ball once, and prints the times as JSON. The arguments are the cells per side, and
// the number of its faces, or 0 for the level set.

import { arc, ball, cut, grid, line, region, revolve } from '@cutfem/cutfem';

const [cells, faces] = process.argv.slice(2).map(Number);
const range = [-1.21, 1.21];
/** The order of the rules with which `solve` assembles at degree 1. */
const ORDER = 3;

const start = performance.now();
const bands = faces / 4;
const latitude = (k: number): number => Math.PI * (k / bands - 0.5);
const meridian = Array.from({ length: bands }, (_, k) =>
  arc([0, 0], 1, latitude(k), latitude(k + 1)),
);
const shape =
  faces > 0 ? revolve(region([...meridian, line([0, 1], [0, -1])])) : ball([0, 0, 0], 1);
const domain = cut(grid({ box: [range, range, range], cells }), shape);
const classified = performance.now();
const [volume, area] = [domain.interior.size(ORDER), domain.boundary.size(ORDER)];
console.log(
  JSON.stringify({
    cutCells: domain.cutCells.elements.length,
    cut: (classified - start) / 1000,
    total: (performance.now() - start) / 1000,
    error: Math.max(
      ...[(3 * volume) / (4 * Math.PI), area / (4 * Math.PI)].map((own) => Math.abs(own - 1)),
    ),
  }),
);
