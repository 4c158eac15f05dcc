import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{packages,apps}/*/test/**/*.test.ts', 'test/**/*.test.ts'],
    testTimeout: 120_000,
    // The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: '100%',
    // Tests run the built packages as Node loads them: transformed modules slow the hot loops.
    server: { deps: { external: [/\/dist\//] } },
  },
});
