import { Today } from '../today';
import { expect, test as base } from './node';

/** `today` is the stand-in for today's network: see `e2e/today/README.md`. */
export const test = base.extend<{ today: Awaited<ReturnType<typeof Today.inMemory>> }>({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  today: async ({}, provide) => {
    const today = await Today.inMemory();
    await provide(today);
    await today.stop();
  },
});

export { expect };
export * from '../today';
