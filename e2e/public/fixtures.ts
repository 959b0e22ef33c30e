import { test as base } from '../desktop/fixtures';
import { skipOutsideNamespace } from '../support/namespace';

/**
 * Puts `node` in `public` mode. Outside the test namespace that would reach other hosts, so the test is skipped there.
 */
export const test = base.extend({
  node: async ({ node }, provide, testInfo) => {
    skipOutsideNamespace(testInfo);
    node.variables.FIVELEAF_NETWORK = '';
    await provide(node);
  },
});
