import { findOnPath } from '../../scripts/find-on-path';
import { childrenOf, isRunning, test as base, type FiveleafNode } from './node';

export const KUBO = process.env.FIVELEAF_KUBO || findOnPath('ipfs') || '';

export const kuboOf = (node: FiveleafNode) =>
  childrenOf(node.peerPid() ?? -1)
    .flatMap((child) => childrenOf(child))
    .find(isRunning);

/** These tests are skipped without Kubo, and `scripts/e2e.ts` prints a warning. */
export const test = base.extend<{ needsKubo: void }>({
  needsKubo: [
    async ({}, provide, testInfo) => {
      testInfo.skip(!KUBO, 'Kubo is not installed.');
      await provide();
    },
    { auto: true },
  ],
});
