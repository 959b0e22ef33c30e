import { defineConfig } from 'vitest/config';
import { pkcPatches } from './scripts/build/pkc/patches.ts';
import { pkcReplacements } from './scripts/build/pkc/replacements.ts';
import { alias } from './scripts/project.ts';

export default defineConfig({
  resolve: { alias },
  // Tests load pkc-js patched, as Fiveleaf ships it. Plugins reach only the packages that are inlined.
  plugins: [pkcReplacements(), pkcPatches()],
  test: {
    server: { deps: { inline: [/@pkcprotocol\/pkc-js|open-graph-scraper|probe-image-size|typestub-ipfs-only-hash/] } },
    include: ['src/**/*.test.{ts,tsx}', 'scripts/**/*.test.ts'],
    reporters: ['default', './scripts/every-test/vitest-reporter.ts'],
    env: { FIVELEAF_NETWORK: 'local' },
    // Vitest's default would leave one core idle.
    maxWorkers: '150%',
    // The timeouts are long because tests start real nodes; the benchmarks check speed. A long fuzz run has no timeout.
    testTimeout: process.env.FIVELEAF_FUZZ_RUNS ? 0 : 60_000,
    hookTimeout: 60_000,
  },
});
