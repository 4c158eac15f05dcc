import { circle, region, revolve } from '@cutfem/geometry';
import { expect, test } from 'vitest';
import { isWithinReach, nearestTile } from '../dist/solids/nearest.js';
import { SheetTile } from '../dist/solids/sheet-tile.js';

test('the nearest tile of a torus is at the distance of the torus', () => {
  const { patches, noise } = revolve(region(circle([2, 0], 0.5))).shell;
  const tiles = patches.flatMap((patch) => SheetTile.cover(patch, patch, 0, noise));
  for (let k = 0; k < 200; k++) {
    const height = [0, 1e-3, -0.1, 0.1][k % 4];
    const radius = 2 + (0.5 + height) * Math.cos(1.3 * k);
    const point = [radius * Math.cos(k), radius * Math.sin(k), (0.5 + height) * Math.sin(1.3 * k)];
    const { tile, gap } = nearestTile(tiles, point);
    expect(gap).toBeCloseTo(Math.abs(height), 9);
    expect(isWithinReach(tile, point, 1e-5)).toBe(height === 0);
  }
});
