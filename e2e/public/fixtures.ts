import { canMakeNamespace, isInTestNamespace } from '../../scripts/test-namespace';
import { test as base } from '../desktop/fixtures';

/**
 * Puts `node` in `public` mode. Outside the test namespace that would reach other hosts, so the test is skipped there.
 */
export const test = base.extend({
  node: async ({ node }, provide, testInfo) => {
    if (!isInTestNamespace()) {
      testInfo.skip(!canMakeNamespace(), 'Machine limit: it takes Linux and the right to make a network namespace.');
      testInfo.skip(true, 'Only `npm run test:public` runs it.');
    }
    node.variables.FIVELEAF_NETWORK = '';
    await provide(node);
  },
});
