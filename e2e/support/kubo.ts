import { findOnPath } from '../../scripts/find-on-path';
import { childrenOf, isRunning, test as base, type FiveleafNode } from './node';

export const KUBO = process.env.FIVELEAF_KUBO || findOnPath('ipfs') || '';

export const kuboOf = (node: FiveleafNode) =>
  childrenOf(node.peerPid() ?? -1)
    .flatMap(childrenOf)
    .find(isRunning);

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
