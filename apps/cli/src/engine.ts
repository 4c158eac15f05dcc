// Settings of Node's engine for the command. The library leaves its host's alone.

import { setFlagsFromString } from 'node:v8';

/** Later versions have fused arithmetic already, and may not know these flags. */
export function tuneEngine(): void {
  if (!process.versions.node.startsWith('20.')) return;
  setFlagsFromString('--experimental-wasm-relaxed-simd');
  // A small solve ends before the optimiser has started, and would stay in the interpreter.
  setFlagsFromString('--always-sparkplug');
}
