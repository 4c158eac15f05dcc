/** This process's rank, as its launcher tells it before MPI starts. */
export function launchedRank(): { rank: number; size: number } {
  const { OMPI_COMM_WORLD_RANK: rank = 0, OMPI_COMM_WORLD_SIZE: size = 1 } = process.env;
  return { rank: Number(rank), size: Number(size) };
}
