// How time and memory grow with the triangles of an STL file, on one grid.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Row } from '@cutfem/reports';
import { bumpySphere } from './bumpy-sphere.js';
import type { BenchOptions } from './compare.js';
import { pathTo, timed } from './contenders.js';

interface Cost {
  readonly seconds: number;
  readonly megabytes: number;
  readonly volume: number;
}

function medianCost(task: string, file: string, repeats: number): Cost {
  const args = ['--single-threaded', pathTo('./cut-stl.js'), task, file];
  const runs = Array.from({ length: repeats }, (): Cost => timed(process.execPath, args).output);
  return runs.sort((a, b) => a.seconds - b.seconds)[repeats >> 1];
}

export function stlRows({ small, repeats }: BenchOptions): Row[] {
  const folder = mkdtempSync(join(tmpdir(), 'cutfem-'));
  const short = (value: number): number => Number(value.toPrecision(3));
  try {
    const shapes = (small ? [2e3, 2e4] : [5e4, 5e5]).map((triangles) => {
      const { bytes, count, volume } = bumpySphere(triangles);
      const file = join(folder, `${count}.stl`);
      writeFileSync(file, bytes);
      return { file, count, volume };
    });
    return ['integrate', 'solve'].flatMap((task) => {
      const costs = shapes.map(({ file, count }) => {
        console.error(`STL: ${task} with ${count} triangles`);
        return medianCost(task, file, repeats);
      });
      return costs.map(({ seconds, megabytes, volume }, k) => ({
        task,
        triangles: shapes[k].count,
        seconds: short(seconds),
        MB: Math.round(megabytes),
        'size ratio': short(shapes[k].count / shapes[0].count),
        'time ratio': short(seconds / costs[0].seconds),
        'memory ratio': short(megabytes / costs[0].megabytes),
        'volume error': short(Math.abs(volume / shapes[k].volume - 1)),
      }));
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
