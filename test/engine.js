// The optimising compiler's threads take half of the processor time of a short run, mostly for
// inlining. Tests are all short runs, so their processes ask for less of it.
export const ENGINE_FLAGS = ['--max-inlined-bytecode-size-cumulative=200'];

// Later versions have a quicker compiler for such runs, and may not know these flags.
if (process.versions.node.startsWith('20.'))
  ENGINE_FLAGS.push('--always-sparkplug', '--interrupt-budget=400000');
