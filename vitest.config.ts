import { defineConfig } from 'vitest/config';
import { alias } from './scripts/project.ts';

export default defineConfig({
  resolve: { alias },
  test: {
    include: ['src/**/*.test.{ts,tsx}', 'scripts/**/*.test.ts'],
    env: { FIVELEAF_NETWORK: 'local' },
    // By default one core is left idle.
    maxWorkers: '150%',
    // Generous, because tests start real nodes. Speed is the benchmarks' business. A long fuzz run has no limit.
    testTimeout: process.env.FIVELEAF_FUZZ_RUNS ? 0 : 60_000,
    hookTimeout: 60_000,
  },
});
