import type { TestInfo } from '@playwright/test';
import { canMakeNamespace, isInTestNamespace } from '../../scripts/test-namespace';

/** Skips a test that could reach other hosts, unless it runs in the namespace with no route out. */
export function skipOutsideNamespace(testInfo: TestInfo): void {
  if (isInTestNamespace()) return;
  testInfo.skip(!canMakeNamespace(), 'Machine limit: it takes Linux and the right to make a network namespace.');
  testInfo.skip(true, 'Only `npm run test:public` runs it.');
}
