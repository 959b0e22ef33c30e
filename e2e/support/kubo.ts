import { findOnPath } from '../../scripts/find-on-path';
import { test as base } from './node';

export const KUBO = process.env.FIVELEAF_KUBO || findOnPath('ipfs') || '';

/** Skipped without Kubo. `scripts/e2e.ts` says so. */
export const test = base.extend<{ needsKubo: void }>({
  needsKubo: [
    // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, provide, testInfo) => {
      testInfo.skip(!KUBO, 'Kubo is not installed.');
      await provide();
    },
    { auto: true },
  ],
});
