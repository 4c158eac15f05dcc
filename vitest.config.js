import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';
import { ENGINE_FLAGS } from './test/engine.js';

/** The two longest files, and then the papers' studies, whose files are short but slow. */
const LONGEST = [/meshes\/test\/shapes|test\/docs/, /studies\/test\//];

/** Starts the longest files first, so that no core waits for them at the end. */
class LongestFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => [...LONGEST, /./].findIndex((kind) => kind.test(moduleId));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    include: ['{packages,apps}/*/test/**/*.test.ts', 'test/**/*.test.ts'],
    testTimeout: 300_000,
    sequence: { sequencer: LongestFirst },
    // The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: '100%',
    // A new process for each file would optimise the library anew, which costs more than most tests.
    isolate: false,
    execArgv: ENGINE_FLAGS,
    // No test uses the network, and each process that one starts would load these certificates.
    env: { NODE_EXTRA_CA_CERTS: '' },
    // Tests run the built packages as Node loads them: transformed modules slow the hot loops.
    server: { deps: { external: [/\/dist\//] } },
  },
});
