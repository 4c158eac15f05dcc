import type { Kernels } from '../arena.js';

/** The kernels that this thread has bound to its leader's arenas, by number. Until cleared, they keep those from being freed. */
export const borrowed: Map<number, Kernels> = new Map();
