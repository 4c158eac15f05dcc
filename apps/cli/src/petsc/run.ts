import { type Problem, type SolvedProblem, solveProblem } from '@cutfem/problems';
import type { OutputFolder } from '../output-folder.js';
import { runOptions } from '../problem.js';
import { PetscCluster } from './cluster.js';

/** Each rank writes its own piece of the fields, and the first the file that joins them. */
async function writePieces(
  solved: SolvedProblem,
  cluster: PetscCluster,
  folder: OutputFolder,
): Promise<void> {
  const { pvtu, vtu } = await import('@cutfem/reports');
  const { drawing } = solved.draw();
  const pieces = Array.from({ length: cluster.size }, (_, rank) => `solution-${rank}.vtu`);
  folder.write(pieces[cluster.rank], vtu(drawing));
  // A reader must not find the whole before its parts.
  cluster.sum(Float64Array.of(0));
  if (cluster.rank === 0) folder.write('solution.pvtu', pvtu(drawing, pieces));
}

/** Solves on all ranks. Each gets the whole result, with every rank's peak memory. */
export async function solveOnCluster(
  problem: Problem,
  petscOptions: string | undefined,
  folder: OutputFolder | undefined,
): Promise<SolvedProblem & { readonly result: { readonly rankMemoryMb: number[] } }> {
  const options = runOptions(problem, problem.mesh.cells);
  const cluster = await PetscCluster.start(petscOptions);
  const { rank, size } = cluster;
  const solved = await solveProblem(problem, {
    ...options,
    cluster,
    onProgress: rank === 0 ? options.onProgress : undefined,
  });
  const own = new Float64Array(size).fill(solved.result.peakMemoryMb ?? 0, rank, rank + 1);
  const rankMemoryMb = Array.from(cluster.sum(own));
  if (folder) await writePieces(solved, cluster, folder);
  cluster.finish();
  return {
    ...solved,
    result: { ...solved.result, peakMemoryMb: Math.max(...rankMemoryMb), rankMemoryMb },
  };
}
